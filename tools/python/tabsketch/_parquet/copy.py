"""Copies some rows of a Parquet file, and changes nothing else.

Arrow has no type for some of Parquet's, such as INT96, and writes others in a way of its own. So
the rows are read and written under a *bare* schema, in which a column is only its physical type,
and the copy's footer then gets the source's schema and metadata. No value is ever converted.
"""

import base64
import json
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

import tabsketch as ts

from . import footer
from .footer import BINARY, I32, LIST, STRUCT, List, Struct
from .reading import batches, blaming, open_file

# Fields of FileMetaData, SchemaElement, RowGroup, ColumnChunk, ColumnMetaData and KeyValue.
_VERSION, _SCHEMA, _ROWS, _GROUPS, _METADATA, _CREATOR, _ENCRYPTION = 1, 2, 3, 4, 5, 6, 8
_TYPE, _LENGTH, _REPETITION, _NAME, _CHILDREN, _CONVERTED, _SCALE, _PRECISION = range(1, 9)
_LOGICAL = 10
_CHUNKS, _SORTING = 1, 4
_ELSEWHERE, _COLUMN, _PAGE_INDEX = 1, 3, 4
_ENCODINGS, _PATH, _CODEC, _COLUMN_METADATA, _STATISTICS = 2, 3, 4, 8, 12
_KEY, _VALUE = 1, 2

_INT96, _BYTES, _FIXED_BYTES = 3, 6, 7
_OPTIONAL = 1
_UTF8, _DECIMAL, _UINT32, _UINT64, _INTERVAL = 0, 5, 13, 14, 21
_STRING, _UUID = 1, 14  # The logical types after UUID have orders of their own.
_DICTIONARY_ENCODINGS = {2, 8}
_CODECS = {0: "NONE", 1: "SNAPPY", 2: "GZIP", 4: "BROTLI", 6: "ZSTD", 7: "LZ4"}
_BARE_NEW_COLUMN = pa.field("new", pa.binary())


class Copy:
    """How to copy one file. Raises InvalidArgument if something in it could not be kept."""

    def __init__(self, path: Path, new_column: str | None) -> None:
        self._path = path
        self._new_column = new_column
        with open_file(path) as file:
            schema = file.schema_arrow
        if new_column is not None and new_column.lower() in map(str.lower, schema.names):
            raise ts.InvalidArgument(
                f"{path} has a column {new_column!r} already; annotate needs a new name"
            )
        try:
            with path.open("rb") as raw:
                self._source = footer.read(raw)
            self._plan(schema)
        except (NotImplementedError, pa.ArrowException) as error:
            raise ts.InvalidArgument(f"{path} cannot be copied unchanged: {error}") from error

    def write(self, destination: Path, memory: int, edit: Callable[[Any], Any]) -> None:
        """Writes edit(batch) for each batch, and holds a few times `memory` bytes of them."""
        origins = []
        with (
            pa.OSFile(bytes(destination), "wb") as sink,
            pq.ParquetWriter(sink, self._schema, **self._writing) as writer,
        ):
            for number, parts in self._row_groups(memory, edit):
                table = pa.Table.from_batches(parts, self._schema)
                parts.clear()
                with blaming(self._path):
                    writer.write_table(table, row_group_size=len(table))
                del table
                origins.append(self._source[_GROUPS][number])
        with destination.open("r+b") as file:
            written = footer.read(file)
            self._restore(written, origins)
            file.write(footer.encoded(written))
            file.truncate()

    def _plan(self, schema: Any) -> None:
        source = self._source
        groups = [group[_CHUNKS] for group in source[_GROUPS]]
        if _ENCRYPTION in source or any(c.get(_ELSEWHERE) for chunks in groups for c in chunks):
            raise NotImplementedError("its columns are encrypted, or lie in other files")
        self._leaves = list(_leaves(source[_SCHEMA]))
        is_old = source[_VERSION] < 2
        bare = [_bare(node, f"c{n}".encode(), is_old) for n, node in enumerate(source[_SCHEMA])]
        nodes, orders = zip(*bare, strict=True)
        metadata = _metadata(source, List(STRUCT, nodes))

        # The dictionary of a categorical column holds its categories and their order.
        categorical = {n for n, field in enumerate(schema) if "dictionary<" in str(field.type)}
        as_dictionaries = [
            metadata.schema.column(n).path
            for n, (top, at, _) in enumerate(self._leaves)
            if top in categorical and source[_SCHEMA][at][_TYPE] == _BYTES
        ]
        self._reading = {"metadata": metadata, "read_dictionary": as_dictionaries}
        with open_file(self._path, **self._reading) as file:
            self._schema = file.schema_arrow
        if self._new_column is not None:
            self._schema = self._schema.append(_BARE_NEW_COLUMN)

        self._writing: dict[str, Any] = {
            "version": "1.0" if is_old else "2.6",
            "store_schema": False,
            "write_page_checksum": True,
            "write_page_index": any(_PAGE_INDEX in c for chunks in groups for c in chunks),
        }
        paths = self._written_paths(metadata.schema)
        codecs, encoded, measured = {}, [], []
        for n, (_, at, names) in enumerate(self._leaves):
            columns = [chunks[n][_COLUMN] for chunks in groups]
            codecs[paths[n]] = _codec(columns, b".".join(names).decode(errors="replace"))
            if any(_DICTIONARY_ENCODINGS.intersection(column[_ENCODINGS]) for column in columns):
                encoded.append(paths[n])
            if orders[at] and any(_STATISTICS in column for column in columns):
                measured.append(paths[n])
        codecs[_BARE_NEW_COLUMN.name] = next((c for c in codecs.values() if c != "NONE"), "NONE")
        self._writing |= {
            "compression": codecs,
            "use_dictionary": encoded,
            "write_statistics": measured,
        }
        self._key_values = _key_values(source, self._new_column)

    def _written_paths(self, bare: Any) -> list[str]:
        """Writes an empty file, to see that the pages will be those that the schema needs."""
        sink = pa.BufferOutputStream()
        pq.ParquetWriter(sink, self._schema, **self._writing).close()
        written = pq.read_metadata(pa.BufferReader(sink.getvalue())).schema

        def shapes(schema: Any) -> list[tuple[Any, ...]]:
            return [
                (c.physical_type, c.max_definition_level, c.max_repetition_level)
                + ((c.length,) if c.physical_type == "FIXED_LEN_BYTE_ARRAY" else ())
                for c in schema
            ]

        if shapes(written)[: len(bare)] != shapes(bare):
            raise NotImplementedError("pyarrow cannot write its schema")
        return [column.path for column in written]

    def _row_groups(self, memory: int, edit: Callable[[Any], Any]) -> Iterator[tuple[int, Any]]:
        """The source's row groups, cut where they exceed the memory."""
        parts: list[Any] = []
        last = held = 0
        for number, batch in batches(self._path, memory // 16, **self._reading):
            if parts and (number != last or held >= memory):
                yield last, parts
                parts, held = [], 0
            if len(edited := edit(batch)):
                parts.append(edited)
                held += edited.get_total_buffer_size()
            last = number
        if parts:
            yield last, parts

    def _restore(self, written: Struct, origins: list[Struct]) -> None:
        nodes = self._source[_SCHEMA]
        written.take(_VERSION, self._source)
        written.put(_SCHEMA, LIST, List(STRUCT, nodes))
        written.pop(_METADATA, None)
        if self._key_values:
            written.put(_METADATA, LIST, self._key_values)
        for group, origin in zip(written[_GROUPS], origins, strict=True):
            group.take(_SORTING, origin)
            for n, (_, at, names) in enumerate(self._leaves):
                column = group[_CHUNKS][n][_COLUMN]
                column[_TYPE], column[_PATH] = nodes[at][_TYPE], List(BINARY, names)
                column.take(_COLUMN_METADATA, origin[_CHUNKS][n][_COLUMN])
        if self._new_column is None:
            return
        name = self._new_column.encode()
        root = written[_SCHEMA][0] = nodes[0].only(*nodes[0])
        root[_CHILDREN] += 1
        written[_SCHEMA].append(
            Struct(
                (_TYPE, I32, _BYTES),
                (_REPETITION, I32, _OPTIONAL),
                (_NAME, BINARY, name),
                (_CONVERTED, I32, _UTF8),
                (_LOGICAL, STRUCT, Struct((_STRING, STRUCT, Struct()))),
            )
        )
        for group in written[_GROUPS]:
            group[_CHUNKS][-1][_COLUMN][_PATH] = List(BINARY, [name])


def without_rows(batch: Any, rows: list[int]) -> Any:
    if not rows:
        return batch
    kept = np.ones(len(batch), bool)
    kept[rows] = False
    # pa.array() would import pandas, which takes 40 MB.
    bits = pa.py_buffer(np.packbits(kept, bitorder="little"))
    return batch.filter(pa.Array.from_buffers(pa.bool_(), len(batch), [None, bits]))


def with_column(batch: Any, rows: list[int], names: list[bytes]) -> Any:
    values: list[bytes | None] = [None] * len(batch)
    for row, name in zip(rows, names, strict=True):
        values[row] = name.decode(errors="backslashreplace").encode()
    schema = batch.schema.append(_BARE_NEW_COLUMN)
    return pa.RecordBatch.from_arrays([*batch.columns, pa.array(values, "binary")], schema=schema)


def _is_leaf(node: Struct) -> bool:
    return _TYPE in node and not node.get(_CHILDREN)


def _leaves(nodes: list[Struct]) -> Iterator[tuple[int, int, list[bytes]]]:
    """For each leaf: the number of its top-level column, its place among the nodes, its path."""
    places = iter(range(1, len(nodes)))

    def walk(top: int, names: list[bytes]) -> Iterator[tuple[int, int, list[bytes]]]:
        node = nodes[at := next(places)]
        if _is_leaf(node):
            yield top, at, [*names, node[_NAME]]
        for _ in range(node.get(_CHILDREN, 0)):
            yield from walk(top, [*names, node[_NAME]])

    for top in range(nodes[0].get(_CHILDREN, 0)):
        yield from walk(top, [])


def _bare(node: Struct, name: bytes, is_old: bool) -> tuple[Struct, bool]:
    """The bare node, and whether its values sort as the node's do, as statistics need."""
    bare = node.only(_TYPE, _LENGTH, _REPETITION, _CHILDREN)
    bare.put(_NAME, BINARY, name)
    kind, converted, logical = node.get(_TYPE), node.get(_CONVERTED), node.get(_LOGICAL, {})
    if kind == _INT96:  # Its pages are those of 12 bytes.
        bare[_TYPE] = _FIXED_BYTES
        bare.put(_LENGTH, I32, 12)
        return bare, False
    # Three annotations change the order, and pyarrow keeps their bits.
    if converted == _UINT64 or (converted == _UINT32 and not is_old):
        bare.take(_CONVERTED, node)
        return bare, True
    if converted == _DECIMAL and kind == _FIXED_BYTES and node[_LENGTH] <= 16:
        bare.take(_CONVERTED, node)
        bare.put(_SCALE, I32, 0)
        bare.put(_PRECISION, I32, int((8 * node[_LENGTH] - 1) * math.log10(2)))
        return bare, True
    is_long_decimal = converted == _DECIMAL and kind in (_BYTES, _FIXED_BYTES)
    is_unknown = max(logical, default=0) > _UUID or (_DECIMAL in logical and converted is None)
    return bare, not (is_long_decimal or is_unknown or converted in (_UINT32, _INTERVAL))


def _metadata(source: Struct, nodes: List) -> Any:
    """pyarrow's view of the file under the bare schema."""
    bare = source.only(_VERSION, _ROWS, _GROUPS, _CREATOR)
    bare.put(_SCHEMA, LIST, nodes)
    kinds = [node[_TYPE] for node in nodes[1:] if _is_leaf(node)]
    for group in bare[_GROUPS]:
        for chunk, kind in zip(group[_CHUNKS], kinds, strict=True):
            chunk[_COLUMN][_TYPE] = kind
    return pq.read_metadata(pa.BufferReader(footer.MAGIC + footer.encoded(bare)))


def _codec(columns: list[Struct], name: str) -> str:
    codecs = {_CODECS.get(column[_CODEC]) for column in columns} or {"NONE"}
    codec = codecs.pop()
    if codecs or codec is None:
        raise NotImplementedError(
            f"the column {name!r} has several codecs, or LZO or Hadoop's LZ4, which pyarrow cannot "
            "write. Save it with zstd or Snappy first"
        )
    return codec


def _key_values(source: Struct, new_column: str | None) -> List:
    """Arrow and Spark keep schemas of their own there, which must have the new column too."""
    entries = List(STRUCT, (entry.only(*entry) for entry in source.get(_METADATA, ())))
    for entry in entries if new_column is not None else ():
        if entry[_KEY] == b"ARROW:schema":
            schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(entry[_VALUE])))
            schema = schema.append(pa.field(new_column, pa.string()))
            entry[_VALUE] = base64.b64encode(schema.serialize())
        elif entry[_KEY] == b"org.apache.spark.sql.parquet.row.metadata":
            schema = json.loads(entry[_VALUE])
            schema.setdefault("fields", []).append(
                {"name": new_column, "type": "string", "nullable": True, "metadata": {}}
            )
            entry[_VALUE] = json.dumps(schema, separators=(",", ":")).encode()
    return entries
