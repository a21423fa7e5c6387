"""Lemma 24."""

from collections.abc import Iterator

import numpy as np

from verify.algebra import Matrix
from verify.checking import Claim, Code, Json, Limits, Outcome, costs, refuted, verified
from verify.coq import proved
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

CLAIM = Claim(
    "projection",
    "Lemma 24",
    r"Let $d(V,X) < k$, where $V$ is not the last codeword. The projection $\pi$ on the leading block of $V$ "
    r"and any later block has $\dim \pi V = k$ and $d(\pi V, \pi X) < k$.",
    rests_on=("leading-block",),
)


@CLAIM.witness
def lossy_projection(code: Code, index: int, received: Matrix) -> Json | None:
    word, space = code.setting(index, received)
    i = code.leading_block(word)
    for j in range(i + 1, code.h if word.distance(space) < code.k else 0):
        spans = code.blocks[i], code.blocks[j]
        dimension, apart = word.project(*spans).dim, word.project(*spans).distance(space.project(*spans))
        if dimension < code.k or apart >= code.k:
            fault = f"it has dimension {dimension}" if dimension < code.k else f"the two are at distance {apart}"
            says = f"The received space decodes to codeword {index}, but on blocks {i + 1} and {j + 1} {fault}."
            return {"says": says, "codeword": word.rows, "block": j + 1, "distance": apart}
    return None


@CLAIM.checker("exhaustive", "decodable spaces", costs.decodable, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    leads, checked = code.leading_blocks, 0
    for i, leading in enumerate(code.blocks[:-1]):
        for near in code.decodable(positions, among=np.flatnonzero(leads == i)):
            for later in code.blocks[i + 1 :]:
                words = near.words.project(leading, later)
                dims = words.ranks()
                wrong = (dims < code.k) | (words.distances(near.spaces.project(leading, later), dims) >= code.k)
                if wrong.any():
                    return refuted(lossy_projection, checked, **near.first(wrong))
            checked += len(near.spaces)
    return verified(checked)


def _questions(code: Code) -> Iterator[Question]:
    """With ranks v, x and s of the projections of V, X and their sum, is v < k, or 2s - v - x >= k?"""
    for i, leading in enumerate(code.blocks[:-1]):
        words = [(index, word) for index, word in enumerate(code) if code.leading_block(word) == i]
        for x in received.symbolic_decodable(code, words, f"block {i + 1}, "):
            c, wrong = x.c, []
            for later in code.blocks[i + 1 :]:
                word, space = columns(x.word.rows, leading, later), columns(x.rows, leading, later)
                # The rows of X that lie in V add nothing to the sum.
                of_sum = c.independent(word + columns(x.extra, leading, later))
                wrong.append(c.negate(c.all(of_sum[: code.k])))
                missing = [c.negate(flag) for flag in c.independent(space)]
                wrong.append(c.at_least(of_sum[: code.k] + 2 * of_sum[code.k :] + missing, code.k + len(space)))
            yield x.ask(c.any(wrong), lossy_projection)


@CLAIM.checker("z3", "queries", received.solver_cost, Limits(quick=2**9, standard=2**14, deep=2**15, asked=2**64))
def no_projection_is_too_far(code: Code) -> Outcome:
    return settle(_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """The projection is injective on V, so it keeps V meet X, and it cannot enlarge X."""
    (V, X), (j,) = variables("V X", "Space"), variables("j", "Int")
    i = facts.lead(V)
    f, g = facts.pair(i, j), facts.block(i)
    using = [facts.identity_block(V), facts.pairs_keep_their_blocks(i, j), axioms.rank_nullity(g, V)]
    using += [axioms.meet_is_below(V, kernel(f)), axioms.transitive(V & kernel(f), kernel(f), kernel(g))]
    using += arguments.common_part(V & kernel(f), V, kernel(g))
    using += [*arguments.on_the_meet(f, V, X), *arguments.common_part(f(V & X), f(V), f(X))]
    given = [facts.is_word(V), i < j, j < h, distance(V, X) < k]
    return Proof(CLAIM.id, given, dim(f(V)).equals(k) & (distance(f(V), f(X)) < k), using)


proved(CLAIM)
