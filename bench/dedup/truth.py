"""The exact similarities in a corpus, found without the library."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

Pair = tuple[int, int]

# The specification's word rule, near enough, and written apart from the
# library so that the truth does not rest on the code under test.
UNSPACED = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff"
MARKS = "\u0300-\u036f\u3099\u309a"
WORD = re.compile(f"[{UNSPACED}][{MARKS}]*|(?:[^\\W_{UNSPACED}][{MARKS}]*)+")


def shingles(text: str) -> frozenset[int]:
    words = WORD.findall(unicodedata.normalize("NFD", text.casefold()))
    starts = range(max(len(words) - 4, 1) if words else 0)
    return frozenset(hash(tuple(words[i : i + 5])) for i in starts)


def exact_pairs(texts: Sequence[str]) -> dict[Pair, float]:
    """Every pair of similarity 0.5 or more. Nothing is sampled: two such sets
    must share a shingle among the rarer half of each."""
    copies: dict[frozenset[int], list[int]] = defaultdict(list)
    for i, text in enumerate(texts):
        copies[shingles(text)].append(i)
    sets = [keys for keys in copies if keys]
    frequency = Counter(key for keys in sets for key in keys)
    holders: dict[int, list[int]] = defaultdict(list)
    pairs: dict[Pair, float] = {}
    for i, keys in enumerate(sets):
        pairs.update(dict.fromkeys(combinations(copies[keys], 2), 1.0))
        candidates: set[int] = set()
        for key in sorted(keys, key=lambda k: (frequency[k], k))[: len(keys) // 2 + 1]:
            if frequency[key] > 1:
                candidates.update(holders[key])
                holders[key].append(i)
        for other in (sets[j] for j in candidates):
            both = len(keys & other)
            similarity = both / (len(keys) + len(other) - both)
            if similarity >= 0.5:
                for a in copies[keys]:
                    for b in copies[other]:
                        pairs[min(a, b), max(a, b)] = similarity
    return pairs
