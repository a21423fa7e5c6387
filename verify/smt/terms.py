"""Terms about integers, subspaces and linear maps. One term can go to a solver or be evaluated on examples."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Union

Operand = Union["Term", int]

_INFIX: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
}
_CONNECTIVES = ("and", "or", "=>")
_BINDING = {
    "=>": 0,
    "or": 1,
    "and": 2,
    "=": 3,
    "<": 3,
    "<=": 3,
    "inside": 3,
    "+": 4,
    "-": 4,
    "join": 4,
    "*": 5,
    "meet": 5,
}
_SIGNS = {"=>": "⇒", "<=": "≤", "inside": "⊆", "join": "+", "meet": "∩", "*": "·"}


@dataclass(frozen=True)
class Term:
    """On subspaces, + is the sum, & the intersection and <= inclusion. On formulas, &, | and ~ are logic."""

    name: str
    sort: str  # Int, Bool, Space or Map
    arguments: tuple["Term", ...] = ()
    is_variable: bool = False

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value: write (a <= b) & (b <= c)")

    def __add__(self, other: Operand) -> "Term":
        return apply("join" if self.sort == "Space" else "+", self.sort, self, other)

    def __sub__(self, other: Operand) -> "Term":
        return apply("-", "Int", self, other)

    def __mul__(self, other: Operand) -> "Term":
        return apply("*", "Int", self, other)

    def __rmul__(self, other: int) -> "Term":
        return apply("*", "Int", other, self)

    def __and__(self, other: "Term") -> "Term":
        return apply("meet" if self.sort == "Space" else "and", self.sort, self, other)

    def __or__(self, other: "Term") -> "Term":
        return apply("or", "Bool", self, other)

    def __invert__(self) -> "Term":
        return apply("not", "Bool", self)

    def __le__(self, other: Operand) -> "Term":
        return apply("inside" if self.sort == "Space" else "<=", "Bool", self, other)

    def __lt__(self, other: Operand) -> "Term":
        return apply("<", "Bool", self, other)

    def __ge__(self, other: Operand) -> "Term":
        return term(other) <= self

    def __call__(self, space: "Term") -> "Term":
        return apply("image", "Space", self, space)

    def equals(self, other: Operand) -> "Term":
        return apply("=", "Bool", self, other)

    def implies(self, other: "Term") -> "Term":
        return apply("=>", "Bool", self, other)

    @property
    def is_number(self) -> bool:
        return self.name.lstrip("-").isdigit()

    def __str__(self) -> str:
        if self.name == "image":
            return f"{self.arguments[0]}({self.arguments[1]})"
        if self.name not in _BINDING:
            return f"{self.name}({', '.join(map(str, self.arguments))})" if self.arguments else self.name
        own, (left, right) = _BINDING[self.name], self.arguments
        chain = self.name in ("+", "*", "and", "or")
        loose = [
            own > _BINDING.get(left.name, 9) - (own < 4 and not chain),
            own > _BINDING.get(right.name, 9) - (not chain),
        ]
        parts = [f"({a})" if brackets else str(a) for a, brackets in zip((left, right), loose, strict=True)]
        return f" {_SIGNS.get(self.name, self.name)} ".join(parts)

    def smt(self) -> str:
        if self.is_number and int(self.name) < 0:
            return f"(- {-int(self.name)})"
        return f"({self.name} {' '.join(a.smt() for a in self.arguments)})" if self.arguments else self.name

    def walk(self) -> Iterator["Term"]:
        yield self
        for argument in self.arguments:
            yield from argument.walk()

    def substitute(self, values: Mapping["Term", "Term"]) -> "Term":
        if self.is_variable:
            return values.get(self, self)
        return Term(self.name, self.sort, tuple(a.substitute(values) for a in self.arguments))

    def evaluate(self, world: Any, variables: Mapping[str, Any]) -> Any:
        """`world` gives each symbol its meaning, as an attribute of the same name."""
        if self.is_variable:
            return variables[self.name]
        if not self.arguments:
            return int(self.name) if self.is_number else getattr(world, self.name)
        values = (argument.evaluate(world, variables) for argument in self.arguments)
        if self.name in _CONNECTIVES:
            first = next(values)
            return first and next(values) if self.name == "and" else first == (self.name == "or") or next(values)
        return not next(values) if self.name == "not" else (_INFIX.get(self.name) or getattr(world, self.name))(*values)


def term(value: Operand) -> Term:
    return value if isinstance(value, Term) else Term(str(value), "Int")


def apply(name: str, sort: str, *arguments: Operand) -> Term:
    return Term(name, sort, tuple(map(term, arguments)))


def symbol(name: str, sort: str) -> Callable[..., Term]:
    return lambda *arguments: apply(name, sort, *arguments)


def variables(names: str, sort: str) -> list[Term]:
    return [Term(name, sort, is_variable=True) for name in names.split()]


def script(title: str, assertions: list[tuple[str, Term]]) -> str:
    """SMT-LIB in which every symbol is uninterpreted. Each assertion has a comment with its origin."""
    declarations = {
        f"(declare-fun {t.name} ({' '.join(a.sort for a in t.arguments)}) {t.sort})": None
        for _, assertion in assertions
        for t in assertion.walk()
        if not t.is_number and t.name not in (*_INFIX, *_CONNECTIVES, "not")
    }
    lines = [f"; {title}", "(set-logic QF_UFNIA)", "(declare-sort Space 0)", "(declare-sort Map 0)", *declarations]
    lines += [f"(assert {assertion.smt()}) ; {origin}" for origin, assertion in assertions]
    return "\n".join([*lines, "(check-sat)\n"])
