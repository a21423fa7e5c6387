"""Reed-Solomon like codes (Definition 26, corrected) and the Koetter-Kschischang decoder."""

from collections.abc import Iterator, Sequence

from verify.algebra import linearized, matrix
from verify.algebra.extension import Element, Extension
from verify.algebra.field import from_digits, to_digits
from verify.algebra.gf import GF
from verify.algebra.linearized import Linearized
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike, chosen_irreducible
from verify.algebra.subspace import Subspace
from verify.codes.construction import checked_block, checked_message
from verify.codes.decoded import Decoded
from verify.errors import DecodingFailure, InputError, integer


def interpolate(extension: Extension, points: Sequence[tuple[Element, Element]], s: int) -> Linearized | None:
    """The f of q-degree below s with y = f(x) on enough of the span of the points, if there is one.

    Two linearized polynomials Q(x, y), at first x and y, are made to vanish on one point after another,
    raising the weighted degree of only the lower. The one that ends lower has Q(x, f(x)) = 0. Finding f
    from that takes only its first s coefficients in x and in y, so the others are not kept.
    """
    zero, one, mul = extension.zero, extension.one, extension.mul
    unit, nothing = [one] + [zero] * (s - 1), [zero] * s
    # Each polynomial is three lists: its coefficients in x, those in y, and its values at the points left.
    both = [[unit, nothing, [x for x, _ in points]], [nothing, unit, [y for _, y in points]]]
    degrees = [0, s - 1]
    for _ in points:
        value = [polynomial[2].pop() for polynomial in both]
        movable = [i for i in (0, 1) if not value[i].is_zero()]
        if not movable:
            continue
        low = min(movable, key=degrees.__getitem__)
        cancel = extension.div(value[1 - low], value[low])
        vanish = extension.power(value[low], extension.field.q - 1)
        for part, kept in enumerate(both[low]):
            both[1 - low][part] = [a - mul(cancel, b) for a, b in zip(both[1 - low][part], kept, strict=True)]
            raised = [extension.frobenius(a) for a in kept]
            raised = raised if part == 2 else [zero, *raised[:-1]]
            both[low][part] = [a - mul(vanish, b) for a, b in zip(raised, kept, strict=True)]
        degrees[low] += 1
    in_x, in_y, _ = both[0 if degrees[0] < degrees[1] else 1]
    if in_y[0].is_zero():
        return None
    f: Linearized = []
    for j in range(s):
        known = sum((mul(in_y[i], extension.frobenius(f[j - i], i)) for i in range(1, j + 1)), in_x[j])
        f.append(extension.div(-known, in_y[0]))
    return f


class ReedSolomonLikeCode:
    """The q^(sm) row spaces [I_k | f(alpha_i)] in F_q^(k+m), at minimum distance 2(k - s + 1).

    f is linearized, of q-degree below s, over F_(q^m) = F_q[x]/(p). `points` gives the alpha_i as k
    independent vectors of F_q^m; by default they are 1, x, ..., x^(k-1). The paper calls m n.

    >>> code = ReedSolomonLikeCode(2, k=3, m=3, s=1)
    >>> code.size, code.decode(code.encode(5)[:2]).message
    (8, 5)
    """

    def __init__(
        self,
        q: int,
        k: int,
        m: int,
        s: int,
        p: PolynomialLike = None,
        *,
        points: Rows | None = None,
        modulus: PolynomialLike = None,
    ) -> None:
        field = self._field = GF(q, modulus)
        self.q, self.k, self.m, self.s = field.q, integer(k, "k"), integer(m, "m"), integer(s, "s")
        if not 1 <= self.s <= self.k <= self.m:
            raise InputError("a Reed-Solomon like code needs 1 <= s <= k <= m")
        checked_block(self.q, self.m, "m")
        self.n, self.size = self.k + self.m, self.q ** (self.s * self.m)
        checked_ambient(self.q, self.n)
        self.modulus, self.p = field.modulus, chosen_irreducible(field, p, self.m, "p")
        self._extension = Extension(field, self.p)
        rows = matrix.identity(self.m)[: self.k] if points is None else points
        self._points = matrix.checked(field, rows, self.m, "points")
        if not len(self._points) == matrix.rank(field, self._points) == self.k:
            raise InputError(f"points must be k = {self.k} independent vectors")

    def __iter__(self) -> Iterator[Matrix]:
        return map(self.encode, range(self.size))

    def encode(self, message: int) -> Matrix:
        """The codeword whose polynomial has the base-q^m digits of `message` as coefficients."""
        extension, m = self._extension, self.m
        digits = to_digits(checked_message(message, self.size), self.q, self.s * m)
        f = [extension.element(digits[j * m : (j + 1) * m]) for j in range(self.s)]
        values = [linearized.evaluate(extension, f, extension.element(alpha)) for alpha in self._points]
        return matrix.beside(matrix.identity(self.k), [extension.vector(value) for value in values])

    def decode(self, received: Rows) -> Decoded:
        """The codeword at distance at most k - s from the row space, or `DecodingFailure`."""
        field, extension, k = self._field, self._extension, self.k
        space = Subspace.span(field, self.n, received, "the received matrix")
        points = [
            (
                extension.element(matrix.combination(field, row[:k], self._points, self.m)),
                extension.element(row[k:]),
            )
            for row in space.basis
        ]
        f = interpolate(extension, points, self.s)
        if f is not None:
            message = from_digits([digit for c in f for digit in extension.vector(c)], self.q)
            word = self.encode(message)
            distance = Subspace.span(field, self.n, word).distance(space)
            if distance <= k - self.s:
                return Decoded(message, word, distance)
        raise DecodingFailure(f"no codeword is within distance {k - self.s} of the received space")
