"""The rows of coefficients that a `Spline` hands out."""

from collections.abc import Callable, Sequence
from typing import Any

from exactspline.lazy import Lazy


class Rows(Lazy[tuple[Any, ...]]):
    """Reads and compares like a tuple of tuples, but a row is worked out only when looked at."""

    def __init__(self, source: Sequence[Any], publish: Callable[[Any], tuple[Any, ...]]) -> None:
        super().__init__(len(source), lambda j: publish(source[j]))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rows | tuple | list):
            return NotImplemented
        return tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)

    def __repr__(self) -> str:
        return repr(tuple(self))
