"""Long calls let other threads run, and stop on a signal."""

import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import tabsketch as ts

# Untouched zero pages take no memory. Left alone, each call below runs for minutes.
KEYS = np.zeros(1 << 28, np.uint32)
SLOW = ts.MinHasher(size=4096)


def all_pairs():
    """Every document is a candidate of every other, and few are similar enough."""
    sketcher = ts.FastSketcher()
    index = ts.LshIndex(ts.LshPlan(sketcher, threshold=1, bands=8, rows=1))
    index.insert(range(50_000), sketcher.sketch_batch([0, n] for n in range(50_000)))
    return index.pairs


@pytest.mark.parametrize(
    "prepare",
    [
        lambda: lambda: SLOW.sketch(KEYS),
        lambda: lambda: SLOW.stream().add(KEYS),
        lambda: lambda: SLOW.sketch_batch(KEYS, range(0, len(KEYS), 1 << 13)),
        lambda: lambda: SLOW.sketch_batch(KEYS.reshape(-1, 1 << 13)),
        lambda: lambda: ts.Polynomial32(1, independence=4096)(KEYS),
        all_pairs,
    ],
    ids=["sketch", "stream", "flat batch", "batch of sets", "hash", "pairs"],
)
def test_another_thread_can_interrupt(prepare):
    call = prepare()
    # The timer's thread runs only if the call has released the GIL.
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGUSR1])
    previous = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    start = time.process_time()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.join()
        signal.signal(signal.SIGUSR1, previous)
    # A call that ran to its end would raise the same error, minutes later.
    assert time.process_time() - start < 20


def test_threads_can_share_a_stream_and_an_index():
    sketcher = ts.FastSketcher()
    stream, index = sketcher.stream(), ts.LshIndex(sketcher)
    parts = np.arange(3_200_000).reshape(32, -1)

    def work(number):
        stream.add(parts[number])
        batch = sketcher.sketch_batch(parts[number].reshape(100, -1))
        index.insert(range(100 * number, 100 * number + 100), batch)
        return index.query(batch[0])

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(32))) == [[(100 * number, 1)] for number in range(32)]
    assert stream.sketch() == sketcher.sketch(parts.ravel())
    assert len(index) == 3200
