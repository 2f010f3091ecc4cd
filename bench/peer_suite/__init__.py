"""The measurements behind bench/peers.py. Each returns the rows of a table."""
