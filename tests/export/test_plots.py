from fractions import Fraction
from pathlib import Path

import pytest
from oracle import X, Y

import exactspline as es

pytest.importorskip("matplotlib")


def test_the_panels_show_the_spline_its_error_and_its_derivatives():
    spline = es.cubic_spline(X, "sin(x)")
    axes = es.plot(spline, derivatives=[1, 2]).figure.axes
    assert [panel.get_ylabel() for panel in axes] == ["", "f - S", "S'", "S''"]
    x, y = axes[0].lines[0].get_data()
    assert list(y) == pytest.approx(list(spline.to_scipy()(x)))


def test_an_error_far_below_doubles_shows():
    spline = es.cubic_spline([1, 1 + Fraction(1, 10**10)], "e^x", "clamped")
    error = es.plot(spline).figure.axes[1].lines[-1].get_ydata()
    assert max(error) == pytest.approx(2.718281828e-40 / 384, rel=1e-4, abs=0)


def test_data_alone_get_one_panel():
    assert len(es.plot(es.cubic_spline(X, Y)).figure.axes) == 1


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_command_writes_each_format(name, start, command):
    command("plot", "--points", "(0,1) (1,3) (3,2)", "--title", r"$\bad{$", "-o", name)
    assert Path(name).read_bytes().startswith(start)
