"""What the command line asks of a report."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Options:
    build: Path  # Holds the program and bench/tabsketch_bench.
    work: Path  # For corpora.
    filter: str
    threads: int
    quick: bool
    publish: bool

    def wants(self, row: str) -> bool:
        return re.search(self.filter, row) is not None


Report: TypeAlias = Callable[[Options], str]
"""Measures, and gives Markdown. A folder's reports.py lists its own in REPORTS."""
