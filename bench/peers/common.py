"""What the measurements of the peers share."""

from typing import Any, TypeAlias

Row: TypeAlias = dict[str, Any]

LIBRARIES = ("tabsketch", "rensa", "fastsketchlsh", "datasketch", "datasketches")
SIZE = 128
SEED = 42
