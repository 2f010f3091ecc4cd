"""Deduplicates a folder of Parquet files on Dask.

    python dedup_parquet_dask.py corpus/ out/ --scheduler tcp://127.0.0.1:8786

out/kept holds the rows that are no duplicates, with all their columns. out/duplicates says for each
other row which kept one it resembles. Without --scheduler, this machine's threads do the work.
"""

import argparse
from contextlib import nullcontext
from pathlib import Path

import dask.dataframe as dd
from dask.base import compute
from distributed import Client

import tabsketch.dask


def main() -> None:
    parser = argparse.ArgumentParser(description="Deduplicates a folder of Parquet files.")
    parser.add_argument("source", type=Path)
    parser.add_argument("destination", type=Path, help="a new folder")
    parser.add_argument("--column", default="text")
    parser.add_argument("--threshold", type=float, default=0.8)
    parser.add_argument("--scheduler", metavar="ADDRESS")
    arguments = parser.parse_args()
    if arguments.destination.exists():
        parser.error(f"{arguments.destination} exists")

    with Client(arguments.scheduler) if arguments.scheduler else nullcontext():
        corpus = dd.read_parquet(arguments.source.resolve())
        result = tabsketch.dask.dedup(corpus, arguments.threshold, column=arguments.column)
        writes = [
            frame.to_parquet(
                arguments.destination.resolve() / name,
                write_index=False,
                name_function="part-{:06}.parquet".format,  # So that the names sort in order.
                compute=False,
            )
            for name, frame in [("kept", result.kept), ("duplicates", result.duplicates)]
        ]
        # In one call, the two share the search.
        compute(*writes)


if __name__ == "__main__":
    main()
