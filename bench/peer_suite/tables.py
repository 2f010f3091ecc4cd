"""Results as Markdown."""

from collections.abc import Callable, Iterable, Sequence

from .timing import Row

LIBRARIES = ("tabsketch", "rensa", "fastsketchlsh", "datasketch", "datasketches")
RIVALS = ("rensa", "fastsketchlsh")


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:,.{1 if value < 100 else 0}f}"


def _speed(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        times = row["ns_per_key"]
        ratios = [times[rival] / times["tabsketch"] for rival in RIVALS]
        return [
            *(row["input"], f"{row['keys']:,}", f"{row['size']:,}"),
            *(_number(times.get(library)) for library in LIBRARIES),
            *(f"{ratio:.2f}×" if ratio >= 1 else f"**{ratio:.2f}×**" for ratio in ratios),
        ]

    ratios = [f"against {rival}" for rival in RIVALS]
    return _table(["input", "keys per set", "slots", *LIBRARIES, *ratios], map(cells, rows))


def _deduplication(rows: list[Row]) -> str:
    corpus = "{documents:,} documents with {shingles:,} shingles; {with_duplicate:,} have a"
    table = _table(
        ["library", "from shingles, ms", "from text, ms", "precision", "recall"],
        (
            [
                row["library"],
                *(_number(row[key]) for key in ("from_shingles_ms", "from_text_ms")),
                *(f"{row[key]:.3f}" for key in ("precision", "recall")),
            ]
            for row in rows
        ),
    )
    return f"{corpus.format(**rows[0])} near-duplicate.\n\n{table}"


def _memory(rows: list[Row]) -> str:
    cells = ([row["library"], f"{row['bytes_per_document']:,}"] for row in rows)
    return _table(["library", "bytes per document"], cells)


def _accuracy(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        errors = (f"{row['rmse'][name]:.4f} ({row['bias'][name]:+.4f})" for name in LIBRARIES)
        return [row["sets"], row["input"], f"{row['jaccard']:.3f}", *errors]

    return _table(["sets", "given as", "J", *LIBRARIES], map(cells, rows))


def _setup(rows: list[Row]) -> str:
    (row,) = rows
    versions = ", ".join(f"{name} {version}" for name, version in row["versions"].items())
    return (
        f"{row['cpu']}, target {row['target']}, {row['threads']} thread(s), "
        f"Python {row['python']}.\n{versions}."
    )


def markdown(section: str, rows: list[Row]) -> str:
    special: dict[str, Callable[[list[Row]], str]] = {
        "setup": _setup,
        "deduplication": _deduplication,
        "memory": _memory,
        "accuracy": _accuracy,
    }
    return special.get(section, _speed)(rows)
