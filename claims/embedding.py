"""Proposition 32."""

from collections.abc import Iterator

import numpy as np

from verify.algebra import Extension, Matrix, Subspace, companion, matrix
from verify.checking import Claim, Code, Json, Outcome, costs, refuted, verified
from verify.coq import proved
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


def _lifted(code: Code, word: Subspace) -> Matrix:
    """[I A] for the only A in F_q[P'] that can fit the word: the one that fits its first row."""
    extension, first = Extension(code.field, code.case.p_prime), word.rows[0]
    left, right = extension.element([0] * code.r + first[: code.k]), extension.element(first[code.k :])
    size = extension.degree
    return matrix.beside(matrix.identity(size), extension.multiples(extension.div(right, left), size))


@CLAIM.witness
def distant_embedding(code: Code, index: int, received: Matrix) -> Json | None:
    word, space = code.setting(index, received)
    if word.distance(space) >= code.k or code.leading_block(word) != 0:
        return None
    size = code.k + code.r
    padded, lifted = code.rules.embed(space.basis, size), _lifted(code, word)
    apart = Subspace.span(code.field, 2 * size, padded).distance(Subspace.span(code.field, 2 * size, lifted))
    says = (
        f"The received space decodes to codeword {index}, but after padding it is at distance {apart} from the "
        f"spread word for that codeword, which is not below k + r = {size}."
    )
    found = {"says": says, "codeword": word.rows, "padded": padded, "spread_word": lifted, "distance": apart}
    return found if apart >= size else None


@CLAIM.checker("exhaustive", "decodable spaces", costs.decodable, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    among, size = np.flatnonzero(code.leading_blocks == 0), code.k + code.r
    lifted = Stack.of(
        code.field, np.reshape([_lifted(code, code.word(i)) for i in among.tolist()], (-1, size, 2 * size))
    )
    before, after = code.rules.padding(size)
    checked = 0
    for near in code.decodable(positions, among):
        x, (left, right) = near.spaces, code.blocks
        padded = Stack.beside([x.zeros(before), x.columns(left), x.zeros(after), x.columns(right)])
        wrong = lifted[np.searchsorted(among, near.indices)].distances(padded, size) >= size
        if wrong.any():
            return refuted(distant_embedding, checked, **near.first(wrong))
        checked += len(x)
    return verified(checked)


def _questions(code: Code) -> Iterator[Question]:
    """A row (x, y) lies in [I A] exactly if y - xA = 0. Do those differences have rank at least t/2 on X?"""
    size = code.k + code.r
    powers = matrix.powers(code.field, companion(code.field, code.case.p_prime), size)
    padding = code.rules.embed(matrix.identity(code.n), size)
    words = [(index, word) for index, word in enumerate(code) if code.leading_block(word) == 0]
    for x in received.symbolic_decodable(code, words):
        c = x.c
        a = c.combination(c.matrix("a", 1, size)[0], powers)
        first_row = [[0] * code.r + x.word.rows[0]]
        rows = first_row + c.product(x.word.rows + x.extra, padding)
        off = c.difference(columns(rows, range(size, 2 * size)), c.product(columns(rows, range(size)), a))
        x.premises.append(c.negate(c.nonzero(off[:1])))
        off_x = c.product(x.inside, off[1 : 1 + code.k]) + off[1 + code.k :]
        yield x.ask(c.rank_at_least(off_x, (len(off_x) + 1) // 2), distant_embedding)


@CLAIM.checker("z3", "queries", received.solver_cost, received.SOLVER)
def no_padded_space_is_too_far(code: Code) -> Outcome:
    return settle(_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """Padding keeps dimensions, and carries V meet X into the meet of the larger spaces."""
    V, X = variables("V X", "Space")
    f, lifted = facts.pad, facts.lift(V)
    using = [facts.identity_block(V), facts.padded_words_lie_in_the_spread(V), *arguments.on_the_meet(f, V, X)]
    using += [axioms.meet_is_below(X, kernel(f)), axioms.monotone(X & kernel(f), kernel(f))]
    using += [axioms.transitive(f(V & X), f(V), lifted), *arguments.common_part(f(V & X), lifted, f(X))]
    given = [h.equals(2), r >= 1, facts.is_word(V), facts.lead(V).equals(0), distance(V, X) < k]
    return Proof(CLAIM.id, given, distance(lifted, f(X)) < k + r, using)


proved(CLAIM)
