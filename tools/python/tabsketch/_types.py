"""The plain records that the extension returns, and the names of what it accepts."""

from collections.abc import Iterable
from typing import NamedTuple, SupportsIndex, TypeAlias

Integers: TypeAlias = Iterable[SupportsIndex]
"""A one-dimensional integer array, or an iterable of int."""

Keys: TypeAlias = Iterable[SupportsIndex | str | bytes]
"""A one-dimensional integer array, or an iterable of int, str or bytes."""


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
    """Two documents, a < b, and their estimated similarity."""

    a: int
    b: int
    jaccard: float


class BloomListing(NamedTuple):
    """The keys left in a filter; all of them only if `complete`."""

    inserted: list[int]
    erased: list[int]
    complete: bool
