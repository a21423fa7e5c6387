"""A decodable space as a solver sees it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from verify.algebra.subspace import Subspace
from verify.checking.claim import Limits, Outcome, Witness, refuted
from verify.checking.code import Code
from verify.records.case import Case
from verify.smt.circuit import Truth, Valuation
from verify.smt.families import Member, families
from verify.smt.linear import Linear, Symbolic
from verify.smt.questions import Question, question

SOLVER = Limits(quick=2**12, standard=2**20, deep=2**23, asked=2**64)


def solver_cost(case: Case) -> int:
    """The choices of one codeword and one block of error rows, which is what a solver has to rule out."""
    return case.q ** (case.n - case.k + case.k * (case.k - 1) // 2) * case.h**2


@dataclass(frozen=True)
class Received:
    """A symbolic codeword V and a space X of dimension t with dim(V meet X) > t/2, that is, d(V, X) < k.

    X is spanned by `inside` times V, which is any subspace of V of dimension t//2 + 1, and the rows `extra`.
    """

    name: str
    circuit: Linear
    codeword: Member
    inside: Symbolic
    extra: Symbolic
    rows: Symbolic
    premises: list[Truth]

    def ask(self, negation: Truth, witness: Witness) -> Question:
        """Can this hold of such a V and X? If so, the witness gets the codeword's `index` and the `received` rows."""

        def counterexample(value: Valuation) -> Outcome:
            return refuted(witness, index=self.codeword.index(value), received=value(self.rows))

        return question(self.name, self.circuit, self.premises, negation, counterexample)


def symbolic_decodable(code: Code, codewords: Iterable[tuple[int, Subspace]], label: str = "") -> Iterator[Received]:
    """Between them, every space that decodes to one of the numbered codewords."""
    for number, family in enumerate(families(code.field, list(codewords)), 1):
        for t in range(1, 2 * code.k):
            circuit = Linear(code.field)
            codeword = family.member(circuit, "v")
            inside, is_subspace = circuit.subspace("c", t // 2 + 1, code.k)
            extra = circuit.matrix("e", t - len(inside), code.n)
            rows = circuit.product(inside, codeword.rows) + extra
            premises = [codeword.exists, is_subspace, circuit.rank_at_least(rows, t)]
            yield Received(f"{label}family {number}, t = {t}", circuit, codeword, inside, extra, rows, premises)
