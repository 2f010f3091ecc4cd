"""Measures `tabsketch dedup`: accuracy, speed, memory, and other libraries."""

import json
import random
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..harness.commands import Command, median_costs
from ..harness.native import Harness
from ..harness.options import Options
from ..harness.table import ratio, table
from .corpora import made_corpus, real_documents, shards, write_records
from .truth import Pair, exact_pairs


def dedup(options: Options, corpus: Path, flags: str = "", threads: int = 1) -> list[str | Path]:
    return [options.build / "tabsketch", "dedup", corpus, "--threads", str(threads), *flags.split()]


def found_pairs(options: Options, corpus: Path, flags: str, seeds: int = 5) -> list[set[Pair]]:
    """With each seed. Without --pairs: each duplicate and its kept document."""

    def pairs(seed: int) -> Iterator[Pair]:
        command = dedup(options, corpus, f"--json --id-field id --seed {seed} {flags}")
        out = subprocess.run(command, check=True, capture_output=True).stdout
        for line in map(json.loads, out.splitlines()):
            if "kept" in line:
                yield from ((line["kept"], other["id"]) for other in line["duplicates"])
            else:
                yield line["a"], line["b"]

    return [set(pairs(seed)) for seed in range(seeds)]


def accuracy(options: Options) -> str:
    texts = list(real_documents())
    # Never a kept copy: installing a package would renumber the documents.
    corpus = write_records(options.work / "real.jsonl", texts)
    truth = exact_pairs(texts)
    groups = {
        "J = 1": {pair for pair, j in truth.items() if j == 1},
        "0.9 ≤ J < 1": {pair for pair, j in truth.items() if 0.9 <= j < 1},
        "0.8 ≤ J < 0.9": {pair for pair, j in truth.items() if 0.8 <= j < 0.9},
    }

    def row(flags: str) -> list[str]:
        runs = found_pairs(options, corpus, "--pairs " + flags)
        return [
            f"`{flags}`" if flags else "default",
            *(f"{min(len(run & g) for run in runs) / len(g):.1%}" for g in groups.values()),
            str(max(sum(truth.get(pair, 0) < 0.8 for pair in run) for run in runs)),
        ]

    header = [f"found of {len(group):,} with {name}" for name, group in groups.items()]
    return table(
        [f"{len(texts):,} documents", *header, "listed below 0.8"],
        map(row, ["", "--lsh sampled", "--estimate"]),
    )


def planted(options: Options) -> str:
    """10,000 records of 342 shingles, and a partner at exactly 0.8 for every fifth."""

    def with_partners(shared: int) -> Iterator[str]:
        def words(i: int) -> list[str]:
            return [f"t{j}" if j < shared else f"d{i}w{j}" for j in range(346)]

        yield from (" ".join(words(i)) for i in range(10_000))
        for i in range(0, 10_000, 5):
            yield " ".join([*words(i)[:308], *(f"p{i}w{j}" for j in range(38))])

    true = {(5 * i, 10_000 + i) for i in range(2000)}
    rows = []
    for name, shared in ("unrelated", 0), ("one template, J = 0.75", 297):
        corpus = write_records(options.work / "planted.jsonl", with_partners(shared))
        for flags in "", "--estimate":
            runs = found_pairs(options, corpus, flags)
            found = sum(len(run & true) for run in runs) / (5 * len(true))
            wrong = sum(len(run - true) for run in runs) / 5
            rows.append(
                [name, f"`{flags}`" if flags else "default", f"{found:.1%}", f"{wrong:,.0f}"]
            )
    return table(["the 10,000 records", "options", "partners found", "dropped wrongly"], rows)


def dense(options: Options) -> str:
    """3,000 versions of a text of 200 words, each with some words replaced."""
    rows = []
    for edits in 2, 3, 4:
        rng = random.Random(0)
        changes = [rng.sample(range(200), edits) for _ in range(3000)]
        texts = (
            " ".join(f"d{i}w{j}" if j in changed else f"t{j}" for j in range(200))
            for i, changed in enumerate(changes)
        )
        corpus = write_records(options.work / "dense.jsonl", texts)
        runs = (
            found_pairs(options, corpus, f"--crowd-limit {n}", seeds=1) for n in (16, 128, 3000)
        )
        rows.append([str(edits), *(f"{len(run):,}" for (run,) in runs)])
    return table(["words replaced", "dropped at limit 16", "at 128", "without a limit"], rows)


def timed_table(options: Options, header: list[str], rows: Iterable[list[str]]) -> str:
    figures = table(header, rows)
    return Harness.of(options).sample().captioned(figures)


def speed(options: Options) -> str:
    long = made_corpus(options.work, "long", 30_000)
    short = made_corpus(options.work, "40-word", 400_000)
    inputs = {
        "long documents": (long, long),
        "long, 8 gzip files": (shards(long, "gzip"), long),
        "long, 8 zstd files": (shards(long, "zstd"), long),
        "40-word documents": (short, short),
    }

    def row(name: str) -> list[str]:
        path, plain = inputs[name]
        commands = [dedup(options, path), dedup(options, path, threads=2)]
        one, two = median_costs(commands, [3 if options.quick else 5] * 2)
        megabytes = plain.stat().st_size / 1e6
        speed = f"{megabytes / one.seconds:.0f}"
        return [f"{name}, {megabytes:.0f} MB", speed, ratio(one.seconds / two.seconds)]

    header = ["input", "MB/s, one thread", "two threads"]
    return timed_table(options, header, map(row, filter(options.wants, inputs)))


def scaling(options: Options) -> str:
    def row(name: str, flags: str = "") -> list[str]:
        paths = [made_corpus(options.work, name, count) for count in (10_000, 100_000)]
        few, many = median_costs([dedup(options, path, flags) for path in paths], [3, 3])
        title = f"{name}, `{flags}`" if flags else name
        return [title, f"{few.seconds:.2f}", f"{many.seconds:.2f}", f"{many.mebibytes:.0f}"]

    rows = [*map(row, ["copies", "near-copies", "near misses"]), row("near misses", "--pairs")]
    return timed_table(options, ["corpus", "seconds for 10,000", "for 100,000", "peak MiB"], rows)


def memory(options: Options) -> str:
    def row(name: str, count: int, flags: str = "") -> list[str]:
        path = made_corpus(options.work, name, count)
        commands = [dedup(options, path, f"{flags} {cap}", 2) for cap in ("", "--memory 32M")]
        costs = median_costs(commands, [1 if options.quick else 3] * 2)
        title = f"{count:,} {name} documents, {path.stat().st_size / 2**20:,.0f} MiB"
        return [
            f"the same, `{flags}`" if flags else title,
            *(cell for cost in costs for cell in (f"{cost.seconds:.1f}", f"{cost.mebibytes:.0f}")),
        ]

    short = "40-word", 1_300_000
    return timed_table(
        options,
        ["corpus", "seconds", "peak MiB", "seconds with `--memory 32M`", "peak MiB"],
        [row("long", 55_000), row(*short), row(*short, "--keep longest")],
    )


def rivals(options: Options) -> str:
    # Plain words, so that every library sees the same shingles.
    words = (re.findall("[a-z]+", text.lower()) for text in real_documents("devicetree"))
    texts = [" ".join(each) for each in words if len(each) >= 20]
    corpus = write_records(options.work / "words.jsonl", texts)
    similar = [pair for pair, j in exact_pairs(texts).items() if j >= 0.8]

    script = Path(__file__).with_name("rivals.py")
    commands: dict[str, Command] = {  # Each takes its output last.
        "tabsketch": [*dedup(options, corpus), "-o"],
        "tabsketch `--estimate`": [*dedup(options, corpus, "--estimate"), "-o"],
        "gaoya 0.2.2": [sys.executable, script, "gaoya", corpus],
        "datatrove 0.10.1": [sys.executable, script, "datatrove", corpus],
    }
    outputs = {name: options.work / f"kept{i}.jsonl" for i, name in enumerate(commands)}
    costs = median_costs([[*commands[name], outputs[name]] for name in commands], [5, 5, 3, 1])

    rows = []
    for (name, path), cost in zip(outputs.items(), costs, strict=True):
        # datatrove leaves an id of 0 out.
        kept = {int(json.loads(line).get("id", 0)) for line in path.read_bytes().splitlines()}
        dropped = len(texts) - len(kept)
        right = len({b if a in kept else a for a, b in similar if (a in kept) != (b in kept)})
        left = len({b for a, b in similar if a in kept and b in kept})
        shares = [f"{right / dropped:.1%}", f"{right / (right + left):.1%}"]
        rows.append([name, f"{cost.seconds:.2f}", f"{cost.mebibytes:.0f}", str(dropped), *shares])
    title = f"{len(texts):,} documents, {corpus.stat().st_size / 1e6:.0f} MB"
    return timed_table(
        options, [title, "seconds", "peak MiB", "dropped", "precision", "recall"], rows
    )


REPORTS = [accuracy, planted, dense, speed, scaling, memory, rivals]
