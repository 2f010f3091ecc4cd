"""The plain records that the extension returns, and the names of what it accepts."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol, SupportsIndex, TypeAlias


class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


Arrow: TypeAlias = _ArrowArray | _ArrowStream
"""A column of pyarrow, Polars, pandas or any other library with Arrow's PyCapsule interface."""

Integers: TypeAlias = Iterable[SupportsIndex] | Arrow
"""A one-dimensional integer array, or an iterable of int."""

Keys: TypeAlias = Iterable[SupportsIndex | str | bytes] | Arrow
"""A one-dimensional integer array, or an iterable of int, str or bytes."""

Texts: TypeAlias = Iterable[str | bytes | None] | Arrow | Iterable[Arrow]
"""A column of texts, whole or in chunks. A missing text is an empty one."""


class Estimate(NamedTuple):
    """An estimated quantity and its 95% confidence interval."""

    value: float
    low: float
    high: float


class Match(NamedTuple):
    """A document of an index, and its estimated similarity to the query."""

    id: int
    jaccard: float


class SimilarPair(NamedTuple):
    """Two documents, a < b, and their similarity: true from dedup(), and otherwise estimated."""

    a: int
    b: int
    jaccard: float


class BloomListing(NamedTuple):
    """The keys left in a filter; all of them only if `complete`."""

    inserted: list[int]
    erased: list[int]
    complete: bool
