"""What the claims about a received space have in common, for kernels, witnesses and solvers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from verify.algebra.subspace import Subspace
from verify.harness.case import Case, Json
from verify.harness.claim import Limits
from verify.harness.code import Code
from verify.harness.outcome import Witness, refuted
from verify.kernels.ball import Nearby
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.smt.circuit import Truth, Valuation
from verify.smt.families import Member, families
from verify.smt.linear import Linear, Symbolic
from verify.smt.questions import Question, question

SOLVER = Limits(2**12, 2**20, 2**23, 2**64)


def solver_cost(case: Case) -> int:
    """The choices of one codeword and one block of error rows, which is what a solver has to rule out."""
    return case.q ** (case.n - case.k + case.k * (case.k - 1) // 2) * case.t.h**2


def first(near: Nearby, failing: Array) -> Json:
    """The witness data of the first failing space."""
    place = int(np.argmax(failing))
    return {"index": near.indices[place], "received": near.spaces.matrix(place)}


def first_nonzero_block(code: Code, word: Subspace) -> int:
    return next(i for i, block in enumerate(code.t.blocks) if word.project(block).dim)


def first_nonzero_blocks(code: Code, words: Stack) -> Array:
    return np.argmax([words.integers(block).any(axis=0) for block in code.t.blocks], axis=0)


@dataclass(frozen=True)
class Received:
    """A symbolic codeword V and a space X of dimension t with dim(V meet X) > t/2, that is, d(V, X) < k.

    X is spanned by `inside` times V, which is any subspace of V of dimension t//2 + 1, and the rows `extra`.
    """

    name: str
    c: Linear
    word: Member
    inside: Symbolic
    extra: Symbolic
    rows: Symbolic
    premises: list[Truth]

    def _data(self, value: Valuation) -> Json:
        return {"index": self.word.index(value), "received": value(self.rows)}

    def ask(self, negation: Truth, witness: Witness) -> Question:
        return question(self.name, self.c, self.premises, negation, lambda value: refuted(witness, **self._data(value)))


def symbolic_decodable(code: Code, words: Iterable[tuple[int, Subspace]], label: str = "") -> Iterator[Received]:
    for number, family in enumerate(families(code.field, list(words)), 1):
        for t in range(1, 2 * code.k):
            c = Linear(code.field)
            word = family.member(c, "v")
            inside, is_subspace = c.subspace("c", t // 2 + 1, code.k)
            extra = c.matrix("e", t - len(inside), code.n)
            rows = c.product(inside, word.rows) + extra
            premises = [word.exists, is_subspace, c.rank_at_least(rows, t)]
            yield Received(f"{label}family {number}, t = {t}", c, word, inside, extra, rows, premises)
