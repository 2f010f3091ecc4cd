"""A Parquet file's footer, as a tree that can be changed and written back.

pyarrow can read a file under another footer, but cannot edit one. The footer is in Thrift's compact
protocol. Fields go by their numbers in parquet.thrift, and unknown ones pass through.
"""

import io
from typing import IO, Any

TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT = range(1, 13)
MAGIC = b"PAR1"


class Struct(dict[int, Any]):
    """The values of fields by their numbers, and in `kinds` their Thrift types."""

    def __init__(self, *fields: tuple[int, int, Any]) -> None:
        self.kinds: dict[int, int] = {}
        for field in fields:
            self.put(*field)

    def put(self, number: int, kind: int, value: Any) -> None:
        self[number], self.kinds[number] = value, kind

    def only(self, *numbers: int) -> "Struct":
        return Struct(*((n, self.kinds[n], self[n]) for n in numbers if n in self))

    def take(self, number: int, other: "Struct") -> None:
        """Makes the field that of `other`, which may lack it."""
        self.pop(number, None)
        if number in other:
            self.put(number, other.kinds[number], other[number])


class List(list[Any]):
    def __init__(self, kind: int, items: Any = ()) -> None:
        super().__init__(items)
        self.kind = kind


def read(file: IO[bytes]) -> Struct:
    """Reads the footer of a sound file, and leaves the file at the footer's start."""
    file.seek(-8, io.SEEK_END)
    length = int.from_bytes(file.read(4), "little")
    start = file.seek(-8 - length, io.SEEK_END)
    footer: Struct = _read(io.BytesIO(file.read(length)), STRUCT)
    file.seek(start)
    return footer


def encoded(footer: Struct) -> bytes:
    """What follows the last page of a file."""
    out = bytearray()
    _write(out, STRUCT, footer)
    return bytes(out) + len(out).to_bytes(4, "little") + MAGIC


def _read_varint(data: io.BytesIO) -> int:
    value = shift = 0
    while (byte := data.read(1)[0]) & 128:
        value |= (byte & 127) << shift
        shift += 7
    return value | byte << shift


def _read(data: io.BytesIO, kind: int) -> Any:
    if I16 <= kind <= I64:
        value = _read_varint(data)
        return value >> 1 ^ -(value & 1)
    if kind == BINARY:
        return data.read(_read_varint(data))
    if kind == STRUCT:
        fields, number = Struct(), 0
        while head := data.read(1)[0]:
            number = number + (head >> 4) if head >> 4 else _read(data, I16)
            kind = head & 15  # That of a Boolean is also its value.
            fields.put(number, kind, None if kind <= FALSE else _read(data, kind))
        return fields
    if kind in (LIST, SET):
        size, kind = divmod(data.read(1)[0], 16)
        size = _read_varint(data) if size == 15 else size
        return List(kind, (_read(data, kind) for _ in range(size)))
    if kind > DOUBLE:
        raise NotImplementedError(f"its footer has a field of the Thrift type {kind}")
    return data.read(8 if kind == DOUBLE else 1)


def _write_varint(out: bytearray, value: int) -> None:
    while value > 127:
        out.append(value & 127 | 128)
        value >>= 7
    out.append(value)


def _write(out: bytearray, kind: int, value: Any) -> None:
    if I16 <= kind <= I64:
        _write_varint(out, value << 1 ^ value >> 63)
    elif kind == STRUCT:
        last = 0
        for number in sorted(value):
            step, last = number - last, number
            out.append((step << 4 if 0 < step < 16 else 0) | value.kinds[number])
            if not 0 < step < 16:
                _write(out, I16, number)
            if value.kinds[number] > FALSE:
                _write(out, value.kinds[number], value[number])
        out.append(0)
    elif kind in (LIST, SET):
        out.append(min(len(value), 15) << 4 | value.kind)
        if len(value) >= 15:
            _write_varint(out, len(value))
        for item in value:
            _write(out, value.kind, item)
    else:
        if kind == BINARY:
            _write_varint(out, len(value))
        out += value
