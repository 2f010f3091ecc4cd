"""Searches the rows of Parquet files, and then copies them."""

import pickle
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import pyarrow as pa

import tabsketch as ts
from tabsketch._core import _memory_in_bytes, _write_whole
from tabsketch._dedup import Documents, as_list, references
from tabsketch._types import StrPath

from .copy import Copy, with_column, without_rows
from .table import Table

_MIB = 1 << 20
_LEAST_FOR_SEARCH = 8 * _MIB
_MOST_FOR_ROW_GROUP = 64 * _MIB
_BYTES_PER_FILE = 1024


class Job:
    """The options of tabsketch.parquet.dedup(). Making one checks them and the files."""

    def __init__(
        self,
        source: StrPath,
        column: str | Sequence[str] = "text",
        against: Any = None,
        against_column: str | Sequence[str] | None = None,
        against_input: str | Sequence[str] | None = None,
        keep: str = "first",
        annotate: str | None = None,
        id_column: str | None = None,
        **options: Any,
    ) -> None:
        self.source, self.columns, self.options = Path(source), as_list(column), options
        self.annotate, self.id_column = annotate, id_column
        self.score = keep.removeprefix("max:") if keep.startswith("max:") else None
        if self.score is None:
            options["keep"] = keep
        for is_wrong, problem in [
            (options.get("pairs"), "pairs=True drops nothing, so there would be nothing to write"),
            (not self.columns, "no column is named"),
            (
                keep not in ("first", "longest") and not self.score,
                "keep is first, longest or max:COLUMN",
            ),
            (annotate == "", "annotate needs a name for the new column"),
            (id_column is not None and annotate is None, "an id column is only for annotate"),
            (against_column and against is None, "a column for `against` needs `against`"),
            (options.get("against_field"), "the fields of `against` are named by against_column"),
        ]:
            if is_wrong:
                raise ts.InvalidArgument(problem)

        self.table = Table(self.source)
        if not self.table.files:
            if not self.source.is_dir():
                raise ts.FormatError(f"{source} is not a Parquet file")
            raise ts.InvalidArgument(f"{source} holds no Parquet files")
        self.table.check(self.columns, self.score, id_column)
        for path in self.table.files:
            with self.table.unchanged(path):
                Copy(path, annotate)
        self.against = [
            (reference, self._table_of(reference))
            for reference in references(against, against_input, against_column)
        ]
        self.tables = [self.table, *(table for _, table in self.against if table)]
        self._share_memory()

    def run(self, destination: StrPath, found: Callable[[list[ts.SimilarPair]], None]) -> Table:
        is_folder = (
            self.source.is_dir() or str(destination).endswith("/") or Path(destination).is_dir()
        )

        def write(draft: str) -> None:
            with tempfile.TemporaryFile(dir=self.options.get("temp_dir")) as spool:

                def store(pairs: list[ts.SimilarPair], names: list[bytes]) -> None:
                    pickle.dump(([pair.b for pair in pairs], names), spool)
                    found(pairs)

                documents: Any = self._documents()._replace(found=store)
                ts.dedup(documents, **self.options)
                spool.seek(0)
                pa.default_memory_pool().release_unused()
                self._copy(Path(draft), _Duplicates(spool))
            for table in self.tables:
                table.check_unchanged()

        _write_whole(destination, self.source, None if is_folder else self.source.name, write)
        return self.table

    def _table_of(self, reference: ts.Reference) -> Table | None:
        if reference.input is not None or str(reference.path) == "-":
            return None
        table = Table(Path(reference.path))
        table.check(as_list(reference.field) or self.columns)
        if table.files and table.other_formats:
            message = f"{reference.path}: only its Parquet files are read; name any others apart"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        return table if table.files else None

    def _share_memory(self) -> None:
        memory = _memory_in_bytes(self.options.get("memory") or 0)
        self.row_group = _MOST_FOR_ROW_GROUP
        if memory == 0:
            return
        lists = sum(len(table.files) + len(table.skipped) for table in self.tables)
        least = _LEAST_FOR_SEARCH + lists * _BYTES_PER_FILE // _MIB * _MIB
        if memory < least:
            raise ts.InvalidArgument(
                f"memory is too small: the least that works for these files is {least // _MIB}M"
            )
        free = memory - least + _LEAST_FOR_SEARCH
        self.row_group = min(self.row_group, free // 16)
        self.options["memory"] = max(_LEAST_FOR_SEARCH, free - 8 * self.row_group)

    def _documents(self) -> Documents:
        size = self.row_group // 16

        def of(table: Table, columns: list[str]) -> Documents:
            names = table.names(self.id_column, size, required=table is self.table)
            return Documents(table.texts(columns, size), names=names if self.annotate else None)

        return of(self.table, self.columns)._replace(
            scores=self.table.scores(self.score, size) if self.score else None,
            against=[
                of(table, as_list(reference.field) or self.columns) if table else reference
                for reference, table in self.against
            ],
            fields=[] if self.columns == ["text"] else self.columns,
            id_field=self.id_column,
        )

    def _copy(self, draft: Path, duplicates: "_Duplicates") -> None:
        def edit(batch: Any) -> Any:
            rows, names = duplicates.among(len(batch))
            return with_column(batch, rows, names) if self.annotate else without_rows(batch, rows)

        root = self.source if self.source.is_dir() else self.source.parent
        for path in self.table.files:
            target = draft / path.relative_to(root)
            target.parent.mkdir(parents=True, exist_ok=True)
            with self.table.unchanged(path):
                Copy(path, self.annotate).write(target, self.row_group, edit)


class _Duplicates:
    """The duplicates in a temporary file, in the order of their rows."""

    def __init__(self, spool: IO[bytes]) -> None:
        self._all = self._read(spool)
        self._next = next(self._all, None)
        self._first = 0

    def among(self, count: int) -> tuple[list[int], list[bytes]]:
        """Those among the next rows, counted from the first of them, and their kept rows' ids."""
        rows, names = [], []
        while self._next and self._next[0] < self._first + count:
            rows.append(self._next[0] - self._first)
            names.append(self._next[1])
            self._next = next(self._all, None)
        self._first += count
        return rows, names

    @staticmethod
    def _read(spool: IO[bytes]) -> Iterator[tuple[int, bytes]]:
        while spool.read(1):
            spool.seek(-1, 1)
            rows, names = pickle.load(spool)
            yield from zip(rows, names or [b""] * len(rows), strict=True)
