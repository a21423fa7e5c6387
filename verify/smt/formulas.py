"""A `forall` formula as a question for z3.

A space is held as rows that span it. An integer is held as the condition under which it takes each of its values. The
variables are named by their nodes, so no name of a user's reaches the solver.
"""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from verify.algebra import GF
from verify.authoring.formula import Formula, Operation
from verify.checking import formula_reference
from verify.checking.claim import Outcome, agree, refuted, unknown
from verify.checking.formula_enumeration import NOTHING_MEETS_THE_ASSUMPTIONS
from verify.records.schema import Verdict
from verify.smt.circuit import Truth, Valuation
from verify.smt.linear import Linear, Symbolic
from verify.smt.questions import Question, question, settle

Integer = dict[int, Truth]

_MOST_PAIRS = 100_000  # of values, in one sum or comparison of integers


class _TooManyValues(Exception):
    pass


class _Encoding(Linear):
    def __init__(self, formula: Formula) -> None:
        super().__init__(GF(formula.q))
        self.premises: list[Truth] = []
        self.values: list[Any] = []
        for place, (operation, arguments, data) in enumerate(formula.nodes):
            given = [self.values[argument] for argument in arguments]
            if not given:
                self.values.append(self._without_arguments(f"u{place}", operation, data))
            elif isinstance(given[0], list):
                n = formula.shapes[arguments[0]].columns
                self.values.append(self._on_rows(operation, data, n, *given))
            else:
                self.values.append(self._on_integers_or_truths(operation, data, *given))

    def _without_arguments(self, name: str, operation: Operation, data: tuple[int, ...]) -> Any:
        match operation:
            case Operation.ANY_MATRIX:
                return self.matrix(name, *data)
            case Operation.ANY_SPACE:
                rows, is_in_echelon_form = self.subspace(name, *data)
                self.premises.append(is_in_echelon_form)
                return rows
            case Operation.CONSTANT:
                height, width, *entries = data
                return [entries[row * width : (row + 1) * width] for row in range(height)]
            case Operation.NUMBER:
                return {data[0]: True}
        assert operation == Operation.TRUE
        return True

    def _rank(self, rows: Symbolic, n: int) -> Integer:
        flags = self.independent(rows)
        most = min(len(rows), n)
        reaches = [self.at_least(flags, rank) for rank in range(most + 2)]
        return {rank: self.all([reaches[rank], self.negate(reaches[rank + 1])]) for rank in range(most + 1)}

    def _meet(self, u: Symbolic, v: Symbolic) -> Symbolic:
        """If aU + bV = 0, then bV lies in both."""
        if not (u and v):
            return []
        if len(u) < len(v):
            u, v = v, u
        return self.product([relation[len(u) :] for relation in self.relations(u + v)[len(u) :]], v)

    def _on_rows(self, operation: Operation, data: tuple[int, ...], n: int, a: Symbolic, b: Any = None) -> Any:
        match operation:
            case Operation.ADD:
                return self.combination([1, 1], [a, b])
            case Operation.SCALE:
                return self.combination(a[0], [b])
            case Operation.PRODUCT:
                return self.product(a, b)
            case Operation.TRANSPOSE:
                return [list(column) for column in zip(*a, strict=True)]
            case Operation.ROWS:
                return [a[index] for index in data]
            case Operation.ABOVE | Operation.SUM:
                return a + b
            case Operation.SPAN:
                return a
            case Operation.MEET:
                return self._meet(a, b)
            case Operation.DUAL:
                return self.relations([[row[column] for row in a] for column in range(n)])
            case Operation.RANK | Operation.DIM:
                return self._rank(a, n)
            case Operation.INSIDE:
                return self.negate(self.any(self.independent(b + a)[len(b) :]))
        assert operation == Operation.EQUAL
        return self.all(self.equal(x, y) for u, v in zip(a, b, strict=True) for x, y in zip(u, v, strict=True))

    def _pairs(self, a: Integer, b: Integer) -> list[tuple[int, int, Truth]]:
        if len(a) * len(b) > _MOST_PAIRS:
            raise _TooManyValues
        return [(x, y, self.all([a[x], b[y]])) for x in a for y in b]

    def _on_integers_or_truths(self, operation: Operation, data: tuple[int, ...], a: Any, b: Any = None) -> Any:
        match operation:
            case Operation.NOT:
                return self.negate(a)
            case Operation.AND:
                return self.all([a, b])
            case Operation.AT_MOST:
                return self.any(both for x, y, both in self._pairs(a, b) if x <= y)
            case Operation.TIMES:
                return {value * data[0]: a[value] for value in a} if data[0] else {0: True}
        assert operation == Operation.PLUS
        ways = defaultdict(list)
        for x, y, both in self._pairs(a, b):
            ways[x + y].append(both)
        return {total: self.any(conditions) for total, conditions in ways.items()}


def _question(formula: Formula) -> Question:
    """The model of the premises goes through the reference arithmetic too, so that they are known to be met."""
    encoding = _Encoding(formula)

    def instance(value: Valuation) -> dict[str, Any]:
        rows = {each: value(encoding.values[each.node]) for each in formula.unknowns}
        return {each.name: formula_reference.as_shown(each, rows[each]) for each in formula.unknowns}

    premises = [*encoding.premises, encoding.values[formula.assumption]]
    negation = encoding.negate(encoding.values[formula.conclusion])
    asked = question(
        "the claim", encoding, premises, negation, lambda value: refuted(formula_reference.false_at, **instance(value))
    )

    def replay(model: dict[str, int], negated: bool) -> Outcome | None:
        assumed, _ = formula_reference.truths(formula, instance(encoding.valuation(model)))
        agree("the truth of the assumptions at z3's model", assumed, True)
        return asked.replay(model, negated)

    return replace(asked, replay=replay)


def solve(formula: Formula) -> Outcome:
    try:
        outcome = settle([_question(formula)])
    except _TooManyValues:
        return unknown("its integers take too many values to be written out for z3")
    return replace(outcome, message=NOTHING_MEETS_THE_ASSUMPTIONS) if outcome.verdict == Verdict.VACUOUS else outcome
