import decimal
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from benchmarks.peers import loop
from oracle import X, Y, dense_cubic

import exactspline as es

PRIME = 1_000_003


@dataclass(frozen=True)
class Residue:
    """A field with no order and no mixing with int."""

    value: int

    def __add__(self, other):
        return Residue((self.value + other.value) % PRIME)

    def __sub__(self, other):
        return Residue((self.value - other.value) % PRIME)

    def __mul__(self, other):
        return Residue(self.value * other.value % PRIME)

    def __truediv__(self, other):
        return self * Residue(pow(other.value, -1, PRIME))


class Modular(es.Arithmetic):
    def convert(self, value):
        return Residue(value.numerator % PRIME) / Residue(value.denominator % PRIME)


@pytest.mark.parametrize("bc", ["natural", "not-a-knot", "periodic", es.Slope(Fraction(2))])
def test_a_new_number_type_takes_one_method(bc):
    y = [*Y[:-1], Y[0]]
    spline = es.cubic_spline(X, y, bc, arithmetic=Modular())
    expected = [tuple(map(Modular().convert, row)) for row in dense_cubic(X, y, bc, bc)]
    assert spline.coefficients == expected
    assert spline.verify().ok


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({}, Fraction),
        ({"arithmetic": "sympy"}, sympy.Rational),
        ({"digits": 30}, mpmath.mpf),
        ({"arithmetic": "float"}, float),
        ({"arithmetic": "round", "digits": 9}, Decimal),
        ({"arithmetic": "chop", "digits": 9}, Decimal),
    ],
)
def test_results_come_in_the_type_asked_for(options, kind):
    spline, true = es.cubic_spline(X, Y, **options), es.cubic_spline(X, Y)
    results = [spline(1), spline.integrate(0, 3), spline.energy(), *spline.coefficients[2]]
    wanted = [true(1), true.integrate(0, 3), true.energy(), *true.coefficients[2]]
    assert all(isinstance(value, kind) for value in [*results, *spline.knots])
    assert list(map(float, results)) == pytest.approx(list(map(float, wanted)), rel=1e-6)
    assert spline.verify().ok


def test_mpmath_has_no_guard_digits():
    spline = es.natural_spline(X, Y, digits=12)
    with mpmath.workdps(12):
        x, y = ([mpmath.fdiv(v.numerator, v.denominator) for v in values] for values in (X, Y))
        assert spline.coefficients == loop(x, y)


@pytest.mark.parametrize(("name", "rounding"), [("round", "ROUND_HALF_UP"), ("chop", "ROUND_DOWN")])
def test_k_digit_arithmetic_rounds_every_operation(name, rounding):
    spline = es.natural_spline(X, Y, arithmetic=name, digits=3)
    with decimal.localcontext(prec=3, rounding=rounding):
        x, y = ([Decimal(v.numerator) / v.denominator for v in values] for values in (X, Y))
        assert spline.coefficients == loop(x, y)


def test_nothing_changes_global_state():
    def state():
        return (
            mpmath.mp.prec,
            mpmath.iv.prec,
            decimal.getcontext().prec,
            sys.get_int_max_str_digits(),
        )

    before = state()
    es.max_error(es.cubic_spline(X, "sin(x)", "clamped", digits=80))
    es.cubic_spline(X, mpmath.sin, digits=80).convert("round", 4).to_json()
    assert state() == before


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        "1/10",
        "1e-1",
        Decimal("0.1"),
        np.float64(0.1),
        np.float32(0.1),
        sympy.Float(0.1),
    ],
)
def test_a_float_means_the_decimal_that_it_prints_as(tenth):
    assert es.linear_spline([0, 1], [0, tenth])(1) == Fraction(1, 10)


def test_an_mpf_keeps_its_precision():
    with mpmath.workdps(60):
        root = mpmath.sqrt(2)
    assert es.cubic_spline([0, 1, 2], [0, root, 0])(1) == root


def test_a_callable_is_run_at_the_working_precision():
    value = es.cubic_spline([0, 1, 2], mpmath.exp, digits=50)(1)
    with mpmath.workdps(50):
        assert value == mpmath.exp(1)


def test_doubles_from_a_callable_cannot_pass_for_fifty_digits():
    with pytest.raises(es.InputError, match="too coarse"):
        es.cubic_spline([0, 1, 2], np.exp, digits=50)


def test_arrays_and_series_go_in_and_an_array_comes_back():
    spline = es.cubic_spline(pd.Series([3, 1, 2], index=[7, 8, 9]), np.array([5.0, 2.0, 3.0]))
    values = spline(np.array([[1, 1.5], [2, 3]]))
    assert values.tolist() == [[2, Fraction(77, 32)], [3, 5]]
    assert spline.convert("float")(np.array([1.5])).dtype == float
