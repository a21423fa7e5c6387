"""Terms about integers, subspaces and linear maps. One term can go to a solver or be evaluated on examples."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Union

Operand = Union["Term", int]

_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "not": operator.not_,
}
_CONNECTIVES = ("and", "or", "=>")
# How tightly each operator binds, when a term is printed.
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
        left, right = self.arguments
        own = _BINDING[self.name]
        is_associative = self.name in ("+", "*", "and", "or")
        reads_from_the_left = is_associative or own >= _BINDING["+"]
        sign = _SIGNS.get(self.name, self.name)
        return f"{_as_operand(left, own, reads_from_the_left)} {sign} {_as_operand(right, own, is_associative)}"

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

    def evaluate(self, model: Any, variables: Mapping[str, Any]) -> Any:
        """`model` gives each symbol its meaning, as an attribute of the same name."""
        if self.is_variable:
            return variables[self.name]
        if not self.arguments:
            return int(self.name) if self.is_number else getattr(model, self.name)
        if self.name in _CONNECTIVES:
            # The second part is evaluated only if it matters, since it may have no meaning otherwise.
            first, second = self.arguments
            first_holds = first.evaluate(model, variables)
            if self.name == "or":
                return first_holds or second.evaluate(model, variables)
            if self.name == "and":
                return first_holds and second.evaluate(model, variables)
            return not first_holds or second.evaluate(model, variables)
        meaning = _OPERATORS.get(self.name) or getattr(model, self.name)
        return meaning(*[argument.evaluate(model, variables) for argument in self.arguments])


def _as_operand(operand: Term, binding: int, may_be_alike: bool) -> str:
    """In brackets if its own operator binds less tightly than the one beside it, or as tightly where that matters."""
    own = _BINDING.get(operand.name)
    if own is None or own > binding or (own == binding and may_be_alike):
        return str(operand)
    return f"({operand})"


def term(value: Operand) -> Term:
    return value if isinstance(value, Term) else Term(str(value), "Int")


def apply(name: str, sort: str, *arguments: Operand) -> Term:
    return Term(name, sort, tuple(map(term, arguments)))


def symbol(name: str, sort: str) -> Callable[..., Term]:
    return lambda *arguments: apply(name, sort, *arguments)


def variables(names: str, sort: str) -> list[Term]:
    return [Term(name, sort, is_variable=True) for name in names.split()]


def _is_built_in(part: Term) -> bool:
    return part.is_number or part.name in (*_OPERATORS, *_CONNECTIVES)


def _declaration(part: Term) -> str:
    sorts = " ".join(argument.sort for argument in part.arguments)
    return f"(declare-fun {part.name} ({sorts}) {part.sort})"


def script(title: str, assertions: list[tuple[str, Term]]) -> str:
    """SMT-LIB in which every symbol is uninterpreted. Each assertion has a comment with its origin."""
    symbols = [part for _, assertion in assertions for part in assertion.walk() if not _is_built_in(part)]
    declarations = dict.fromkeys(map(_declaration, symbols))
    lines = [f"; {title}", "(set-logic QF_UFNIA)", "(declare-sort Space 0)", "(declare-sort Map 0)", *declarations]
    lines += [f"(assert {assertion.smt()}) ; {origin}" for origin, assertion in assertions]
    return "\n".join([*lines, "(check-sat)\n"])
