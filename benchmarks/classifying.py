"""`classify` beside GAP's GRAPE, as the processor time of whole processes."""

import json
import resource
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from benchmarks.timing import against_target, row, same, table

# The graph of disjoint lines, with PGammaL as its group. `orders` gets that of the stabiliser of each clique.
_GRAPE = """
if LoadPackage("grape") = fail then QUIT_GAP(0); fi;
F := GF({q});;
points := NormedRowVectors(F^{n});;
permutations := List(GeneratorsOfGroup(GL({n}, {q})), g -> Permutation(g, points, OnLines));;
Add(permutations, Permutation((), points, function(v, g) return List(v, x -> x^Characteristic(F)); end));;
line := Set(NormedRowVectors(VectorSpace(F, points{{[1, 2]}})), v -> Position(points, v));;
G := Group(permutations);;
gamma := Graph(G, [line], OnSets, function(a, b) return Intersection(a, b) = []; end);;
cliques := {call};;
orders := List(cliques, clique -> Size(Stabilizer(gamma.group, clique, OnSets)));;
for order in orders do Print(order, "\\n"); od;
QUIT;
"""
_WORK = [
    ("maximal partial spreads of PG(3,4)", 4, 4, ["--maximal"], "CompleteSubgraphs(gamma, -1, 2)", 2),
    (
        "up to 6 lines of PG(5,2)",
        2,
        6,
        ["--up-to=6"],
        "Concatenation(List([1..6], size -> CompleteSubgraphsOfGivenSize(gamma, size, 2)))",
        15,
    ),
]


def _timed(command: Sequence[str], script: str = "") -> tuple[float, list[str]]:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    return used() - before, done.stdout.splitlines()


def run() -> None:
    table("Classifying, in seconds of processor time", "work", "ours", "GRAPE", "ratio", "target")
    spreadcheck = str(Path(sys.executable).with_name("spreadcheck"))
    for work, q, n, options, call, target in _WORK:
        command = [spreadcheck, "classify", f"-q{q}", "-k2", f"-n{n}", "-j1", "--json", *options]
        ours, lines = min(_timed(command) for _ in range(3))
        script = _GRAPE.format(q=q, n=n, call=call)
        theirs, orders = _timed(["gap", "-q", "-b", "-A"], script) if shutil.which("gap") else (0, [])
        if not orders:
            row(work, f"{ours:.1f}", "skipped: gap-grape is not installed", "", target)
            continue
        same(sorted(json.loads(line)["automorphisms"] for line in lines), sorted(map(int, orders)), "GRAPE")
        row(work, f"{ours:.1f}", f"{theirs:.1f}", against_target(theirs / ours, target, digits=1), target)
