"""The one writer of Markdown tables, and their place in the docs."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path


def number(value: float | None) -> str:
    """About three significant digits."""
    if value is None:
        return ""
    return f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f}"


def ratio(value: float) -> str:
    """The other side's time over ours. A loss is in bold."""
    return f"{value:.2f}×" if round(value, 2) >= 1 else f"**{value:.2f}×**"


def table(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Padded, so that it reads well on a terminal too. Columns of numbers align right."""
    body = [[str(cell) for cell in row] for row in rows]
    columns = []
    for title, *cells in zip(header, *body, strict=True):
        width = max([3, len(title), *map(len, cells)])
        numeric = all(re.match(r"\**[-+]?\d[^a-z_]*$|$", cell) for cell in cells)
        pad = str.rjust if numeric else str.ljust
        rule = "-" * (width - 1) + (":" if numeric else "-")
        columns.append([pad(cell, width) for cell in (title, rule, *cells)])
    return "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))


def publish(name: str, markdown: str, pages: Iterable[Path]) -> list[Path]:
    """Replaces what stands between <!-- name --> and <!-- end -->. Gives the pages changed."""
    mark = f"<!-- {name} -->\n"
    place = re.compile(f"{re.escape(mark)}.*?(?=<!-- end -->)", re.DOTALL)
    changed = []
    for page in pages:
        text, count = place.subn(lambda _: f"{mark}{markdown}\n", page.read_text("utf-8"))
        if count:
            page.write_text(text, "utf-8")
            changed.append(page)
    return changed


def published(name: str, pages: Iterable[Path]) -> list[dict[str, str]]:
    """The rows of the table that publish() left in one of the pages, by their columns' titles."""
    for page in pages:
        if text := page.read_text("utf-8").partition(f"<!-- {name} -->\n")[2]:
            lines = text.partition("<!-- end -->")[0].splitlines()
            header, _, *rows = (
                [cell.strip() for cell in line.split("|")[1:-1]]
                for line in lines
                if line.startswith("|")
            )
            return [dict(zip(header, row, strict=True)) for row in rows]
    raise SystemExit(f"No page has the table {name}.")
