import subprocess
from pathlib import Path

import pytest
from oracle import X, Y

import exactspline as es

POINTS = " ".join(f"({x},{y})" for x, y in zip(X, Y, strict=True))
INSIDE, OUTSIDE = [-1, 0.3, 2, 2.1, 6.5, 8], [-30.5, -2, 9.25]


def job(mode):
    at = INSIDE + (OUTSIDE if mode else [])
    expected = pytest.approx(list(map(float, es.cubic_spline(X, Y, extrapolate=mode)(at))))
    return ["fit", "--points", POINTS, *(["--extrapolate", mode] if mode else [])], at, expected


MODES = pytest.mark.parametrize("mode", [None, "polynomial", "linear", "constant", "periodic"])


@MODES
def test_python(mode, command):
    arguments, at, expected = job(mode)
    namespace = {}
    exec(command(*arguments, "--format", "python", "--name", "height").out, namespace)
    assert list(map(namespace["height"], at)) == expected


@MODES
def test_c(mode, command, program):
    arguments, at, expected = job(mode)
    calls = "".join(f'printf("%.17g ", S({x}));' for x in at)
    source = command(*arguments, "--format", "c").out
    Path("s.c").write_text(f"#include <stdio.h>\n{source}int main(void) {{ {calls} return 0; }}\n")
    subprocess.run([program("cc"), "-std=c99", "-Wall", "-Werror", "s.c", "-lm"], check=True)
    assert list(map(float, subprocess.check_output(["./a.out"]).split())) == expected


def test_matlab_holds_the_coefficients_in_horner_form(command):
    source = command("fit", "--points", "(1,2) (2,3) (3,5)", "--format", "matlab").out
    assert "3.0, 1.5, 0.75, -0.25" in source
    assert "c(1) + t * (c(2) + t * (c(3) + t * c(4)))" in source


def test_a_name_cannot_carry_code(command):
    printed = command("fit", "--points", POINTS, "--format", "c", "--name", "f(); g", status=2)
    assert "cannot name a function" in printed.err


def test_the_last_knot_belongs_to_the_last_piece_and_not_to_the_tail():
    slope = es.cubic_spline(X, Y, extrapolate="constant").derivative()
    assert slope.to_scipy()([8, 8.001]) == pytest.approx([float(slope(8)), 0])
    assert slope(8) != 0
