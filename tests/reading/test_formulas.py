import contextlib
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import E, cos, exp, log, pi, sin, sqrt

import exactspline as es
from exactspline.notation.numbers import number_latex, number_text
from exactspline.reading.formulas import read_value

x = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", Fraction(1, 10)),
        ("1e-30", Fraction(1, 10**30)),
        ("−1.5D-3", Fraction(-3, 2000)),
        ("1.5×10^3", 1500),
        ("1.5 × 10⁻³", Fraction(3, 2000)),
        ("1½", Fraction(3, 2)),
        (r"\frac{1}{2} + \frac54", Fraction(7, 4)),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("π/4", pi / 4),
        ("√2/2", sqrt(2) / 2),
        (r"\sqrt[3]{-8}", -2),
        ("5/12 x^3", 5 * x**3 / 12),
        ("x**2 - x²", 0),
        ("cos(pi x)", cos(pi * x)),
        (r"\cos\left(\pi x\right)", cos(pi * x)),
        ("e^(2x)", exp(2 * x)),
        ("sin^2 x", sin(x) ** 2),
        ("ln(2) + log10(7)", log(2) + log(7) / log(10)),
        ("|1 - e|", E - 1),
    ],
)
def test_spellings(text, value):
    assert read_value(text) == value


@pytest.mark.parametrize(
    "text", ["", "1 +", "(1", "1 2", "1,5", "e^2x", "sinn(x)", "1/0", "ln(0)", "sqrt(-1)", "x.real"]
)
def test_what_is_unclear_or_undefined_is_refused(text):
    with pytest.raises(es.InputError):
        read_value(text)


@pytest.mark.parametrize(
    "text", ["9^9^9^9", "1e999999999", "(" * 100_000, "exp(exp(exp(9)))", "2^" * 500 + "2"]
)
def test_huge_values_meet_a_limit(text):
    with pytest.raises(es.InputError, match="limit"):
        read_value(text)


UNITS = [1, sqrt(2), pi, E**3, exp(sympy.Rational(-1, 2)), log(3), sin(1), 1 / (1 + pi)]
UNITS += [sympy.Symbol("y0") / sympy.Symbol("h") ** 2, sympy.cbrt(2), sympy.atan(2)]


@given(st.lists(st.tuples(st.fractions(), st.sampled_from(UNITS)), min_size=1, max_size=4))
def test_whatever_is_printed_reads_back_equal(terms):
    value = sum(sympy.Rational(factor) * unit for factor, unit in terms)
    for text in (number_text(value), number_latex(value)):
        assert sympy.simplify(read_value(text) - value) == 0


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"0129.+-*/^(){}|, xe√π½²", "sin", "ln", r"\frac"]), max_size=12))
def test_any_text_gives_a_value_or_an_input_error(parts):
    with contextlib.suppress(es.InputError):
        assert isinstance(read_value("".join(parts)), Fraction | sympy.Expr)
