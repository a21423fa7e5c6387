"""A geometer's questions about any set of k-spaces."""

from dataclasses import dataclass
from typing import Any

from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike
from verify.errors import integer
from verify.geometry.known_bounds import Bounds, bounds


@dataclass(frozen=True)
class CodeCheck:
    """`size` counts words as listed, so a repeated word shows as a pair at distance 0.

    `maximal` is None if the code is not a partial spread, or if the search was undecided. `holes` counts
    uncovered projective points, and is None only if a code that is no partial spread has too many to count.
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
) -> CodeCheck:
    """Examine a code, given as the path of a file or as matrices.

    q, k and n are needed only where the source does not settle them. `skip` passes over lines at the top
    of a file, and `budget` limits the steps of the search for a k-space to add. `layout` and `orbits` are the
    options of the command.

    >>> check([[[1, 0, 0, 0], [0, 1, 0, 0]], [[0, 1, 0, 0], [0, 0, 1, 0]]], q=2).witness
    {'pair': [0, 1], 'vector': [0, 1, 0, 0]}
    """
    from verify.formats.reader import read_code
    from verify.geometry.incidence import Geometry

    budget = min(integer(budget, "the budget", least=0), 1 << 62)
    code = read_code(source, q, k, n, modulus, skip, layout, orbits)
    q, (size, k, n) = code.field.q, code.words.shape
    checked_ambient(q, n)
    geometry = Geometry(code.field, code.words)
    distances = geometry.distances()
    disjoint = set(distances) <= {2 * k}
    maximal, witness = geometry.maximality(budget) if disjoint else (None, geometry.overlap())
    return CodeCheck(
        q=q,
        n=n,
        k=k,
        modulus=list(code.field.modulus),
        size=size,
        min_distance=min(distances, default=None),
        distances=distances,
        partial_spread=disjoint,
        holes=geometry.holes(disjoint),
        maximal=maximal,
        witness=witness,
        bounds=bounds(q, k, n) if 2 * k <= n else None,
        understood=code.understood,
    )
