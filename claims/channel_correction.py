"""Theorem 1: for the code under test, and for every code in a small space."""

from typing import Any

import numpy as np

from claims.subspace_metric import TABLE, distance_table, subspaces
from verify.algebra import Matrix, Subspace
from verify.checking import Case, Claim, Code, Json, Limits, Outcome, costs, refuted, verified
from verify.coq import proved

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
    r"In any code of minimum distance $d$ and largest dimension $\ell$, the word sent is the only nearest one if "
    r"$2(t+\ell-e) < d$.",
    about_code=False,
    parameters="qn",
    rests_on=("subspace-metric",),
)


@CLAIM.witness
def rival_word(code: Code, index: int, received: Matrix, rival: int) -> Json | None:
    word, space = code.setting(index, received)
    sent, other = word.distance(space), code.word(rival).distance(space)
    if rival == index or not other <= sent < code.k:
        return None
    says = f"The received space is at distance {sent} from codeword {index}, but at {other} from codeword {rival}."
    return {"says": says, "codewords": [word.rows, code.word(rival).rows]}


@CLAIM.checker(
    "exhaustive",
    "decodable spaces",
    lambda case: costs.decodable(case) * costs.words(case) * costs.product(case) // 10,
    Limits(quick=10**5, standard=5 * 10**6, deep=2 * 10**8, asked=10**10),
    positions=costs.ball,
)
def every_correctable_output(code: Code, positions: range) -> Outcome:
    """An output with e dimensions in V and t outside is at distance t + k - e, so these are the decodable spaces."""
    checked = 0
    for near in code.decodable(positions):
        t, count = near.spaces.rows, len(near.spaces)
        own = near.words.distances(near.spaces, code.k, t)
        for rival in range(code.size):
            wrong = (code.words[np.full(count, rival)].distances(near.spaces, code.k, t) <= own) & (
                near.indices != rival
            )
            if wrong.any():
                return refuted(rival_word, checked, **near.first(wrong), rival=rival)
        checked += count
    return verified(checked)


def correctable(t: Any, largest: Any, e: Any, d: Any) -> Any:
    return 2 * (t + largest - e) < d


@ANY_CODE.witness
def uncorrected(case: Case, codewords: list[Matrix], received: Matrix) -> Json | None:
    v, w, u = (Subspace.span(case.field, case.n, rows) for rows in (*codewords, received))
    e = (u & v).dim
    if not correctable(u.dim - e, max(v.dim, w.dim), e, v.distance(w)) or u.distance(v) < u.distance(w):
        return None
    return {
        "says": "The first word is sent with correctable noise, yet the output is no nearer to it than to the second."
    }


@ANY_CODE.checker("exhaustive", "triples of subspaces", subspaces, TABLE)
def every_pair_of_words(case: Case) -> Outcome:
    """Further words only lower d and raise l, so a code that fails has two words that fail on their own."""
    spaces, table = distance_table(case)
    dims, checked = np.array([space.dim for space in spaces]), 0
    for v, from_v in enumerate(table):
        e = (dims[v] + dims - from_v) // 2
        applies = correctable(dims - e, np.maximum(dims[v], dims)[:, None], e, from_v[:, None])
        for w, u in np.argwhere(applies & (table <= from_v))[:1]:
            return refuted(uncorrected, checked, codewords=[spaces[v].rows, spaces[w].rows], received=spaces[u].rows)
        checked += applies.size
    return verified(checked)


proved(CLAIM)
proved(ANY_CODE)
