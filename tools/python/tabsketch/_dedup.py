"""Deduplication of texts on one machine."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from ._core import HashFamily, InvalidArgument, ShingleUnit, TextSketcher, _dedup
from ._types import SimilarPair, Texts

Progress: TypeAlias = Callable[[str, float | None], object]


def dedup(
    texts: Texts,
    threshold: float = 0.8,
    *,
    recall: float = 0.95,
    pairs: bool = False,
    estimate: bool = False,
    crowd_limit: int = 16,
    against: Texts | None = None,
    containment: float | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    temp_dir: str | os.PathLike[str] | None = None,
    progress: bool | Progress | None = None,
    size: int = 128,
    seed: int = 0,
    width: int = 5,
    unit: ShingleUnit = ShingleUnit.WORD,
    symbols: bool = False,
    hash: HashFamily = HashFamily.MIXED_TABULATION,
) -> list[SimilarPair]:
    """The near-duplicates among texts: in each pair, text b duplicates the kept text a.

    Texts are taken in order, and are numbered by position. One is a duplicate only if the true
    Jaccard similarity of its shingles to a kept text's reaches `threshold`. The result is ordered
    by b, and is that of the tabsketch program. A missing text, or one without words, is kept.

    texts: an iterable of str or bytes, a pandas or Polars column, or an Arrow array or stream.
    recall: the chance that a pair right at the threshold is found. More similar pairs have more.
    pairs: list every similar pair, and not only one for each duplicate.
    estimate: decide by the sketches alone, which also reports some pairs below the threshold.
    crowd_limit: how many of the earlier texts with one key a text is compared with. A
        RuntimeWarning says when that may have left duplicates.
    against: texts that count as kept before the first. A match with one has a negative `a`, so
        that against[a] is that text.
    containment: match a text that holds this share of the shingles of one of `against`, in place
        of one that resembles it. The pair's `jaccard` is then the share.
    threads: 0 means one per core. It never changes the result.
    memory: bytes, or a size such as "512M", beyond which the work goes to files in `temp_dir`.
        The default is half of the machine's.
    progress: True to show it on stderr, or a function of the step's name and the share done, which
        is None while the length of a stream is unknown.
    size, seed, width, unit, symbols, hash: as for TextSketcher.
    """
    if containment is not None and against is None:
        raise InvalidArgument("containment needs `against`, the texts to look for")
    if containment is not None and pairs:
        raise InvalidArgument("containment gives each text's best match, so it cannot list pairs")
    sketcher = TextSketcher(size, seed, width, unit, symbols, hash=hash)
    with _reporter(progress) as report:
        return _dedup(
            texts,
            sketcher,
            threshold=threshold,
            recall=recall,
            pairs=pairs,
            estimate=estimate,
            crowd_limit=crowd_limit,
            against=against,
            containment=containment,
            memory=_bytes_in(memory),
            temp_dir="" if temp_dir is None else os.fspath(temp_dir),
            threads=threads,
            progress=report,
        )


def _bytes_in(size: int | str | None) -> int:
    if not isinstance(size, str):
        return size or 0
    parts = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:([KMGT])(?:I?B)?)?", size.upper())
    if parts is None:
        raise InvalidArgument(f"memory is {size!r}, but must be a size such as '512M' or '8G'")
    return int(float(parts[1]) * (1 << 10 * " KMGT".index(parts[2] or " ")))


@contextmanager
def _reporter(progress: bool | Progress | None) -> Iterator[Progress | None]:
    """The function to call. That for True keeps one line on stderr, and clears it at the end."""
    if progress is not True:
        yield None if progress is False else progress
        return

    def show(line: str) -> None:
        print(f"\r{line:<24}\r", end="", file=sys.stderr, flush=True)

    try:
        yield lambda step, share: show(step if share is None else f"{step} {share:.0%}")
    finally:
        show("")
