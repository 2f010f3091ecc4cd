"""Seeded corpora that are hard to deduplicate, and their true similarities."""

import random

import tabsketch as ts


def words(rng, count):
    return [f"w{rng.randrange(10**6)}" for _ in range(count)]


def templated(count):
    """Every two have 94 of their 110 shingles in common, for a similarity of 0.746."""
    rng = random.Random(2)
    template = words(rng, 98)
    return [" ".join(template + words(rng, 16)) for _ in range(count)]


def chain(count):
    """Each resembles its neighbours alone, so the fate of the last depends on all before it."""
    text = words(random.Random(3), 8 * count + 100)
    return [" ".join(text[8 * step : 8 * step + 100]) for step in range(count)]


def mixture(texts):
    """The texts, and among them copies, a chain, and a crowd that has near-copies of its own."""
    crowd = templated(300)
    corpus = [*texts, *crowd, *(f"{text} too" for text in crowd[::5]), *[texts[5]] * 200, None]
    random.Random(4).shuffle(corpus)
    for step, text in enumerate(chain(200)):
        corpus.insert(6 * step, text)
    return corpus


def similarity(a, b):
    a, b = (set(ts.Shingler().keys(text).tolist()) for text in (a, b))
    return len(a & b) / len(a | b)
