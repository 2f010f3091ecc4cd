"""tabsketch beside rensa, fastsketchlsh, datasketch and datasketches."""

import json
import os
import platform
from collections.abc import Callable, Iterator
from importlib.metadata import version

import tabsketch

from ..harness.options import ROOT, Options, Report
from ..harness.table import number, ratio, table
from . import accuracy, dedup, memory, plots, speed
from .common import LIBRARIES, SAVED, Row, saved_source
from .headline import headline
from .weighted import weighted

RIVALS = ("rensa", "fastsketchlsh")
FAMILIES = {
    "uint64": ("mixed", "mixed16", "aes", "ready-made"),
    "str": ("mixed", "aes", "aes-cmac"),
    "str, ours in Arrow": ("mixed", "aes-cmac"),
}


def _setup(options: Options) -> list[Row]:
    return [
        {
            "cpu": tabsketch.cpu_name(),
            "target": tabsketch.active_target(),
            "threads": options.threads,
            "python": platform.python_version(),
            "versions": {name: version(name) for name in LIBRARIES},
        }
    ]


def _speed(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        times = row["ns_per_key"]
        ratios = [times[rival] / times["tabsketch"] for rival in RIVALS]
        return [
            *(row["input"], f"{row['keys']:,}", f"{row['size']:,}"),
            *(number(times.get(library)) for library in LIBRARIES),
            *map(ratio, ratios),
        ]

    ratios = [f"against {rival}" for rival in RIVALS]
    return table(["input", "keys per set", "slots", *LIBRARIES, *ratios], map(cells, rows))


def families(_: Options) -> str:
    """Each family against the faster of the rivals, from the figures that were last published."""
    saved = json.loads(SAVED.read_text())

    def cells(kind: str, family: str) -> Iterator[str]:
        yield from (kind, family)
        for row in saved["integers"] + saved["strings"]:
            if row["input"] == kind:
                times = row["ns_per_key"]
                ours = times["tabsketch" if family == "mixed" else family]
                yield f"{number(ours)} ns, {ratio(min(times[rival] for rival in RIVALS) / ours)}"

    header = ["input", "family", *(f"{count:,} keys" for count in speed.COUNTS)]
    rows = (cells(kind, name) for kind, names in FAMILIES.items() for name in names)
    return f"{table(header, rows)}\n\n{saved_source()}"


def _by_set_size(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        times = {name: time * row["keys"] for name, time in row["ns_per_key"].items()}
        ours, rival = (times["tabsketch"], times["aes"]), min(times[name] for name in RIVALS)
        return [f"{row['keys']:,}", *map(number, (*ours, rival)), *(ratio(rival / t) for t in ours)]

    header = ["keys", "`mixed`, ns per set", "`aes`", "the faster peer"]
    return table([*header, "ratio of `mixed`", "of `aes`"], map(cells, rows))


def _deduplication(rows: list[Row]) -> str:
    corpus = "{documents:,} documents with {shingles:,} shingles; {with_duplicate:,} have a"
    figures = table(
        ["library", "from shingles, ms", "from text, ms", "precision", "recall"],
        (
            [
                row["library"],
                *(number(row[key]) for key in ("from_shingles_ms", "from_text_ms")),
                *(f"{row[key]:.3f}" for key in ("precision", "recall")),
            ]
            for row in rows
        ),
    )
    return f"{corpus.format(**rows[0])} near-duplicate.\n\n{figures}"


def _memory(rows: list[Row]) -> str:
    cells = ([row["library"], f"{row['bytes_per_document']:,}"] for row in rows)
    return table(["library", "bytes per document"], cells)


def _accuracy(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        errors = (f"{row['rmse'][name]:.4f} ({row['bias'][name]:+.4f})" for name in LIBRARIES)
        return [row["sets"], row["input"], f"{row['jaccard']:.3f}", *errors]

    return table(["sets", "given as", "J", *LIBRARIES], map(cells, rows))


def _versions(rows: list[Row]) -> str:
    (row,) = rows
    versions = ", ".join(f"{name} {version}" for name, version in row["versions"].items())
    return (
        f"{row['cpu']}, target {row['target']}, {row['threads']} thread(s), "
        f"Python {row['python']}.\n{versions}."
    )


def _save(name: str, rows: list[Row]) -> None:
    """Replaces one section of docs/peers.json, and its plot."""
    sections = (
        f'"{section}": [\n' + ",\n".join(map(json.dumps, its_rows)) + "\n]"
        for section, its_rows in (json.loads(SAVED.read_text()) | {name: rows}).items()
    )
    SAVED.write_text("{\n" + ",\n".join(sections) + "\n}\n")
    if name in plots.PLOTS:
        plots.draw(name, rows, ROOT / "docs" / "plots")


def _report(
    name: str, measure: Callable[[Options], list[Row]], write: Callable[[list[Row]], str]
) -> Report:
    def report(options: Options) -> str:
        # rensa reads this when it first needs its threads.
        os.environ["RAYON_NUM_THREADS"] = str(options.threads)
        # No library gains from a helper thread on a further core.
        cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(cores)[-options.threads :])
        rows = measure(options)
        os.sched_setaffinity(0, cores)
        if options.publish:
            _save(name, rows)
        return write(rows)

    report.__name__ = name
    return report


REPORTS = [
    _report("setup", _setup, _versions),
    _report("integers", speed.integers, _speed),
    _report("strings", speed.strings, _speed),
    families,
    weighted,
    _report("set_sizes", speed.set_sizes, _by_set_size),
    _report("sketch_sizes", speed.sketch_sizes, _speed),
    _report("deduplication", lambda options: dedup.deduplication(options.threads), _deduplication),
    _report("memory", lambda _: memory.memory(), _memory),
    _report("accuracy", lambda _: accuracy.accuracy(), _accuracy),
    headline,
]
