"""Which theorems a certificate gets, and by which arguments."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from verify.algebra import Matrix, point_count
from verify.certifying.limits import MOST_SEARCH_WORK, Shape
from verify.geometry.certificates import Certificate
from verify.geometry.examination import CodeCheck

if TYPE_CHECKING:
    from verify.geometry.incidence import Geometry


@dataclass(frozen=True)
class Theorems:
    """What is proved besides the partial spread and its size. At most one field is set.

    Attributes:
        bound: It shows that no partial spread is larger. If n < 2k, it has no steps and is not used.
        addable: A word that can be added.
        word_against_the_holes: The index of a word that meets every k-space in the span of the holes.
        search: Whether Coq searches the holes for a k-space.
    """

    bound: Certificate | None = None
    addable: Matrix | None = None
    word_against_the_holes: int | None = None
    search: bool = False

    @property
    def largest(self) -> bool:
        return self.bound is not None

    @property
    def maximal(self) -> bool | None:
        if self.largest or self.search or self.word_against_the_holes is not None:
            return True
        return False if self.addable else None

    def without_the_search(self) -> "Theorems":
        return replace(self, search=False)


def _bound_that_is_met(found: CodeCheck) -> Certificate | None:
    if found.bounds is None:
        return Certificate(found.q, found.k, found.n % found.k, excess=0, steps=())
    if found.size == found.bounds.derived:
        return Certificate.from_json(found.bounds.certificate)
    return None


def _can_be_searched(shape: Shape, geometry: "Geometry") -> bool:
    """Coq starts with all pairs of holes. From there on, it meets the same partial spaces as the kernels do."""
    assert geometry.cover
    for_a_pair = shape.weighted(shape.operations_by_points) * shape.n // shape.operations_by_points
    steps = MOST_SEARCH_WORK // for_a_pair
    return shape.holes**2 // 2 <= steps and geometry.cover.search(steps).finished


def chosen(shape: Shape, geometry: "Geometry", found: CodeCheck) -> Theorems:
    """For a partial spread. The cheapest argument is taken."""
    if bound := _bound_that_is_met(found):
        return Theorems(bound=bound)
    if found.witness:
        return Theorems(addable=found.witness["addable"])
    if geometry.cover is None or not shape.holes_can_be_listed:
        return Theorems()
    if shape.holes <= point_count(found.q, 2 * shape.k - 1):  # more would span too much
        index = geometry.word_against_the_holes()
        if index is not None:
            return Theorems(word_against_the_holes=index)
    return Theorems(search=found.maximal is True and _can_be_searched(shape, geometry))
