"""A geometer's questions about any set of k-spaces."""

from dataclasses import dataclass, replace
from typing import Any

from verify.algebra import GF
from verify.algebra.polynomial import PolynomialLike
from verify.coding.code import SubspaceCode
from verify.errors import InputError, integer, seconds_given, short_repr
from verify.formats.refusals import Options
from verify.formats.sources import as_read
from verify.geometry.bounds import Bounds, bounds
from verify.geometry.equivalence import group_of

_GROUP_SECONDS = 60
_MOST_STEPS = 1 << 62  # the search counts them in a machine word


@dataclass(frozen=True)
class CodeCheck:
    """What `check` finds out about a code.

    Attributes:
        q: The order of the field.
        n: The dimension of the whole space.
        k: The dimension of the codewords.
        modulus: The polynomial that defines GF(q), constant term first.
        size: The number of codewords as listed, so a repeated codeword shows as a pair at distance 0.
        min_distance: The least distance of two codewords, or None if there is only one codeword.
        distances: For each distance, the number of unordered pairs of codewords at it.
        partial_spread: Whether any two codewords meet trivially.
        holes: The number of projective points in no codeword. It is None only if a code that is no partial spread has
            too many points to count.
        maximal: Whether no k-space can be added. It is None if the code is no partial spread, or if the search was
            undecided.
        witness: `{"pair": [i, j], "vector": [...]}` for two codewords that meet, counting from 0; `{"addable": rows}`
            for a space that can be added; or None. If the code falls short of the `distance` asked for, it is a closest
            pair, with its `"distance"`. The `"vector"` is then None if the two meet trivially.
        bounds: What `bounds` says of partial spreads with these parameters, or None if n < 2k.
        understood: How the source was read, in words.
        meets_distance: Whether no two codewords are closer than the `distance` asked for; None if none was.
        hole_points: If `holes` were asked for, a vector for each, whose first non-zero entry is 1. They are sorted.
        automorphisms: If the `group` was asked for, its order in PGammaL(n, q). It is None if the time ran out.
        maximal_at_distance: Whether no k-space can be added at the `distance` asked for, or more. It is None if none
            was asked for, if the code falls short of it, or if the search was undecided.
        addable_at_distance: A k-space that can be added so, or None.
        generators: Those of the group, each as `{"frobenius": i, "matrix": rows}`, or None.

    >>> found = check([[[1, 0]], [[0, 1]]], q=2)
    >>> found.size, found.holes, found.witness
    (2, 1, {'addable': [[1, 1]]})
    """

    q: int
    n: int
    k: int
    modulus: list[int]
    size: int
    min_distance: int | None
    distances: dict[int, int]
    partial_spread: bool
    holes: int | None
    maximal: bool | None
    witness: dict[str, Any] | None
    bounds: Bounds | None
    understood: str
    meets_distance: bool | None = None
    hole_points: list[list[int]] | None = None
    automorphisms: int | None = None
    maximal_at_distance: bool | None = None
    addable_at_distance: list[list[int]] | None = None
    generators: list[dict[str, Any]] | None = None

    def __repr__(self) -> str:
        optional = ("meets_distance", "maximal_at_distance", "automorphisms")
        asked_for = [name for name in optional if getattr(self, name) is not None]
        if not GF(self.q, self.modulus).is_conway:
            asked_for.append("modulus")
        return short_repr(self, "q", "k", "n", "size", "min_distance", "partial_spread", "holes", "maximal", *asked_for)


def check(
    source: Any,
    q: int | None = None,
    *,
    k: int | None = None,
    n: int | None = None,
    modulus: PolynomialLike = None,
    skip: int = 0,
    budget: int = 10**9,
    layout: str | None = None,
    orbits: bool = False,
    distance: int | None = None,
    holes: bool = False,
    group: bool = False,
    seconds: float | None = None,
) -> CodeCheck:
    """Examine a code: its distances, its holes, and whether it is a maximal partial spread.

    Args:
        source: The path of a file, its bytes, an array of shape (codewords, k, n), a `SubspaceCode`, what
            `search` returns, or a list of matrices or of `Subspace`.
        q: The order of the field, if the source does not settle it.
        k: The dimension of the codewords, likewise.
        n: The length of the rows, likewise.
        modulus: The polynomial that defines GF(q), if it is not Conway's and the source does not give it.
        skip: How many lines at the top of a file are passed over.
        budget: The most steps, of one point each, that the search for a k-space to add may take.
        layout: How a file holds the codewords, as with the command's `--layout`.
        orbits: Whether the n x n matrices that come first generate a group, whose orbits of the codewords are the code.
        distance: The minimum distance that the code is meant to have at least. It is also asked whether a k-space
            can be added at that distance.
        holes: Whether to list the holes. There may be a million of them, in a space of up to 2^26 points.
        group: Whether to find the code's group. That needs igraph, and a space of up to 2,100 points.
        seconds: How long the search for the group may take; by default 60.

    Returns:
        The findings, with a witness if the code is no partial spread or is not maximal.

    Raises:
        InputError: If the source cannot be read, contradicts an argument, or is above a limit of size.

    >>> check([[[1, 0, 0, 0], [0, 1, 0, 0]], [[0, 1, 0, 0], [0, 0, 1, 0]]], q=2).witness
    {'pair': [0, 1], 'vector': [0, 1, 0, 0]}
    """
    budget = checked_budget(budget)
    if seconds is not None and not group:
        raise InputError("seconds are for the search for the group, which was not asked for; maximality has a budget")
    seconds = _GROUP_SECONDS if seconds is None else seconds_given(seconds, "seconds")
    if distance is not None:
        distance = integer(distance, "the distance", least=0)
    read = as_read(source, Options(q, k, n, modulus, skip, layout, orbits))
    code = read.code
    its_group = group_of(code, seconds) if group else None
    hole_points = code.incidence.hole_points() if holes else None
    found = replace(examine(code, read.understood, budget), hole_points=hole_points)
    if distance is not None:
        found = _with_the_distance(distance, found, code, budget)
    if its_group:
        found = replace(found, automorphisms=its_group.order, generators=its_group.generators)
    return found


def _with_the_distance(distance: int, found: CodeCheck, code: SubspaceCode, budget: int) -> CodeCheck:
    if found.min_distance is not None and found.min_distance < distance:
        return replace(found, meets_distance=False, witness=code.incidence.closest_pair(found.min_distance))
    if (distance + 1) // 2 == code.k:  # that is the question for partial spreads, which has been asked
        maximal = found.maximal
        addable = (found.witness or {}).get("addable")
    else:
        maximal, addable = code.incidence.maximality_at(distance, budget)
    return replace(found, meets_distance=True, maximal_at_distance=maximal, addable_at_distance=addable)


def checked_budget(budget: int) -> int:
    return min(integer(budget, "the budget", least=0), _MOST_STEPS)


def examine(code: SubspaceCode, understood: str, budget: int) -> CodeCheck:
    """`check` on a code that has been read."""
    q, k, n = code.q, code.k, code.n
    incidence = code.incidence
    distances = dict(incidence.distances)
    disjoint = set(distances) <= {2 * k}
    if disjoint:
        maximal, addable = incidence.maximality(budget)
        witness = {"addable": addable} if addable else None
    else:
        maximal = None
        witness = incidence.overlap()._asdict()
    return CodeCheck(
        q=q,
        n=n,
        k=k,
        modulus=list(code.modulus),
        size=code.size,
        min_distance=min(distances, default=None),
        distances=distances,
        partial_spread=disjoint,
        holes=incidence.holes(disjoint),
        maximal=maximal,
        witness=witness,
        bounds=bounds(q, k, n) if 2 * k <= n else None,
        understood=understood,
    )
