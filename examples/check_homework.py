"""Check an answer that has one slip in it, then show the working."""

from pathlib import Path

import exactspline as es

here = Path(__file__).parent
points = es.read_points(here / "points.csv")
spline = es.natural_spline(points.x, points.y)

print(es.check(spline, (here / "answer.tex").read_text()))
print()
print(es.worked_solution(spline))
