"""The time and memory of whole programs."""

import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeAlias

Command: TypeAlias = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def cost_of(command: Command, folder: Path | None = None) -> Cost:
    if not shutil.which("time"):
        sys.exit("GNU time is missing: apt-get install time")
    start = time.perf_counter()
    # GNU time, because our own child's peak would include this process.
    stderr = subprocess.run(
        ["time", "-f", "%M", *command],
        check=True,
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ).stderr
    return Cost(time.perf_counter() - start, int(stderr.split()[-1]) / 1024)


def median_costs(
    commands: Sequence[Command], repeats: Sequence[int], folder: Path | None = None
) -> list[Cost]:
    """Each command's runs are spread evenly among the others', so that all meet
    the same drift of the machine. The least time would favour short runs."""
    turns = sorted(((run + 0.5) / n, i) for i, n in enumerate(repeats) for run in range(n))
    runs: list[list[Cost]] = [[] for _ in commands]
    for _, i in turns:
        runs[i].append(cost_of(commands[i], folder))
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in runs]
