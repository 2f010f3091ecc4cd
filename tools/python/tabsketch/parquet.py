"""Writes the rows of Parquet files that are no near-duplicates, with all their columns.

    python -m tabsketch.parquet corpus/ kept/ --column text

Install with `pip install "tabsketch[parquet]"`.
"""

import argparse
import functools
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tabsketch as ts
from tabsketch._dedup import as_list
from tabsketch._types import StrPath

if __name__ == "__main__":
    # Arrow's own allocator holds on to tens of megabytes that it has freed.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")

try:
    import pyarrow as pa

    from tabsketch._parquet.job import Job
except ImportError as error:
    _MISSING = 'tabsketch.parquet needs pyarrow: pip install "tabsketch[parquet]"'
    if __name__ == "__main__":
        sys.exit(_MISSING)
    raise ImportError(_MISSING) from error

__all__ = ["Summary", "dedup"]


class Summary(NamedTuple):
    """What dedup() read and found."""

    files: list[Path]
    """The Parquet files, in the order in which their rows are numbered."""

    skipped: list[Path]
    """The other files and folders: hidden, beginning with _, or of another format."""

    rows: int
    duplicates: list[ts.SimilarPair]


def dedup(
    source: StrPath,
    destination: StrPath,
    column: str | Sequence[str] = "text",
    *,
    against: StrPath | ts.Reference | Sequence[StrPath | ts.Reference] | None = None,
    against_column: str | Sequence[str] | None = None,
    against_input: str | Sequence[str] | None = None,
    keep: str = "first",
    annotate: str | None = None,
    id_column: str | None = None,
    **options: Any,
) -> Summary:
    """Copies a Parquet file, or a folder of them, without the rows that tabsketch.dedup() finds.

    Files are taken in the order of their names. Each is written under its name, with its types,
    codecs and metadata. `destination` must not exist, or be an empty folder, and appears only when
    it is complete.

    column: the texts; several are joined. /meta/body is a field of a struct.
    against: other Parquet files or folders, or any path that tabsketch.dedup() takes.
    against_column: their texts, by default as `column`. A tabsketch.Reference names its own.
    keep: "first", "longest" or "max:COLUMN".
    annotate: drop nothing, and add this column: the id of the kept row that a row duplicates.
    id_column: those ids, by default path:row.
    Other options are those of tabsketch.dedup().
    """
    duplicates: list[ts.SimilarPair] = []
    table = Job(
        source, column, against, against_column, against_input, keep, annotate, id_column, **options
    ).run(destination, duplicates.extend)
    return Summary(list(table.files), sorted(table.skipped), table.rows, duplicates)


class _AgainstAction(argparse.Action):
    """A form or a column is that of the --against before it. Before any, it is that of all."""

    def __call__(self, parser: Any, namespace: Any, value: Any, option: str | None = None) -> None:
        options = vars(namespace)
        if self.dest == "against":
            options.setdefault("against", []).append(ts.Reference(value))
        elif "against" not in options:
            options.setdefault(self.dest, []).append(value)
        elif self.dest == "against_column":
            last = options["against"].pop()
            options["against"].append(last._replace(field=[*as_list(last.field), value]))
        elif options["against"][-1].input is None:
            options["against"].append(options["against"].pop()._replace(input=value))
        else:
            parser.error("give each --against at most one --against-input")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m tabsketch.parquet",
        description="Writes the rows of Parquet files that are no near-duplicates.",
        argument_default=argparse.SUPPRESS,
    )
    add = parser.add_argument
    add("source", help="a Parquet file, or a folder of them")
    add("destination", help="a new file or folder")
    add("--column", action="append", help="of the texts (default: text); repeat it to join several")
    add(
        "--keep", metavar="WHICH", help="the copy to keep: first (the default), longest, max:COLUMN"
    )
    add("--annotate", metavar="COLUMN", help="drop nothing, and add the id of the kept row")
    add("--id-column", metavar="COLUMN", help="those ids (default: path:row)")
    add("--threshold", type=float, help="the least similarity of a duplicate (default: 0.8)")
    add("--recall", type=float, help="the chance to find a pair at the threshold (default: 0.95)")
    add("--crowd-limit", type=int, metavar="N", help="comparisons for each key (default: 16)")
    add_against = functools.partial(add, action=_AgainstAction)
    add_against(
        "--against", metavar="PATH", help="also drop what resembles these files, or an index"
    )
    add_against(
        "--against-column", metavar="COLUMN", help="as --column, for the --against before it"
    )
    add_against("--against-input", metavar="FORM", help="its form, such as lines, if not Parquet")
    add("--only-against", action="store_true", help="drop those matches, and no other duplicates")
    add("--containment", type=float, metavar="C", help="drop what holds a share C of such a text")
    add("--width", type=int, help="words in a shingle (default: 5)")
    add("--symbols", action="store_true", help="keep punctuation and emoji, for code and maths")
    add("--loose", action="store_true", help="ignore accents, vowel points and letter widths")
    add("--seed", type=int, help="of the hash functions (default: 0)")
    add("--threads", type=int, help="(default: one per core)")
    add("--memory", metavar="SIZE", help="such as 512M; the rest of the search goes to files")
    add("--temp-dir", metavar="FOLDER", help="for those files")
    return parser


def _main(arguments: Sequence[str]) -> int:
    options = vars(_parser().parse_args(arguments))
    warnings.showwarning = lambda message, *_: print(f"tabsketch: {message}", file=sys.stderr)
    # Either signal unwinds the stack, which removes the unfinished output.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    destination, counts = options.pop("destination"), []
    try:
        job = Job(**options, progress=sys.stderr.isatty())
        table = job.run(destination, lambda pairs: counts.append(len(pairs)))
    except KeyboardInterrupt:
        return 130
    except (ts.Error, OSError, pa.ArrowException) as error:
        print(f"tabsketch: {error}", file=sys.stderr)
        return 1
    found = sum(counts)
    print(
        f"files: {len(table.files)} read, {len(table.skipped)} skipped; "
        f"rows: {table.rows - found} kept, {found} {'marked' if job.annotate else 'dropped'}",
        file=sys.stderr,
    )
    return 0


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1:]))
