"""The process in which bliss runs, since it cannot be interrupted. It is a script: graphs in, a JSON line an answer."""

import json
import signal
import sys

import igraph
import numpy as np


def main(seconds: float, files: list[str]) -> None:
    if hasattr(signal, "alarm"):
        signal.alarm(int(seconds) + 5)  # so that it ends even if its parent is killed
    stored = [np.load(file) for file in files]
    colours = [each["colours"].tolist() for each in stored]
    graphs = [igraph.Graph(len(c), each["edges"].tolist()) for c, each in zip(colours, stored, strict=True)]
    same = False
    if len(graphs) == 2:
        same, images, _ = graphs[0].isomorphic_bliss(graphs[1], True, False, "fl", None, *colours)
        print(json.dumps({"images": images if same else None}), flush=True)
    for number, graph in enumerate(graphs):
        if number == 0 or not same:
            order = graph.count_automorphisms("fl", colours[number])
        print(json.dumps({"order": order}), flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2:])
