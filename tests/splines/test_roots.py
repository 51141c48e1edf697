from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from oracle import X, data
from sympy import sqrt

import exactspline as es

TINY = Fraction(1, 10**30)


def cubic(formula, knots=X, **options):
    return es.cubic_spline(knots, formula, "not-a-knot", **options)


@pytest.mark.parametrize(
    ("formula", "roots"),
    [
        ("(x - 1)^2", [1]),
        ("(x - 1)^3", [1]),
        ("(x + 1)(x - 2)(x - 8)", [-1, 2, 8]),
        ("(x - 2)^2 (x - 1/3)", [Fraction(1, 3), 2]),
        ("(x - 1)(x - 1 - 1e-30)", [1, 1 + TINY]),
        ("(x - 1)^2 + 1e-30", []),
        ("x^2 - 2", [sqrt(2)]),
        ("(x - pi)^2", [sympy.pi]),
    ],
)
def test_each_root_is_exact_and_appears_once(formula, roots):
    assert cubic(formula).roots() == roots


def test_an_irreducible_cubic_gives_an_algebraic_number():
    (root,) = cubic("x^3 - x - 1").roots()
    assert sympy.minimal_polynomial(root, polys=True).all_coeffs() == [1, 0, -1, -1]


def test_transcendental_coefficients_give_certified_roots():
    spline = es.cubic_spline(range(4), "e^x")
    (root,) = spline.solve(5, digits=40)
    assert root.certified
    assert root.upper - root.lower < Fraction(1, 10**40)
    assert spline(root.lower).evalf(150) < 5 < spline(root.upper).evalf(150)


@pytest.mark.parametrize("options", [{"arithmetic": "float"}, {"digits": 30}])
def test_rounding_does_not_split_a_tangency(options):
    assert [float(root) for root in cubic("(x - 1.1)^2", **options).roots()] == pytest.approx([1.1])


def test_a_zero_stretch_is_an_interval():
    assert es.linear_spline(range(6), [1, 0, 0, 0, 1, -1]).roots() == [(1, 3), Fraction(9, 2)]


@settings(max_examples=15)
@given(data(3, 5))
def test_roots_agree_with_sympy(points):
    spline, t, expected = es.cubic_spline(*points), sympy.Symbol("t"), set()
    for j, row in enumerate(spline.expanded_coefficients):
        if not any(row):
            return
        roots = sympy.Poly(row[::-1], t).real_roots()
        expected |= {r.evalf(20) for r in roots if spline.knots[j] <= r <= spline.knots[j + 1]}
    assert list(map(float, spline.roots())) == pytest.approx(sorted(map(float, expected)))


def test_extrema_are_classified_and_include_the_ends():
    assert cubic("x^3 - 3x^2").extrema() == [
        (-1, -4, "minimum"),
        (0, 0, "maximum"),
        (2, -4, "minimum"),
        (8, 320, "maximum"),
    ]
    assert [e.x for e in cubic("(x - 2)^3").extrema()] == [-1, 8]


def test_the_top_speed_of_a_car():
    """Burden & Faires' exercise, whose key gives 80.7 ft/s."""
    distance = es.clamped_spline([0, 3, 5, 8, 13], [0, 225, 383, 623, 993], 75, 72)
    top = max(extremum.value for extremum in distance.derivative().extrema())
    assert isinstance(top, Fraction)
    assert round(float(top), 1) == 80.7


def test_rounding_on_large_pieces_invents_no_roots_on_small_ones():
    spline = es.cubic_spline(range(41), "e^x", arithmetic="float")
    assert (spline - 2).roots() == pytest.approx(spline.solve(2))
    assert es.interpolating_spline(range(41), "e^x", 2, arithmetic="float").roots() == []


def test_few_digits_invent_no_roots():
    years = es.cubic_spline([1990, 1991, 1992, 1993], [1, 2, 1, 3])
    assert years.convert("round", 5).roots() == []
    assert len(years.convert("round", 5).extrema()) == len(years.extrema()) == 4
    zigzag = es.interpolating_spline(range(6), [1, 2] * 3, 4, arithmetic="round", digits=4)
    assert zigzag.roots() == []


@pytest.mark.parametrize("options", [{"arithmetic": "float"}, {"digits": 50}])
@pytest.mark.parametrize("start", [1, 100])
def test_rounded_knots_keep_a_tangency(start, options):
    knots = [start + Fraction(k, 10) for k in range(4)]
    roots = es.cubic_spline(knots, f"(x - {start}.13)^2", "clamped", **options).roots()
    assert list(map(float, roots)) == pytest.approx([start + 0.13])


def test_the_derivatives_of_a_rounded_line_are_flat():
    line = es.cubic_spline([0, 0.1, 0.2, 0.3, 0.4], [0, 0.3, 0.6, 0.9, 1.2], arithmetic="float")
    assert line.derivative(2).roots() == line.derivative().solve(3) == [(0, 0.4)]


def test_the_value_at_an_algebraic_root_is_plainly_zero():
    spline = es.cubic_spline([0, 1, 2, 4], [1, -2, 3, -1])
    assert [spline(root) for root in spline.roots()] == [0, 0, 0]
