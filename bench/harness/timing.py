"""Interleaved timing of Python calls."""

import gc
import time
from collections.abc import Callable, Mapping
from typing import TypeVar

Name = TypeVar("Name")

# A slow call sits out once it has had this many rounds, and this many seconds in all.
LEAST_ROUNDS = 3
SECONDS_PER_CALL = 0.5


def best_seconds(calls: Mapping[Name, Callable[[], object]], rounds: int) -> dict[Name, float]:
    """Each call's shortest time. All take turns, so that a slow spell of the machine hits all."""
    times: dict[Name, list[float]] = {name: [] for name in calls}
    gc.disable()
    try:
        for done in range(rounds):
            for name, call in calls.items():
                if done >= LEAST_ROUNDS and sum(times[name]) > SECONDS_PER_CALL:
                    continue
                start = time.perf_counter()
                result = call()
                times[name].append(time.perf_counter() - start)
                del result
    finally:
        gc.enable()
    return {name: min(seconds) for name, seconds in times.items()}
