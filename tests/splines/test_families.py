from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from oracle import X, Y, data
from scipy import interpolate

import exactspline as es

ARITHMETICS = [{}, {"arithmetic": "sympy"}, {"digits": 30}, {"arithmetic": "float"}]
ARITHMETICS += [{"arithmetic": "round", "digits": 14}]
FLOAT_X, FLOAT_Y = np.array(X, float), np.array(Y, float)


def assert_agrees(spline, theirs, knots=X):
    points = [knots[0] + (knots[-1] - knots[0]) * Fraction(k, 23) for k in range(24)]
    expected = list(theirs(np.array(points, float)))
    assert list(map(float, spline(points))) == pytest.approx(expected, rel=1e-8, abs=1e-8)
    assert spline.verify().ok


@pytest.mark.parametrize("options", ARITHMETICS)
@pytest.mark.parametrize("count", [2, 3, 4, 7])
def test_local_families_agree_with_scipy(count, options):
    x, y, floats = X[:count], Y[:count], (FLOAT_X[:count], FLOAT_Y[:count])
    assert_agrees(es.linear_spline(x, y, **options), lambda t: np.interp(t, *floats), x)
    hermite = interpolate.CubicHermiteSpline(*floats, floats[1][::-1])
    assert_agrees(es.hermite_spline(x, y, y[::-1], **options), hermite, x)
    assert_agrees(es.pchip_spline(x, y, **options), interpolate.PchipInterpolator(*floats), x)
    for method in ("akima", "makima"):
        spline = es.akima_spline(x, y, modified=method == "makima", **options)
        assert_agrees(spline, interpolate.Akima1DInterpolator(*floats, method=method), x)


@given(data(3))
def test_pchip_and_akima_agree_with_scipy_on_flat_runs(points):
    x, y = points[0], [Fraction(round(value) % 3) for value in points[1]]
    floats = np.array(x, float), np.array(y, float)
    assert_agrees(es.pchip_spline(x, y), interpolate.PchipInterpolator(*floats), x)
    assert_agrees(es.akima_spline(x, y), interpolate.Akima1DInterpolator(*floats), x)


def test_quadratic_conventions():
    x, y = [1, 2, 2.5, 3, 4], [1, 5, 7, 8, 2]
    default = es.quadratic_spline(x, y)
    assert default("3.4") == Fraction(176, 25)
    assert "first piece linear" in repr(default)
    assert es.interpolating_spline(x, y, 2)("3.4") == Fraction(3827, 550)
    assert es.quadratic_spline(x, y, "last-linear").coefficients[-1][2] == 0
    assert es.quadratic_spline(x, y, es.Slope(7))(1, 1) == 7
    right = es.quadratic_spline(x, y, (None, es.Slope(7)))
    assert right(4, 1) == 7
    assert right.verify().ok


@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5])
def test_not_a_knot_equals_sympy_exactly(degree):
    t = sympy.Symbol("t")
    theirs = sympy.interpolating_spline(degree, t, *(list(map(sympy.Rational, v)) for v in (X, Y)))
    points = [Fraction(k, 3) for k in range(-3, 25)]
    assert es.interpolating_spline(X, Y, degree)(points) == [theirs.subs(t, at) for at in points]


@pytest.mark.parametrize("options", ARITHMETICS)
@pytest.mark.parametrize(
    ("degree", "bc", "theirs"),
    [
        (5, "natural", ([(3, 0), (4, 0)],) * 2),
        (5, "not-a-knot", None),
        (6, "not-a-knot", None),
        (5, ([(1, 2), (2, 0)], [(1, -1), (3, 4)]), "same"),
        (4, ([(1, 2)], [(1, -1), (2, 4)]), "same"),
        (3, ([(1, 2), (2, 0)], None), "same"),
        *((degree, "periodic", "same") for degree in (1, 2, 4, 5)),
    ],
)
def test_any_degree_agrees_with_scipy(degree, bc, theirs, options):
    y = [*Y[:-1], Y[0]]
    kind = bc if theirs == "same" else theirs
    expected = interpolate.make_interp_spline(FLOAT_X, np.array(y, float), degree, bc_type=kind)
    assert_agrees(es.interpolating_spline(X, y, degree, bc, **options), expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((X, Y, 4, "natural"), "odd degree"),
        ((X[:3], Y[:3], 5), "needs 6 points"),
        ((X, Y, 5, ([(1, 0)], [(1, 0)])), "needs 4 end conditions"),
        ((X, Y, 0), "degree must be"),
    ],
)
def test_impossible_requests_say_why(arguments, message):
    with pytest.raises(es.InputError, match=message):
        es.interpolating_spline(*arguments)
