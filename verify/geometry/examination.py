"""A geometer's questions about any set of k-spaces."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from verify.algebra.polynomial import PolynomialLike
from verify.errors import integer
from verify.geometry.known_bounds import Bounds, bounds

if TYPE_CHECKING:
    from verify.geometry.incidence import Geometry

_MOST_STEPS = 1 << 62  # the search counts them in a machine word


@dataclass(frozen=True)
class CodeCheck:
    """What `check` finds out about a code.

    Attributes:
        q: The order of the field.
        n: The dimension of the whole space.
        k: The dimension of the words.
        modulus: The polynomial that defines GF(q), constant term first.
        size: The number of words as listed, so a repeated word shows as a pair at distance 0.
        min_distance: The least distance of two words, or None if there is only one word.
        distances: For each distance, the number of unordered pairs of words at it.
        partial_spread: Whether any two words meet trivially.
        holes: The number of projective points in no word. It is None only if a code that is no partial spread has
            too many points to count.
        maximal: Whether no k-space can be added. It is None if the code is no partial spread, or if the search was
            undecided.
        witness: `{"pair": [i, j], "vector": [...]}` for two words that meet, counting from 0; `{"addable": rows}` for
            a space that can be added; or None.
        bounds: What `bounds` says of partial spreads with these parameters, or None if n < 2k.
        understood: How the source was read, in words.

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
    """Examine a code: its distances, its holes, and whether it is a maximal partial spread.

    Args:
        source: The path of a file, its bytes, an array of shape (words, k, n), one of the library's codes, or a list
            of matrices or of `Subspace`.
        q: The order of the field, if the source does not settle it.
        k: The dimension of the words, likewise.
        n: The length of the rows, likewise.
        modulus: The polynomial that defines GF(q), if it is not Conway's and the source does not give it.
        skip: How many lines at the top of a file are passed over.
        budget: The most steps, of one point each, that the search for a k-space to add may take.
        layout: How a file holds the words, as with the command's `--layout`.
        orbits: Whether the n x n matrices that come first generate a group, whose orbits of the words are the code.

    Returns:
        The findings, with a witness if the code is no partial spread or is not maximal.

    Raises:
        InputError: If the source cannot be read, contradicts an argument, or is above a limit of size.

    >>> check([[[1, 0, 0, 0], [0, 1, 0, 0]], [[0, 1, 0, 0], [0, 0, 1, 0]]], q=2).witness
    {'pair': [0, 1], 'vector': [0, 1, 0, 0]}
    """
    from verify.formats.reader import read_code
    from verify.geometry.incidence import Geometry  # it loads the compiler

    budget = checked_budget(budget)
    code = read_code(source, q, k, n, modulus, skip, layout, orbits)
    return examine(Geometry(code.field, code.words), code.understood, budget)


def checked_budget(budget: int) -> int:
    return min(integer(budget, "the budget", least=0), _MOST_STEPS)


def examine(geometry: "Geometry", understood: str, budget: int) -> CodeCheck:
    """`check` on a code that has been read."""
    q = geometry.field.q
    k = geometry.k
    n = geometry.n
    distances = geometry.distances()
    disjoint = set(distances) <= {2 * k}
    if disjoint:
        maximal, addable = geometry.maximality(budget)
        witness = {"addable": addable} if addable else None
    else:
        maximal = None
        witness = geometry.overlap()._asdict()
    return CodeCheck(
        q=q,
        n=n,
        k=k,
        modulus=list(geometry.field.modulus),
        size=geometry.size,
        min_distance=min(distances, default=None),
        distances=distances,
        partial_spread=disjoint,
        holes=geometry.holes(disjoint),
        maximal=maximal,
        witness=witness,
        bounds=bounds(q, k, n) if 2 * k <= n else None,
        understood=understood,
    )
