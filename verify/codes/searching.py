"""`search`: partial spreads that are larger than the paper's, or maximal and of a given size."""

import contextlib
import itertools
import random
import signal
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from verify.algebra import GF, Matrix, Parameters, construction_size, point_count
from verify.codes.construction import PartialSpreadCode
from verify.codes.lifting import lifted
from verify.errors import InputError, integer, seconds_given
from verify.geometry.examination import check
from verify.geometry.known_bounds import bounds

MAX_ENTRIES = 5_000_000


@dataclass(frozen=True)
class Found:
    """The best code met, which `check` has found to be a partial spread.

    `reached` tells whether it is what was asked for, and `stopped` why the search ended.
    """

    codewords: list[Matrix]
    size: int
    maximal: bool | None
    reached: bool
    stopped: str


def _attempts(code: PartialSpreadCode, goal: int, exactly_maximal: bool, seed: int) -> Iterator[Any]:
    """Words in F_q^n, F_q^(n-k), ..., to be lifted. The smallest space that can serve gets most of the time."""
    from verify.geometry import packings  # it loads the compiler

    source, streams = random.Random(seed), list[Iterator[Any]]()
    for n in range(2 * code.k + code.r, code.n + 1, code.k):
        own = construction_size(Parameters(code.q, code.k, n))
        wanted = goal - code.size + own
        small = point_count(code.q, n) <= packings.MAX_POINTS
        if wanted > 0 and small and (packings.all_are_listed(code.q, code.k, n) or not (exactly_maximal or streams)):
            packer = packings.Packer(GF(code.q), code.k, n, source)
            streams.append(packer.maximal(wanted) if exactly_maximal else packer.large(own + 1, wanted))
    if not streams:
        limit = f"{packings.MAX_LISTED:,} points of k-spaces" if exactly_maximal else f"{packings.MAX_POINTS:,} points"
        raise InputError(f"this search is above the limit of {limit}")
    return map(next, itertools.cycle(streams[:1] * 3 + streams[1:]))


@contextlib.contextmanager
def _noting_interrupts() -> Iterator[list[int]]:
    """Ctrl-C is put in a list. As an exception it would get lost if it came while a kernel is compiled."""
    noted: list[int] = []
    in_charge = threading.current_thread() is threading.main_thread()
    heeded = [
        s for s in (signal.SIGINT, signal.SIGTERM) if in_charge and signal.getsignal(s) is signal.default_int_handler
    ]
    for each in heeded:
        signal.signal(each, lambda number, _: noted.append(number))
    try:
        with contextlib.suppress(KeyboardInterrupt):
            yield noted
    finally:
        for each in heeded:
            signal.signal(each, signal.default_int_handler)


def search(
    q: int,
    k: int,
    n: int,
    size: int | None = None,
    *,
    maximal: bool = False,
    seed: int = 0,
    seconds: float = 60,
    progress: Callable[[int], None] | None = None,
) -> Found:
    """Look for a partial spread of `size` words, or else of as many as can be. Ctrl-C ends it like the clock.

    `progress` is told the size of the best code after each attempt. To find none proves nothing.

    >>> search(2, 2, 5, size=7, maximal=True).reached
    True
    """
    code, until = PartialSpreadCode(q, k, n), time.monotonic() + seconds_given(seconds, "seconds")
    if code.size * code.k * code.n > MAX_ENTRIES:
        raise InputError(f"the paper's code in this space is above the limit of {MAX_ENTRIES:,} entries for a search")
    size, most = None if size is None else integer(size, "the size", least=1), bounds(q, k, n).derived
    goal, best, stopped = size or most, code.codewords(), "it has the size asked for" if size else "no code is larger"
    exactly = maximal and size is not None
    if goal > most:
        stopped = f"it is proved that no partial spread has more than {most} words"
    elif goal > code.size or (exactly and goal < code.size):
        with _noting_interrupts() as interrupts:
            done, stopped = stopped, "it was interrupted"
            for words in _attempts(code, goal, exactly, integer(seed, "the seed")):
                total = len(words) + code.size - construction_size(Parameters(code.q, code.k, words.shape[2]))
                if abs(total - goal) < abs(len(best) - goal) if exactly else total > len(best):
                    best = lifted(code, words)
                if progress:
                    progress(len(best))
                if interrupts:
                    break
                reached = len(best) == goal if exactly else len(best) >= goal
                if reached or time.monotonic() > until:
                    stopped = done if reached else "the time ran out, which does not show that there is no such code"
                    break
    return _checked(code, best if exactly else best[:goal], size, maximal, stopped)


def _checked(code: PartialSpreadCode, words: Any, size: int | None, maximal: bool, stopped: str) -> Found:
    codewords, found = words.tolist(), check(words, code.q)
    while maximal and size is None and found.maximal is False and found.witness:
        codewords.append(found.witness["addable"])
        found = check(codewords, code.q)
    if not found.partial_spread:
        raise RuntimeError("the search gave a code that is no partial spread")
    reached = size in (None, found.size) and (found.maximal is True or not maximal)
    return Found(codewords, found.size, found.maximal, reached, stopped)
