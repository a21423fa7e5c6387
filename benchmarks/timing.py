"""Measuring, and the rows of the result."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple


class Missing(Exception):
    """A peer is not installed."""


class Measured(NamedTuple):
    answer: Any
    per_second: float


def best_time(action: Callable[[], Any], seconds: float = 3) -> tuple[Any, float]:
    """The answer, and the least time of at least three runs, so that compiling and caches do not count."""
    times: list[float] = []
    until = time.perf_counter() + seconds
    while len(times) < 3 or time.perf_counter() < until:
        started = time.perf_counter()
        answer = action()
        times.append(time.perf_counter() - started)
    return answer, min(times)


def rate(action: Callable[[], Any], count: int) -> Measured:
    answer, seconds = best_time(action)
    return Measured(answer, count / seconds)


def against_target(ratio: float, target: float, digits: int) -> str:
    text = f"{ratio:,.{digits}f}"
    return f"{text} (missed)" if ratio < target else text


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def same(ours: Any, theirs: Any, who: str) -> None:
    if ours != theirs:
        raise SystemExit(f"the answers differ: spreadcheck has {ours}, {who} has {theirs}"[:1000])
