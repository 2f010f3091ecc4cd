"""Measures tabsketch, and prints Markdown tables.

A report is named FOLDER/NAME, and a folder stands for all of its reports. bench/run.sh builds and
installs what they need, and then runs this.
"""

import argparse
import importlib
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .harness.compare import compare
from .harness.native import Harness
from .harness.options import ROOT, Options, Report
from .harness.table import number, publish, table

FOLDERS = sorted(path.parent.name for path in (ROOT / "bench").glob("*/reports.py"))


def reports_named(given: str) -> Iterator[tuple[str, Report]]:
    folder, _, wanted = given.partition("/")
    if folder not in FOLDERS:
        sys.exit(f"There is no folder {folder}. Choose from {', '.join(FOLDERS)}.")
    # Imported only now, since some need packages that the others do not.
    module = importlib.import_module(f"bench.{folder}.reports")
    reports = {report.__name__: report for report in module.REPORTS}
    if wanted and wanted not in reports:
        sys.exit(f"There is no report {given}. {folder} has {', '.join(reports)}.")
    for name in [wanted] if wanted else reports:
        yield f"{folder}/{name}", reports[name]


def plain_times(options: Options) -> str:
    harness = Harness.of(options, repetitions=25)
    cases = list(filter(options.wants, harness.timed_cases()))
    if not cases:
        sys.exit(f"No case matches {options.filter}")
    results = harness.run(cases)
    rows = ([case, *map(number, results.time(case))] for case in cases)
    return table(["case", "best ns", "median ns"], rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run.sh", description=__doc__)
    add = parser.add_argument
    add("reports", nargs="*", metavar="REPORT", help=f"the folders are {', '.join(FOLDERS)}")
    add("--filter", default="", metavar="REGEX", help="only these rows; alone, these C++ cases")
    add("--against", type=Path, metavar="PROGRAM", help="compare with another tabsketch_bench")
    add("--quick", action="store_true", help="fewer repetitions")
    add("--publish", action="store_true", help="rewrite the reports' tables in the docs")
    add("--threads", type=int, default=1, help="for every peer that can")
    add("--build", type=Path, default=ROOT / "build", metavar="DIR", help="the build to measure")
    add("--keep", type=Path, metavar="DIR", help="keep the corpora in this folder")
    arguments = parser.parse_args()
    if not (arguments.reports or arguments.filter or arguments.against):
        parser.error(f"name a report, or one of the folders {', '.join(FOLDERS)}")
    if arguments.publish and arguments.filter:
        parser.error("--publish takes whole tables, so it cannot go with --filter")
    if arguments.threads < 1:
        parser.error("--threads must be at least 1")
    try:
        re.compile(arguments.filter)
    except re.error as error:
        parser.error(f"--filter: {error}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    reports = [pair for given in arguments.reports for pair in reports_named(given)]
    with tempfile.TemporaryDirectory() as scratch:
        options = Options(
            build=arguments.build.resolve(),
            work=(arguments.keep or Path(scratch)).resolve(),
            filter=arguments.filter,
            threads=arguments.threads,
            quick=arguments.quick,
            publish=arguments.publish,
        )
        options.work.mkdir(parents=True, exist_ok=True)
        if arguments.against:
            print(compare(options, arguments.against.resolve()))
        elif not reports:
            print(plain_times(options))
        for name, report in reports:
            markdown = report(options)
            print(f"## {name}\n\n{markdown}\n", flush=True)
            if options.publish:
                pages = publish(name, markdown, [ROOT / "README.md", *ROOT.glob("docs/*.md")])
                places = ", ".join(page.name for page in pages) or "no page"
                print(f"{name} is in {places}.", file=sys.stderr)


if __name__ == "__main__":
    main()
