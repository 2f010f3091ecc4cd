"""Two builds of the C++ harness, case by case."""

import sys
from pathlib import Path

from .native import Harness
from .options import Options
from .table import number, ratio, table

# A process keeps its luck with addresses and its choice of strategies, so each build gets several.
TURNS = 5
# A busy neighbour can slow one build for many turns. So a case on which the builds differ by more
# than CLOSE, in either's favour, gets up to MOST_TURNS.
MOST_TURNS = 30
CLOSE = 1.03
REPETITIONS = 5
CASES_PER_TURN = 6


def compare(options: Options, other_program: Path) -> str:
    """The builds take turns on a few cases at a time, so that both meet the same machine."""
    builds = [Harness.of(options), Harness(other_program, REPETITIONS)]
    builds[0].repetitions = REPETITIONS
    ours, theirs = ([c for c in build.timed_cases() if options.wants(c)] for build in builds)
    shared = [case for case in theirs if case in ours]
    best = {case: [float("inf")] * 2 for case in shared}
    for turn in range(2 if options.quick else MOST_TURNS):
        due = [c for c in shared if turn < TURNS or max(best[c]) > CLOSE * min(best[c])]
        print(f"Turn {turn + 1}, {len(due)} cases", file=sys.stderr)
        for start in range(0, len(due), CASES_PER_TURN):
            cases = due[start : start + CASES_PER_TURN]
            for side in (turn % 2, 1 - turn % 2):
                results = builds[side].run(cases)
                for case in cases:
                    best[case][side] = min(best[case][side], results.time(case).best)

    rows = sorted((other / this, case, this, other) for case, (this, other) in best.items())
    text = table(
        ["case", "this build, ns", "the other, ns", "ratio"],
        ([case, number(this), number(other), ratio(gain)] for gain, case, this, other in rows),
    )
    if gone := [case for case in theirs if case not in ours]:
        text += f"\n\nOnly the other build has {', '.join(gone)}."
    return text
