"""The options with which a file is read, and why a step cannot go on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from verify.algebra.field import Field, prime_power
from verify.algebra.gf import GF
from verify.algebra.polynomial import PolynomialLike
from verify.errors import InputError, integer, shown

Locate = Callable[[int], str]  # says where a mark is, as in "line 3". In a text, a mark is a position


@dataclass(frozen=True)
class Options:
    q: Any = None  # an order; or a field, until the options are checked
    k: int | None = None
    n: int | None = None
    modulus: PolynomialLike = None
    skip: int = 0
    layout: str | None = None
    orbits: bool = False
    received: bool = False  # the file holds received spaces of any dimension, and no code

    def checked(self) -> "Options":
        """With plain integers, and with a field as its order and modulus."""
        q = self.q
        modulus = self.modulus
        if isinstance(q, Field):
            if modulus is not None and GF(q.q, modulus) is not q:
                raise InputError(f"q is {q}, but the modulus is {shown(modulus)}")
            modulus = q.modulus if q.degree > 1 else None
            q = q.q
        if q is not None:
            q = integer(q, "q")
            prime_power(q)
        k = None if self.k is None else integer(self.k, "k", least=1)
        n = None if self.n is None else integer(self.n, "n", least=1)
        return replace(self, q=q, k=k, n=n, modulus=modulus, skip=integer(self.skip, "skip", least=0))


class Hint(NamedTuple):
    """Options that may help. The user is told `flags` only if the file reads with one of the `trials`."""

    flags: str
    trials: tuple[dict[str, Any], ...]


def hint(purpose: str = "", **options: Any) -> Hint:
    words = []
    for name, value in options.items():
        flag = f"-{name}" if len(name) == 1 else f"--{name}"
        words += [flag] if value is True else [flag, str(value)]
    if purpose:
        words.append(f"({purpose})")
    return Hint(" ".join(words), (options,))


def hint_without_value(flags: str, name: str, values: Iterable[Any]) -> Hint:
    """Only the user knows the right value. These are tried, to see whether one would do."""
    return Hint(flags, tuple({name: value} for value in values))


class Refusal(Exception):
    """`place` is a mark, or its name once that is known. The reader adds the file's name and tries the hints."""

    def __init__(self, cause: str, place: int | str | None = None, hints: Iterable[Hint] = ()) -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place
        self.hints = tuple(hints)


@contextmanager
def placed_by(locate: Locate) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        if isinstance(refusal.place, int):
            raise Refusal(refusal.cause, locate(refusal.place), refusal.hints) from None
        raise
