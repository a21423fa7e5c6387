"""All that the symbolic proofs know about the construction. Each fact is checked on the code that is run."""

from functools import cached_property

import numpy as np

from claims import costs
from claims.axioms import World, check_rules, dim, explain_rule, kernel, power
from claims.received import first_nonzero_block
from verify.algebra import matrix
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.polynomial import companion
from verify.algebra.subspace import Subspace
from verify.harness.case import Json
from verify.harness.claim import Claim, Limits
from verify.harness.code import Code
from verify.harness.outcome import Outcome
from verify.kernels.stack import Stack
from verify.smt.proofs import ABOUT_THE_PAPER, Domain, h, k, r, rule
from verify.smt.terms import Term, symbol

FACTS = Claim(
    "construction-facts",
    "Axioms",
    "The code has the block structure that the symbolic proofs use: an identity block after zero blocks, "
    "invertible differences, and no uncovered vector outside the last $k+r$ coordinates.",
    rests_on=("companion-field",),
)

# `ConstructionWorld` below says what each symbol means. Blocks count from 0.
is_word, is_k_space = symbol("is_word", "Bool"), symbol("is_k_space", "Bool")
lead, width, words_in = symbol("lead", "Int"), symbol("width", "Int"), symbol("words_in", "Int")
block, pair, residue = symbol("block", "Map"), symbol("pair", "Map"), symbol("residue", "Map")
lift, met = symbol("lift", "Space"), symbol("met", "Space")
difference, dropped = symbol("difference", "Space"), symbol("dropped", "Space")
pad, tail, last_word = Term("pad", "Map"), Term("tail", "Space"), Term("last_word", "Space")
size = words_in(h)


def is_block(i: Term) -> Term:
    return (i >= 0) & (i < h)


WORD, K_SPACE = Domain("words", "Space", is_word), Domain("k_spaces", "Space", is_k_space)
BLOCK = Domain("blocks", "Int", is_block)


@rule(FACTS, WORD)
def identity_block(V: Term) -> Term:
    return dim(V).equals(k) & is_block(lead(V)) & dim(block(lead(V))(V)).equals(k)


@rule(FACTS, WORD, BLOCK)
def zero_or_full_rank(V: Term, i: Term) -> Term:
    rank = dim(block(i)(V))
    return (rank.equals(0) | rank.equals(k)) & (i < lead(V)).implies(rank.equals(0))


@rule(FACTS, BLOCK, BLOCK)
def pairs_keep_their_blocks(i: Term, j: Term) -> Term:
    return kernel(pair(i, j)) <= kernel(block(i))


@rule(FACTS, WORD, WORD)
def invertible_difference(U: Term, V: Term) -> Term:
    """Lemma 10, in a block where two words of one family differ. Their rows are the last k of that difference."""
    f, full, first_rows = residue(U, V), difference(U, V), dropped(U, V)
    shape = dim(f(U)).equals(0) & (f(V) + first_rows).equals(full) & (dim(first_rows) <= width(U, V) - k)
    return (~U.equals(V) & lead(U).equals(lead(V))).implies(shape & dim(full).equals(width(U, V)))


@rule(FACTS, BLOCK)
def family_sizes(j: Term) -> Term:
    return words_in(1).equals(1) & (j >= 1).implies(words_in(j + 1).equals(words_in(j) + power(j * k + r)))


@rule(FACTS, K_SPACE)
def holes_lie_in_the_tail(W: Term) -> Term:
    return dim(W).equals(k) & ((W <= tail) | (is_word(met(W)) & (dim(W & met(W)) >= 1)))


@rule(FACTS)
def last_word_lies_in_the_tail() -> Term:
    return is_word(last_word) & (last_word <= tail) & dim(tail).equals(k + r)


@rule(FACTS, WORD)
def padded_words_lie_in_the_spread(V: Term) -> Term:
    inside = (pad(V) <= lift(V)) & dim(lift(V)).equals(k + r)
    return dim(kernel(pad)).equals(0) & (h.equals(2) & lead(V).equals(0)).implies(inside)


class ConstructionWorld(World):
    """F_q^n inside F_q^(n+r), so that the padded spaces and all maps live in one vector space."""

    def __init__(self, code: Code) -> None:
        super().__init__(code.case, code.n + code.r)
        self.code, self.h, self.r, self.blocks = code, code.h, code.r, range(code.h)
        self._own = {self.span(word.basis): word for word in code}
        self.words = list(self._own)
        unit = matrix.identity(self.length)
        self.pad = tuple(map(tuple, unit[code.r :] + unit[: code.r]))
        self.tail = self.span(unit[code.n - code.k - code.r : code.n])
        self.last_word = self.span(unit[code.n - code.k : code.n])
        self._through = {tuple(point): word for word in self.words for point in word.points()}
        self._algebra: dict[tuple[bool, tuple[int, ...]], Matrix] = {}
        for polynomial in (code.case.p, code.case.p_prime)[code.h == 2 :]:
            m = len(polynomial) - 1
            for coefficients in matrix.vectors(code.field, m):
                element = matrix.evaluate(code.field, coefficients, companion(code.field, polynomial))
                self._algebra[polynomial == code.case.p_prime, tuple(element[m - code.k])] = element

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

    def lead(self, word: Subspace) -> int:
        return first_nonzero_block(self.code, word)

    def pair(self, i: int, j: int) -> Rows:
        """The projection that keeps two blocks and zeroes the rest."""
        kept = {*self.code.t.block(i), *self.code.t.block(j)}
        return tuple(tuple(int(a == b and a in kept) for b in range(self.length)) for a in range(self.length))

    def block(self, i: int) -> Rows:
        return self.pair(i, i)

    def words_in(self, count: int) -> int:
        """The number of words that are zero outside the last `count` blocks."""
        return sum(self.lead(word) >= self.h - count for word in self.words)

    def met(self, space: Subspace) -> Subspace:
        """The word through the first row of the space."""
        return self._through.get(space.basis[0], self.span([]))

    def _element(self, word: Subspace, j: int) -> Matrix:
        """The matrix of F_q[P] or F_q[P'] whose last k rows start like block j of the word."""
        polynomial = self.case.p_prime if j == self.h - 1 else self.case.p
        first_row = matrix.columns(word.basis, self.code.t.block(j))[0]
        return self._algebra[polynomial == self.case.p_prime, tuple(first_row)]

    def lift(self, word: Subspace) -> Subspace:
        return self.span(matrix.beside(matrix.identity(self.k + self.r), self._element(word, 1)))

    def _clash(self, u: Subspace, v: Subspace) -> int:
        """The last block in which two words differ."""
        spans = self.code.t.blocks
        return max(j for j in self.blocks if matrix.columns(u.basis, spans[j]) != matrix.columns(v.basis, spans[j]))

    def width(self, u: Subspace, v: Subspace) -> int:
        return len(self.code.t.block(self._clash(u, v)))

    def residue(self, u: Subspace, v: Subspace) -> Rows:
        """Subtract the vector of U that agrees in U's pivot columns, and read off the block `_clash`."""
        field, reduction = self.code.field, matrix.identity(self.length)
        for row in u.basis:
            pivot = matrix.leading_column(row)
            reduction[pivot] = field.add_multiple(reduction[pivot], field.neg(1), row)
        kept = matrix.columns(reduction, self.code.t.block(self._clash(u, v)))
        return tuple((*row, *[0] * (self.length - len(row))) for row in kept)

    def _difference(self, u: Subspace, v: Subspace) -> Matrix:
        j, field = self._clash(u, v), self.code.field
        return matrix.add_multiple(field, self._element(v, j), field.neg(1), self._element(u, j))

    def difference(self, u: Subspace, v: Subspace) -> Subspace:
        return self.span(self._difference(u, v))

    def dropped(self, u: Subspace, v: Subspace) -> Subspace:
        return self.span(self._difference(u, v)[: -self.k])


@FACTS.witness
def false_fact(code: Code, name: str, places: list[int]) -> Json | None:
    return explain_rule(ConstructionWorld(code), name, places)


@FACTS.checker(
    "exhaustive",
    "instances",
    lambda case: costs.k_spaces(case) // 500 + costs.words(case) ** 2,
    Limits(quick=1300, standard=2000, deep=30_000, asked=250_000),
    cases=(
        (2, 1, 3),
        (3, 1, 2),
        (2, 2, 4),
        (2, 2, 5),
        (3, 2, 4),
        (2, 2, 6),
        (2, 3, 6),
        (3, 2, 5),
        (4, 2, 4),
        (5, 2, 4),
        (2, 2, 7),
        (2, 3, 7),
        (2, 3, 8),
    ),
    builtin_only=ABOUT_THE_PAPER,
)
def every_word_and_k_space(code: Code) -> Outcome:
    return check_rules(FACTS, ConstructionWorld(code), false_fact)
