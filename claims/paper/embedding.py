"""Proposition 32."""

from collections.abc import Iterator

import numpy as np

from verify.algebra import Extension, Matrix, Subspace, companion, matrix
from verify.checking import Claim, Code, Json, Method, Outcome, costs, refuted, verified
from verify.coq.proofs import proved
from verify.kernels.stack import Stack
from verify.smt import (
    Proof,
    Question,
    arguments,
    axioms,
    columns,
    distance,
    facts,
    h,
    k,
    kernel,
    r,
    received,
    settle,
    symbolic,
    variables,
)

CLAIM = Claim(
    "embedding",
    "Proposition 32",
    r"Let $n = 2k+r$ with $r \ge 1$, and let $d(V,X) < k$ for the codeword $V$ spanned by $[I_k \; A_{(k)}]$. "
    r"With $r$ zero columns in front, $X$ is at distance below $k+r$ from the row space of $[I_{k+r} \; A]$.",
    aliases={"prop-12": "Prop 12"},
    applies=lambda case: case.h == 2 and case.r > 0,
    rests_on=("trivial-intersection",),
)


def _spread_codeword(code: Code, codeword: Subspace) -> Matrix:
    """[I A] for the only A in F_q[P'] that can fit the codeword: the one that fits its first row."""
    extension = Extension(code.field, code.case.p_prime)
    first_row = codeword.rows[0]
    x = extension.element([0] * code.r + first_row[: code.k])
    y = extension.element(first_row[code.k :])
    A = extension.multiples(extension.div(y, x), extension.degree)
    return matrix.beside(matrix.identity(extension.degree), A)


@CLAIM.witness
def distant_embedding(code: Code, index: int, received: Matrix) -> Json | None:
    codeword, space = code.setting(index, received)
    if codeword.distance(space) >= code.k or code.leading_block(codeword) != 0:
        return None
    width = code.k + code.r
    padded = code.rules.embed(space.basis, width)
    spread_codeword = _spread_codeword(code, codeword)
    apart = Subspace.span(code.field, 2 * width, padded).distance(Subspace.span(code.field, 2 * width, spread_codeword))
    if apart < width:
        return None
    says = (
        f"The received space decodes to codeword {index}, but after padding it is at distance {apart} from the "
        f"spread codeword for that codeword, which is not below k + r = {width}."
    )
    return {
        "says": says,
        "codeword": codeword.rows,
        "padded": padded,
        "spread_codeword": spread_codeword,
        "distance": apart,
    }


@CLAIM.checker(Method.EXHAUSTIVE, "decodable spaces", costs.decodable, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    width = code.k + code.r
    among = np.flatnonzero(code.leading_blocks == 0)
    listed = [_spread_codeword(code, code.codeword(index)) for index in among.tolist()]
    spread_codewords = Stack.of(code.field, np.reshape(listed, (-1, width, 2 * width)))
    padding = code.rules.padding(width)
    left, right = code.blocks
    checked = 0
    for near in code.decodable(positions, among):
        X = near.spaces
        padded = Stack.beside([X.zeros(padding.before), X.columns(left), X.zeros(padding.after), X.columns(right)])
        targets = spread_codewords[np.searchsorted(among, near.indices)]
        wrong = targets.distances(padded, own_ranks=width) >= width
        if wrong.any():
            return refuted(distant_embedding, checked, **near.first(wrong))
        checked += len(X)
    return verified(checked)


def _questions(code: Code) -> Iterator[Question]:
    """A row (x, y) lies in [I A] exactly if its residue y - xA is 0. Do the residues on X have rank at least t/2?"""
    width = code.k + code.r
    powers = matrix.powers(code.field, companion(code.field, code.case.p_prime), width)
    padding = code.rules.embed(matrix.identity(code.n), width)
    codewords = [(index, codeword) for index, codeword in enumerate(code) if code.leading_block(codeword) == 0]
    for X in received.symbolic_decodable(code, codewords):
        circuit = X.circuit
        A = circuit.combination(circuit.vector("a", width), powers)
        first_row = [0] * code.r + X.codeword.rows[0]
        rows = [first_row, *circuit.product(X.codeword.rows + X.extra, padding)]
        xs = columns(rows, range(width))
        ys = columns(rows, range(width, 2 * width))
        of_first_row, *residues = circuit.difference(ys, circuit.product(xs, A))
        X.premises.append(circuit.negate(circuit.nonzero([of_first_row])))  # so A is the matrix of the spread codeword
        on_X = circuit.product(X.inside, residues[: code.k]) + residues[code.k :]
        yield X.ask(circuit.rank_at_least(on_X, (len(on_X) + 1) // 2), distant_embedding)


@CLAIM.checker(Method.Z3, "queries", received.solver_cost, received.SOLVER)
def no_padded_space_is_too_far(code: Code) -> Outcome:
    return settle(_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """Padding keeps dimensions, and carries V meet X into the meet of the larger spaces."""
    V, X = variables("V X", "Space")
    f = facts.pad
    lifted = facts.lift(V)
    using = [
        facts.identity_block(V),
        facts.padded_words_lie_in_the_spread(V),
        *arguments.on_the_meet(f, V, X),
        axioms.meet_is_below(X, kernel(f)),
        axioms.monotone(X & kernel(f), kernel(f)),
        axioms.transitive(f(V & X), f(V), lifted),
        *arguments.common_part(f(V & X), lifted, f(X)),
    ]
    given = [h.equals(2), r >= 1, facts.is_word(V), facts.lead(V).equals(0), distance(V, X) < k]
    return Proof(CLAIM.id, given, distance(lifted, f(X)) < k + r, using)


proved(CLAIM)
