"""Shingling, by unit and script."""

from ..harness.native import Harness
from ..harness.options import Options
from ..harness.table import number, table


def shingling(options: Options) -> str:
    harness = Harness.of(options, repetitions=25)
    cases = list(filter(options.wants, harness.cases("shingle")))
    results = harness.run(cases)
    rows = ([*case.split("/")[1:], number(1000 / results.time(case).best)] for case in cases)
    return table(["shingles of", "text", "MB/s"], rows)


REPORTS = [shingling]
