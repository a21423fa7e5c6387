"""Formulas about symbolic elements of GF(q), which can be written as SMT-LIB or evaluated in the reference."""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

from verify.algebra.field import Field
from verify.smt import bitvectors

Value = int | str  # a constant, or the name of a variable or an operation
Truth = bool | str
Valuation = Callable[[Any], Any]


class Circuit:
    """Operations on constants are done at once, and an operation that recurs is named only once."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._variables: list[str] = []
        self._nodes: dict[str, tuple[Any, ...]] = {}
        self._names: dict[tuple[Any, ...], str] = {}

    def variable(self, name: str) -> Value:
        assert name not in self._variables
        self._variables.append(name)
        return name

    def _node(self, *node: Any) -> str:
        if node not in self._names:
            name = f"t{len(self._nodes)}"
            self._names[node] = name
            self._nodes[name] = node
        return self._names[node]

    def add(self, a: Value, b: Value) -> Value:
        if isinstance(a, int) and isinstance(b, int):
            return self.field.add(a, b)
        if a == 0:
            return b
        if b == 0:
            return a
        return self._node("add", *sorted((a, b), key=str))

    def mul(self, a: Value, b: Value) -> Value:
        if isinstance(a, int) and isinstance(b, int):
            return self.field.mul(a, b)
        if 0 in (a, b):
            return 0
        if a == 1:
            return b
        if b == 1:
            return a
        return self._node("mul", *sorted((a, b), key=str))

    def sub(self, a: Value, b: Value) -> Value:
        return 0 if a == b else self.add(a, self.mul(self.field.neg(1), b))

    def sum(self, terms: Iterable[Value]) -> Value:
        zero: Value = 0
        return reduce(self.add, terms, zero)

    def choose(self, condition: Truth, a: Value, b: Value) -> Value:
        if isinstance(condition, bool) or a == b:
            return a if condition else b
        return self._node("ite", condition, a, b)

    def equal(self, a: Value, b: Value) -> Truth:
        if a == b:
            return True
        if isinstance(a, int) and isinstance(b, int):
            return False
        return self._node("=", a, b)

    def negate(self, a: Truth) -> Truth:
        return not a if isinstance(a, bool) else self._node("not", a)

    def _connect(self, connective: str, decisive: bool, parts: Iterable[Truth]) -> Truth:
        """One part with the value `decisive` settles the whole, and parts with the other value drop out."""
        neutral = not decisive
        kept = list(dict.fromkeys(part for part in parts if part is not neutral))
        if decisive in kept:
            return decisive
        if len(kept) > 1:
            return self._node(connective, *kept)
        return kept[0] if kept else neutral

    def all(self, parts: Iterable[Truth]) -> Truth:
        return self._connect("and", False, parts)

    def any(self, parts: Iterable[Truth]) -> Truth:
        return self._connect("or", True, parts)

    def differ(self, a: Truth, b: Truth) -> Truth:
        return self.any([self.all([a, self.negate(b)]), self.all([self.negate(a), b])])

    def at_least(self, parts: Sequence[Truth], count: int) -> Truth:
        reached: list[Truth] = [True, *[False] * count]  # entry i: at least i of the parts so far are true
        for part in parts:
            before = list(reached)
            for i in range(count):
                reached_now = self.all([before[i], part])
                reached[i + 1] = self.any([before[i + 1], reached_now])
        return reached[count]

    def _needed_for(self, assertions: Sequence[Truth]) -> set[Any]:
        needed: set[Any] = set(assertions)
        for name, (_, *arguments) in reversed(self._nodes.items()):
            if name in needed:
                needed.update(arguments)
        return needed

    def script(self, title: str, assertions: Sequence[Truth]) -> str:
        """SMT-LIB that asks whether the assertions can all hold."""
        field = self.field
        bits = bitvectors.width(field)

        def text(part: Any) -> str:
            if isinstance(part, bool):
                return str(part).lower()
            return bitvectors.literal(part, bits) if isinstance(part, int) else part

        needed = self._needed_for(assertions)
        lines = [f"; {title}", f"; GF({field.q}), modulus {list(field.modulus)}", "(set-logic QF_BV)"]
        lines += bitvectors.definitions(field)
        for name in self._variables:
            lines.append(f"(declare-const {name} (_ BitVec {bits}))")
            if field.p != 2:
                lines.append(f"(assert (bvule {name} {text(field.q - 1)}))")
        for name, node in self._nodes.items():
            if name in needed:
                sort = f"(_ BitVec {bits})" if node[0] in ("add", "mul", "ite") else "Bool"
                lines.append(f"(define-fun {name} () {sort} ({' '.join(map(text, node))}))")
        lines += [f"(assert {text(assertion)})" for assertion in assertions]
        return "\n".join([*lines, "(check-sat)\n"])

    def valuation(self, model: dict[str, int]) -> Valuation:
        """The value under a solver's model, in the reference arithmetic, of a term or nested lists of terms."""
        values: dict[str, Any] = {name: model.get(name, 0) for name in self._variables}
        if not all(0 <= value < self.field.q for value in values.values()):
            raise RuntimeError("the solver's model leaves the field")
        operations: dict[str, Callable[..., Any]] = {
            "add": self.field.add,
            "mul": self.field.mul,
            "ite": lambda condition, a, b: a if condition else b,
            "=": lambda a, b: a == b,
            "not": lambda a: not a,
            "and": lambda *parts: all(parts),
            "or": lambda *parts: any(parts),
        }

        def value(term: Any) -> Any:
            if isinstance(term, list | tuple):
                return [value(part) for part in term]
            return values[term] if isinstance(term, str) else term

        for name, (operation, *arguments) in self._nodes.items():
            values[name] = operations[operation](*value(arguments))
        return value
