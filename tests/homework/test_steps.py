import pytest
from oracle import ENDS, X, Y

import exactspline as es


def lines(solution):
    return [" ".join(line.split()) for line in str(solution).splitlines()]


def test_the_natural_example_has_the_working_of_algorithm_3_4():
    shown = lines(es.worked_solution(es.natural_spline([1, 2, 3], [2, 3, 5])))
    start = shown.index("j alpha_j l_j mu_j z_j")
    assert shown[start + 1 : start + 4] == ["0 0 1 0 0", "1 3 4 1/4 3/4", "2 0 1 0"]
    assert "[ 1 4 1 ] [ c_1 ] = [ 3 ]" in shown
    assert "2 S'' 3/2 3/2" in shown


def test_the_clamped_example_has_the_working_of_algorithm_3_5():
    shown = lines(es.worked_solution(es.clamped_spline([1, 2, 3], [2, 3, 5], 2, 1)))
    start = shown.index("j alpha_j l_j mu_j z_j")
    assert shown[start + 1 : start + 4] == ["0 -3 2 1/2 -3/2", "1 3 7/2 2/7 9/7", "2 -3 12/7 -5/2"]
    assert "Its row is 2 h_1 c_2 + h_1 c_1 = 3 (S'(x_2) - s_1)." in shown


def test_moments_are_twice_c():
    spline = es.natural_spline([1, 2, 3], [2, 3, 5])
    assert "M_1 = 3/2 - 1/4 * 0 = 3/2" in lines(es.worked_solution(spline, convention="moments"))


@pytest.mark.parametrize("options", [{}, {"arithmetic": "chop", "digits": 4}, {"digits": 20}])
@pytest.mark.parametrize("bc", [*ENDS, "periodic"])
@pytest.mark.parametrize("count", [3, 4, 7])
def test_every_end_condition_ends_in_the_same_pieces(count, bc, options):
    spline = es.cubic_spline(X[:count], [*Y[: count - 1], Y[0]], bc, **options)
    solution = es.worked_solution(spline)
    assert str(spline) in solution.text()
    assert "are continuous at every knot" in solution.markdown()
    assert r"\begin{bmatrix}" in solution.latex() or options


def test_other_families_are_refused():
    with pytest.raises(es.InputError, match="cubic splines"):
        es.worked_solution(es.pchip_spline(X, Y))
