"""Which claims and checkers a selection names, and whether it makes sense."""

import difflib
from collections.abc import Iterable
from dataclasses import replace

from verify.algebra.field import prime_power
from verify.algebra.parameters import checked_ambient
from verify.checking.claim import Checker, Claim
from verify.errors import InputError, shown
from verify.geometry.isomorphisms import has_igraph
from verify.prover import installation
from verify.records.schema import CONJECTURE, Method, Selection
from verify.runner import profiles
from verify.runner.catalogue import all_claims, claims_of


def check_form(selection: Selection) -> None:
    if selection.profile not in profiles.PROFILES:
        raise InputError(f"--profile must be one of {', '.join(profiles.PROFILES)}, not {shown(selection.profile)}")
    for method in selection.methods:
        if method not in list(Method):
            raise InputError(f"--method must be one of {', '.join(Method)}, not {shown(method)}")
    if polynomial_options(selection) and not selection.cases:
        raise InputError("--p, --p-prime and --modulus need --case")
    number, parts = selection.shard
    if not 1 <= number <= parts:
        raise InputError(f"--shard I/N counts from 1 to N, not {number}/{parts}")
    for q, k, n in selection.cases:
        prime_power(q)
        checked_ambient(q, n)
        if not 1 <= k < n:
            raise InputError(f"--case {q},{k},{n}: k must be from 1 to n - 1")


def polynomial_options(selection: Selection) -> list[str]:
    """Those that were given."""
    options = {"--p": selection.p, "--p-prime": selection.p_prime, "--modulus": selection.modulus}
    return [option for option, value in options.items() if value is not None]


def _by_name(claims: Iterable[Claim]) -> dict[str, Claim]:
    return {name: claim for claim in claims for name in (claim.id, *claim.aliases)}


def _find(known: dict[str, Claim], name: str) -> Claim:
    if name not in known:
        hint = "".join(f"did you mean {close}? " for close in difflib.get_close_matches(name, known, 1))
        raise InputError(f"--claim: there is no claim {shown(name)}; {hint}`spreadcheck claims` lists them")
    return known[name]


def named_claims(selection: Selection) -> set[str]:
    """The ids of the claims that must run: those of `--claim`, and all conjectures unless it names some of them."""
    built_in = _by_name(all_claims().values())
    conjectures = {conjecture.id for conjecture in selection.conjectures}
    if taken := conjectures & built_in.keys():
        raise InputError(f"--conjectures: {min(taken)} is the id of a built-in claim; give the function another name")
    known = _by_name(claims_of([selection]).values())
    named = [_find(known, name) for name in selection.claims]
    for claim in named:
        if selection.general and not claim.general and claim.source != CONJECTURE:
            raise InputError(f"--general leaves out {claim.id}, which not every maximal partial spread satisfies")
    ids = {claim.id for claim in named}
    return ids if ids & conjectures else ids | conjectures


def selected_claims(selection: Selection) -> list[Claim]:
    """Those that are named, with the general ones if `--general` stands for `--claim`. With none of that, all."""
    claims = list(claims_of([selection]).values())
    wanted = named_claims(selection)
    if selection.general and not selection.claims:
        wanted |= {claim.id for claim in claims if claim.general}
    return [claim for claim in claims if claim.id in wanted or not wanted]


def is_named_by(method: str, checker: Checker) -> bool:
    """`--method proof` means all that needs Coq."""
    return method == checker.method or (method == Method.PROOF and checker.needs_coq)


def is_selected(selection: Selection, claim: Claim, checker: Checker) -> bool:
    """The quick profile and single cases do without Coq, unless that is all that a named claim has."""
    fits = not selection.methods or any(is_named_by(method, checker) for method in selection.methods)
    if not checker.needs_coq or Method.PROOF in selection.methods:
        return fits
    if claim.id in selection.claims and all(each.needs_coq for each in claim.checkers.values()):
        return fits
    return not (selection.methods or selection.cases or selection.profile == "quick")


def on_this_machine(selection: Selection, own_code: bool) -> Selection:
    """The selection with what it has a use for, as far as that is installed."""
    checkers = [
        checker
        for claim in selected_claims(selection)
        for checker in claim.checkers.values()
        if is_selected(selection, claim, checker) and not (own_code and checker.builtin_only)
    ]
    if any(checker.needs_coq for checker in checkers):
        selection = replace(selection, coq=installation.installed() is not None, coq_problem=installation.problem())
    if any(checker.needs_igraph for checker in checkers):
        selection = replace(selection, without_igraph=not has_igraph())
    return selection
