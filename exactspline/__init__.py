"""Splines without rounding.

>>> import exactspline as es
>>> print(es.cubic_spline([1, 2, 3], [2, 3, 5])("3/2"))
77/32
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactspline.arithmetic.base import Arithmetic
    from exactspline.errors import InputError, SplineError, UndecidedError
    from exactspline.export.plots import plot
    from exactspline.homework.checking import check
    from exactspline.homework.constants import find_constants
    from exactspline.homework.steps import worked_solution
    from exactspline.reading.points.files import read_points
    from exactspline.reading.points.reader import parse_points
    from exactspline.splines.conditions import SecondDerivative, Slope
    from exactspline.splines.cubic import clamped_spline, cubic_spline, natural_spline
    from exactspline.splines.families import (
        akima_spline,
        hermite_spline,
        linear_spline,
        pchip_spline,
        quadratic_spline,
    )
    from exactspline.splines.interpolating import interpolating_spline
    from exactspline.splines.spline import Spline
    from exactspline.studies.bounds import error_bound
    from exactspline.studies.convergence import convergence_study
    from exactspline.studies.enclosure import max_error
    from exactspline.studies.rounding import rounding_study

__all__ = [
    "Arithmetic",
    "InputError",
    "SecondDerivative",
    "Slope",
    "Spline",
    "SplineError",
    "UndecidedError",
    "akima_spline",
    "check",
    "clamped_spline",
    "convergence_study",
    "cubic_spline",
    "error_bound",
    "find_constants",
    "hermite_spline",
    "interpolating_spline",
    "linear_spline",
    "max_error",
    "natural_spline",
    "parse_points",
    "pchip_spline",
    "plot",
    "quadratic_spline",
    "read_points",
    "rounding_study",
    "worked_solution",
]

# Each name is imported on first use, so that a job on rational data never loads sympy.
_HOMES = {
    "arithmetic.base": "Arithmetic",
    "errors": "InputError SplineError UndecidedError",
    "export.plots": "plot",
    "homework.checking": "check",
    "homework.constants": "find_constants",
    "homework.steps": "worked_solution",
    "reading.points.files": "read_points",
    "reading.points.reader": "parse_points",
    "splines.conditions": "SecondDerivative Slope",
    "splines.cubic": "clamped_spline cubic_spline natural_spline",
    "splines.families": "akima_spline hermite_spline linear_spline pchip_spline quadratic_spline",
    "splines.interpolating": "interpolating_spline",
    "splines.spline": "Spline",
    "studies.bounds": "error_bound",
    "studies.convergence": "convergence_study",
    "studies.enclosure": "max_error",
    "studies.rounding": "rounding_study",
}

if not TYPE_CHECKING:  # a type checker would take this to define every name

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
