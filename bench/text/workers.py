"""What each library does to a column of texts, in a process of its own."""

import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

SIZE = 128
WIDTH = 5


def import_first_from(folder: Path | None) -> None:
    """Comes before a library is imported, which is why none is at the top."""
    if folder is not None:
        sys.path.insert(0, str(folder))


def _column(texts: list[str]) -> Any:
    return importlib.import_module("pyarrow").array(texts)


def _best_seconds(call: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def time_tabsketch(texts: list[str], unit: str, family: str) -> float:
    library: Any = importlib.import_module("tabsketch")
    sketcher = library.TextSketcher(
        SIZE, width=WIDTH, unit=library.ShingleUnit[unit], hash=library.HashFamily[family]
    )
    column = _column(texts)
    return _best_seconds(lambda: sketcher.sketch_batch(column, threads=1))


def time_daft(texts: list[str], hash_function: str) -> float:
    series = importlib.import_module("daft").Series.from_arrow(_column(texts))
    return _best_seconds(lambda: series.minhash(SIZE, WIDTH, hash_function=hash_function))
