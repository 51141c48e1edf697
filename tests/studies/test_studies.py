import csv
import json
import math
from fractions import Fraction

import numpy as np
import pytest
from oracle import X, Y

import exactspline as es


def test_the_bounds_of_the_theorem():
    result = es.error_bound(es.cubic_spline([0, 1, 3], "e^x", "clamped"), tolerance="1e-6")
    m = math.exp(3)
    assert list(map(float, result.bounds)) == pytest.approx([5 / 24 * m, m / 3, 1.5 * m])
    assert all(e.upper < bound for e, bound in zip(result.errors, result.bounds, strict=True))
    assert result.pieces_needed == math.ceil(3 * (5 / 384 * m / 1e-6) ** 0.25)


@pytest.mark.parametrize(
    ("f", "bc"), [("e^x", "natural"), ("e^x", es.Slope(0)), ("abs(x - 1)^3", "clamped")]
)
def test_the_bound_is_refused_where_the_theorem_does_not_apply(f, bc):
    with pytest.raises(es.InputError, match="does not apply"):
        es.error_bound(es.cubic_spline([0, 1, 2], f, bc))


def last_orders(f="e^x", **options):
    study = es.convergence_study(f, (0, 1), [32, 64], **options)
    assert {row.status for row in study.rows} == {"proven"}
    return {row.bc: round(row.order) for row in study.rows if row.order}


def test_the_observed_orders_are_those_of_the_theory():
    assert last_orders() == {"natural": 2, "clamped": 4, "not-a-knot": 4}
    assert last_orders(bc="natural", interior=True) == {"natural": 4}
    assert last_orders(bc="clamped", derivative=2) == {"clamped": 2}
    assert last_orders(bc=["natural", "clamped"], integral=True) == {"natural": 3, "clamped": 4}
    assert last_orders(bc="clamped", mesh="chebyshev") == {"clamped": 4}
    assert last_orders(kind="linear") == {"linear": 2}
    assert last_orders(degree=5) == {"degree 5": 6}


def test_rounding_never_pollutes_a_row():
    meshes = [[Fraction(k, n * 10**20) for k in range(n + 1)] for n in (2, 4)]
    study = es.convergence_study("e^x", mesh=meshes, bc="clamped")
    assert study.rows[1].error < Fraction(1, 10**80)
    assert study.rows[1].order == pytest.approx(4, abs=0.01)


def test_a_callable_is_marked_as_sampled():
    assert es.convergence_study(math.exp, (0, 1), [4], bc="natural").rows[0].status == "sampled"


def test_an_interrupt_keeps_the_finished_rows():
    def f(x):
        if abs(float(x) - 1 / 7) < 1e-12:
            raise KeyboardInterrupt
        return math.exp(x)

    study = es.convergence_study(f, (0, 1), [2, 7], bc="natural")
    assert study.interrupted
    assert [row.pieces for row in study.rows] == [2]


def test_doubles_fail_on_nearly_coincident_knots():
    knots = [0, 1, "1.000000000001", 2]
    (row,) = es.rounding_study(knots, "x^2 + x/3", arithmetics=["float"]).rows
    exact, rounded = (es.cubic_spline(knots, "x^2 + x/3", arithmetic=a) for a in ("auto", "float"))
    pairs = list(zip(exact.coefficients, rounded.coefficients, strict=True))
    error = max(abs(a[1] - Fraction(b[1])) for a, b in pairs) / max(abs(a[1]) for a, _ in pairs)
    assert float(row.errors["total"][1]) == pytest.approx(float(error))
    assert row.digits_lost["inputs"][1] > 10 > row.digits_lost["recurrence"][1]


def test_the_condition_number_agrees_with_numpy():
    h = np.diff(np.array(X, float))
    matrix = np.diag([1, *(2 * (h[:-1] + h[1:])), 1]) + np.diag([0, *h[1:]], 1)
    matrix += np.diag([*h[:-1], 0], -1)
    found = es.rounding_study(X, Y).condition_number
    assert float(found) == pytest.approx(np.linalg.cond(matrix, np.inf))


RESULTS = {
    "enclosure": lambda: es.max_error(es.cubic_spline(X, "sin(x)")),
    "bound": lambda: es.error_bound(es.cubic_spline(X, "sin(x)", "clamped")),
    "convergence": lambda: es.convergence_study("sin(x)", (0, 1), [2, 4]),
    "rounding": lambda: es.rounding_study(X, Y),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_exports_and_plots(name):
    result = RESULTS[name]()
    assert (
        len(list(csv.DictReader(result.to_csv().splitlines())))
        == len(json.loads(result.to_json())["rows"])
        > 0
    )
    assert r"\begin{longtable}" in result.latex()
    pytest.importorskip("matplotlib")
    assert es.plot(result).get_yscale() == "log"


def test_a_kink_on_a_knot_stays_there():
    study = es.convergence_study("x abs(x - 1/3)", (0, 1), [3, 6], kind="linear", derivative=1)
    assert [float(row.error) for row in study.rows] == pytest.approx([1 / 3, 1 / 6])


def test_default_ends_leave_out_a_slope_that_does_not_exist():
    assert {row.bc for row in es.convergence_study("sqrt(x)", (0, 1), [4]).rows} == {
        "natural",
        "not-a-knot",
    }


def test_a_rounding_study_takes_long_irrational_data():
    (row,) = es.rounding_study(range(400), "sin(x)", arithmetics=["float"]).rows
    assert 0 < row.errors["inputs"][0] <= row.epsilon


def test_samples_never_claim_a_bound():
    (row,) = es.convergence_study(lambda x: 1.0, (0, 1), [4], bc="natural").rows
    assert row.status == "sampled, at rounding level"


def test_default_meshes_suit_the_degree():
    rows = es.convergence_study("e^x", (0, 1), degree=5).rows
    assert (rows[0].pieces, round(rows[-1].order)) == (8, 6)


def test_a_pair_of_given_slopes_is_one_end_condition():
    rows = es.convergence_study("e^x", (0, 1), [4, 8], bc=(es.Slope(1), es.Slope("e"))).rows
    assert [row.order and round(row.order) for row in rows] == [None, 4]
