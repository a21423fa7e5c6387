"""Collineations of F_q^n, which act on rows from the right, and the groups that they generate."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from verify.algebra import ExtensionField, Field, Grassmannian, Matrix, Rows, Subspace, matrix, point_count
from verify.algebra.gf import as_field
from verify.algebra.values import MAX_ENTRIES, checked_matrix, chosen_field, given_matrix
from verify.errors import InputError, integer, shown

if TYPE_CHECKING:  # these load numpy or the compiler, so they are imported only where they are used
    from verify.kernels.jit import Array
    from verify.kernels.stack import Stack

MAX_IN_ORBITS = 1_000_000  # spaces
MAX_SPACES = 3_000_000  # in a Grassmannian that is split into orbits
MAX_MOVED_POINTS = 5000  # for the order of a group with several generators


@lru_cache(16)
def _raised(field: Field, frobenius: int) -> list[int]:
    return [field.power(a, field.p**frobenius) for a in range(field.q)]


@dataclass(frozen=True)
class Collineation:
    """Raise each entry to the power p^frobenius, then multiply each row on the right by the matrix."""

    frobenius: int
    matrix: Matrix

    def images(self, spaces: "Stack") -> "Stack":
        """In reduced echelon form."""
        import numpy as np

        from verify.kernels.stack import Stack

        if self.frobenius:
            raised = np.array(_raised(spaces.field, self.frobenius), np.uint16)
            spaces = Stack.of(spaces.field, raised[spaces.matrices()])
        return spaces.times(self.matrix).echelon()

    def then(self, other: "Collineation", field: Field) -> "Collineation":
        from verify.kernels.stack import Stack

        raised = _raised(field, other.frobenius) if other.frobenius else range(field.q)
        rows = [[raised[entry] for entry in row] for row in self.matrix]
        product = Stack.of(field, [rows]).times(other.matrix).matrix(0)
        return Collineation((self.frobenius + other.frobenius) % field.degree, product)

    def inverse(self, field: Field) -> "Collineation":
        back = Collineation(-self.frobenius % field.degree, matrix.identity(len(self.matrix)))
        return Collineation(0, matrix.inverse(field, self.matrix)).then(back, field)


class _Closure:
    """Distinct spaces in the order in which they were met, each as the bytes of its echelon form."""

    def __init__(self, field: Field, forms: "Array") -> None:
        self._field = field
        self._shape = forms.shape[1:]
        self._most = min(MAX_IN_ORBITS, MAX_ENTRIES // forms[0].size)
        self.listed = list(dict.fromkeys(form.tobytes() for form in forms))
        self._seen = set(self.listed)

    def array(self, start: int = 0, stop: int | None = None) -> "Array":
        import numpy as np

        return np.frombuffer(b"".join(self.listed[start:stop]), np.uint16).reshape(-1, *self._shape)

    def new_images(self, collineation: Collineation, start: int, stop: int) -> list[bytes]:
        """The images of some of the spaces that are not yet among them."""
        from verify.kernels.stack import Stack

        images = collineation.images(Stack.of(self._field, self.array(start, stop))).matrices()
        as_bytes = images.reshape(len(images), -1).view(f"V{images[0].nbytes}").ravel().tolist()
        return [image for image in as_bytes if image not in self._seen]

    def close_under(self, collineation: Collineation, start: int) -> None:
        """Add the orbits under one map g of the spaces from `start` on. Those before are closed under it.

        Images are taken under g, g^2, g^4, ..., so that even one long orbit doubles in each round.
        """
        from verify.kernels.stack import BATCH

        while True:
            before = len(self.listed)
            for first in range(start, before, BATCH):
                new = self.new_images(collineation, first, min(first + BATCH, before))
                self._seen.update(new)
                self.listed += new
                if len(self.listed) > self._most:
                    limit = f"{MAX_IN_ORBITS:,} spaces or {MAX_ENTRIES:,} entries"
                    raise InputError(f"the orbits are above the limit of {limit}")
            if len(self.listed) == before:
                return
            collineation = collineation.then(collineation, self._field)


def _parts_of(generator: Any, name: str) -> tuple[int, Any]:
    """Its power of Frobenius, and its matrix."""
    if isinstance(generator, Collineation):
        generator = asdict(generator)
    if not isinstance(generator, Mapping):
        return 0, generator
    if "matrix" not in generator or not generator.keys() <= {"frobenius", "matrix"}:
        raise InputError(f'{name} must have the keys "frobenius" and "matrix", not {shown(list(generator))}')
    return integer(generator.get("frobenius", 0), f"the frobenius of {name}"), generator["matrix"]


class Group:
    """The subgroup of PGammaL(n, q) that some collineations generate.

    Args:
        q: A field from `GF`, or its order. An order leaves the modulus to matrices that know their own.
        generators: At least one. Each is an invertible n x n matrix, which acts on rows from the right, or
            `{"frobenius": i, "matrix": rows}`, which first raises every entry to the power p^i.

    Attributes:
        field, q, n: The field, its order, and the dimension of the whole space.
        generators: Each as `{"frobenius": i, "matrix": rows}`.
        order: The number of its elements. Matrices that differ by a scalar are one element.

    Raises:
        InputError: If a generator is not such.

    >>> swap = Group(3, [[[0, 1], [1, 0]]])
    >>> swap.order, [len(orbit) for orbit in swap.orbits(1)]
    (2, [2, 1, 1])
    """

    def __init__(self, q: Field | int, generators: Iterable[Any]) -> None:
        if isinstance(generators, Mapping | str) or not isinstance(generators, Iterable):
            raise InputError(f"the generators must be a list of matrices, not {shown(generators)}")
        given = []
        for number, generator in enumerate(generators):
            frobenius, square = _parts_of(generator, f"generator {number}")
            rows, own = given_matrix(square, f"generator {number}")
            q = chosen_field(q, own, f"generator {number}") if own else q
            given.append((frobenius, rows))
        if not given or not given[0][1]:
            raise InputError("a group needs a generator; the identity matrix gives the trivial one")
        self.field = as_field(q)
        self.q = self.field.q
        self.n = len(given[0][1])
        self.collineations = []
        for number, (frobenius, rows) in enumerate(given):
            square = checked_matrix(self.field, rows, self.n, f"generator {number}")
            if len(square) != self.n or matrix.rank(self.field, square) < self.n:
                raise InputError(f"generator {number} is not an invertible {self.n} x {self.n} matrix")
            self.collineations.append(Collineation(frobenius % self.field.degree, square))

    @classmethod
    def singer(cls, q: Field | int, n: int) -> "Group":
        """The cyclic group of the multiplications in GF(q^n), which is regular on the points.

        Args:
            q: A field from `GF`, or its order.
            n: The dimension of the whole space.

        Returns:
            A group of order (q^n - 1)/(q - 1).

        >>> Group.singer(2, 4).order
        15
        """
        group = cls(q, [ExtensionField(q, n).primitive.matrix])
        group.order = point_count(group.q, group.n)
        return group

    @classmethod
    def singer_normalizer(cls, q: Field | int, n: int) -> "Group":
        """The normalizer of `singer` in PGammaL(n, q), which also has all automorphisms of GF(q^n).

        Args:
            q: A field from `GF`, or its order p^m.
            n: The dimension of the whole space.

        Returns:
            A group of order mn(q^n - 1)/(q - 1).

        >>> Group.singer_normalizer(2, 4).order
        60
        """
        large = ExtensionField(q, n)
        powers = [(large(unit) ** large.field.p).vector for unit in matrix.identity(large.degree)]
        group = cls(q, [large.primitive.matrix, {"frobenius": 1, "matrix": powers}])
        group.order = group.field.degree * group.n * point_count(group.q, group.n)
        return group

    def __repr__(self) -> str:
        return f"<Group with {len(self.collineations)} generators in PGammaL({self.n}, {self.q})>"

    @property
    def generators(self) -> list[dict[str, Any]]:
        return [asdict(each) for each in self.collineations]

    @cached_property
    def order(self) -> int:
        """It acts faithfully on the orbits of a frame, and of a point that every field automorphism moves."""
        import numpy as np
        from sympy.combinatorics import Permutation, PermutationGroup

        from verify.kernels.stack import Stack

        field = self.field
        if self.n == 1:
            return field.degree // math.gcd(field.degree, *(each.frobenius for each in self.collineations))
        outside_subfields = [1, field.p % field.q] + [0] * (self.n - 2)
        start = np.array([*matrix.identity(self.n), [1] * self.n, outside_subfields], np.uint16)
        points = self.closure(start[:, None])
        if len(points) > MAX_MOVED_POINTS and len(self.collineations) > 1:
            raise InputError(f"the order is not worked out: a frame has over {MAX_MOVED_POINTS:,} images of its points")
        places = {point.tobytes(): place for place, point in enumerate(points)}
        moved = [each.images(Stack.of(field, points)).matrices() for each in self.collineations]
        permutations = [Permutation([places[image.tobytes()] for image in images]) for images in moved]
        if len(permutations) == 1:
            return math.lcm(*map(len, permutations[0].full_cyclic_form))
        return int(PermutationGroup(permutations).order())

    def closure(self, forms: "Array") -> "Array":
        """The union of some orbits, for the rest of the library.

        Args:
            forms: Reduced echelon forms, as an array of shape (size, k, n) and of type uint16.

        Returns:
            Those without repeats, and then the rest of their orbits.

        >>> import numpy
        >>> len(Group.singer(2, 3).closure(numpy.array([[[1, 0, 0]]], numpy.uint16)))
        7
        """
        found = _Closure(self.field, forms)
        # Generators of small order, such as two involutions, can have a product with long orbits.
        products = [left.then(right, self.field) for left, right in itertools.pairwise(self.collineations)]
        maps = self.collineations + products
        closed_up_to = [0] * len(maps)
        while min(closed_up_to) < len(found.listed):
            for number, collineation in enumerate(maps):
                found.close_under(collineation, closed_up_to[number])
                closed_up_to[number] = len(found.listed)
        return found.array().copy()

    def orbit(self, space: Subspace | Rows) -> list[Subspace]:
        """The images of one subspace.

        Args:
            space: A `Subspace`, or any rows that span it.

        Returns:
            Each image once, the space itself first.

        Raises:
            InputError: If it is no subspace of F_q^n, or has over a million images.

        >>> len(Group.singer(2, 4).orbit([[1, 0, 0, 0], [0, 1, 0, 0]]))
        15
        """
        import numpy as np

        start = Subspace.span(self.field, self.n, space, "the space")  # type: ignore[arg-type]
        if start.dim == 0:
            return [start]
        forms = self.closure(np.array([start.basis], np.uint16))
        return [Subspace.of_echelon_form(self.field, self.n, form) for form in forms.tolist()]

    def orbits(self, k: int) -> list[list[Subspace]]:
        """Split all k-spaces into orbits.

        Args:
            k: Their dimension. There may be 3 million of them.

        Returns:
            A list for each orbit, in the order of `Grassmannian`.

        Raises:
            InputError: If they are too many.

        >>> sorted(map(len, Group.singer(2, 4).orbits(2)))
        [5, 15, 15]
        """
        spaces = Grassmannian(self.field, k, self.n)
        if spaces.size <= 1:
            return [[space] for space in spaces]
        stack, names = orbits_of_all(self, spaces)
        orbits: dict[int, list[Subspace]] = {}
        for name, form in zip(names.tolist(), stack.matrices().tolist(), strict=True):
            orbits.setdefault(name, []).append(Subspace.of_echelon_form(self.field, self.n, form))
        return list(orbits.values())


def refuse_too_many_spaces(spaces: Grassmannian) -> None:
    if spaces.size > MAX_SPACES or spaces.size * spaces.k * spaces.n > 2 * MAX_ENTRIES:
        raise InputError(
            f"the {spaces.k}-spaces are above the limit of {MAX_SPACES:,}, or of {2 * MAX_ENTRIES:,} entries"
        )


def orbits_of_all(group: Group, spaces: Grassmannian) -> tuple["Stack", "Array"]:
    """The spaces in the order of their numbers, and for each the least number in its orbit."""
    import numpy as np

    from verify.kernels import colours, subspaces
    from verify.kernels.stack import Stack

    refuse_too_many_spaces(spaces)
    stack = Stack.numbered(spaces, np.arange(spaces.size))
    images = [subspaces.numbers(each.images(stack), spaces.k)[:, 0] for each in group.collineations]
    return stack, colours.orbit_names(np.array(images))
