"""Prove an error, watch it converge, and see doubles fail on nearly coincident knots."""

from pathlib import Path

import exactspline as es

spline = es.cubic_spline([0, 1, 2, 3], "e^x", "clamped")
points = es.read_points(Path(__file__).with_name("close_knots.csv"))

print(es.max_error(spline, digits=20), end="\n\n")
print(es.error_bound(spline, tolerance="1e-9"), end="\n\n")
print(es.convergence_study("e^x", (0, 1), [4, 8, 16, 32]), end="\n\n")
print(es.rounding_study(points.x, points.y, arithmetics=["float", "mpmath:50"]))
