"""bliss, through igraph. It cannot be interrupted, so a large graph goes to this file as a process of its own.

It then reads one JSON question a line, and prints one answer a line.
"""

import json
import signal
import sys
from functools import cache
from pathlib import Path
from typing import Any

if __name__ == "__main__":
    sys.modules["matplotlib"] = None  # type: ignore[assignment]  # igraph would spend most of its start on loading that

import igraph

_HEURISTIC = "fl"  # bliss splits the first largest cell


@cache
def _gives_labels() -> bool:
    """Some versions of igraph give each vertex's canonical label, and others the vertex that has each label."""
    return igraph.GraphBase(3).canonical_permutation(_HEURISTIC, [1, 2, 0]) == [1, 2, 0]


class Coloured:
    def __init__(self, colours: list[int], edges: memoryview) -> None:
        """`edges` has two columns of 64-bit integers."""
        self._graph = igraph.GraphBase(len(colours), edges)  # `Graph` would take longer to make than most searches do
        self._colours = colours

    def order(self) -> int:
        return self._graph.count_automorphisms(_HEURISTIC, self._colours)

    def generators(self) -> list[list[int]]:
        return self._graph.automorphism_group(_HEURISTIC, self._colours)

    def canonical_order(self) -> list[int]:
        """The vertices by their canonical labels."""
        permutation = self._graph.canonical_permutation(_HEURISTIC, self._colours)
        return sorted(range(len(permutation)), key=permutation.__getitem__) if _gives_labels() else permutation


def _loaded(file: str) -> Coloured:
    """The file holds 64-bit integers: the number of vertices, their colours, and then the two ends of each edge."""
    numbers = memoryview(Path(file).read_bytes()).cast("q")
    vertices = numbers[0]
    ends = numbers[1 + vertices :]
    return Coloured(numbers[1 : 1 + vertices].tolist(), ends.cast("B").cast("q", [len(ends) // 2, 2]))


def _answer(question: dict[str, Any]) -> Any:
    if hasattr(signal, "alarm"):
        signal.alarm(int(question["seconds"]) + 5)  # so that it ends even if its parent is killed
    answer = getattr(_loaded(question["file"]), question["wanted"])()
    if hasattr(signal, "alarm"):
        signal.alarm(0)
    return answer


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(_answer(json.loads(line))), flush=True)
