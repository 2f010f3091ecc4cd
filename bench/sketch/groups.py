"""Distinct counts by group, beside ClickHouse in this process. group_cases.cc has our side."""

from typing import Any

from ..harness.native import Harness
from ..harness.options import Options
from ..harness.table import number, ratio, table
from ..harness.timing import best_seconds

ROWS = 10_000_000
GROUPS = (1, 100, 100_000, 1_000_000)
KEYS = {
    "integers": "intHash64(bitNot(number))",
    "strings": "concat('user', toString(intHash32(number)))",
}
OURS = {"hll": "HLL, default hash", "hll_aes": "HLL, aes-cmac", "ull_aes": "ULL, aes-cmac"}
DISTINCT = "uniqCombined64(12)(key)"  # A HyperLogLog of 4,096 registers, and a set while small.


class ClickHouse:
    """One thread, on a table in memory."""

    def __init__(self) -> None:
        from chdb import session  # The folder's other reports do without it.

        self._session: Any = session.Session()
        self.ask("SET max_threads = 1")

    def ask(self, query: str) -> str:
        return str(self._session.query(query, "TSV")).strip()

    def fill(self, keys: str, count: int) -> None:
        self.ask("DROP TABLE IF EXISTS rows")
        self.ask(
            f"CREATE TABLE rows ENGINE = Memory AS SELECT toUInt32(intHash64(number) % {count})"
            f" AS g, {KEYS[keys]} AS key FROM numbers({ROWS})"
        )

    def seconds(self) -> tuple[float, float]:
        """Of the distinct counts, and of count(), which only finds each row's group."""
        best = best_seconds(
            {
                "distinct": lambda: self.ask(f"SELECT {DISTINCT} FROM rows GROUP BY g FORMAT Null"),
                "count": lambda: self.ask("SELECT count() FROM rows GROUP BY g FORMAT Null"),
            },
            rounds=2,
        )
        return best["distinct"], best["count"]

    def peak_bytes(self, aggregate: str) -> int:
        """By its own account. The inner query ends before the outer one looks."""
        inner = f"SELECT sum(n) FROM (SELECT {aggregate} AS n FROM rows GROUP BY g)"
        return int(self.ask(f"SELECT max(peak_memory_usage) FROM system.processes WHERE ({inner})"))


def groups(options: Options) -> str:
    """Nanoseconds a row and peak megabytes. ClickHouse runs before and after each of our turns."""
    harness = Harness.of(options, repetitions=4)
    clickhouse = ClickHouse()
    machine: dict[str, Any] = {}

    def cells(keys: str, count: int) -> list[str]:
        clickhouse.fill(keys, count)
        before = clickhouse.seconds()
        cases = [f"grouped/{keys}/{name}/{count}" for name in OURS]
        results = harness.run(cases)
        machine.update(results.machine)
        distinct, plain = map(min, before, clickhouse.seconds())
        theirs = (distinct - plain) * 1e9 / ROWS
        times = [results.time(case).best for case in cases]
        memory = max(clickhouse.peak_bytes(DISTINCT) - clickhouse.peak_bytes("count()"), 0)
        return [
            keys,
            f"{count:,}",
            number(theirs),
            *(f"{number(ours)}, {ratio(theirs / ours)}" for ours in times),
            number(memory / 1e6),
            number(results.count(cases[0], "peak_bytes") / 1e6),
        ]

    rows = [cells(keys, n) for keys in KEYS for n in GROUPS if options.wants(f"{keys}/{n}")]
    if not rows:
        raise SystemExit(f"No row matches {options.filter}")
    header = ["keys", "groups", "ClickHouse", *OURS.values(), "ClickHouse, MB", "ours, MB"]
    footer = "{cpu}; target {target}; {compiler}".format(**machine)
    return f"{table(header, rows)}\n\n{footer}; ClickHouse {clickhouse.ask('SELECT version()')}."
