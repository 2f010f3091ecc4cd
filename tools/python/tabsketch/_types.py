"""The plain records that the extension returns, and the names of what it accepts."""

from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from typing import NamedTuple, Protocol, SupportsIndex, TypeAlias


class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


Arrow: TypeAlias = _ArrowArray | _ArrowStream
"""A column of pyarrow, Polars, pandas or any other library with Arrow's PyCapsule interface."""

Integers: TypeAlias = Iterable[SupportsIndex] | Arrow
"""A one-dimensional integer array, or an iterable of int."""

Numbers: TypeAlias = Iterable[SupportsIndex | float] | Arrow
"""A one-dimensional array of numbers, dates or times, or an iterable of int or float."""

Keys: TypeAlias = Iterable[SupportsIndex | float | str | bytes | None] | Arrow
"""Numbers, or a column of str or bytes. Values may be missing."""

Strings: TypeAlias = Iterable[str | bytes] | Arrow
"""A column of str or bytes."""

Texts: TypeAlias = Iterable[str | bytes | None] | Arrow | Iterable[Arrow]
"""A column of texts, whole or in chunks. A missing text is an empty one."""

StrPath: TypeAlias = str | PathLike[str]
Progress: TypeAlias = Callable[[str, float | None], object]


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
    """Two documents and their similarity: true from dedup(), and otherwise estimated."""

    a: int
    b: int
    jaccard: float


class Reference(NamedTuple):
    """A file or folder for `against`, with a form and fields of its own."""

    path: StrPath
    input: str | None = None
    field: str | Sequence[str] | None = None


class Duplicate(NamedTuple):
    """The document named b duplicates the one named a, which may be one of `against`."""

    a: str | int | float
    b: str | int | float
    jaccard: float
    against: bool


class DedupSummary(NamedTuple):
    """What dedup_files() did. `found` counts the duplicates, whether or not they are listed."""

    documents: int
    empty: int
    bad: int
    kept: int
    found: int
    duplicates: list[Duplicate] | None
    notes: list[str]


class BloomListing(NamedTuple):
    """The keys left in a filter; all of them only if `complete`."""

    inserted: list[int]
    erased: list[int]
    complete: bool
