#!/usr/bin/env python3
"""Measures tabsketch beside rensa, fastsketchlsh, datasketch and datasketches.

bench/peers.sh installs them all and runs this. docs/peers.md gives the method.
"""

import argparse
import json
import os
import platform
import re
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import TypeAlias

from peer_suite import accuracy, dedup, memory, plots, speed, tables
from peer_suite.timing import Row

import tabsketch

DOCS = Path(__file__).resolve().parent.parent / "docs"

Results: TypeAlias = dict[str, list[Row]]


def setup(threads: int) -> list[Row]:
    return [
        {
            "cpu": tabsketch.cpu_name(),
            "target": tabsketch.active_target(),
            "threads": threads,
            "python": platform.python_version(),
            "versions": {name: version(name) for name in tables.LIBRARIES},
        }
    ]


SECTIONS: dict[str, Callable[[int], list[Row]]] = {
    "integers": speed.integers,
    "strings": speed.strings,
    "set_sizes": speed.set_sizes,
    "sketch_sizes": speed.sketch_sizes,
    "deduplication": dedup.deduplication,
    "memory": memory.memory,
    "accuracy": accuracy.accuracy,
}
SPEED_SECTIONS = ["integers", "strings", "set_sizes", "sketch_sizes"]


def update_json(path: Path, results: Results) -> Results:
    """Replaces the sections that were measured, and keeps the others."""
    merged: Results = (json.loads(path.read_text()) if path.exists() else {}) | results
    sections = (
        f'"{name}": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]"
        for name, rows in merged.items()
    )
    path.write_text("{\n" + ",\n".join(sections) + "\n}\n")
    return merged


def update_page(path: Path, results: Results) -> None:
    def replace(match: re.Match[str]) -> str:
        name = match[1]
        if name not in results:
            return match[0]
        return f"<!-- {name} -->\n{tables.markdown(name, results[name])}\n<!-- /{name} -->"

    page = path.read_text(encoding="utf-8")
    page = re.sub(r"<!-- (\w+) -->.*?<!-- /\1 -->", replace, page, flags=re.DOTALL)
    path.write_text(page, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        help=f"of {', '.join(SECTIONS)}; speed is the first four; by default all",
    )
    parser.add_argument("--threads", type=int, default=1, help="for every library that can")
    parser.add_argument("--json", type=Path, help="also write the results to this file")
    parser.add_argument(
        "--publish", action="store_true", help="update docs/peers.md, its plots and docs/peers.json"
    )
    arguments = parser.parse_args()
    names = [
        name
        for given in arguments.sections or SECTIONS
        for name in (SPEED_SECTIONS if given == "speed" else [given])
    ]
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if arguments.threads < 1:
        parser.error("--threads must be at least 1")
    # rensa reads this when it first needs its threads.
    os.environ["RAYON_NUM_THREADS"] = str(arguments.threads)
    # No library gains from a helper thread on a further core.
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-arguments.threads :])

    results = {}
    for name in ["setup", *names]:
        results[name] = SECTIONS.get(name, setup)(arguments.threads)
        print(f"## {name}\n\n{tables.markdown(name, results[name])}\n", flush=True)
    if arguments.json:
        update_json(arguments.json, results)
    if arguments.publish:
        results = update_json(DOCS / "peers.json", results)
        update_page(DOCS / "peers.md", results)
        for name in plots.PLOTS.keys() & results.keys():
            plots.draw(name, results[name], DOCS / "plots")


if __name__ == "__main__":
    main()
