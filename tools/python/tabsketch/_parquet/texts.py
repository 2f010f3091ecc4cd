"""Columns as texts, by the rule that the program has for the fields of JSON (docs/input.md)."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

# The keys that label a chat message, each where the other key holds its text.
_LABELS = {"role": "content", "from": "value", "type": "text"}


def is_string(kind: Any) -> bool:
    kind = getattr(kind, "storage_type", kind)
    if pa.types.is_dictionary(kind):
        return is_string(kind.value_type)
    return not kind.num_fields and ("string" in str(kind) or "binary" in str(kind))


def holds_text(kind: Any) -> bool:
    """Whether a column of this type may be a document by itself."""
    kind = getattr(kind, "storage_type", kind)
    return is_string(kind) or pa.types.is_nested(kind) or pa.types.is_null(kind)


def joined(columns: list[Any]) -> Any:
    if len(columns) == 1 and is_string(columns[0].type):
        return columns[0]
    lines = _concatenated([_lines(column, False) for column in columns], len(columns[0]))
    text = pc.binary_replace_slice(lines, -1, 1 << 62, b"")
    # Strings were valid, and need not be checked again.
    is_bytes = any("binary" in str(column.type) for column in columns)
    return text if is_bytes else text.view(pa.large_string())


def spelled(column: Any) -> Any:
    """Each value as bytes: a string as it is, and another as pyarrow prints it."""
    column = _plain(column)
    if not is_string(column.type):
        column = column.cast(pa.large_string())
    return column.cast(pa.large_binary())


def _plain(column: Any) -> Any:
    if isinstance(column, pa.ExtensionArray):
        return _plain(column.storage)
    if isinstance(column, pa.DictionaryArray):
        return _plain(column.dictionary_decode())
    return column


def _bytes(value: bytes) -> Any:
    return pa.scalar(value, pa.large_binary())


def _concatenated(parts: list[Any], rows: int) -> Any:
    if not parts:
        return pa.repeat(_bytes(b""), rows)
    return pc.binary_join_element_wise(*parts, _bytes(b""))


def _runs(lines: Any, lengths: Any) -> Any:
    offsets = np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])
    return pc.binary_join(pa.LargeListArray.from_arrays(offsets, lines), _bytes(b""))


def _lines(column: Any, in_object: bool) -> Any:
    """The parts of each value, with a line end after each. A missing value is an empty part."""
    column = _plain(column)
    kind, rows = column.type, len(column)
    if pa.types.is_struct(kind):
        names = [field.name for field in kind]
        members = sorted(zip(names, column.flatten(), strict=True), key=lambda member: member[0])
        parts = [_lines(value, True) for name, value in members if _LABELS.get(name) not in names]
        lines = _concatenated(parts, rows)
    elif pa.types.is_map(kind):
        lines = _map_lines(column)
    elif pa.types.is_nested(kind):
        lengths = pc.list_value_length(column).fill_null(0)
        lines = _runs(_lines(column.flatten(), in_object), lengths.to_numpy())
    elif is_string(kind) or not in_object:
        lines = pc.binary_join_element_wise(spelled(column), _bytes(b""), _bytes(b"\n"))
    else:
        lines = _concatenated([], rows)
    return pc.if_else(column.is_null(), _bytes(b"\n"), lines)


def _map_lines(column: Any) -> Any:
    lists = column.cast(pa.list_(column.type.field(0)))
    rows = pc.list_parent_indices(lists).to_numpy()
    keys, values = lists.flatten().flatten()
    keys = spelled(keys)
    entries = pa.table({"row": rows, "key": keys, "lines": _lines(values, True)})

    def is_key(name: str) -> Any:
        return pc.equal(keys, _bytes(name.encode())).to_numpy(zero_copy_only=False)

    is_label = np.zeros(len(rows), bool)
    for label, text in _LABELS.items():
        is_label |= is_key(label) & np.isin(rows, rows[is_key(text)])
    entries = entries.filter(~is_label).sort_by([("row", "ascending"), ("key", "ascending")])
    lengths = np.bincount(rows[~is_label], minlength=len(column))
    return _runs(entries["lines"].combine_chunks(), lengths)
