"""SIMD tabulation hashing, and the sketches built on it.

>>> sketcher = FastSketcher(size=128, seed=42)
>>> jaccard(sketcher.sketch(range(100)), sketcher.sketch(range(100))).value
1.0

Names are those of the C++ library. tabsketch.dask scales the same calls out to a cluster.
"""

from ._core import *
from ._core import _VERSION
from ._dedup import dedup as dedup
from ._dedup import dedup_files as dedup_files
from ._types import BloomListing as BloomListing
from ._types import DedupSummary as DedupSummary
from ._types import Duplicate as Duplicate
from ._types import Estimate as Estimate
from ._types import Integers as Integers
from ._types import Keys as Keys
from ._types import Match as Match
from ._types import Numbers as Numbers
from ._types import Reference as Reference
from ._types import SimilarPair as SimilarPair
from ._types import Strings as Strings
from ._types import Texts as Texts

__version__ = _VERSION
