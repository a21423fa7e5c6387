"""`OperatorChannel` is the channel of Section 1, and `simulate` counts what happens on it."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import asdict

from verify.algebra import Matrix, Subspace, gaussian_binomial
from verify.checking import Claim, Code, Json, Outcome, calls, costs
from verify.checking.calls import REFUSED, Calls, Compared, Question, answer, theorem_13
from verify.codes import OperatorChannel, simulate

CLAIM = Claim(
    "library-channel",
    "Library",
    "The channel loses and adds exactly as many dimensions as it is asked to, at random and as its seed says, "
    "and simulate counts what the decoder makes of that.",
    rests_on=("library-decoder", "channel-correction"),
)
CALLS = Calls(CLAIM)


@CALLS.comparison
def transmit(code: Code, codeword: Matrix, erasures: int, errors: int, seed: int) -> Compared:
    """OperatorChannel.transmit."""
    sent = Subspace.span(code.field, code.n, codeword)

    def measure() -> Json:
        rows, again = (OperatorChannel(code.library, erasures, errors, seed).transmit(codeword) for _ in range(2))
        received = Subspace.span(code.field, code.n, rows)
        return {"rows": len(rows), "dimension": received.dim, "kept": (received & sent).dim, "repeats": rows == again}

    if sent.dim != code.k or not (0 <= erasures <= code.k and 0 <= errors <= code.n - code.k):
        return Compared(answer(measure), REFUSED)
    kept = code.k - erasures
    return Compared(answer(measure), {"rows": kept + errors, "dimension": kept + errors, "kept": kept, "repeats": True})


@CALLS.comparison
def variety(code: Code, new_seeds: bool) -> Compared:
    """The outputs of a channel with one erasure and one error. In 30 draws for each, all should occur."""
    q, k, n, word = code.q, code.k, code.n, theorem_13(code.case).word(1)
    possible = gaussian_binomial(k, 1, q) * gaussian_binomial(n - k, 1, q) * q

    def measure() -> Json:
        channel = OperatorChannel(code.library, 1, 1)
        channels = (OperatorChannel(code.library, 1, 1, s) if new_seeds else channel for s in range(30 * possible))
        outputs, sent = [each.transmit(word) for each in channels], Subspace.span(code.field, n, word)
        spaces = {Subspace.span(code.field, n, rows) for rows in outputs}
        return {"spaces": len(spaces), "rows are mixed": any(rows[0] not in sent for rows in outputs)}

    return Compared(answer(measure), {"spaces": possible, "rows are mixed": True})


@CALLS.comparison
def simulation(code: Code, erasures: int, errors: int, trials: int, seed: int) -> Compared:
    """simulate, where the definitions leave only one outcome."""
    found = answer(lambda: asdict(simulate(code.library, erasures, errors, trials, seed)))
    if not 1 <= trials <= 10**9:
        return Compared(found, REFUSED)
    if erasures + errors < code.k:
        outcome = "decoded"
    elif (erasures, errors, code.r) == (code.k, 1, 0):
        outcome = "wrong"  # a point outside the word sent lies in another word of the spread
    elif code.k - erasures + errors in (0, 2 * code.k):
        outcome = "refused"
    else:
        raise ValueError("several outcomes are possible")
    return Compared(found, {"trials": trials, "decoded": 0, "refused": 0, "wrong": 0, outcome: trials})


@CALLS.comparison
def defaults(code: Code) -> Compared:
    """The defaults of OperatorChannel and simulate."""
    library, word, k = code.library, theorem_13(code.case).word(1), code.k

    def measure() -> Json:
        seeded = [simulate(library, k, 2, 40, seed) for seed in range(4)]
        return {
            "channel": OperatorChannel(library).transmit(word) == OperatorChannel(library, 0, 0, 0).transmit(word),
            "simulate": asdict(simulate(library)),
            "seed": simulate(library, k, 2, 40) == seeded[0] and len(set(seeded)) > 1,
        }

    counts = {"trials": 1000, "decoded": 1000, "refused": 0, "wrong": 0}
    return Compared(answer(measure), {"channel": True, "simulate": counts, "seed": True})


def _questions(code: Code) -> Iterator[Question]:
    defined, source, k, n = theorem_13(code.case), random.Random(calls.SEED), code.k, code.n
    for erasures, errors in itertools.product(sorted({-1, 0, 1, k - 1, k, k + 1}), [-1, 0, 1, 2, n - k, n - k + 1]):
        word = calls.respanned(code.field, defined.word(source.randrange(defined.size)), errors % 2, source)
        yield transmit, {"codeword": word, "erasures": erasures, "errors": errors, "seed": source.getrandbits(32)}
    for rows in (defined.word(0)[1:], calls.disturbed(code.field, defined.word(0), 0, 1, source)):
        yield transmit, {"codeword": rows, "erasures": 0, "errors": 0, "seed": 0}
    mixes = [(0, k - 1), (k - 1, 0), (k, 0), (0, k)] + ([(k, 1)] if code.r == 0 else [])
    for erasures, errors in mixes:
        yield simulation, {"erasures": erasures, "errors": errors, "trials": 3, "seed": source.getrandbits(32)}
    for trials in (0, 1, 10**9 + 1):
        yield simulation, {"erasures": 0, "errors": 0, "trials": trials, "seed": 0}
    if code.q**n <= 81:
        yield from ((variety, {"new_seeds": new_seeds}) for new_seeds in (False, True) if k > 1)
    if (code.q, k, n) == (2, 2, 4):
        yield defaults, {}


@CLAIM.checker(
    "sampled",
    "calls",
    costs.by_definition,
    costs.BY_DEFINITION,
    cases=((2, 2, 4), (3, 2, 4), (2, 3, 9), (8, 2, 5), (9, 3, 11), (2, 11, 32)),
    varied=True,
    builtin_only=calls.ABOUT_THE_LIBRARY,
)
def some_transmissions(code: Code) -> Outcome:
    return CALLS.settle(code, _questions(code), seed=calls.SEED)
