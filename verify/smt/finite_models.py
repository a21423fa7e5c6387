"""What the symbols of the rules mean in a small vector space, so that every instance of a rule can be tried."""

from functools import cache, cached_property

import numpy as np

from verify.algebra import Matrix, Polynomial, Rows, matrix
from verify.algebra.grassmannian import Grassmannian, all_subspaces
from verify.algebra.polynomial import companion
from verify.algebra.subspace import Subspace
from verify.checking import costs
from verify.checking.claim import Claim, Outcome, Witness, refuted, verified
from verify.checking.code import Code
from verify.checking.small_spaces import largest_partial_spread
from verify.kernels.stack import Stack
from verify.records.case import Case, Json
from verify.smt.proofs import RULES


class Model:
    """The meaning of the symbols in one vector space, by the reference arithmetic. A map is its matrix."""

    def __init__(self, case: Case, length: int = 0) -> None:
        self.case = case
        self.q, self.k, self.n = case.q, case.k, case.n
        self.length = length or case.n  # of its vectors
        self.meet = cache(Subspace.__and__)
        self.join = cache(Subspace.__add__)
        self.inside = cache(Subspace.__le__)
        self.image = cache(self._image)
        self.kernel = cache(self._kernel)
        self.exponents = range(case.n + 1)

    def span(self, rows: Rows) -> Subspace:
        filled_up = [[*row] + [0] * (self.length - len(row)) for row in rows]
        return Subspace.span(self.case.field, self.length, filled_up)

    def places(self, name: str) -> dict[int, int]:
        """The places to try in one of the lists below, each with the number of entries that it stands for."""
        return dict.fromkeys(range(len(getattr(self, name))), 1)

    def dim(self, space: Subspace) -> int:
        return space.dim

    def _image(self, f: Rows, space: Subspace) -> Subspace:
        return self.span(matrix.product(self.case.field, space.basis, f))

    def _kernel(self, f: Rows) -> Subspace:
        return self.span(matrix.transposed(f)).dual()

    def q_to_the(self, exponent: int) -> int:
        return self.q**exponent

    def packs(self, count: int) -> bool:
        return count <= len(largest_partial_spread(self.case).spaces)

    @cached_property
    def counts(self) -> range:
        return range(costs.k_spaces(self.case) + 1)

    @cached_property
    def spaces(self) -> list[Subspace]:
        return all_subspaces(self.case.field, self.n)

    @cached_property
    def maps(self) -> list[Rows]:
        entries = matrix.vectors(self.case.field, self.n**2)
        return [tuple(tuple(v[i :: self.n]) for i in range(self.n)) for v in entries]


class ConstructionModel(Model):
    """F_q^n inside F_q^(n+r), so that the padded spaces and all maps live in one vector space."""

    def __init__(self, code: Code) -> None:
        super().__init__(code.case, code.n + code.r)
        self.code = code
        self.h, self.r = code.h, code.r
        self.blocks = range(code.h)
        self._own = dict.fromkeys(self.span(codeword.basis) for codeword in code)
        self.codewords = list(self._own)
        unit = matrix.identity(self.length)
        self.pad = tuple(map(tuple, unit[code.r :] + unit[: code.r]))
        self.tail = self.span(unit[code.n - code.k - code.r : code.n])
        self.last_word = self.span(unit[code.n - code.k : code.n])
        self._through = {tuple(point): codeword for codeword in self.codewords for point in codeword.points()}
        self._algebra = cache(self._listed_algebra)

    def _listed_algebra(self, polynomial: Polynomial) -> dict[tuple[int, ...], Matrix]:
        """The polynomials in a companion matrix, each by the first of its last k rows."""
        field = self.code.field
        P = companion(field, polynomial)
        elements = [matrix.evaluate(field, coefficients, P) for coefficients in matrix.vectors(field, len(P))]
        return {tuple(element[-self.k]): element for element in elements}

    @cached_property
    def _first_rows(self) -> dict[int, int]:
        """The first k-space with each first row, and how many have that row."""
        spaces = Grassmannian(self.code.field, self.k, self.n)
        rows = Stack.numbered(spaces, np.arange(spaces.size)).integers()[0]
        _, places, counts = np.unique(rows, return_index=True, return_counts=True)
        return dict(sorted(zip(places.tolist(), counts.tolist(), strict=True)))

    def places(self, name: str) -> dict[int, int]:
        """One k-space stands for all with its first row, which settles if it lies in the tail and what `met` is."""
        return self._first_rows if name == "k_spaces" else super().places(name)

    @cached_property
    def k_spaces(self) -> dict[int, Subspace]:
        spaces = Grassmannian(self.code.field, self.k, self.n)
        return {place: self.span(spaces[place].basis) for place in self._first_rows}

    def is_word(self, space: Subspace) -> bool:
        return space in self._own

    def is_k_space(self, space: Subspace) -> bool:
        return space.dim == self.k and not any(any(row[self.n :]) for row in space.basis)

    def lead(self, codeword: Subspace) -> int:
        return self.code.leading_block(codeword)

    def pair(self, i: int, j: int) -> Rows:
        """The projection that keeps two blocks and zeroes the rest."""
        kept = {*self.code.blocks[i], *self.code.blocks[j]}
        zero = (0,) * self.length
        return tuple(
            tuple(unit) if column in kept else zero for column, unit in enumerate(matrix.identity(self.length))
        )

    def block(self, i: int) -> Rows:
        return self.pair(i, i)

    def words_in(self, count: int) -> int:
        """The number of codewords that are zero outside the last `count` blocks."""
        return sum(self.lead(codeword) >= self.h - count for codeword in self.codewords)

    def met(self, space: Subspace) -> Subspace:
        """The codeword through the first row of the space."""
        return self._through.get(space.basis[0], self.span([]))

    def _element(self, codeword: Subspace, j: int) -> Matrix:
        """The matrix of F_q[P] or F_q[P'] whose last k rows start like block j of the codeword."""
        polynomial = self.case.p_prime if j == self.h - 1 else self.case.p
        first_row = matrix.columns(codeword.basis, self.code.blocks[j])[0]
        return self._algebra(polynomial)[tuple(first_row)]

    def lift(self, codeword: Subspace) -> Subspace:
        return self.span(matrix.beside(matrix.identity(self.k + self.r), self._element(codeword, 1)))

    def _clash(self, u: Subspace, v: Subspace) -> int:
        """The last block in which two codewords differ."""
        spans = self.code.blocks
        return max(j for j in self.blocks if matrix.columns(u.basis, spans[j]) != matrix.columns(v.basis, spans[j]))

    def width(self, u: Subspace, v: Subspace) -> int:
        return len(self.code.parameters.block(self._clash(u, v)))

    def residue(self, u: Subspace, v: Subspace) -> Rows:
        """Subtract the vector of U that agrees in U's pivot columns, and read off the block `_clash`."""
        field = self.code.field
        reduction = matrix.identity(self.length)
        for row in u.basis:
            pivot = matrix.leading_column(row)
            reduction[pivot] = field.add_multiple(reduction[pivot], field.neg(1), row)
        kept = matrix.columns(reduction, self.code.parameters.block(self._clash(u, v)))
        return tuple((*row, *[0] * (self.length - len(row))) for row in kept)

    def _difference(self, u: Subspace, v: Subspace) -> Matrix:
        j = self._clash(u, v)
        field = self.code.field
        return matrix.add_multiple(field, self._element(v, j), field.neg(1), self._element(u, j))

    def difference(self, u: Subspace, v: Subspace) -> Subspace:
        return self.span(self._difference(u, v))

    def dropped(self, u: Subspace, v: Subspace) -> Subspace:
        return self.span(self._difference(u, v)[: -self.k])


def check_rules(claim: Claim, model: Model, witness: Witness) -> Outcome:
    """Try every instance of the rules that this claim is to check."""
    checked = 0
    for rule in [rule for rule in RULES.values() if rule.claim == claim.id]:
        for places, weight in rule.instances(model):
            if not rule.holds(model, rule.values(model, places)):
                return refuted(witness, checked, name=rule.name, places=places)
            checked += weight
    return verified(checked)


def explain_rule(model: Model, name: str, places: list[int]) -> Json | None:
    """The witness, if this instance of a rule is false."""
    rule = RULES[name]
    values = rule.values(model, places)
    if rule.holds(model, values):
        return None
    witness: Json = {"says": f"The rule {name}, which is {rule.statement}, fails for these values."}
    for variable, value in zip(rule.variables, values, strict=True):
        witness[variable.name] = value.rows if isinstance(value, Subspace) else value
    return witness
