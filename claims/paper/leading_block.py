"""Remark 23."""

import numpy as np

from verify.algebra import Matrix, matrix
from verify.checking import Claim, Code, Json, Method, Outcome, costs, library_calls, refuted, verified
from verify.checking.definitions import CompanionAlgebra
from verify.coq.proofs import proved
from verify.kernels.stack import Stack

CLAIM = Claim(
    "leading-block",
    "Remark 23",
    r"If $X$ decodes to $V$, the first block of $X$ of rank above $(t-1)/2$ is where $V$ has its identity "
    r"matrix, and unique $A_j \in \mathbb{F}_q[P]$ and $A \in \mathbb{F}_q[P']$ give its later blocks. If there "
    r"is no such block, $V$ is the last codeword.",
    rests_on=("block-rank",),
)


def _pivots(code: Code, lead: int) -> range:
    """Where a codeword has its pivots if this is its leading block."""
    return code.blocks[lead][-code.k :]


@CLAIM.witness
def wrong_leading_block(code: Code, index: int, received: Matrix) -> Json | None:
    codeword, space = code.setting(index, received)
    if codeword.distance(space) >= code.k:
        return None
    pivots = [matrix.leading_column(row) for row in codeword.basis]
    (by_the_kernels,) = code.batch_decoder.leading_blocks(Stack.of(code.field, [space.rows]), np.array([space.dim]))
    for lead in (int(by_the_kernels), code.rules.leading_block(space)):
        if pivots != list(_pivots(code, lead)):
            says = f"The ranks point to block {lead + 1}, but the nearest codeword, {index}, has no identity there."
            ranks = [space.project(block).dim for block in code.blocks[:-1]]
            return {"says": says, "codeword": codeword.rows, "block": lead + 1, "block_ranks": ranks}
    return None


def _possible_blocks(code: Code, j: int) -> list[Matrix]:
    """The last k rows of each matrix of F_q[P], or of F_q[P'] for the last block."""
    polynomial = code.case.p_prime if j == code.h - 1 else code.case.p
    algebra = CompanionAlgebra(library_calls.scalars(code.case), polynomial)
    return [algebra.element(c)[-code.k :] for c in matrix.vectors(code.field, algebra.degree)]


@CLAIM.witness
def no_unique_matrix(code: Code, index: int, block: int) -> Json | None:
    codeword = code.codeword(index)
    j = block - 1  # a witness counts blocks from 1, as the paper does
    count = _possible_blocks(code, j).count(matrix.columns(codeword.basis, code.blocks[j]))
    if count == 1 or not code.leading_block(codeword) < j < code.h:
        return None
    says = f"Block {block} of codeword {index} comes from {count} matrices of the companion algebra, not from one."
    return {"says": says, "codeword": codeword.rows}


def _ambiguous_block(code: Code) -> Outcome | None:
    for j in range(1, code.h):
        possible = Stack.of(code.field, _possible_blocks(code, j))
        occurrences = possible.occurrences(code.codewords.columns(code.blocks[j]))
        wrong = (code.leading_blocks < j) & (occurrences != 1)
        if wrong.any():
            return refuted(no_unique_matrix, index=wrong.argmax(), block=j + 1)
    return None


@CLAIM.checker(Method.EXHAUSTIVE, "decodable spaces", costs.decodable, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    pivots_by_lead = np.array([_pivots(code, i) for i in range(code.h)])
    has_an_identity = (code.codewords.pivots() == pivots_by_lead[code.leading_blocks]).all(axis=1)
    identity_in = np.where(has_an_identity, code.leading_blocks, -1)  # for each codeword, the block
    checked = 0
    for near in code.decodable(positions):
        dims = np.full(len(near.spaces), near.spaces.rows)
        found = code.batch_decoder.leading_blocks(near.spaces, dims)
        wrong = found != identity_in[near.indices]
        if wrong.any():
            return refuted(wrong_leading_block, checked, **near.first(wrong))
        checked += len(near.spaces)
    if positions.start == 0 and (ambiguous := _ambiguous_block(code)):  # once for the case, in its first piece
        return ambiguous
    return verified(checked)


proved(CLAIM)
