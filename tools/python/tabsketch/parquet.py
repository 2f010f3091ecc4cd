"""Writes the rows of Parquet files that are no near-duplicates, with all their columns.

    python -m tabsketch.parquet corpus/ kept/ --column text

Install with `pip install "tabsketch[parquet]"`.
"""

import argparse
import os
import shutil
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

import tabsketch as ts

try:
    import pyarrow as pa
    import pyarrow.parquet as pq
except ImportError as error:
    _MISSING = 'tabsketch.parquet needs pyarrow: pip install "tabsketch[parquet]"'
    if __name__ == "__main__":
        sys.exit(_MISSING)
    raise ImportError(_MISSING) from error

__all__ = ["Summary", "dedup"]

_Path: TypeAlias = str | os.PathLike[str]

# Few enough that a batch of long documents is small.
_ROWS_PER_BATCH = 4096
_BYTES_PER_ROW_GROUP = 64 << 20


class Summary(NamedTuple):
    """What dedup() read and found."""

    files: list[Path]
    """The Parquet files, in the order in which their rows are numbered."""

    skipped: list[Path]
    """The other files and folders: hidden, beginning with _, or of another format."""

    rows: int
    duplicates: list[ts.SimilarPair]


class _Column:
    """One column of a Parquet file, or of all in a folder, in chunks."""

    def __init__(self, source: Path, name: str) -> None:
        self.name = name
        self.files: list[Path] = []
        self.skipped: list[Path] = []
        self._rows: list[int] = []
        self._stamps: list[tuple[int, int]] = []
        self._seen: set[Path] = set()
        if source.is_dir():
            self._search(source)
        else:
            self._add(source)
        if not self.files:
            raise ts.InvalidArgument(f"{source} holds no Parquet files")

    def __length_hint__(self) -> int:
        return sum(self._rows)

    def __iter__(self) -> Iterator[Any]:
        for path in self.files:
            for batch in _batches(path, [self.name]):
                yield batch.column(self.name)

    def parts(self) -> Iterator[tuple[Path, slice]]:
        """Each file and the numbers of its rows. They must still be those that were read."""
        start = 0
        for path, rows, stamp in zip(self.files, self._rows, self._stamps, strict=True):
            if _stamp(path) != stamp:
                raise ts.Error(f"{path} changed while it was being read")
            yield path, slice(start, start + rows)
            start += rows

    def _search(self, folder: Path) -> None:
        self._seen.add(folder.resolve())
        # Links come last, so that a file with two names is read under its own.
        for path in sorted(folder.iterdir(), key=lambda path: (path.is_symlink(), path.name)):
            if _is_hidden(path) or path.resolve() in self._seen:
                self.skipped.append(path)
            elif path.is_dir():
                self._search(path)
            elif path.suffix == ".parquet" or _begins_as_parquet(path):
                self._add(path)
            else:
                self.skipped.append(path)

    def _add(self, path: Path) -> None:
        self._stamps.append(_stamp(path))
        with _open(path) as file:
            schema = file.schema_arrow
            if self.name not in schema.names:
                raise ts.InvalidArgument(
                    f"{path} has no column {self.name!r}; its columns are {', '.join(schema.names)}"
                )
            kind = schema.field(self.name).type
            try:
                ts.dedup(pa.nulls(1, kind), threads=1)
            except TypeError:
                message = f"the column {self.name!r} of {path} holds {kind}, not texts"
                raise ts.InvalidArgument(message) from None
            self._rows.append(file.metadata.num_rows)
        self.files.append(path)
        self._seen.add(path.resolve())


def dedup(
    source: _Path,
    destination: _Path,
    column: str = "text",
    *,
    against: _Path | None = None,
    against_column: str | None = None,
    **options: Any,
) -> Summary:
    """Copies a Parquet file, or a folder of them, without the rows that tabsketch.dedup() finds.

    Files are taken in the order of their names, and each is written under its name with its schema.
    `destination` must not exist, or be an empty folder, and appears only when it is complete.
    `against` is another file or folder; other options are those of tabsketch.dedup().
    """
    if options.get("pairs"):
        raise ts.InvalidArgument("pairs=True drops nothing, so there would be nothing to write")
    source, destination = Path(source), Path(destination)
    texts = _Column(source, column)
    others = None if against is None else _Column(Path(against), against_column or column)
    target = _checked_destination(source, destination)

    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{uuid4().hex}")
    draft.mkdir()
    try:
        duplicates = ts.dedup(texts, against=others, **options)
        kept = np.ones(texts.__length_hint__(), bool)
        kept[[pair.b for pair in duplicates]] = False
        root = source if source.is_dir() else source.parent
        for path, rows in texts.parts():
            _copy_rows(path, kept[rows], draft / path.relative_to(root))
        (draft if source.is_dir() or target.is_dir() else draft / source.name).rename(target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return Summary(texts.files, texts.skipped, len(kept), duplicates)


def _checked_destination(source: Path, destination: Path) -> Path:
    target = destination.resolve()
    if target.exists() and not (target.is_dir() and not any(target.iterdir())):
        raise ts.InvalidArgument(f"{destination} exists; name a new path, or an empty folder")
    if source.resolve() in target.parents:
        raise ts.InvalidArgument(f"{destination} is inside {source}, so it would be read next time")
    return target


def _is_hidden(path: Path) -> bool:
    """As Spark and pyarrow see it. A folder named key=value is a partition, whatever the key."""
    return path.name.startswith(".") or (path.name.startswith("_") and "=" not in path.name)


def _begins_as_parquet(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _open(path: Path) -> Any:
    try:
        return pq.ParquetFile(path, page_checksum_verification=True)
    except pa.ArrowException as error:
        raise ts.FormatError(f"{path}: {error}") from error


def _batches(path: Path, columns: list[str] | None = None) -> Iterator[Any]:
    with _open(path) as file:
        try:
            # By row groups, or pyarrow keeps what it has read of the file until its end.
            for group in range(file.num_row_groups):
                yield from file.iter_batches(_ROWS_PER_BATCH, [group], columns)
        except (pa.ArrowException, OSError) as error:
            raise ts.FormatError(f"{path}: {error}") from error


def _copy_rows(source: Path, kept: NDArray[np.bool_], destination: Path) -> None:
    with _open(source) as file:
        schema, layout = file.schema_arrow, file.metadata
    codec = layout.row_group(0).column(0).compression if layout.num_row_groups else "SNAPPY"
    destination.parent.mkdir(parents=True, exist_ok=True)
    with pq.ParquetWriter(destination, schema, compression=_writable(codec)) as writer:
        waiting: list[Any] = []
        start = size = 0
        for batch in _batches(source):
            waiting.append(_filtered(batch, kept[start : start + len(batch)]))
            start += len(batch)
            size += batch.get_total_buffer_size()
            if size >= _BYTES_PER_ROW_GROUP or start == len(kept):
                writer.write_table(pa.concat_tables(waiting))
                waiting, size = [], 0


def _writable(codec: str) -> str:
    names = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4", "UNKNOWN": "SNAPPY"}
    return names.get(codec, codec)


def _filtered(batch: Any, kept: NDArray[np.bool_]) -> Any:
    try:
        return pa.Table.from_batches([batch.filter(kept)])
    except pa.ArrowNotImplementedError:
        # pyarrow cannot filter every type, but it can slice them all.
        runs = np.flatnonzero(np.diff(kept, prepend=False, append=False)).reshape(-1, 2)
        return pa.Table.from_batches([batch[begin:end] for begin, end in runs], batch.schema)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m tabsketch.parquet",
        description="Writes the rows of Parquet files that are no near-duplicates.",
        argument_default=argparse.SUPPRESS,
    )
    add = parser.add_argument
    add("source", help="a Parquet file, or a folder of them")
    add("destination", help="a new file or folder")
    add("--column", help="the column of the texts (default: text)")
    add("--threshold", type=float, help="the least similarity of a duplicate (default: 0.8)")
    add("--recall", type=float, help="the chance to find a pair at the threshold (default: 0.95)")
    add("--crowd-limit", type=int, metavar="N", help="comparisons for each key (default: 16)")
    add("--against", metavar="PATH", help="also drop what resembles a text of these Parquet files")
    add("--against-column", metavar="COLUMN", help="their column (default: that of --column)")
    add("--containment", type=float, metavar="C", help="drop what holds a share C of such a text")
    add("--width", type=int, help="words in a shingle (default: 5)")
    add("--symbols", action="store_true", help="keep punctuation and emoji, for code and maths")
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
    try:
        summary = dedup(**options, progress=sys.stderr.isatty())
    except KeyboardInterrupt:
        return 130
    except (ts.Error, OSError, pa.ArrowException) as error:
        print(f"tabsketch: {error}", file=sys.stderr)
        return 1
    dropped = len(summary.duplicates)
    print(
        f"files: {len(summary.files)} read, {len(summary.skipped)} skipped; "
        f"rows: {summary.rows - dropped} kept, {dropped} dropped",
        file=sys.stderr,
    )
    return 0


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1:]))
