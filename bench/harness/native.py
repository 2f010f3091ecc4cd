"""Runs the cases of tabsketch_bench, the C++ harness."""

import json
import os
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from .options import Options
from .table import number, ratio, table

# Long enough for the clock to recover from another case's 512-bit code.
SECONDS_PER_REPETITION = 0.002


class Time(NamedTuple):
    """Nanoseconds per item. Neighbours only ever add time, so `best` is the steady figure."""

    best: float
    median: float


def _case_name(listed: str) -> str:
    return listed.removesuffix("/real_time").removesuffix("/iterations:1")


def _in_group(name: str, group: str) -> bool:
    return name == group or name.startswith(group + "/")


@dataclass
class Results:
    machine: dict[str, Any]
    runs: dict[str, list[dict[str, Any]]]

    def time(self, group: str) -> Time:
        """The least among the case of that name and those under it, such as a baseline's builds."""
        cases = [runs for name, runs in self.runs.items() if _in_group(name, group)]
        return Time(
            min(run["best_ns"] for runs in cases for run in runs),
            min(median(run["median_ns"] for run in runs) for runs in cases),
        )

    def count(self, case: str, counter: str) -> float:
        return float(self.runs[case][0][counter])

    def captioned(self, figures: str) -> str:
        """Every table names its CPU."""
        if not self.machine:
            return figures
        return "{}\n\n{cpu}; target {target}; {compiler}.".format(figures, **self.machine)


@dataclass
class Harness:
    program: Path
    repetitions: int
    target: str | None = None

    @classmethod
    def of(cls, options: Options, repetitions: int = 100, target: str | None = None) -> "Harness":
        program = options.build / "bench" / "tabsketch_bench"
        return cls(program, max(1, repetitions // 5) if options.quick else repetitions, target)

    def _output(self, *flags: str) -> str:
        forced = {"TABSKETCH_TARGET": self.target} if self.target else {}
        command = [str(self.program), *(f"--benchmark_{flag}" for flag in flags)]
        done = subprocess.run(command, env=os.environ | forced, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(f"{self.program} ended with status {done.returncode}\n{done.stderr}")
        return done.stdout

    @cached_property
    def _listed(self) -> list[str]:
        return self._output("list_tests=true").splitlines()

    def cases(self, group: str | None = None) -> list[str]:
        names = map(_case_name, self._listed)
        return [name for name in names if group is None or _in_group(name, group)]

    def timed_cases(self) -> list[str]:
        return [_case_name(line) for line in self._listed if line.endswith("/real_time")]

    def sample(self) -> Results:
        """The results of a short case, for what they say of the machine."""
        return replace(self, repetitions=1).run(["hash/simple32"])

    def run(self, groups: Iterable[str]) -> Results:
        """Short repetitions in random order, so that drift in the machine reaches all alike."""
        wanted = set(groups)
        if unknown := sorted(group for group in wanted if not self.cases(group)):
            raise SystemExit(f"{self.program} has no case named {', '.join(unknown)}")
        if not wanted:
            return Results({}, {})
        output = json.loads(
            self._output(
                f"filter=^({'|'.join(wanted)})/",
                f"repetitions={self.repetitions}",
                f"min_time={SECONDS_PER_REPETITION}",
                "enable_random_interleaving=true",
                "format=json",
            )
        )
        runs = defaultdict(list)
        for run in output["benchmarks"]:
            if run["run_type"] == "iteration":
                runs[_case_name(run["run_name"])].append(run)
        return Results(output["context"], dict(runs))


class Versus(NamedTuple):
    """Groups of cases. The fastest of the baselines counts."""

    ours: str
    baselines: Sequence[str]


def versus(options: Options, harness: Harness, rows: Iterable[Versus]) -> str:
    wanted = [row for row in rows if options.wants(row.ours)]
    results = harness.run(group for row in wanted for group in (row.ours, *row.baselines))

    def cells(row: Versus) -> list[str]:
        ours = results.time(row.ours).best
        theirs, baseline = min((results.time(name).best, name) for name in row.baselines)
        return [row.ours, number(ours), baseline, number(theirs), ratio(theirs / ours)]

    return results.captioned(table(["ours", "ns", "baseline", "ns", "ratio"], map(cells, wanted)))
