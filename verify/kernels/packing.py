"""Choosing disjoint sets. Row i of `sets` lists the cells of set i, filled up with -1."""

from typing import Any

import numpy as np

from verify.kernels.jit import Array, helper, kernel

_FEW = 200  # free sets, among which the choice is made with care


@helper
def _random(state: Array, below: int) -> Any:
    """xorshift, with its state in state[0]."""
    x = np.uint64(state[0])
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    state[0] = x
    return np.int64(x >> np.uint64(11)) % below


@kernel
def orbit_lengths(spaces: Array, images: Array, seen: Array, moved: Array, lengths: Array) -> None:
    """For each space, given by its points: the length of its orbit if that is a partial spread, and else 0.

    The length is negated unless the space holds the least point of its orbit. `seen` starts below 0.
    """
    width = spaces.shape[1]
    for index in range(len(spaces)):
        own = least = len(images)
        for j in range(width):
            moved[j] = spaces[index, j]
            seen[moved[j]] = index
            own = least = min(own, moved[j])
        length, shared = 0, 0
        while shared == 0:
            length += 1
            for j in range(width):
                moved[j] = images[moved[j]]
                shared += seen[moved[j]] == index
                least = min(least, moved[j])
        lengths[index] = 0 if shared < width else length if own == least else -length


@helper
def _toggle(item: int, sign: int, problem: Any, state: Any) -> None:
    """Choose a set or give it up. `blocked` has, for each set, the weight of the chosen ones that meet it."""
    sets, weights, starts, holders = problem
    owners, blocked, stamps, counters = state
    counters[0] += 1
    counters[1] += sign * weights[item]
    stamp, change = counters[0], sign * weights[item]
    for cell in sets[item]:
        if cell >= 0:
            owners[cell] = item if sign > 0 else -1
            for place in range(starts[cell], starts[cell + 1]):
                other = holders[place]
                blocked[other] += change * (stamps[other] != stamp)
                stamps[other] = stamp


@kernel
def tabu(problem: Any, state: Any, until: Array, random: Array, steps: int, goal: int, best: Array) -> int:
    """Each step takes the set that gains most weight, and drops those in its way, which stay out for a while.

    Returns the greatest weight met; `best` gets the owner of each cell at that moment.
    """
    sets, weights, _, _ = problem
    owners, blocked, _, counters = state
    record = 0
    for step in range(1, steps + 1):
        chosen, gain, ties = -1, -(1 << 30), 0
        for item in range(len(weights)):
            if weights[item] - blocked[item] >= gain and until[item] < step:
                ties = 1 if weights[item] - blocked[item] > gain else ties + 1
                gain = weights[item] - blocked[item]
                if ties == 1 or _random(random, ties) == 0:
                    chosen = item
        if chosen < 0 or _random(random, 50) == 0:
            chosen = _random(random, len(weights))
        for cell in sets[chosen]:
            if cell >= 0 and owners[cell] >= 0:
                until[owners[cell]] = step + 3 + _random(random, 10)
                _toggle(owners[cell], -1, problem, state)
        _toggle(chosen, 1, problem, state)
        until[chosen] = steps + 1
        if counters[1] > record:
            record = counters[1]
            for cell in range(len(owners)):
                best[cell] = owners[cell]
            if record >= goal:
                break
    return record


@helper
def _most_in_the_way(sets: Array, free: Array, first: int, loads: Array) -> int:
    """The place in `free` of the set that meets most of the others. Of equals it is the next from `first` on."""
    for item in free:
        for cell in sets[item]:
            loads[cell] = 0
    for item in free:
        for cell in sets[item]:
            loads[cell] += 1
    chosen, most = first, 0
    for turn in range(len(free)):
        place, met = (first + turn) % len(free), 0
        for cell in sets[free[place]]:
            met += loads[cell]
        if met > most:
            chosen, most = place, met
    return chosen


@kernel
def refill(problem: Any, state: Any, random: Array, steps: int, goal: int, free: Array, best: Array) -> int:
    """For sets of weight 1: drop a few, and fill up again. A step away from the goal is mostly undone.

    Returns the size nearest to the goal that was met; `best` gets the owner of each cell at that moment.
    """
    sets, owners, blocked, counters = problem[0], state[0], state[1], state[3]
    nearest, loads, log = -(1 << 30), free[len(sets) :], free[len(sets) + len(owners) :]
    for _ in range(steps):
        before, dropped = counters[1], 0
        for _ in range(3 + _random(random, 6)):
            item = owners[_random(random, len(owners))]
            if item >= 0:
                _toggle(item, -1, problem, state)
                log[dropped] = item
                dropped += 1
        count, changes = 0, dropped
        for item in range(len(sets)):
            free[count] = item
            count += blocked[item] == 0
        while count:
            place = _random(random, count)
            if before > goal and count < _FEW:
                place = _most_in_the_way(sets, free[:count], place, loads)
            log[changes] = free[place]
            _toggle(free[place], 1, problem, state)
            changes, left = changes + 1, 0
            for item in free[:count]:
                free[left] = item
                left += blocked[item] == 0
            count = left
        if abs(counters[1] - goal) < abs(nearest - goal):
            nearest = counters[1]
            for cell in range(len(owners)):
                best[cell] = owners[cell]
            if nearest == goal:
                break
        if before and abs(counters[1] - goal) > abs(before - goal) and _random(random, 200):
            for place in range(changes - 1, -1, -1):
                _toggle(log[place], -1 if place >= dropped else 1, problem, state)
    return nearest
