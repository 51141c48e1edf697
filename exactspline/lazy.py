"""A sequence whose items are computed when first asked for."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, overload

T = TypeVar("T")


class Lazy(Sequence[T]):
    """`item(j)` for j below `length`. Without `keep`, items are dropped so that output streams."""

    def __init__(self, length: int, item: Callable[[int], T], keep: bool = True) -> None:
        self._length = length
        self._item = item
        self._keep = keep
        self._kept: dict[int, T] = {}

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        if isinstance(index, slice):
            return [self[j] for j in range(self._length)[index]]
        j = range(self._length)[index]
        if j in self._kept:
            return self._kept[j]
        item = self._item(j)
        if self._keep:
            self._kept[j] = item
        return item

    def __iter__(self) -> Iterator[T]:
        return map(self.__getitem__, range(self._length))
