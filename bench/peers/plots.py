"""Time per key against the size of the set, and of the sketch."""

from pathlib import Path

from matplotlib.figure import Figure

from .common import LIBRARIES, Row

# For each section: the field on the x axis, its label, and the title.
PLOTS = {
    "set_sizes": ("keys", "keys per set", "Random 64-bit keys, {size} slots"),
    "sketch_sizes": ("size", "slots", "Sets of {keys:,} random 64-bit keys"),
}


def draw(section: str, rows: list[Row], folder: Path) -> None:
    field, label, title = PLOTS[section]
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    x = [row[field] for row in rows]
    for library, marker in zip(LIBRARIES, "osD^v", strict=True):
        times = [row["ns_per_key"][library] for row in rows]
        width = 2.5 if library == "tabsketch" else 1
        axes.loglog(x, times, marker=marker, markersize=4, linewidth=width, label=library)
    if field == "size":
        axes.set_xticks(x)
        axes.set_xticks([], minor=True)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    axes.set(xlabel=label, ylabel="ns per key (lower is better)", title=title.format(**rows[0]))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    folder.mkdir(exist_ok=True)
    figure.savefig(folder / f"peers_{section}.png", dpi=110)
