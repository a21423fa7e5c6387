"""Proposition 20."""

import itertools

import numpy as np

from claims import axioms as ax
from claims import construction_facts as facts
from claims import costs, trivial_intersection
from claims.axioms import dim
from verify.algebra import matrix
from verify.algebra.matrix import Matrix
from verify.algebra.subspace import Subspace
from verify.codes.parameters import point_count
from verify.harness.case import Case, Json
from verify.harness.claim import Claim, Limits
from verify.harness.code import Code
from verify.harness.outcome import Outcome, agree, refuted, verified
from verify.kernels.stack import Stack
from verify.smt.linear import Linear
from verify.smt.proofs import Proof, symbolic
from verify.smt.questions import question, settle
from verify.smt.terms import variables

CLAIM = Claim(
    "maximality",
    "Proposition 20; Remark 21",
    "The code is a partial spread to which nothing can be added: every $k$-space meets some codeword.",
    rests_on=("trivial-intersection", "size"),
)
CLAIM.witness(trivial_intersection.common_vector)

_STEPS = 10**10
_SCAN_TOO = 2_000_000  # points of k-spaces


@CLAIM.witness
def addable_space(code: Code, addable: Matrix) -> Json | None:
    space = Subspace.span(code.field, code.n, addable)
    if space.dim != code.k or any(space.distance(word) < 2 * code.k for word in code):
        return None
    return {"says": f"This {code.k}-space meets each of the {code.size} codewords trivially, so it can be added."}


@CLAIM.checker("exhaustive", "k-spaces", costs.vectors, costs.LISTING)
def search_the_k_spaces(code: Code) -> Outcome:
    if overlap := trivial_intersection.overlap(code):
        return overlap
    search = code.cover.search(_STEPS)
    if search.addable:
        return refuted(addable_space, search.excluded, addable=search.addable)
    if not search.finished:
        return Outcome("unknown", search.excluded, f"the search was stopped after {_STEPS:,} steps")
    agree("the number of k-spaces excluded", search.excluded, costs.k_spaces(code.case))
    scan = search.excluded * point_count(code.q, code.k) <= _SCAN_TOO
    if scan:
        agree("what a scan without pruning finds", code.cover.scan(), (search.excluded, 0))
    return verified(search.excluded, holes=code.cover.hole_count, also_scanned_without_pruning=scan)


@CLAIM.checker(
    "certificate",
    "points",
    costs.vectors,
    Limits(2**8, 2**16, 2**21, 2**24),
    builtin_only="its argument fits few codes; --method certificate tries it",
)
def the_holes_span_too_little(code: Code) -> Outcome:
    """A k-space of holes lies in their span S, so it meets any word with more than dim S - k dimensions in S."""
    if overlap := trivial_intersection.overlap(code):
        return overlap
    holes = code.cover.holes()
    span = Stack.of(code.field, np.concatenate([holes, np.zeros((code.n, code.n))])[None]).echelon()
    basis = Subspace.span(code.field, code.n, span.matrices()[0, : code.n].tolist())
    for first, words in code.words.batches():
        spans = Stack.of(code.field, span.matrices()[:, : max(basis.dim, 1)])[np.zeros(len(words), int)]
        shared = code.k + basis.dim - words.above(spans).ranks()
        if shared.max() > basis.dim - code.k:
            index = first + int(shared.argmax())
            agree("the certificate in the reference", (code.word(index) & basis).dim, shared.max())
            return verified(
                len(code.cover.counts), holes=len(holes), span=basis.rows, word=index, shared=shared.max().item()
            )
    if basis.dim >= code.k and addable_space(code, basis.rows[: code.k]):
        return refuted(addable_space, addable=basis.rows[: code.k])
    return Outcome(
        "unknown", message=f"no codeword has enough in common with the {basis.dim}-space that the holes span"
    )


def _solver_cost(case: Case) -> int:
    return trivial_intersection.solver_cost(case) * point_count(case.q, case.k)


@CLAIM.checker("z3", "queries", _solver_cost, Limits(2**8, 2**12, 2**13, 2**18))
def no_k_space_avoids_every_word(code: Code) -> Outcome:
    """The constants are the words' parity checks: no point of the symbolic k-space may pass all of one word's."""
    c = Linear(code.field)
    space, is_subspace = c.subspace("w", code.k, code.n)
    points = c.product(list(Subspace.span(code.field, code.k, matrix.identity(code.k)).points()), space)
    checks = [list(zip(*word.dual().basis, strict=True)) for word in code]
    avoids = c.all(c.nonzero(c.product([point], check)) for check in checks for point in points)
    addable = question(
        "a k-space to add", c, [is_subspace], avoids, lambda value: refuted(addable_space, addable=value(space))
    )
    return settle(itertools.chain(trivial_intersection.overlap_questions(code), [addable]))


@symbolic(CLAIM, ax.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """A k-space either leaves the last k + r coordinates, or shares them with the last word."""
    U, V, W = variables("U V W", "Space")
    last, met = facts.last_word, facts.met(W)
    using = [facts.holes_lie_in_the_tail(W), facts.last_word_lies_in_the_tail(), facts.identity_block(last)]
    using += [
        ax.sum_is_least(W, last, facts.tail),
        ax.monotone(W + last, facts.tail),
        ax.dimension_formula(W, last),
    ]
    using += [trivial_intersection.proof().at()]
    disjoint = (facts.is_word(U) & facts.is_word(V) & ~U.equals(V)).implies(dim(U & V).equals(0))
    meets = (facts.is_word(last) & (dim(W & last) >= 1)) | (facts.is_word(met) & (dim(W & met) >= 1))
    return Proof(CLAIM.id, [facts.is_k_space(W)], disjoint & meets, using)
