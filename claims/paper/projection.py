"""Lemma 24."""

from collections.abc import Iterator

import numpy as np

from verify.algebra import Matrix
from verify.checking import Claim, Code, Json, Limits, Method, Outcome, costs, refuted, verified
from verify.coq.proofs import proved
from verify.smt import (
    Proof,
    Question,
    arguments,
    axioms,
    columns,
    dim,
    distance,
    facts,
    h,
    k,
    kernel,
    received,
    settle,
    symbolic,
    variables,
)
from verify.smt.circuit import Truth
from verify.smt.received import Received

CLAIM = Claim(
    "projection",
    "Lemma 24",
    r"Let $d(V,X) < k$, where $V$ is not the last codeword. The projection $\pi$ on the leading block of $V$ "
    r"and any later block has $\dim \pi V = k$ and $d(\pi V, \pi X) < k$.",
    rests_on=("leading-block",),
)


@CLAIM.witness
def lossy_projection(code: Code, index: int, received: Matrix) -> Json | None:
    codeword, space = code.setting(index, received)
    if codeword.distance(space) >= code.k:
        return None
    i = code.leading_block(codeword)
    for j in range(i + 1, code.h):
        projected = codeword.project(code.blocks[i], code.blocks[j])
        apart = projected.distance(space.project(code.blocks[i], code.blocks[j]))
        if projected.dim < code.k:
            fault = f"it has dimension {projected.dim}"
        elif apart >= code.k:
            fault = f"the two are at distance {apart}"
        else:
            continue
        says = f"The received space decodes to codeword {index}, but on blocks {i + 1} and {j + 1} {fault}."
        return {"says": says, "codeword": codeword.rows, "block": j + 1, "distance": apart}
    return None


@CLAIM.checker(Method.EXHAUSTIVE, "decodable spaces", costs.decodable, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    checked = 0
    for i, leading in enumerate(code.blocks[:-1]):
        for near in code.decodable(positions, among=np.flatnonzero(code.leading_blocks == i)):
            for later in code.blocks[i + 1 :]:
                codewords = near.codewords.project(leading, later)
                dims = codewords.ranks()
                apart = codewords.distances(near.spaces.project(leading, later), own_ranks=dims)
                wrong = (dims < code.k) | (apart >= code.k)
                if wrong.any():
                    return refuted(lossy_projection, checked, **near.first(wrong))
            checked += len(near.spaces)
    return verified(checked)


def _losses(X: Received, k: int, leading: range, later: range) -> list[Truth]:
    """With ranks v, x and s of the projections of V, X and their sum: that v < k, and that 2s - v - x >= k."""
    circuit = X.circuit
    codeword = columns(X.codeword.rows, leading, later)
    space = columns(X.rows, leading, later)
    extra = columns(X.extra, leading, later)  # the rows of X that lie in V add nothing to the sum

    # For each row, whether it raises the rank.
    in_the_sum = circuit.independent(codeword + extra)
    of_the_codeword = in_the_sum[:k]
    of_the_extra_rows = in_the_sum[k:]
    loses_a_dimension = circuit.negate(circuit.all(of_the_codeword))
    dependent_in_X = [circuit.negate(flag) for flag in circuit.independent(space)]
    # 2s - v - x = v + 2(s - v) + (t - x) - t.
    is_too_far = circuit.at_least(of_the_codeword + 2 * of_the_extra_rows + dependent_in_X, k + len(space))
    return [loses_a_dimension, is_too_far]


def _questions(code: Code) -> Iterator[Question]:
    for i, leading in enumerate(code.blocks[:-1]):
        codewords = [(index, codeword) for index, codeword in enumerate(code) if code.leading_block(codeword) == i]
        for X in received.symbolic_decodable(code, codewords, f"block {i + 1}, "):
            losses = [loss for later in code.blocks[i + 1 :] for loss in _losses(X, code.k, leading, later)]
            yield X.ask(X.circuit.any(losses), lossy_projection)


@CLAIM.checker(Method.Z3, "queries", received.solver_cost, Limits(quick=2**9, standard=2**14, deep=2**15, asked=2**64))
def no_projection_is_too_far(code: Code) -> Outcome:
    return settle(_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """The projection is injective on V, so it keeps V meet X, and it cannot enlarge X."""
    V, X = variables("V X", "Space")
    (j,) = variables("j", "Int")
    i = facts.lead(V)
    f = facts.pair(i, j)
    g = facts.block(i)
    using = [
        facts.identity_block(V),
        facts.pairs_keep_their_blocks(i, j),
        axioms.rank_nullity(g, V),
        axioms.meet_is_below(V, kernel(f)),
        axioms.transitive(V & kernel(f), kernel(f), kernel(g)),
        *arguments.common_part(V & kernel(f), V, kernel(g)),
        *arguments.on_the_meet(f, V, X),
        *arguments.common_part(f(V & X), f(V), f(X)),
    ]
    given = [facts.is_word(V), i < j, j < h, distance(V, X) < k]
    return Proof(CLAIM.id, given, dim(f(V)).equals(k) & (distance(f(V), f(X)) < k), using)


proved(CLAIM)
