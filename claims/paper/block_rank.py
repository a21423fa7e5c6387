"""Lemma 22."""

from collections.abc import Iterator

from verify.algebra import Matrix
from verify.checking import Claim, Code, Json, Method, Outcome, agree, costs, refuted, verified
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
    received,
    settle,
    symbolic,
    variables,
)

CLAIM = Claim(
    "block-rank",
    "Lemma 22",
    r"Let $X$ have dimension $t$, with $d(V,X) < k$ for a codeword $V$. For $i < h$, block $S_i$ of $V$ is zero "
    r"exactly when block $M_i$ of $X$ has $\operatorname{rk} M_i \le (t-1)/2$.",
    aliases={"lemma-9": "Lemma 9"},
    rests_on=("trivial-intersection",),
)


@CLAIM.witness
def misleading_rank(code: Code, index: int, received: Matrix) -> Json | None:
    codeword, space = code.setting(index, received)
    if codeword.distance(space) >= code.k:
        return None
    t = space.dim
    ranks = [space.project(block).dim for block in code.blocks[:-1]]
    for i, rank in enumerate(ranks):
        is_zero = codeword.project(code.blocks[i]).dim == 0
        is_small = 2 * rank <= t - 1
        if is_zero != is_small:
            says = (
                f"The received space has dimension t = {t} and decodes to codeword {index}, whose block {i + 1} is "
                f"{'zero' if is_zero else 'not zero'}; yet its own block {i + 1} has rank {rank}, which is "
                f"{'at most' if is_small else 'above'} (t - 1)/2."
            )
            return {"says": says, "codeword": codeword.rows, "block": i + 1, "block_ranks": ranks}
    return None


@CLAIM.checker(Method.EXHAUSTIVE, "decodable spaces", costs.decodable, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    checked = 0
    for near in code.decodable(positions):
        t = near.spaces.rows
        has_dimension_t = near.spaces.ranks() == t
        is_decodable = near.codewords.distances(near.spaces, code.k, t) < code.k
        is_sound = has_dimension_t & is_decodable
        agree("that each generated space is decodable and of its dimension", is_sound.all(), True)
        for block in code.blocks[:-1]:
            is_zero = ~near.codewords.integers(block).any(axis=0)
            is_small = 2 * near.spaces.columns(block).ranks() <= t - 1
            wrong = is_zero != is_small
            if wrong.any():
                return refuted(misleading_rank, checked, **near.first(wrong))
        checked += len(near.spaces)
    return verified(checked)


def _questions(code: Code) -> Iterator[Question]:
    """Is there a block that is zero in V and large in X, or the other way round?"""
    for X in received.symbolic_decodable(code, enumerate(code)):
        circuit = X.circuit
        t = len(X.rows)
        misleading = []
        for block in code.blocks[:-1]:
            is_not_zero = circuit.nonzero(columns(X.codeword.rows, block))
            is_large = circuit.rank_at_least(columns(X.rows, block), (t - 1) // 2 + 1)
            misleading.append(circuit.differ(is_not_zero, is_large))
        yield X.ask(circuit.any(misleading), misleading_rank)


@CLAIM.checker(Method.Z3, "queries", received.solver_cost, received.SOLVER)
def no_block_has_a_misleading_rank(code: Code) -> Outcome:
    return settle(_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """The projection on a block kills V meet X or keeps all of it, and that is more than half of X."""
    V, X = variables("V X", "Space")
    (i,) = variables("i", "Int")
    f = facts.block(i)
    return Proof(
        CLAIM.id,
        given=[facts.is_word(V), i >= 0, i < h - 1, distance(V, X) < k],
        conclusion=dim(f(V)).equals(0).equals(2 * dim(f(X)) <= dim(X) - 1),
        using=[facts.identity_block(V), facts.zero_or_full_rank(V, i), *arguments.on_the_meet(f, V, X)],
    )


proved(CLAIM)
