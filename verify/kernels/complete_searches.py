"""Complete searches: all exact covers, and a heaviest clique.

Each keeps its whole state in arrays. It stops when its steps are spent, and goes on from there when it is called again.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from verify.kernels.jit import Array, helper, kernel, subroutine

_STEPS_AT_ONCE = 20_000_000
_SOLUTIONS_AT_ONCE = 10_000


def bit_rows(is_set: Array) -> Array:
    """Rows of truth values as rows of machine words."""
    padded = np.pad(is_set, ((0, 0), (0, -is_set.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view(np.uint64)


class _Covering(NamedTuple):
    """The arrays from `free` on have a row or an entry for each depth."""

    cells: Array  # of each set
    masks: Array  # the same as bits
    loads: Array  # room for a count for each cell
    depth: Array  # one entry
    free: Array  # the sets that meet no chosen one. Those that hold the cell to be covered next come first
    lengths: Array  # how many they are
    options: Array  # how many of them hold that cell
    tried: Array  # and how many of those have been tried
    uncovered: Array  # a mask


@subroutine
def _choose_a_cell(state: _Covering, depth: int) -> None:
    """The one that fewest free sets hold."""
    free = state.free[depth]
    for cell in range(len(state.loads)):
        state.loads[cell] = 0
    for place in range(state.lengths[depth]):
        for cell in state.cells[free[place]]:
            state.loads[cell] += 1
    chosen = 0
    fewest = len(free) + 1
    for cell in range(len(state.loads)):
        if 0 < state.loads[cell] < fewest:
            fewest = state.loads[cell]
            chosen = cell
    front = 0
    for place in range(state.lengths[depth]):
        if state.masks[free[place], chosen >> 6] >> np.uint64(chosen & 63) & np.uint64(1):
            free[front], free[place] = free[place], free[front]
            front += 1
    state.options[depth] = front
    state.tried[depth] = 0


@helper
def _descend(state: _Covering, depth: int, chosen: int) -> bool:
    """Fill the next depth. Says whether each uncovered cell is still in a free set."""
    masks = state.masks
    words = masks.shape[1]
    count = 0
    for place in range(state.options[depth], state.lengths[depth]):
        other = state.free[depth, place]
        shared = np.uint64(0)
        for word in range(words):
            shared |= masks[other, word] & masks[chosen, word]
        state.free[depth + 1, count] = other
        count += shared == 0
    state.lengths[depth + 1] = count
    if count < len(state.free) - 2 - depth:
        return False
    for word in range(words):
        reached = np.uint64(0)
        for place in range(count):
            reached |= masks[state.free[depth + 1, place], word]
        state.uncovered[depth + 1, word] = state.uncovered[depth, word] & ~masks[chosen, word]
        if reached != state.uncovered[depth + 1, word]:
            return False
    return True


@kernel
def _cover(state: _Covering, steps: int, solutions: Array) -> int:
    """Returns the number of rows of `solutions` that it has filled. The depth is -1 when it is finished."""
    depth = state.depth[0]
    found = 0
    if state.options[0] < 0:
        _choose_a_cell(state, depth)
    while depth >= 0 and steps > 0 and found < len(solutions):
        if state.tried[depth] == state.options[depth]:
            depth -= 1
            continue
        chosen = state.free[depth, state.tried[depth]]
        state.tried[depth] += 1
        steps -= 10 + state.lengths[depth]
        if depth + 1 == solutions.shape[1]:
            for level in range(depth + 1):
                solutions[found, level] = state.free[level, state.tried[level] - 1]
            found += 1
        elif _descend(state, depth, chosen):
            depth += 1
            _choose_a_cell(state, depth)
    state.depth[0] = depth
    return found


def exact_covers(sets: Array, needed: int) -> Iterator[Array]:
    """All choices of so many disjoint sets, if that is what it takes to cover their cells. Each is a row of places.

    They come in batches, which may be empty, so that the caller can stop.
    """
    names, cells = np.unique(sets, return_inverse=True)
    if len(names) != needed * sets.shape[1]:
        assert len(names) < needed * sets.shape[1], "so many sets would leave a cell uncovered"
        return
    cells = cells.reshape(sets.shape).astype(np.uint16 if len(names) < 1 << 16 else np.int64)
    holds = np.zeros((len(sets), len(names)), bool)
    np.put_along_axis(holds, cells, True, axis=1)
    masks = bit_rows(holds)
    state = _Covering(
        cells=cells,
        masks=masks,
        loads=np.zeros(len(names), np.int32),
        depth=np.zeros(1, np.int64),
        free=np.tile(np.arange(len(sets), dtype=np.uint32), (needed + 1, 1)),
        lengths=np.full(needed + 1, len(sets)),
        options=np.full(needed + 1, -1),
        tried=np.zeros(needed + 1, np.int64),
        uncovered=np.tile(np.bitwise_or.reduce(masks, axis=0), (needed + 1, 1)),
    )
    while state.depth[0] >= 0:
        solutions = np.empty((_SOLUTIONS_AT_ONCE, needed), np.int32)
        yield solutions[: _cover(state, _STEPS_AT_ONCE, solutions)].copy()


class Cliques(NamedTuple):
    """The search for a heaviest clique. The arrays from `open` on have a row or an entry for each depth."""

    neighbours: Array  # of each vertex, as bits
    weights: Array
    room: Array  # two rows of bits
    rests: Array  # room for a weight for each vertex
    best: Array  # the heaviest clique that was met, filled up with -1
    to_beat: Array  # one entry: its weight, or any that is known to be reached
    depth: Array  # one entry, which is -1 when the search is finished
    open: Array  # the vertices that may still be added, as bits
    order: Array  # the same as a list
    bounds: Array  # for each place in that, a bound on the cliques among the vertices up to it
    left: Array  # how many of the list have not been tried, or -1 if it is yet to be made
    weight: Array  # of the vertices chosen before


def cliques_of(are_neighbours: Array, weights: Array, most_vertices: int) -> Cliques:
    """`are_neighbours` has rows of bits. No clique has more than `most_vertices`."""
    count = len(weights)
    depths = most_vertices + 2
    return Cliques(
        neighbours=are_neighbours,
        weights=weights.astype(np.int64),
        room=np.zeros((2, are_neighbours.shape[1]), np.uint64),
        rests=np.zeros(count, np.int64),
        best=np.full(depths, -1),
        to_beat=np.zeros(1, np.int64),
        depth=np.zeros(1, np.int64),
        open=np.tile(bit_rows(np.ones((1, count), bool)), (depths, 1)),
        order=np.zeros((depths, count), np.int32),
        bounds=np.zeros((depths, count), np.int32),
        left=np.full(depths, -1),
        weight=np.zeros(depths, np.int64),
    )


@helper
def _bit(vertex: Any) -> Any:
    return np.uint64(1) << np.uint64(vertex & 63)


@subroutine
def _colour(state: Cliques, depth: int) -> int:
    """A clique has at most one vertex of an independent set. So cover the weights by such sets, and add theirs up.

    Returns the work done.
    """
    uncovered = state.room[0]
    allowed = state.room[1]
    words = len(uncovered)
    order = state.order[depth]
    for word in range(words):
        uncovered[word] = state.open[depth, word]
        bits = uncovered[word]
        while bits:
            vertex = 64 * word + np.int64(trailing_zeros(bits))
            state.rests[vertex] = state.weights[vertex]
            bits &= bits - np.uint64(1)
    listed = 0
    total = 0
    work = words
    while True:
        # An independent set goes to the list, after the vertices that are wholly covered.
        end = listed
        lightest = 1 << 60
        for word in range(words):
            allowed[word] = uncovered[word]
        for word in range(words):
            while allowed[word]:
                vertex = 64 * word + np.int64(trailing_zeros(allowed[word]))
                allowed[word] &= ~_bit(vertex)
                for later in range(word, words):
                    allowed[later] &= ~state.neighbours[vertex, later]
                order[end] = vertex
                end += 1
                lightest = min(lightest, state.rests[vertex])
        if end == listed:
            state.left[depth] = listed
            return work
        work += words * (end - listed)
        total += lightest
        for place in range(listed, end):
            vertex = order[place]
            state.rests[vertex] -= lightest
            if state.rests[vertex] == 0:
                uncovered[vertex >> 6] &= ~_bit(vertex)
                order[listed] = vertex
                state.bounds[depth, listed] = total
                listed += 1


@kernel
def search_cliques(state: Cliques, steps: int) -> None:
    """Branch and bound."""
    depth = state.depth[0]
    while depth >= 0 and steps > 0:
        if state.left[depth] < 0:
            steps -= 10 + _colour(state, depth)
        place = state.left[depth] - 1
        if place < 0 or state.weight[depth] + state.bounds[depth, place] <= state.to_beat[0]:
            depth -= 1
            continue
        vertex = state.order[depth, place]
        state.left[depth] = place
        state.open[depth, vertex >> 6] &= ~_bit(vertex)
        for word in range(state.open.shape[1]):
            state.open[depth + 1, word] = state.open[depth, word] & state.neighbours[vertex, word]
        state.weight[depth + 1] = state.weight[depth] + state.weights[vertex]
        depth += 1
        state.left[depth] = -1
        if state.weight[depth] > state.to_beat[0]:
            state.to_beat[0] = state.weight[depth]
            for level in range(len(state.best)):
                state.best[level] = state.order[level, state.left[level]] if level < depth else -1
    state.depth[0] = depth
