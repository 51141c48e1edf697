import json
from fractions import Fraction

import pytest
from benchmarks.peers import uneven
from hypothesis import given
from hypothesis import strategies as st
from oracle import ENDS, X, Y, data

import exactspline as es
from exactspline.notation.numbers import number_text


def damaged(spline, j, k, amount):
    saved = json.loads(spline.to_json())
    saved["coefficients"][j][k] = number_text(Fraction(saved["coefficients"][j][k]) + amount)
    return es.Spline.from_json(json.dumps(saved))


@pytest.mark.parametrize(
    ("options", "amount"),
    [({}, "1e-100"), ({"digits": 40}, "1e-35"), ({"arithmetic": "float"}, "1e-11")],
)
@pytest.mark.parametrize("k", range(4))
@pytest.mark.parametrize("j", [0, 3, 5])
def test_a_damaged_coefficient_fails(j, k, options, amount):
    report = damaged(es.cubic_spline(X, Y, **options), j, k, Fraction(amount)).verify()
    assert not report.ok
    assert "FAILS" in str(report)


@pytest.mark.parametrize("k", range(4))
def test_a_damaged_long_spline_fails(k):
    assert not damaged(es.cubic_spline(*uneven(120)), 60, k, Fraction(1, 10**99)).verify().ok


def test_the_wrong_end_conditions_fail():
    text = es.cubic_spline(X, Y, "parabolic").to_json().replace("parabolic", "natural")
    report = es.Spline.from_json(text).verify()
    assert [end.ok for end in report.ends] == [False, False]
    assert all(residual.value == 0 for residual in report.residuals + report.jumps)
    assert (len(report.residuals), len(report.jumps)) == (7, 15)


@given(
    data(3, 12),
    st.sampled_from(ENDS),
    st.sampled_from([("float", None), ("mpmath", 8), ("mpmath", 60), ("round", 6), ("chop", 6)]),
    st.sampled_from([-20, 0, 30]),
)
def test_honest_rounding_passes_at_any_scale(points, bc, choice, power):
    y = [value * Fraction(10) ** power for value in points[1]]
    spline = es.cubic_spline(points[0], y, bc, arithmetic=choice[0], digits=choice[1])
    assert spline.verify().ok
    assert spline.derivative().verify().ok
    assert spline.antiderivative().verify().ok


def test_large_pieces_do_not_excuse_damage_to_a_small_one():
    converted = es.cubic_spline(range(41), "e^x", digits=30).convert("float")
    for spline in (converted, es.interpolating_spline(range(41), "e^x", 2, arithmetic="float")):
        assert spline.verify().ok
        assert not damaged(spline, 0, 0, Fraction(1, 1000)).verify().ok


@given(data(3), st.sampled_from(ENDS), st.sampled_from([("float", None), ("round", 6)]))
def test_an_exact_spline_rounded_once_passes(points, bc, choice):
    assert es.cubic_spline(*points, bc).convert(*choice).verify().ok
    assert es.cubic_spline([0, 1, 1.001, 2], [0, 1, 2, 0], bc).convert(*choice).verify().ok
