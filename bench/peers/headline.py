"""The README's table and chart. They repeat figures that other reports published in the docs."""

import re
from typing import NamedTuple

from matplotlib.figure import Figure

from ..harness.options import ROOT, Options
from ..harness.table import number, published, ratio, table
from .common import saved_source


class Line(NamedTuple):
    work: str
    ours: str
    peer: str
    gain: float
    is_headline: bool = False


def _row(report: str, *first_cells: str) -> dict[str, str]:
    rows = published(report, ROOT.glob("docs/*.md"))
    return next(row for row in rows if tuple(row.values())[: len(first_cells)] == first_cells)


def _figures(cell: str) -> list[float]:
    return [float(text.replace(",", "")) for text in re.findall(r"\d[\d,]*(?:\.\d+)?", cell)]


def _keys(keys: str, is_headline: bool = False) -> Line:
    row = _row("peers/set_sizes", keys)
    (gain,) = _figures(row["of `aes`"])
    return Line(f"sketch {keys} integers", f"{row['`aes`']} ns", "rensa", gain, is_headline)


def _strings(given_as: str, work: str, is_headline: bool = False) -> Line:
    time, gain = _figures(_row("peers/families", given_as, "aes-cmac")["200 keys"])
    return Line(work, f"{number(200 * time)} ns", "rensa", gain, is_headline)


def _text(language: str, is_headline: bool = False) -> Line:
    row = _row("text/languages", language)
    (ours,), (theirs,) = _figures(row["`aes-cmac`"]), _figures(row["Daft"])
    return Line(f"sketch {language} text", f"{ours:,.0f} MB/s", "Daft", ours / theirs, is_headline)


def _groups(groups: str, is_headline: bool = False) -> Line:
    time, gain = _figures(_row("sketch/groups", "strings", groups)["HLL, aes-cmac"])
    work = f"count distinct strings in {groups} group{'' if groups == '1' else 's'}"
    return Line(work, f"{number(time)} ns a row", "ClickHouse", gain, is_headline)


def _dedup() -> Line:
    ours, theirs = _row("dedup/rivals", "tabsketch"), _row("dedup/rivals", "gaoya 0.2.2")
    _, megabytes = _figures(next(iter(ours)))
    gain = float(theirs["seconds"]) / float(ours["seconds"])
    work = f"`dedup` {megabytes:.0f} MB of JSON Lines"
    return Line(work, f"{ours['seconds']} s", "gaoya", gain, is_headline=True)


def _draw(lines: list[Line]) -> None:
    figure = Figure(figsize=(8, 3.9), layout="constrained")
    axes = figure.subplots()
    gains = [line.gain for line in lines]
    bars = axes.barh(
        [f"{line.work.replace('`', '')}  ({line.peer})" for line in lines],
        [gain - 1 for gain in gains],
        left=1,
        color=["#1f77b4" if gain >= 1 else "#d95f02" for gain in gains],
    )
    axes.bar_label(bars, [f"{gain:.{1 if gain >= 1 else 2}f}×" for gain in gains], padding=3)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.set_xlim(min(gains) / 2.2, max(gains) * 2)
    axes.set_xlabel("speed over the fastest peer, which is in brackets")
    axes.axvline(1, color="black", linewidth=1)
    axes.invert_yaxis()
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    figure.savefig(ROOT / "docs" / "plots" / "headline.png", dpi=110)


def headline(options: Options) -> str:
    lines = [
        _keys("5"),
        _keys("200", is_headline=True),
        _keys("100,000", is_headline=True),
        _strings("str", "sketch 200 strings in a list", is_headline=True),
        _strings("str, ours in Arrow", "sketch 200 strings in Arrow"),
        _text("English", is_headline=True),
        _text("Russian"),
        _text("Chinese"),
        _groups("1"),
        _groups("100,000", is_headline=True),
        _dedup(),
    ]
    if options.publish:
        _draw(lines)
    rows = ([x.work, x.ours, x.peer, ratio(x.gain)] for x in lines if x.is_headline)
    figures = table(["on one core", "tabsketch", "fastest peer", "speed over it"], rows)
    return f"{figures}\n\n{saved_source()}"
