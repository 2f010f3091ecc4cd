"""Reading a Parquet file in batches of a given size in bytes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

import tabsketch as ts

_MOST_ROWS = 2048


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Names the file in pyarrow's errors, unless the machine is at fault."""
    try:
        yield
    except (pa.ArrowException, OSError) as error:
        if isinstance(error, MemoryError) or getattr(error, "errno", None):
            raise
        raise ts.FormatError(f"{path}: {error}") from error


@contextmanager
def open_file(path: Path, **options: Any) -> Iterator[Any]:
    # Without a buffer's size, pyarrow reads a row group's whole column at once.
    with blaming(path), pa.OSFile(bytes(path)) as file:
        yield pq.ParquetFile(
            file,
            buffer_size=1 << 15,
            pre_buffer=False,
            page_checksum_verification=True,
            coerce_int96_timestamp_unit="us",
            **options,
        )


def batches(
    path: Path, size: int, columns: list[str] | None = None, **options: Any
) -> Iterator[tuple[int, Any]]:
    """The number of a row group and a batch of it. Each has as many rows as the last suggests."""
    with open_file(path, **options) as file:
        rows = 1
        for number in range(file.num_row_groups):
            group = file.metadata.row_group(number)
            # The first rows may be unusually short.
            most = max(1, min(_MOST_ROWS, size * group.num_rows // max(group.total_byte_size, 1)))
            for batch in file.iter_batches(min(rows, most), [number], columns, use_threads=False):
                held = batch.get_total_buffer_size() - sum(map(_dictionary_bytes, batch.columns))
                rows = max(1, min(4 * rows, most, size * len(batch) // max(held, 1)))
                file.reader.set_batch_size(rows)
                yield number, batch


def _dictionary_bytes(array: Any) -> int:
    """What a batch holds however few its rows are."""
    if isinstance(array, pa.DictionaryArray):
        return int(array.dictionary.get_total_buffer_size())
    if isinstance(array, pa.StructArray):
        return sum(_dictionary_bytes(array.field(i)) for i in range(array.type.num_fields))
    return _dictionary_bytes(array.values) if hasattr(array, "values") else 0
