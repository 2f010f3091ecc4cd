"""Writes accuracy.md and its plots from page.md and the output of tabsketch_accuracy."""

import json
import math
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

from matplotlib.figure import Figure

from bench.harness.table import table

COLOURS = {
    "mixed": "C0",
    "simple": "C1",
    "twisted": "C2",
    "multiply-add-shift": "C3",
    "mixed16": "C4",
    "aes": "C5",
    "ready-made": "C6",
    "tornado": "C7",
    "permutation": "C8",
}
FAMILY_EXPERIMENTS = {
    "family_tiny": "fast sketch, {1, 2} and {2, 3}",
    "family_cube": "fast sketch, a cube",
    "family_interval": "fast sketch, an interval",
    "family_hll": "HyperLogLog, a cube",
    "family_b_bit": "1-bit signature, a cube",
}
OPH_DEVIATION = math.sqrt(0.25 / 128)
COUNTER_DEVIATIONS = {
    "HyperLogLog": 1.04 / 64,
    "UltraLogLog": 0.761 / 64,
    "PCSA": 0.65 / 32,
    "bottom-k": 1 / math.sqrt(1022),
}


@dataclass
class Result:
    series: str
    x: float
    truth: float
    trials: int
    mean: float
    rmse: float
    worst: float
    values: list[float]


Results = dict[str, list[Result]]


def by_series(results: list[Result]) -> dict[str, list[Result]]:
    return {r.series: [s for s in results if s.series == r.series] for r in results}


def panels(rows: int, columns: int, **options: Any) -> tuple[Any, Any]:
    figure = Figure(figsize=(9, 1.4 + 2.1 * rows), dpi=100, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options).flatten()


def plot_tiny_sets(results: Results) -> Any:
    figure, axes = panels(2, 2, sharex=True, sharey=True)
    for panel, result in zip(axes, results["tiny"], strict=True):
        counts = Counter(result.values)
        panel.bar(list(counts), list(counts.values()), width=1 / 128, log=True)
        panel.axvline(result.truth, color="C2")
        panel.set_title(result.series)
    figure.supxlabel("estimate of J({1, 2}, {2, 3}); the line is 1/3")
    figure.supylabel("trials")
    return figure


def plot_minwise(results: Results) -> Any:
    figure, axes = panels(1, 2)
    titles = {"minwise_cube": "cubes", "minwise_interval": "the keys 1 to n, and q = 0"}
    for panel, (experiment, title) in zip(axes, titles.items(), strict=True):
        for family, points in by_series(results[experiment]).items():
            panel.errorbar(
                [p.x for p in points],
                [p.mean for p in points],
                [2 * math.sqrt(p.x / p.trials) for p in points],
                marker=".",
                color=COLOURS[family],
                label=family,
            )
        panel.axhline(1, color="black", linestyle=":")
        panel.set(title=title, xscale="log", xlabel="keys in the set, n")
    axes[0].set_ylabel("(n + 1) Pr[q is the minimum]")
    axes[1].legend()
    return figure


def draw_tails(panel: Any, results: list[Result]) -> None:
    for r in results:
        errors = sorted(abs(value - r.truth) for value in r.values)
        shares = [1 - i / r.trials for i in range(r.trials)]
        panel.step(errors, shares, color=COLOURS[r.series], label=r.series)


def plot_families(results: Results) -> Any:
    figure, axes = panels(2, 3, sharey=True)
    for panel, (experiment, title) in zip(axes[:-1], FAMILY_EXPERIMENTS.items(), strict=True):
        draw_tails(panel, results[experiment])
        panel.set_title(title, fontsize="medium")
        panel.set(yscale="log", ylim=(4e-4, 1.2))
    axes[-1].axis("off")
    axes[-1].legend(*axes[0].get_legend_handles_labels(), loc="center")
    figure.supxlabel("error")
    figure.supylabel("share of trials with at least this error")
    return figure


def plot_tails(results: Results) -> Any:
    figure, axes = panels(1, 2, sharey=True)
    plots = [
        ("oph", "OPH on an interval", "error in J", OPH_DEVIATION),
        ("hll", "HyperLogLog on a cube", "relative error", COUNTER_DEVIATIONS["HyperLogLog"]),
    ]
    for panel, (experiment, title, label, deviation) in zip(axes, plots, strict=True):
        draw_tails(panel, results[experiment])
        steps = [z / 10 for z in range(45)]
        normal = [math.erfc(z / math.sqrt(2)) for z in steps]
        panel.plot([z * deviation for z in steps], normal, "k:", label="truly random")
        panel.set(title=title, xlabel=label, yscale="log", ylim=(1e-4, 1.2))
        panel.legend(loc="upper right", fontsize="small")
    axes[0].set_ylabel("share of trials with at least this error")
    return figure


def plot_counting(results: Results) -> Any:
    figure, (bias, error) = panels(2, 1, sharex=True)
    for i, (name, points) in enumerate(by_series(results["counting"]).items()):
        counts = [p.x for p in points]
        spread = [200 * p.rmse / math.sqrt(p.trials) for p in points]
        bias.plot(counts, [100 * (p.mean - 1) for p in points], label=name)
        error.plot(counts, [100 * p.rmse for p in points])
        if name == "HyperLogLog":
            bias.fill_between(counts, [-s for s in spread], spread, alpha=0.15)
        if name in COUNTER_DEVIATIONS:
            error.axhline(100 * COUNTER_DEVIATIONS[name], color=f"C{i}", linestyle=":")
    bias.set(xscale="log", ylabel="bias, %")
    error.set(xlabel="distinct keys", ylabel="RMSE, %")
    bias.legend(loc="upper left")
    return figure


def errors_table(title: str, results: list[Result], deviation: float | None = None) -> str:
    def cells(r: Result) -> list[str]:
        ratio = [f"{(r.rmse / deviation) ** 2:.2f}"] if deviation else []
        return [
            r.series,
            f"{r.trials:,}",
            f"{r.mean:.4f}",
            f"{r.rmse:.4f}",
            f"{r.worst:.3f}",
            *ratio,
        ]

    header = [title, "trials", "mean", "RMSE", "worst error"]
    return table(header + (["MSE / theory"] if deviation else []), map(cells, results))


def families_table(results: Results) -> str:
    def cell(r: Result) -> str:
        return f"{r.mean:.3f}, {r.rmse:.4f}, {r.worst:.3f}"

    rows = (
        [title, f"{results[experiment][0].truth:.3f}", *map(cell, results[experiment])]
        for experiment, title in FAMILY_EXPERIMENTS.items()
    )
    return table(["experiment", "truth", *(r.series for r in results["family_tiny"])], rows)


def tables(results: Results) -> dict[str, str]:
    coverages = [r.mean for name, some in results.items() if "coverage" in name for r in some]
    return {
        "families": families_table(results),
        "tiny": errors_table("128 slots", results["tiny"]),
        "minhash": errors_table("hash", results["minhash"], OPH_DEVIATION),
        "oph": errors_table("OPH on", results["oph"], OPH_DEVIATION),
        "hll": errors_table("HyperLogLog on", results["hll"], COUNTER_DEVIATIONS["HyperLogLog"]),
        "least_coverage": f"{min(coverages):.1%}",
    }


def main(results_file: Path, docs: Path) -> None:
    results: Results = {}
    for line in results_file.read_text().splitlines():
        fields = json.loads(line)
        results.setdefault(fields.pop("experiment"), []).append(Result(**fields))
    (docs / "plots").mkdir(exist_ok=True)
    for plot in plot_families, plot_tiny_sets, plot_minwise, plot_tails, plot_counting:
        name = plot.__name__.replace("plot", "accuracy")
        plot(results).savefig(docs / "plots" / f"{name}.png", metadata={"Software": None})
    page = Template(Path(__file__).with_name("page.md").read_text(encoding="utf-8"))
    (docs / "accuracy.md").write_text(page.substitute(tables(results)), encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
