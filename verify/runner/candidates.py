"""Every case that a selection could give to a checker, each with the reason if it is left out."""

import itertools
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from verify.algebra.gf import GF
from verify.algebra.polynomial import irreducibles
from verify.checking.claim import Checker, Claim
from verify.codes.construction import PartialSpreadCode, listable
from verify.geometry.isomorphisms import NO_IGRAPH
from verify.kernels.routes import Triple
from verify.prover import installation
from verify.records.case import Case
from verify.records.schema import FOR_ALL_PARAMETERS, Method, Selection
from verify.runner import profiles
from verify.runner.selecting import is_selected, selected_claims


class Kind(Enum):
    """Why something is left out. A refusal gives the first kind that it meets in this order."""

    NO_COQ = auto()
    TOO_LARGE = auto()
    CANNOT_RUN = auto()
    OUTSIDE_HYPOTHESES = auto()
    NOT_ASKED_FOR = auto()
    OTHER_METHOD = auto()


class Obstacle(NamedTuple):
    kind: Kind
    reason: str


class Candidate(NamedTuple):
    """`named` is the `--case` that it comes from, if any. Without an `obstacle` it is planned."""

    claim: Claim
    checker: Checker
    case: Case
    named: Triple | None
    obstacle: Obstacle | None


_NOT_IN_THE_PROFILE = Obstacle(Kind.NOT_ASKED_FOR, "the profile has no case for it; name one with --case")


def _case_without_a_code(claim: Claim, q: int, k: int, n: int) -> Case:
    return Case(q, k if "k" in claim.parameters else 0, n if "n" in claim.parameters else 0)


def _named_case(selection: Selection, claim: Claim, q: int, k: int, n: int) -> Case:
    if not claim.about_code:
        return _case_without_a_code(claim, q, k, n)
    if n < 2 * k:
        return Case(q, k, n)  # there is no such code
    code = PartialSpreadCode(q, k, n, selection.p, selection.p_prime, modulus=selection.modulus)
    modulus = () if code.modulus == GF(q).modulus else code.modulus
    return Case(q, k, n, code.p, code.p_prime, modulus)


def _profile_cases(profile: str, claim: Claim, checker: Checker) -> Iterator[Case]:
    triples = checker.cases or profiles.triples(profile)
    if not claim.about_code:
        yield from (_case_without_a_code(claim, *triple) for triple in triples)
        return
    yield from (profiles.usual(*triple) for triple in triples)
    if checker.varied:
        yield from (profiles.varied(*triple) for triple in triples)
    if checker.method == Method.EXHAUSTIVE and not checker.cases:
        for triple in profiles.SHAPES:
            yield profiles.usual(*triple)
            yield profiles.varied(*triple)
        for q, k, n in profiles.EVERY_PAIR[profile]:
            for p, p_prime in itertools.product(irreducibles(GF(q), k), irreducibles(GF(q), k + n % k)):
                yield Case(q, k, n, p, p_prime)


def _limit(selection: Selection, checker: Checker) -> float:
    if not selection.cases:
        return getattr(checker.limits, selection.profile)
    if checker.method == Method.Z3 and Method.Z3 not in selection.methods:
        return checker.limits.deep  # a solver gives no promise of finishing, so far out it must be asked for by name
    return checker.limits.asked


def applies(claim: Claim, case: Case) -> bool:
    return (case.n >= 2 * case.k or not claim.about_code) and claim.applies(case)


def is_too_large(claim: Claim, checker: Checker, case: Case, limit: float) -> bool:
    needs_the_list = claim.about_code and checker.method != Method.SAMPLED
    return (needs_the_list and not listable(case.parameters)) or checker.cost(case) > limit


def _obstacle_of_case(selection: Selection, claim: Claim, checker: Checker, case: Case, own: bool) -> Obstacle | None:
    """In a profile, a case that a checker cannot take is simply not one of its cases."""

    def if_named(kind: Kind, reason: str) -> Obstacle:
        if not selection.cases:
            return _NOT_IN_THE_PROFILE
        return Obstacle(kind, reason.format(f"({case.triple})" if case.p else case))

    if not applies(claim, case):
        return if_named(Kind.OUTSIDE_HYPOTHESES, "{} is outside the claim's hypotheses")
    if is_too_large(claim, checker, case, _limit(selection, checker)):
        return if_named(Kind.TOO_LARGE, "{} is above the limit of size")
    if own and case.modulus:
        return if_named(Kind.CANNOT_RUN, "a construction file is not told the modulus")
    if own and claim.about_code and not checker.builtin_only and not listable(case.parameters):
        return Obstacle(Kind.CANNOT_RUN, "a construction file cannot list the large codes")
    return None


def _obstacle_of_checker(selection: Selection, checker: Checker, own: bool) -> Obstacle | None:
    is_tried_anyway = checker.method == Method.CERTIFICATE and checker.method in selection.methods
    if own and checker.builtin_only and (checker.needs_coq or not is_tried_anyway):
        return Obstacle(Kind.CANNOT_RUN, checker.builtin_only)
    if checker.needs_coq and not selection.coq:
        return Obstacle(Kind.NO_COQ, installation.why_not_run(selection.coq_problem))
    if checker.needs_igraph and selection.without_igraph:
        return Obstacle(Kind.CANNOT_RUN, NO_IGRAPH)
    return None


def _of_checker(selection: Selection, claim: Claim, checker: Checker, own: bool) -> Iterator[Candidate]:
    def without_a_case(obstacle: Obstacle | None) -> Candidate:
        return Candidate(claim, checker, Case(), None, obstacle)

    if not is_selected(selection, claim, checker):
        yield without_a_case(Obstacle(Kind.OTHER_METHOD, f"its methods are {', '.join(claim.checkers)}"))
        return
    in_any_case = _obstacle_of_checker(selection, checker, own)
    if checker.method in FOR_ALL_PARAMETERS:
        if selection.cases and checker.method not in selection.methods:
            reason = f"its {checker.method} takes no --case; add --method {checker.method} to run it all the same"
            yield without_a_case(Obstacle(Kind.NOT_ASKED_FOR, reason))
        else:
            yield without_a_case(in_any_case)
        return
    cases: list[tuple[Triple | None, Case]] = [(each, _named_case(selection, claim, *each)) for each in selection.cases]
    if not cases:
        cases = [(None, case) for case in _profile_cases(selection.profile, claim, checker)]
    for named, case in cases:
        obstacle = _obstacle_of_case(selection, claim, checker, case, own) or in_any_case
        yield Candidate(claim, checker, case, named, obstacle)


def candidates(selection: Selection, own_code: bool) -> list[Candidate]:
    """`own_code` says that the code comes from a construction file."""
    found: list[Candidate] = []
    for claim in selected_claims(selection):
        for method in Method:
            if method in claim.checkers:
                found += _of_checker(selection, claim, claim.checkers[method], own_code)
    return found
