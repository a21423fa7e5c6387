"""Proposition 20."""

import itertools

from claims.paper import trivial_intersection
from verify.algebra import Matrix, Subspace, matrix, point_count
from verify.checking import Case, Claim, Code, Json, Limits, Method, Outcome, agree, costs, refuted, unknown, verified
from verify.coq.proofs import proved
from verify.smt import Linear, Proof, Valuation, axioms, dim, facts, question, settle, symbolic, variables

CLAIM = Claim(
    "maximality",
    "Proposition 20; Remark 21",
    "The code is a partial spread to which nothing can be added: every $k$-space meets some codeword.",
    rests_on=("trivial-intersection", "size"),
    general=True,
)
CLAIM.witness(trivial_intersection.common_vector)

_STEPS = 10**10
_SCAN_TOO = 2_000_000  # points of k-spaces


@CLAIM.witness
def addable_space(code: Code, addable: Matrix) -> Json | None:
    space = Subspace.span(code.field, code.n, addable)
    if space.dim != code.k or any(space.distance(codeword) < 2 * code.k for codeword in code):
        return None
    return {"says": f"This {code.k}-space meets each of the {code.size} codewords trivially, so it can be added."}


@CLAIM.checker(Method.EXHAUSTIVE, "k-spaces", costs.vectors, costs.LISTING)
def search_the_k_spaces(code: Code) -> Outcome:
    if overlap := trivial_intersection.overlap(code):
        return overlap
    search = code.cover.search(_STEPS)
    if search.addable:
        return refuted(addable_space, search.excluded, addable=search.addable)
    if not search.finished:
        return unknown(f"the search was stopped after {_STEPS:,} steps", search.excluded)
    agree("the number of k-spaces excluded", search.excluded, costs.k_spaces(code.case))
    scan = search.excluded * point_count(code.q, code.k) <= _SCAN_TOO
    if scan:
        agree("what a scan without pruning finds", code.cover.scan(), (search.excluded, 0))
    return verified(search.excluded, holes=code.cover.hole_count, also_scanned_without_pruning=scan)


@CLAIM.checker(
    Method.CERTIFICATE,
    "points",
    costs.vectors,
    Limits(quick=2**8, standard=2**16, deep=2**21, asked=2**24),
    builtin_only="its argument fits few codes; --method certificate tries it",
)
def the_holes_span_too_little(code: Code) -> Outcome:
    """A k-space of holes lies in their span S, so it meets any codeword with more than dim S - k dimensions in S."""
    if overlap := trivial_intersection.overlap(code):
        return overlap
    span = Subspace.span(code.field, code.n, code.cover.span_of_holes())
    shared = code.codewords.shared_with(span.rows)
    if code.size and shared.max() > span.dim - code.k:
        index = int(shared.argmax())
        agree("the certificate in the reference", (code.codeword(index) & span).dim, shared[index])
        points = len(code.cover.counts)
        return verified(points, holes=code.cover.hole_count, span=span.rows, word=index, shared=int(shared[index]))
    first_rows = span.rows[: code.k]
    if addable_space(code, first_rows):
        return refuted(addable_space, addable=first_rows)
    return unknown(f"no codeword has enough in common with the {span.dim}-space that the holes span")


def _solver_cost(case: Case) -> int:
    return trivial_intersection.solver_cost(case) * point_count(case.q, case.k)


@CLAIM.checker(Method.Z3, "queries", _solver_cost, Limits(quick=2**8, standard=2**12, deep=2**13, asked=2**18))
def no_k_space_avoids_every_codeword(code: Code) -> Outcome:
    """The constants are the codewords' parity checks: no point of the symbolic k-space may pass all those of one."""
    circuit = Linear(code.field)
    space, is_subspace = circuit.subspace("w", code.k, code.n)
    coordinates = list(Subspace.span(code.field, code.k, matrix.identity(code.k)).points())
    points = circuit.product(coordinates, space)
    parity_checks = [matrix.transposed(codeword.dual().basis) for codeword in code]
    avoids_every_codeword = circuit.all(
        circuit.nonzero(circuit.product([point], checks)) for checks in parity_checks for point in points
    )

    def counterexample(value: Valuation) -> Outcome:
        return refuted(addable_space, addable=value(space))

    addable = question("a k-space to add", circuit, [is_subspace], avoids_every_codeword, counterexample)
    return settle(itertools.chain(trivial_intersection.overlap_questions(code), [addable]))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """A k-space either leaves the last k + r coordinates, or shares them with the last codeword."""
    U, V, W = variables("U V W", "Space")
    last = facts.last_word
    met = facts.met(W)
    using = [
        facts.holes_lie_in_the_tail(W),
        facts.last_word_lies_in_the_tail(),
        facts.identity_block(last),
        axioms.sum_is_least(W, last, facts.tail),
        axioms.monotone(W + last, facts.tail),
        axioms.dimension_formula(W, last),
        trivial_intersection.proof().at(),
    ]
    disjoint = (facts.is_word(U) & facts.is_word(V) & ~U.equals(V)).implies(dim(U & V).equals(0))
    meets = (facts.is_word(last) & (dim(W & last) >= 1)) | (facts.is_word(met) & (dim(W & met) >= 1))
    return Proof(CLAIM.id, [facts.is_k_space(W)], disjoint & meets, using)


proved(CLAIM)
