"""Measures how fast the program reads each form of input, and what an index costs."""

import csv
import json
import subprocess
from pathlib import Path

from ..dedup.corpora import made_corpus, shards
from ..dedup.reports import timed_table
from ..harness.commands import Command, median_costs
from ..harness.options import Options
from ..harness.table import number, ratio


def as_array(corpus: Path) -> Path:
    path = corpus.with_suffix(".json")
    if not path.exists():
        path.write_bytes(b"[" + b",".join(corpus.read_bytes().splitlines()) + b"]")
    return path


def as_table(corpus: Path) -> Path:
    path = corpus.with_suffix(".csv")
    if not path.exists():
        with corpus.open("rb") as lines, path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, ["id", "text"], quoting=csv.QUOTE_NONNUMERIC)
            writer.writeheader()
            writer.writerows(map(json.loads, lines))
    return path


def forms(options: Options) -> str:
    corpus = made_corpus(options.work, "40-word", 400_000)
    inputs = {
        "JSON Lines": corpus,
        "a JSON array": as_array(corpus),
        "CSV": as_table(corpus),
        "JSON Lines in 8 gzip files": shards(corpus, "gzip"),
        "JSON Lines in 8 zstd files": shards(corpus, "zstd"),
    }

    def row(name: str) -> list[str]:
        count: Command = [options.build / "tabsketch", "count", inputs[name], "--field", "text"]
        commands = [[*count, "--threads", threads] for threads in "12"]
        one, two = median_costs(commands, [3 if options.quick else 5] * 2)
        speed = corpus.stat().st_size / 1e6 / one.seconds
        return [name, number(speed), ratio(one.seconds / two.seconds), number(two.mebibytes)]

    return timed_table(
        options,
        ["input", "MB/s, one thread", "two threads", "MiB"],
        map(row, filter(options.wants, inputs)),
    )


def index(options: Options) -> str:
    program = options.build / "tabsketch"
    corpus = made_corpus(options.work, "40-word", 1_000_000)
    if not (options.work / "million.tsk").exists():
        subprocess.run(
            [program, "index", corpus, "-o", "million.tsk"], cwd=options.work, check=True
        )
    with corpus.open("rb") as file:
        lines = [next(file) for _ in range(10_000)]
    (options.work / "one.jsonl").write_bytes(lines[0])
    (options.work / "many.jsonl").write_bytes(b"".join(lines))
    # Each with its arguments and its number of runs.
    commands = {
        "`info`": ("info million.tsk", 9),
        "`query`, one document": ("query million.tsk one.jsonl", 9),
        "`query`, 10,000 documents": ("query million.tsk many.jsonl --threads 1", 3),
        "`info --check`": ("info --check million.tsk", 1),
        "`index`, adding one document": ("index million.tsk one.jsonl -o new.tsk", 1),
        "`index`, making it": (f"index {corpus.name} -o new.tsk --threads 1", 1),
    }
    names = list(filter(options.wants, commands))
    costs = median_costs(
        [[program, *commands[name][0].split()] for name in names],
        [commands[name][1] for name in names],
        options.work,
    )
    return timed_table(
        options,
        ["a million documents", "ms", "MiB"],
        ([name, number(1000 * s), number(m)] for name, (s, m) in zip(names, costs, strict=True)),
    )


REPORTS = [forms, index]
