"""Colours of a code's points and codewords that every collineation keeps, and orbits of permutations.

A colour is a hash of 64 bits. Two that coincide by chance only make the colouring coarser, and never wrong.
"""

from typing import Any, NamedTuple

import numpy as np

from verify.kernels.jit import Array, helper, kernel, subroutine


@helper
def _mixed(value: Any) -> Any:
    """Sums of mixed values stand for multisets."""
    x = (np.uint64(value) + np.uint64(0x632BE59BD9B4E019)) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return x ^ (x >> np.uint64(29))


class Colours(NamedTuple):
    of_points: Array
    of_codewords: Array
    room: Array  # one more value for each point


def no_colours(points: int, codewords: int) -> Colours:
    return Colours(np.zeros(points, np.uint64), np.zeros(codewords, np.uint64), np.zeros(points, np.uint64))


@subroutine
def _refine(lines: Array, held: Array, colours: Colours) -> None:
    """Colours pass from the codewords to their points, along the lines, and back. `held` has the points of each."""
    of_points, of_codewords, before = colours
    for point in range(len(of_points)):
        before[point] = of_points[point]
    for index in range(len(held)):
        colour = _mixed(of_codewords[index])
        for point in held[index]:
            before[point] += colour
    for point in range(len(of_points)):
        before[point] = _mixed(before[point])
        of_points[point] = before[point]
    for line in range(len(lines)):
        total = np.uint64(0)
        for place in range(lines.shape[1]):
            total += before[lines[line, place]]
        colour = _mixed(total)
        for place in range(lines.shape[1]):
            of_points[lines[line, place]] += colour
    for index in range(len(held)):
        for point in held[index]:
            of_codewords[index] += _mixed(of_points[point])


@kernel
def refine(lines: Array, held: Array, colours: Colours, rounds: int) -> None:
    for _ in range(rounds):
        _refine(lines, held, colours)


@kernel
def leading_additions(lines: Array, held: Array, added: Array, colours: Colours, ties: Array) -> None:
    """Each space of `added` in turn becomes the last codeword of `held`.

    Its entry of `ties` is 0 if another codeword has a greater colour, and otherwise the number that have its own.
    """
    last = len(held) - 1
    for index in range(len(added)):
        for place in range(held.shape[1]):
            held[last, place] = added[index, place]
        for point in range(len(colours.of_points)):
            colours.of_points[point] = 0
        for codeword in range(len(held)):
            colours.of_codewords[codeword] = 0
        _refine(lines, held, colours)
        ties[index] = 0
        for codeword in range(len(held)):
            if colours.of_codewords[codeword] > colours.of_codewords[last]:
                ties[index] = 0
                break
            ties[index] += colours.of_codewords[codeword] == colours.of_codewords[last]


class Transversals(NamedTuple):
    """For codewords A and B of a partial spread: the lines that meet both, and a third codeword C."""

    forth: Array  # for C and a point of A, the place in B of the other end of that line
    back: Array  # the same from B to A
    counts: Array  # for C, the number of such lines
    lengths: Array  # room for one value for each point of A


@subroutine
def _cycle_type(found: Transversals, c: int, d: int) -> Any:
    """Going to B by way of C, and back by way of D, permutes the points of A. Each gets the length of its cycle."""
    lengths = found.lengths
    for x in range(len(lengths)):
        lengths[x] = 0
    cycle_type = np.uint64(0)
    for x in range(len(lengths)):
        if lengths[x] == 0:
            length = 1
            y = found.back[d, found.forth[c, x]]
            while y != x:
                length += 1
                y = found.back[d, found.forth[c, y]]
            for _ in range(length):
                lengths[y] = length
                y = found.back[d, found.forth[c, y]]
            cycle_type += _mixed(length)
    return cycle_type


@kernel
def by_transversals(
    lines: Array, joins: Array, held: Array, owners: Array, found: Transversals, sums: Array, of_points: Array
) -> None:
    """For a partial spread. `joins` has the line through two points, and `owners` each point's codeword, or -1.

    Where all points lie in a codeword, `refine` sees no difference. This looks at triples and quadruples of them.
    """
    size, width = held.shape
    for a in range(size):
        for b in range(size):
            if a == b:
                continue
            for c in range(size):
                found.counts[c] = 0
            for x in range(width):
                for y in range(width):
                    for point in lines[joins[held[a, x], held[b, y]]]:
                        c = owners[point]
                        if c >= 0 and c != a and c != b:
                            found.forth[c, x] = y
                            found.back[c, y] = x
                            found.counts[c] += 1
            of_the_pair = np.uint64(0)
            for x in range(width):
                sums[x] = 0
            for c in range(size):
                of_the_triple = np.uint64(found.counts[c])
                for d in range(size if found.counts[c] == width else 0):
                    if d != c and found.counts[d] == width:
                        cycle_type = _cycle_type(found, c, d)
                        of_the_triple += _mixed(cycle_type)
                        for x in range(width):
                            sums[x] += cycle_type * np.uint64(2 * found.lengths[x] + 1)
                of_the_pair += _mixed(of_the_triple)
            for x in range(width):
                of_points[held[a, x]] += _mixed(of_the_pair + _mixed(sums[x]))


@helper
def _root(names: Array, item: int) -> int:
    while names[item] != item:
        names[item] = names[names[item]]
        item = names[item]
    return item


@kernel
def _join_orbits(permutations: Array, names: Array) -> None:
    for generator in range(len(permutations)):
        for item in range(len(names)):
            one = _root(names, item)
            other = _root(names, permutations[generator, item])
            names[max(one, other)] = min(one, other)
    for item in range(len(names)):
        names[item] = _root(names, item)


def orbit_names(permutations: Array) -> Array:
    """For each item, the least in its orbit. There is a row of images for each generator."""
    names = np.arange(permutations.shape[1])
    _join_orbits(np.ascontiguousarray(permutations, np.int64), names)
    return names
