"""Each kernel's strategies, and what a first or a tiny call costs."""

from ..harness.native import Harness
from ..harness.options import Options
from ..harness.table import number, ratio, table


def kernels(options: Options) -> str:
    """Every strategy on the active target, and what dispatch loses to the fastest."""
    target = Harness.of(options).sample().machine["target"]
    harness = Harness.of(options, repetitions=50)
    cases: dict[str, dict[str, str]] = {}
    for case in filter(options.wants, harness.cases("kernel")):
        _, kernel, its_target, strategy = case.split("/")
        if its_target == target:
            cases.setdefault(kernel, {})[strategy] = case
    results = harness.run(case for variants in cases.values() for case in variants.values())
    strategies = sorted({strategy for variants in cases.values() for strategy in variants})

    def cells(kernel: str) -> list[str]:
        times = {strategy: results.time(case).best for strategy, case in cases[kernel].items()}
        chosen = next((s for s in times if results.count(cases[kernel][s], "chosen")), "")
        share = f"{min(times.values()) / times[chosen]:.2f}" if chosen else ""
        return [kernel, *(number(times.get(strategy)) for strategy in strategies), chosen, share]

    header = ["kernel", *strategies, "chosen", "fastest / chosen"]
    return results.captioned(table(header, map(cells, cases)))


def latency(options: Options) -> str:
    harness = Harness.of(options)

    def names(group: str) -> list[str]:
        return [case.partition("/")[2] for case in harness.cases(group) if options.wants(case)]

    steps, objects = ("build", "first_call"), names("build")
    start = harness.run(f"{step}/{name}" for step in steps for name in objects)
    start_up = table(
        ["object", "build, µs", "first call, µs"],
        (
            [name, *(number(start.time(f"{step}/{name}").median / 1000) for step in steps)]
            for name in objects
        ),
    )

    ways, sizes = ("one_batch", "one_by_one"), names("one_batch")
    calls = harness.run(f"{way}/{name}" for way in ways for name in sizes)

    def cells(name: str) -> list[str]:
        batch, loop = (calls.time(f"{way}/{name}").best for way in ways)
        return [name, number(batch), number(loop), ratio(loop / batch)]

    small = table(["hash/keys", "one batch, ns", "one by one, ns", "ratio"], map(cells, sizes))
    return calls.captioned(f"{start_up}\n\n{small}")


REPORTS = [kernels, latency]
