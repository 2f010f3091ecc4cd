"""What the measurements of the peers share."""

import json
from typing import Any, TypeAlias

from ..harness.options import ROOT

Row: TypeAlias = dict[str, Any]

LIBRARIES = ("tabsketch", "rensa", "fastsketchlsh", "datasketch", "datasketches")
SIZE = 128
SEED = 42


SAVED = ROOT / "docs" / "peers.json"


def saved_source() -> str:
    """For a report that measures nothing itself."""
    (setup,) = json.loads(SAVED.read_text())["setup"]
    return f"Saved figures, from {setup['cpu']}; target {setup['target']}."
