"""A task graph that is built a stage at a time, in time linear in its tasks.

A dask.delayed value for each task would carry a graph of its own, and joining those is quadratic.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias
from uuid import uuid4

from dask.delayed import Delayed
from dask.highlevelgraph import HighLevelGraph
from dask.typing import Key

Stage: TypeAlias = list[Key]
"""The keys of tasks that do one step, each for a partition or a shard."""


class Graph(Mapping[Key, Any]):
    """Tasks by key. They are named for their functions, which is what the dashboard shows."""

    def __init__(self) -> None:
        self.tasks: dict[Key, Any] = {}
        self._token = uuid4().hex

    def __getitem__(self, key: Key) -> Any:
        return self.tasks[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self.tasks)

    def __len__(self) -> int:
        return len(self.tasks)

    def __dask_tokenize__(self) -> str:
        return self._token

    def include(self, collection: Any) -> Stage:
        """Adds the tasks of a bag or a frame, and returns its partitions."""
        if hasattr(collection, "expr"):
            # Optimising a frame may join its partitions, so the keys must be those of the result.
            collection = collection.optimize()
            tasks = collection.__dask_graph__()
        else:
            tasks = collection.__dask_optimize__(collection.dask, collection.__dask_keys__())
        self.tasks.update(tasks)
        return list(collection.__dask_keys__())

    def map(self, function: Callable[..., Any], *arguments: Sequence[Any]) -> Stage:
        """Adds function(*row) for each row of zip(*arguments): keys, lists of keys, or numbers."""
        name = self._name(function)
        rows = enumerate(zip(*arguments, strict=True))
        tasks: dict[Key, Any] = {(name, index): (function, *row) for index, row in rows}
        self.tasks.update(tasks)
        return list(tasks)

    def call(self, function: Callable[..., Any], *arguments: Any) -> Key:
        """Adds one task."""
        return self.map(function, *([argument] for argument in arguments))[0]

    def reduce(self, function: Callable[[list[Any]], Any], stage: Stage, width: int = 8) -> Key:
        """Combines a stage's results in a tree, `width` at a time."""
        while len(stage) > 1:
            stage = self.map(function, in_runs(stage, width))
        return stage[0]

    def scan(self, function: Callable[..., Any], *arguments: Sequence[Any]) -> Stage:
        """As map(), with the result of the task before, or None, as the first argument."""
        name = self._name(function)
        stage: Stage = []
        for index, row in enumerate(zip(*arguments, strict=True)):
            self.tasks[name, index] = (function, stage[-1] if stage else None, *row)
            stage.append((name, index))
        return stage

    def delayed(self, stage: Stage, dependencies: Sequence[Any]) -> list[Delayed]:
        """A stage's results, as values that share one graph. `dependencies` hold other tasks."""
        name = f"tabsketch-{self._token}"
        graph = HighLevelGraph.from_collections(name, self.tasks, dependencies)
        return [Delayed(key, graph, layer=name) for key in stage]

    def _name(self, function: Callable[..., Any]) -> str:
        named = function.func if isinstance(function, partial) else function
        return f"{named.__name__.lstrip('_')}-{uuid4().hex}"


def in_runs(stage: Stage, length: int) -> list[Stage]:
    """Cuts a stage into runs of this length, of which the last may be shorter."""
    return [stage[start : start + length] for start in range(0, len(stage), length)]


def name_of(stage: Stage) -> str:
    """What the keys of a stage that Graph made have in common, before their index."""
    key = stage[0]
    assert isinstance(key, tuple)
    return str(key[0])
