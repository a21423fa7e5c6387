"""From what the user selected to the list of pieces of work."""

import difflib
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from verify.algebra.field import prime_power
from verify.algebra.gf import GF
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import irreducibles
from verify.checking.claim import Checker, Claim
from verify.codes.construction import PartialSpreadCode, listable
from verify.coq.installation import MISSING, installed
from verify.errors import InputError, shown
from verify.records.case import Case
from verify.records.values import FOR_ALL_PARAMETERS, METHODS, Key, PieceResult, Selection
from verify.runner import profiles
from verify.runner.catalogue import all_claims, claims_of

PIECE_COST = 1_000_000
MAX_PIECES = 1000
_TOO_LARGE = "{} is above the limit of size"


@dataclass(frozen=True)
class Piece:
    """The positions start..stop-1 out of `total`, of one (claim, case, method). It is one pytest item."""

    claim: str
    case: Case
    method: str
    start: int = 0
    stop: int = 1
    total: int = 1

    @property
    def key(self) -> Key:
        return Key(self.claim, self.case, self.method)

    @property
    def id(self) -> str:
        case = "".join(str(self.case).split())
        return f"{self.claim}[{case}]{self.method}[{self.start}:{self.stop}]"

    def result(self, verdict: str, message: str = "") -> PieceResult:
        """The result of this piece, if nothing else is known of it."""
        return PieceResult(
            start=self.start, stop=self.stop, total=self.total, verdict=verdict, checked=0, message=message
        )


@dataclass(frozen=True)
class Plan:
    """`omitted` has, for each reason, the checkers that the selection names but the plan leaves out."""

    pieces: list[Piece]
    omitted: dict[str, list[str]]

    def notes(self) -> list[str]:
        return [
            reason if reason == MISSING else f"Left out ({reason}): {', '.join(dict.fromkeys(names))}"
            for reason, names in self.omitted.items()
        ]

    def by_record(self) -> dict[Key, list[Piece]]:
        groups = defaultdict(list)
        for piece in self.pieces:
            groups[piece.key].append(piece)
        return groups

    def shard(self, index: int, count: int) -> list[Piece]:
        return self.pieces[index - 1 :: count]


def _find_claim(claims: Iterable[Claim], name: str) -> Claim:
    names = {name: claim for claim in claims for name in (claim.id, *claim.aliases)}
    if name not in names:
        hint = "".join(f"did you mean {close}? " for close in difflib.get_close_matches(name, names, 1))
        raise InputError(f"--claim: there is no claim {shown(name)}; {hint}`spreadcheck claims` lists them")
    return names[name]


def _selected_claims(selection: Selection) -> list[Claim]:
    """A conjectures file stands in for the built-in claims. Those that are named are added to it, or choose from it."""
    taken = {name for claim in all_claims().values() for name in (claim.id, *claim.aliases)}
    for name in sorted(taken & dict(selection.conjectures).keys()):
        raise InputError(f"--conjectures: {name} is the id of a built-in claim; give the function another name")
    claims = list(claims_of([selection]).values())
    named, own = {_find_claim(claims, name) for name in selection.claims}, set(claims[: len(selection.conjectures)])
    for claim in named - own if selection.general else ():
        if not claim.general:
            raise InputError(f"--general leaves out {claim.id}, which not every maximal partial spread satisfies")
    general = {claim for claim in claims if claim.general and selection.general and not named}
    wanted = named | general | (set() if named & own else own)
    return [claim for claim in claims if claim in wanted or not wanted]


def _check(selection: Selection) -> None:
    if selection.profile not in profiles.PROFILES:
        raise InputError(f"--profile must be one of {', '.join(profiles.PROFILES)}, not {shown(selection.profile)}")
    for method in set(selection.methods) - set(METHODS):
        raise InputError(f"--method must be one of {', '.join(METHODS)}, not {shown(method)}")
    if (selection.p, selection.p_prime, selection.modulus) != (None, None, None) and not selection.cases:
        raise InputError("--p, --p-prime and --modulus need --case")
    if not 1 <= selection.shard[0] <= selection.shard[1]:
        raise InputError("--shard I/N counts from 1 to N, not {}/{}".format(*selection.shard))
    for q, k, n in selection.cases:
        prime_power(q)
        checked_ambient(q, n)
        if not 1 <= k < n:
            raise InputError(f"--case {q},{k},{n}: k must be from 1 to n - 1")


def _code_case(selection: Selection, q: int, k: int, n: int) -> Case:
    code = PartialSpreadCode(q, k, n, selection.p, selection.p_prime, modulus=selection.modulus)
    return Case(q, k, n, code.p, code.p_prime, () if code.modulus == GF(q).modulus else code.modulus)


def _cases(selection: Selection, claim: Claim, checker: Checker) -> Iterator[Case]:
    if checker.method in FOR_ALL_PARAMETERS:
        if not selection.cases or checker.method in selection.methods:
            yield Case()
        return
    triples = selection.cases or checker.cases or profiles.triples(selection.profile)
    if not claim.about_code:
        for q, k, n in triples:
            yield Case(q, k if "k" in claim.parameters else 0, n if "n" in claim.parameters else 0)
        return
    if selection.cases:
        yield from (_code_case(selection, q, k, n) for q, k, n in triples if 2 * k <= n)
        return
    yield from (profiles.usual(*triple) for triple in triples)
    if checker.varied:
        yield from (profiles.varied(*triple) for triple in triples)
    if checker.method == "exhaustive" and not checker.cases:
        for triple in profiles.SHAPES:
            yield from (profiles.usual(*triple), profiles.varied(*triple))
        for q, k, n in profiles.EVERY_PAIR[selection.profile]:
            for p, p_prime in itertools.product(irreducibles(GF(q), k), irreducibles(GF(q), k + n % k)):
                yield Case(q, k, n, p, p_prime)


def split(piece: Piece, checker: Checker) -> list[Piece]:
    if checker.positions is None:
        return [piece]
    total = checker.positions(piece.case)
    count = min(total, MAX_PIECES, 1 + int(checker.cost(piece.case)) // PIECE_COST)
    cuts = [total * i // count for i in range(count + 1)]
    return [replace(piece, start=start, stop=stop, total=total) for start, stop in itertools.pairwise(cuts)]


def _obstacle(selection: Selection, claim: Claim, checker: Checker, case: Case, own_code: bool) -> str | None:
    """Why a case is left out: None if it is not, and "" if it is simply not part of the profile."""
    asked = checker.method in selection.methods
    limit = getattr(checker.limits, selection.profile)
    if selection.cases:
        # Solvers, unlike enumeration, give no promise of finishing: far out, they must be asked for by name.
        limit = checker.limits.asked if asked or checker.method != "z3" else checker.limits.deep
    if checker.method not in FOR_ALL_PARAMETERS:
        if not claim.applies(case):
            return ""
        unlisted = claim.about_code and not listable(case.parameters)
        if (unlisted and checker.method != "sampled") or checker.cost(case) > limit:
            return _TOO_LARGE.format(f"({case.triple})" if case.p else case) if selection.cases else ""
        if case.modulus and own_code:
            return "a construction file is not told the modulus" if selection.cases else ""
        if unlisted and own_code and not checker.builtin_only:
            return "a construction file cannot list the large codes"
    if own_code and checker.builtin_only and not (asked and checker.method == "certificate"):
        return checker.builtin_only
    return MISSING if checker.needs_coq and not selection.coq else None


def _is_selected(selection: Selection, claim: Claim, checker: Checker) -> bool:
    """`--method proof` means all that needs Coq. The quick profile and single cases do without, unless it is named."""
    if not checker.needs_coq:
        return not selection.methods or checker.method in selection.methods
    if "proof" in selection.methods:
        return True
    if claim.id in selection.claims and all(each.needs_coq for each in claim.checkers.values()):
        return not selection.methods or checker.method in selection.methods
    return not (selection.methods or selection.cases or selection.profile == "quick")


def on_this_machine(selection: Selection) -> Selection:
    """The selection with Coq, if it has a use for it and Coq is installed."""
    claims = _selected_claims(selection)
    uses_coq = any(
        c.needs_coq and _is_selected(selection, claim, c) for claim in claims for c in claim.checkers.values()
    )
    return replace(selection, coq=uses_coq and installed() is not None)


def make_plan(selection: Selection, own_code: bool = False) -> Plan:
    """`own_code` says that the code comes from a construction file."""
    _check(selection)
    pieces, omitted = [], defaultdict(list)
    for claim in _selected_claims(selection):
        planned, too_large = set(), dict[Case, str]()
        for method in METHODS:
            checker = claim.checkers.get(method)
            if checker is None or not _is_selected(selection, claim, checker):
                continue
            for case in dict.fromkeys(_cases(selection, claim, checker)):
                obstacle = _obstacle(selection, claim, checker, case, own_code)
                if obstacle is None:
                    pieces += split(Piece(claim.id, case, method), checker)
                    planned.add(case)
                elif obstacle:
                    omitted[obstacle].append(f"{claim.id} by {method}")
                    if obstacle.endswith(_TOO_LARGE.format("")):
                        too_large[case] = obstacle
        # A claim and a case that were both named must not end in exit code 0 without having met.
        if (selection.claims or selection.conjectures) and (
            unmet := [obstacle for case, obstacle in too_large.items() if case not in planned]
        ):
            raise InputError(f"--claim {claim.id}: {unmet[0]}")
    if MISSING in omitted and (not pieces or "proof" in selection.methods):
        raise InputError(MISSING)
    if not pieces:
        no_match = "No selected claim has these methods, or its hypotheses exclude these cases"
        raise InputError(f"nothing to run. {Plan([], omitted).notes()[0] if omitted else no_match}")
    # A worker keeps the code of its last case, so the pieces of one case stay together.
    return Plan(sorted(pieces, key=lambda piece: piece.case.order), dict(omitted))
