"""Theorem 1: for the code under test, and for every code in a small space."""

from typing import Any

import numpy as np

from claims.paper.subspace_metric import TABLE, distance_table
from verify.algebra import Matrix, Subspace, point_count
from verify.checking import Case, Claim, Code, Json, Limits, Method, Outcome, agree, costs, refuted, verified
from verify.coq.proofs import proved
from verify.kernels.jit import Array

CLAIM = Claim(
    "channel-correction",
    "Theorem 1",
    r"Keep $e$ dimensions of a codeword $V$ and add an error of dimension $t$. If $2(t+k-e) < 2k$, then $V$ is "
    "the only nearest codeword.",
    rests_on=("trivial-intersection", "channel-correction-any-code"),
    general=True,
)
ANY_CODE = Claim(
    "channel-correction-any-code",
    "Theorem 1",
    r"In any code of minimum distance $d$ and largest dimension $\ell$, the codeword sent is the only nearest one if "
    r"$2(t+\ell-e) < d$.",
    about_code=False,
    parameters="qn",
    rests_on=("subspace-metric",),
)
_NO_CODEWORD = -1
_POINTS_AT_ONCE = 1 << 18


@CLAIM.witness
def rival_word(code: Code, index: int, received: Matrix, rival: int) -> Json | None:
    codeword, space = code.setting(index, received)
    to_sent = codeword.distance(space)
    to_rival = code.codeword(rival).distance(space)
    if rival == index or not to_rival <= to_sent < code.k:
        return None
    says = (
        f"The received space is at distance {to_sent} from codeword {index}, but at {to_rival} from codeword {rival}."
    )
    return {"says": says, "codewords": [codeword.rows, code.codeword(rival).rows]}


def _rivals(holders: Array, sent: Array, size: int) -> list[list[int]]:
    """The place of each space with each other codeword that holds at least as many of its points as the codeword sent.

    Column j of `holders` has, for each point of space j, the codeword in which it lies.
    """
    is_own = holders == sent
    in_the_codeword_sent = is_own.sum(axis=0)
    agree("that each generated space meets its codeword", in_the_codeword_sent.all(), True)
    points, places = np.nonzero(~is_own & (holders != _NO_CODEWORD))
    pairs, shared = np.unique(places * size + holders[points, places], return_counts=True)
    places, rivals = np.divmod(pairs, size)
    return np.stack([places, rivals], axis=1)[shared >= in_the_codeword_sent[places]].tolist()


@CLAIM.checker(
    Method.EXHAUSTIVE,
    "decodable spaces",
    lambda case: costs.decodable(case) * costs.codewords(case) * costs.product(case) // 10,
    Limits(quick=10**5, standard=5 * 10**6, deep=2 * 10**8, asked=10**10),
    positions=costs.ball,
)
def every_correctable_output(code: Code, positions: range) -> Outcome:
    """An output with e dimensions in V and t outside is at distance t + k - e, so these are the decodable spaces.

    All codewords have dimension k. So the nearer a codeword is to a space, the more points the two share.
    """
    if overlap := code.cover.overlap():  # their common point is as near to the one codeword as to the other
        index, rival = overlap.pair
        return refuted(rival_word, index=index, received=[overlap.vector], rival=rival)
    holders = np.full(len(code.cover.counts), _NO_CODEWORD)
    holders[code.codewords.points()] = np.arange(code.size)
    checked = 0
    for many in code.decodable(positions):
        at_once = max(1, _POINTS_AT_ONCE // point_count(code.q, many.spaces.rows))
        for start, spaces in many.spaces.batches(at_once):
            sent = many.indices[start : start + at_once]
            if found := _rivals(holders[spaces.echelon().points()], sent, code.size):
                place, rival = found[0]
                return refuted(rival_word, checked, index=sent[place], received=spaces.matrix(place), rival=rival)
            checked += len(spaces)
    return verified(checked)


def correctable(t: Any, largest: Any, e: Any, d: Any) -> Any:
    """The theorem's hypothesis, on numbers or on arrays."""
    return 2 * (t + largest - e) < d


@ANY_CODE.witness
def uncorrected(case: Case, codewords: list[Matrix], received: Matrix) -> Json | None:
    sent, other = (Subspace.span(case.field, case.n, rows) for rows in codewords)
    output = Subspace.span(case.field, case.n, received)
    e = (output & sent).dim
    t = output.dim - e
    if not correctable(t, max(sent.dim, other.dim), e, sent.distance(other)):
        return None
    if output.distance(sent) < output.distance(other):
        return None
    says = "The first codeword is sent with correctable noise, yet the output is no nearer to it than to the second."
    return {"says": says}


@ANY_CODE.checker(Method.EXHAUSTIVE, "triples of subspaces", costs.subspaces, TABLE)
def every_pair_of_codewords(case: Case) -> Outcome:
    """Further codewords only lower d and raise l, so a code that fails has two codewords that fail on their own.

    For each codeword sent, the arrays have a row for each other codeword and a column for each output.
    """
    spaces, table = distance_table(case)
    dims = np.array([space.dim for space in spaces])
    checked = 0
    for sent, from_sent in enumerate(table):
        e = (dims[sent] + dims - from_sent) // 2
        largest = np.maximum(dims[sent], dims)[:, None]
        applies = correctable(dims - e, largest, e, d=from_sent[:, None])
        wrong = applies & (table <= from_sent)
        if wrong.any():
            other, output = np.argwhere(wrong)[0]
            codewords = [spaces[sent].rows, spaces[other].rows]
            return refuted(uncorrected, checked, codewords=codewords, received=spaces[output].rows)
        checked += applies.size
    return verified(checked)


proved(CLAIM)
proved(ANY_CODE)
