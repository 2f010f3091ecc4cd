"""The rows of a Parquet file, or of all in a folder, as documents."""

import itertools
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

import tabsketch as ts
from tabsketch._core import _dataset_files

from . import texts
from .reading import batches, open_file


class Table:
    """Lists the files. Reading one that has changed since raises Error."""

    def __init__(self, source: Path) -> None:
        self.files: dict[Path, tuple[int, ...]] = {}  # With their stamps.
        self.rows = 0
        listed, left_out = _dataset_files(source)
        self.skipped = list(map(Path, left_out))
        self.other_formats = 0
        for path in map(Path, listed):
            if path.suffix == ".parquet" or _begins_as_parquet(path):
                self.files[path] = _stamp(path)
            else:
                self.skipped.append(path)
                self.other_formats += path.suffix != ".md"
        _refuse_table_formats(source, {path.parent for path in self.files})

    def check(self, columns: list[str], score: str | None = None, name: str | None = None) -> None:
        """Raises InvalidArgument unless every file has columns that suit, and counts the rows."""
        for path in self.files:
            schema, rows = self._outline(path)
            self.rows += rows
            for column in columns:
                _require(path, schema, column, "texts", lambda kind: _is_text(kind, len(columns)))
            if score is not None:
                _require(path, schema, score, "numbers", _is_score)
            if name is not None:
                _require(path, schema, name, "ids", lambda kind: not pa.types.is_nested(kind))

    @contextmanager
    def unchanged(self, path: Path) -> Iterator[None]:
        """A change may also show as damage, or as too many rows. It is then the cause."""
        try:
            yield
        except Exception:
            self._check_stamp(path)
            raise
        self._check_stamp(path)

    def check_unchanged(self) -> None:
        for path in self.files:
            self._check_stamp(path)

    def texts(self, columns: list[str], size: int) -> "_Sized":
        read = (self._read(path, columns, size) for path in self.files)
        found = (texts.joined(arrays) for file in read for _, arrays in file)
        return _Sized(found, self.rows)

    def scores(self, column: str, size: int) -> Iterator[Any]:
        for path in self.files:
            for first, (values,) in self._read(path, [column], size):
                scores = _as_numbers(values)
                row = pc.index(pc.is_finite(scores).fill_null(False), False).as_py()
                if row >= 0:
                    raise ts.Error(
                        f"{path}:{first + row + 1}: the column {column!r} has no finite number, "
                        "which keep needs"
                    )
                yield from scores.to_pylist()

    def names(self, column: str | None, size: int, *, required: bool) -> Iterator[bytes]:
        """A row's id, or else its place: path:row, from 1."""
        for path in self.files:
            for row, name in enumerate(self._ids(path, column, size), 1):
                if name is None and required and column:
                    raise ts.Error(f"{path}:{row}: the column {column!r} has no id")
                yield b"%b:%d" % (bytes(path), row) if name is None else name

    def _ids(self, path: Path, column: str | None, size: int) -> Iterator[bytes | None]:
        schema, rows = self._outline(path)
        if not column or _find(schema, column) is None:
            yield from itertools.repeat(None, rows)
            return
        for _, (ids,) in self._read(path, [column], size):
            if isinstance(ids.type, getattr(pa, "UuidType", ())):
                yield from (uuid and str(uuid).encode() for uuid in ids.to_pylist())
            else:
                yield from texts.spelled(ids).to_pylist()

    def _outline(self, path: Path) -> tuple[Any, int]:
        """The file's schema and its number of rows."""
        with self.unchanged(path), open_file(path) as file:
            return file.schema_arrow, file.metadata.num_rows

    def _read(self, path: Path, columns: list[str], size: int) -> Iterator[tuple[int, list[Any]]]:
        """A row of the file, and a batch of the columns from there on."""
        schema, rows = self._outline(path)
        routes = [_route(schema, name) for name in columns]
        first = 0
        with self.unchanged(path):
            for _, batch in batches(path, size, sorted({route[0] for route in routes})):
                yield first, [_column_at(batch, route) for route in routes]
                first += len(batch)
            if first != rows:
                raise ts.FormatError(f"{path} has {first} rows, but its footer says {rows}")

    def _check_stamp(self, path: Path) -> None:
        if not path.exists() or _stamp(path) != self.files[path]:
            raise ts.Error(f"{path} changed while it was being read")


class _Sized:
    """Chunks of texts, and how many texts there are."""

    def __init__(self, chunks: Iterator[Any], rows: int) -> None:
        self._chunks, self._rows = chunks, rows

    def __iter__(self) -> Iterator[Any]:
        return self._chunks

    def __length_hint__(self) -> int:
        return self._rows


def _stamp(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def _begins_as_parquet(path: Path) -> bool:
    if not stat.S_ISREG(path.stat().st_mode):
        return False
    with path.open("rb") as file:
        return file.read(4) in (b"PAR1", b"PARE")


def _refuse_table_formats(source: Path, folders: set[Path]) -> None:
    """Their files hold deleted rows too, and only a log tells which."""
    top = source.resolve()
    paths = {
        path for folder in folders for path in (folder.resolve(), Path(os.path.abspath(folder)))
    }
    paths |= {parent for path in paths for parent in path.parents}
    for folder in sorted(paths):
        is_near = folder not in top.parents or folder / "data" in paths
        if os.path.isdir(folder / "_delta_log"):
            kind = "a Delta"
        elif os.path.isdir(folder / ".hoodie"):
            kind = "a Hudi"
        elif is_near and any(folder.glob("metadata/*.metadata.json*")):
            kind = "an Iceberg"
        else:
            continue
        raise ts.InvalidArgument(
            f"{folder} is {kind} table, whose files may hold deleted rows. Export its present "
            "rows to plain Parquet files, and name those"
        )


def _route(schema: Any, name: str) -> list[str]:
    """The names that lead to a column, or to a field of structs as in /meta/body."""
    if name in schema.names or not name.startswith("/"):
        return [name]
    return [key.replace("~1", "/").replace("~0", "~") for key in name[1:].split("/")]


def _find(schema: Any, name: str) -> Any:
    """The type of that column, or None unless there is exactly one."""
    kind = pa.struct(schema)
    for key in _route(schema, name):
        if not pa.types.is_struct(kind) or kind.get_field_index(key) < 0:
            return None
        kind = kind.field(key).type
    return kind


def _column_at(batch: Any, route: list[str]) -> Any:
    column = batch.column(route[0])
    for key in route[1:]:
        column = pc.struct_field(column, [column.type.get_field_index(key)])
    return column


def _is_text(kind: Any, columns: int) -> bool:
    try:
        texts.joined([pa.nulls(1, kind)])
    except pa.ArrowException:
        return False
    return columns > 1 or texts.holds_text(kind)


def _is_score(kind: Any) -> bool:
    tests = pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_temporal
    return any(test(kind) for test in tests)


def _as_numbers(scores: Any) -> Any:
    if pa.types.is_temporal(scores.type):
        return scores.view(f"int{scores.type.bit_width}")
    return scores if pa.types.is_integer(scores.type) else scores.cast(pa.float64(), safe=False)


def _require(path: Path, schema: Any, name: str, what: str, suits: Callable[[Any], bool]) -> None:
    if (kind := _find(schema, name)) is None:
        count = "no column" if name not in schema.names else "several columns"
        raise ts.InvalidArgument(
            f"{path} has {count} {name!r}; its columns are {', '.join(schema.names)}"
        )
    if not suits(kind):
        raise ts.InvalidArgument(f"the column {name!r} of {path} holds {kind}, not {what}")
