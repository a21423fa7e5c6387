"""`OperatorChannel` is the channel of Section 1, and `simulate` counts what happens on it."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import asdict

from verify.algebra import Matrix, Subspace, gaussian_binomial
from verify.checking import LIBRARY, Claim, Code, Json, Method, Outcome, costs, library_calls
from verify.checking.library_calls import REFUSED, Calls, Compared, Question, answer, ask, theorem_13
from verify.codes import OperatorChannel, simulate

CLAIM = Claim(
    "library-channel",
    LIBRARY,
    "The channel loses and adds exactly as many dimensions as it is asked to, at random and as its seed says, "
    "and simulate counts what the decoder makes of that.",
    rests_on=("library-decoder", "channel-correction"),
)
CALLS = Calls(CLAIM)


@CALLS.comparison
def transmit(code: Code, codeword: Matrix, erasures: int, errors: int, seed: int) -> Compared:
    """OperatorChannel.transmit."""
    sent = Subspace.span(code.field, code.n, codeword)

    def output() -> Matrix:
        return OperatorChannel(code.library, erasures, errors, seed).transmit(codeword)

    def measure() -> Json:
        rows = output()
        received = Subspace.span(code.field, code.n, rows)
        return {
            "rows": len(rows),
            "dimension": received.dim,
            "kept": (received & sent).dim,
            "repeats": rows == output(),
        }

    is_possible = sent.dim == code.k and 0 <= erasures <= code.k and 0 <= errors <= code.n - code.k
    if not is_possible:
        return Compared(answer(measure), REFUSED)
    kept = code.k - erasures
    return Compared(answer(measure), {"rows": kept + errors, "dimension": kept + errors, "kept": kept, "repeats": True})


@CALLS.comparison
def variety(code: Code, new_seeds: bool) -> Compared:
    """The outputs of a channel with one erasure and one error. In 30 draws for each, all should occur."""
    q, k, n = code.q, code.k, code.n
    codeword = theorem_13(code.case).codeword(1)
    sent = Subspace.span(code.field, n, codeword)
    possible = gaussian_binomial(k, 1, q) * gaussian_binomial(n - k, 1, q) * q
    draws = range(30 * possible)

    def measure() -> Json:
        if new_seeds:
            outputs = [OperatorChannel(code.library, 1, 1, seed).transmit(codeword) for seed in draws]
        else:
            channel = OperatorChannel(code.library, 1, 1)
            outputs = [channel.transmit(codeword) for _ in draws]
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
        outcome = "wrong"  # a point outside the codeword sent lies in another codeword of the spread
    elif code.k - erasures + errors in (0, 2 * code.k):
        outcome = "refused"
    else:
        raise ValueError("several outcomes are possible")
    return Compared(found, {"trials": trials, "decoded": 0, "refused": 0, "wrong": 0, outcome: trials})


@CALLS.comparison
def defaults(code: Code) -> Compared:
    """The defaults of OperatorChannel and simulate."""
    library = code.library
    k = code.k
    codeword = theorem_13(code.case).codeword(1)

    def measure() -> Json:
        seeded = [simulate(library, k, 2, 40, seed) for seed in range(4)]
        return {
            "channel": OperatorChannel(library).transmit(codeword)
            == OperatorChannel(library, 0, 0, 0).transmit(codeword),
            "simulate": asdict(simulate(library)),
            "seed": simulate(library, k, 2, 40) == seeded[0] and len(set(seeded)) > 1,
        }

    counts = {"trials": 1000, "decoded": 1000, "refused": 0, "wrong": 0}
    return Compared(answer(measure), {"channel": True, "simulate": counts, "seed": True})


def _about_transmit(code: Code, source: random.Random) -> Iterator[Question]:
    """At the edges of what is allowed, and just beyond them."""
    k, n = code.k, code.n
    defined = theorem_13(code.case)
    for erasures, errors in itertools.product(sorted({-1, 0, 1, k - 1, k, k + 1}), [-1, 0, 1, 2, n - k, n - k + 1]):
        codeword = defined.codeword(source.randrange(defined.size))
        rows = library_calls.respanned(code.field, codeword, errors % 2, source)
        yield ask(transmit, codeword=rows, erasures=erasures, errors=errors, seed=source.getrandbits(32))
    too_small = defined.codeword(0)[1:]
    too_large = library_calls.disturbed(code.field, defined.codeword(0), 0, 1, source)
    for rows in (too_small, too_large):
        yield ask(transmit, codeword=rows, erasures=0, errors=0, seed=0)


def _about_simulate(code: Code, source: random.Random) -> Iterator[Question]:
    k = code.k
    mixes = [(0, k - 1), (k - 1, 0), (k, 0), (0, k)]
    if code.r == 0:
        mixes.append((k, 1))
    for erasures, errors in mixes:
        yield ask(simulation, erasures=erasures, errors=errors, trials=3, seed=source.getrandbits(32))
    for trials in (0, 1, 10**9 + 1):
        yield ask(simulation, erasures=0, errors=0, trials=trials, seed=0)


def _questions(code: Code) -> Iterator[Question]:
    source = random.Random(library_calls.SEED)
    yield from _about_transmit(code, source)
    yield from _about_simulate(code, source)
    if code.q**code.n <= 81 and code.k > 1:
        yield ask(variety, new_seeds=False)
        yield ask(variety, new_seeds=True)
    if (code.q, code.k, code.n) == (2, 2, 4):
        yield ask(defaults)


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    costs.by_definition,
    costs.BY_DEFINITION,
    cases=((2, 2, 4), (3, 2, 4), (2, 3, 9), (8, 2, 5), (9, 3, 11), (2, 11, 32)),
    varied=True,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_transmissions(code: Code) -> Outcome:
    return CALLS.settle(code, _questions(code), seed=library_calls.SEED)
