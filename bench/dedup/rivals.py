"""usage: rivals.py gaoya|datatrove INPUT.jsonl OUTPUT.jsonl

Writes the records that another library keeps, on one thread, for 5-word
shingles and a threshold near 0.8. The words must be separated by spaces.
"""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any


def with_gaoya(source: Path, target: Path) -> None:
    os.environ["RAYON_NUM_THREADS"] = "1"
    from gaoya.minhash import MinHashStringIndex

    # Bands as long as those of tabsketch, and as many as fit in 128 slots.
    index = MinHashStringIndex(32, 0.8, 18, 7, ngram_range=(5, 5), id_container="smallvec")
    with source.open("rb") as lines, target.open("wb") as out:
        for number, line in enumerate(lines):
            text = json.loads(line)["text"]
            if not index.query(text):
                index.insert_document(number, text)
                out.write(line)


def with_datatrove(source: Path, target: Path) -> None:
    from datatrove.executor import LocalPipelineExecutor
    from datatrove.pipeline import dedup, readers, writers
    from datatrove.utils.word_tokenizers import WordTokenizer

    # Much faster than the default, which is spaCy.
    methods = dict.fromkeys(WordTokenizer.__abstractmethods__, staticmethod(str.split))
    tokenizer = type("Spaces", (WordTokenizer,), methods)()

    def reader() -> Any:
        return readers.JsonlReader(str(source.parent), glob_pattern=source.name, recursive=False)

    with tempfile.TemporaryDirectory() as work:
        signatures, pairs, doomed = (f"{work}/{name}" for name in ("signatures", "pairs", "doomed"))
        writer = writers.JsonlWriter(str(target.parent), target.name, compression=None)
        stages = [
            ([reader(), dedup.MinhashDedupSignature(signatures, language=tokenizer)], 1),
            ([dedup.MinhashDedupBuckets(signatures, pairs)], dedup.MinhashConfig().num_buckets),
            ([dedup.MinhashDedupCluster(pairs, doomed)], 1),
            ([reader(), dedup.MinhashDedupFilter(doomed), writer], 1),
        ]
        for number, (steps, tasks) in enumerate(stages):
            logs = f"{work}/logs{number}"
            LocalPipelineExecutor(steps, tasks=tasks, workers=1, logging_dir=logs).run()


if __name__ == "__main__":
    run = {"gaoya": with_gaoya, "datatrove": with_datatrove}[sys.argv[1]]
    run(Path(sys.argv[2]), Path(sys.argv[3]))
