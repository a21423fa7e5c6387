"""The process in which bliss runs, since it cannot be interrupted. It is a script: graphs in, a JSON line an answer."""

import array
import json
import signal
import sys
from pathlib import Path
from typing import NamedTuple

import igraph

_HEURISTIC = "fl"  # bliss splits the first largest cell


class Coloured(NamedTuple):
    graph: igraph.GraphBase  # `Graph` would load numpy, which takes longer than most searches
    colours: list[int]


def _loaded(file: str) -> Coloured:
    """The file holds C integers: the number of vertices, their colours, and then the two ends of each edge."""
    numbers = array.array("i", Path(file).read_bytes())
    vertices = numbers[0]
    colours = numbers[1 : 1 + vertices].tolist()
    ends = numbers[1 + vertices :]
    return Coloured(igraph.GraphBase(vertices, list(zip(ends[::2], ends[1::2], strict=True))), colours)


def _answer(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def _order(each: Coloured) -> int:
    return each.graph.count_automorphisms(_HEURISTIC, each.colours)


def _compare(first: Coloured, second: Coloured) -> None:
    same, images, _ = first.graph.isomorphic_bliss(
        second.graph, return_mapping_12=True, sh1=_HEURISTIC, color1=first.colours, color2=second.colours
    )
    _answer(images=images if same else None)
    order = _order(first)
    _answer(order=order)
    _answer(order=order if same else _order(second))


def main(seconds: str, *files: str) -> None:
    if hasattr(signal, "alarm"):
        signal.alarm(int(float(seconds)) + 5)  # so that it ends even if its parent is killed
    first, *others = map(_loaded, files)
    if others:
        _compare(first, *others)
    else:
        _answer(order=_order(first))


if __name__ == "__main__":
    _, *arguments = sys.argv
    main(*arguments)
