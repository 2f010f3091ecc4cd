"""The parts of tabsketch.parquet."""
