"""What a checker hands back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from verify.records.case import Json

# A witness function takes the subject and the data of a counterexample. It works the counterexample out
# in the reference arithmetic, and returns what a reader needs to follow it, or None if it is not one.
Witness = Callable[..., Json | None]


@dataclass(frozen=True)
class Query:
    name: str
    script: str
    answer: str


@dataclass
class Outcome:
    verdict: str
    checked: int = 0
    message: str = ""
    details: Json = field(default_factory=dict)
    counterexample: tuple[Witness, Json] | None = None
    queries: list[Query] = field(default_factory=list)


def verified(checked: int, **details: Any) -> Outcome:
    """Every instance passed. With no instance, that proves nothing."""
    if not checked:
        return Outcome("vacuous", message="there was no instance to check")
    return Outcome("verified", int(checked), details=details)


def refuted(witness: Witness, checked: int = 0, /, **data: Any) -> Outcome:
    """A suspected counterexample. It is reported only after `witness` has confirmed it."""
    return Outcome("refuted", int(checked), counterexample=(witness, data))


def agree(what: str, found: object, expected: object) -> None:
    """A check of the checker itself, whose failure is an `error` and says nothing about the claim."""
    if found != expected:
        raise RuntimeError(f"self-check failed: {what} is {found}, but should be {expected}")
