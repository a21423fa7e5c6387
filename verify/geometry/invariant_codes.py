"""The largest code that a group leaves invariant, and that has some given codewords.

It is a union of orbits of k-spaces. Two k-spaces are far enough apart exactly if they share no t-space, so two good
orbits fit together exactly if they meet no common orbit of t-spaces. A heaviest clique of orbits is sought by local
search and by a complete search in turn, with the same work each time, so that a seed gives one code.
"""

import random
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from verify.algebra import Grassmannian, gaussian_binomial
from verify.errors import InputError
from verify.groups import Group, orbits_of_all
from verify.kernels import complete_searches, disjoint_sets, subspaces
from verify.kernels.complete_searches import Cliques
from verify.kernels.jit import Array
from verify.kernels.stack import Stack

MAX_INCIDENCES = 60_000_000  # of orbits of k-spaces with t-spaces
MAX_FOR_A_COMPLETE_SEARCH = 20_000  # orbits

_LOCAL_WORK = 40_000_000  # of one attempt, in orbits looked at
_COMPLETE_STEPS = 30_000_000  # of one turn
_MOST_LIST_ENTRIES = 50_000_000


class Orbits:
    """The good orbits that fit the fixed codewords. Each is a set of cells, which are the orbits of t-spaces."""

    def __init__(self, group: Group, k: int, t: int, fixed: Array) -> None:
        self.spaces, self._names = orbits_of_all(group, Grassmannian(group.field, k, group.n))
        lengths = np.bincount(self._names)
        (firsts,) = lengths.nonzero()
        in_a_codeword = gaussian_binomial(k, t, group.q)
        if len(firsts) * in_a_codeword > MAX_INCIDENCES:
            raise InputError(
                f"this search is above the limit of {MAX_INCIDENCES:,} incidences of orbits with {t}-spaces"
            )
        _, cell_names = orbits_of_all(group, Grassmannian(group.field, t, group.n))
        _, cell_of, cell_lengths = np.unique(cell_names, return_inverse=True, return_counts=True)
        sets = np.sort(cell_of[subspaces.numbers(self.spaces[firsts], t)], axis=1)
        is_repeat = np.pad(sets[:, 1:] == sets[:, :-1], ((0, 0), (1, 0)))

        # An orbit is good if its codewords together have as many t-spaces as its cells do.
        is_good = (cell_lengths[sets] * ~is_repeat).sum(axis=1) == lengths[firsts] * in_a_codeword
        is_taken = np.zeros(len(cell_lengths), bool)
        if len(fixed):
            is_taken[cell_of[subspaces.numbers(Stack.of(group.field, fixed), t)]] = True
        usable = is_good & ~is_taken[sets].any(axis=1)
        self._firsts = firsts[usable]
        self.weights = lengths[self._firsts]
        self.sets = np.where(is_repeat, -1, sets)[usable]
        self.cells = len(cell_lengths)
        self.bound = int(cell_lengths[np.unique(sets[usable])].sum()) // in_a_codeword

    def codewords(self, chosen: Array) -> Array:
        return self.spaces[np.flatnonzero(np.isin(self._names, self._firsts[chosen]))].matrices()

    def cliques(self) -> Cliques | None:
        """None if they are too many."""
        count = len(self.sets)
        depth = min(count, self.cells, self.bound)
        if count > MAX_FOR_A_COMPLETE_SEARCH or max(depth, self.cells // 8) * count > _MOST_LIST_ENTRIES:
            return None
        holds = np.zeros((self.cells + 1, count), bool)
        holds[self.sets, np.arange(count)[:, None]] = True
        holds[-1] = False  # the filling of the sets
        holders = complete_searches.bit_rows(holds)
        meeting = np.array([np.bitwise_or.reduce(holders[cells], axis=0) for cells in self.sets])
        return complete_searches.cliques_of(~meeting, self.weights, depth)

    def filled(self, chosen: Array) -> Array:
        """With more orbits, until none fits."""
        while True:
            taken = self.sets[chosen]
            free = np.flatnonzero(~np.isin(self.sets, taken[taken >= 0]).any(axis=1))
            if not len(free):
                return chosen
            chosen = np.append(chosen, free[self.weights[free].argmax()])

    def trimmed(self, chosen: Array, wanted: int) -> Array:
        """Without the orbits that are not needed for so many codewords."""
        surplus = self.weights[chosen].sum() - wanted
        kept = []
        for orbit in sorted(chosen.tolist(), key=lambda orbit: -self.weights[orbit]):
            if self.weights[orbit] <= surplus:
                surplus -= self.weights[orbit]
            else:
                kept.append(orbit)
        return np.array(kept, np.int64)


class Heaviest(NamedTuple):
    """No choice of orbits weighs more than `bound`, which is the weight of `chosen` if that is shown to be the best."""

    chosen: Array
    bound: int
    was_interrupted: bool


def heaviest(
    orbits: Orbits, bound: int, goal: int | None, seed: int, deadline: float, progress: Callable[[int], None]
) -> Heaviest:
    """It stops at the `goal`, at the `bound`, or when it has shown that the goal is out of reach."""
    best = np.empty(0, np.int64)
    bound = min(bound, orbits.bound)
    if not len(orbits.sets):
        return Heaviest(best, 0, was_interrupted=False)
    source = random.Random(seed)
    problem = disjoint_sets.problem_of(orbits.sets, orbits.weights, orbits.cells)
    cliques = orbits.cliques()
    steps = 2 * bound + min(100_000, _LOCAL_WORK // (len(orbits.sets) + 500))

    def weight(chosen: Array) -> int:
        return int(orbits.weights[chosen].sum())

    try:
        while True:
            owners = np.full(orbits.cells, -1)
            choice = disjoint_sets.empty_choice(len(orbits.sets), orbits.cells)
            state = np.array([source.getrandbits(64) | 1], np.uint64)
            disjoint_sets.tabu(problem, choice, np.zeros(len(orbits.sets), np.int64), state, steps, bound, owners)
            best = max(best, np.unique(owners[owners >= 0]), key=weight)
            if cliques and weight(best) < bound:
                cliques.to_beat[0] = weight(best)
                complete_searches.search_cliques(cliques, _COMPLETE_STEPS)
                best = max(best, cliques.best[cliques.best >= 0], key=weight)
                bound = weight(best) if cliques.depth[0] < 0 else bound
            progress(weight(best))
            is_settled = goal is not None and (weight(best) >= goal or goal > bound)
            if weight(best) == bound or is_settled or time.monotonic() > deadline:
                return Heaviest(best, bound, was_interrupted=False)
    except KeyboardInterrupt:
        if not len(best):
            raise
        return Heaviest(best, bound, was_interrupted=True)
