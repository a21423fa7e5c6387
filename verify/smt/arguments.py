"""Short runs of axiom instances that several proofs need. They abbreviate; they assume nothing."""

from collections.abc import Callable
from typing import Any

from verify.smt import axioms
from verify.smt.axioms import kernel, power
from verify.smt.proofs import Instance, k, n, r
from verify.smt.terms import Term, term


def common_part(W: Term, U: Term, V: Term) -> list[Instance]:
    """If W lies in U and in V, then dim W <= dim(U meet V)."""
    return [axioms.meet_is_greatest(W, U, V), axioms.monotone(W, U & V)]


def meets_grow(U: Term, V: Term, K: Term) -> list[Instance]:
    """If U lies in V, then dim(U meet K) <= dim(V meet K)."""
    return [axioms.meet_is_below(U, K), axioms.transitive(U & K, U, V), *common_part(U & K, V, K)]


def restriction(f: Term, U: Term, V: Term) -> list[Instance]:
    """If U lies in V, then neither the rank nor the nullity of f is larger on U than on V."""
    return [
        axioms.rank_nullity(f, U),
        axioms.rank_nullity(f, V),
        axioms.images_keep_inclusion(f, U, V),
        axioms.monotone(f(U), f(V)),
        axioms.non_negative(f(U)),
        axioms.non_negative(U & kernel(f)),
        *meets_grow(U, V, kernel(f)),
    ]


def on_the_meet(f: Term, U: Term, V: Term) -> list[Instance]:
    """How f acts on U meet V, compared with U and with V."""
    return [axioms.meet_is_below(U, V), *restriction(f, U & V, U), *restriction(f, U & V, V)]


def cleared(formula: Callable[[Any, Any, Any], Any]) -> tuple[Term, Term]:
    """A numerator and a denominator, found by sympy, for one of the paper's formulas in q^k, q^n and q^r."""
    import sympy

    named = {"qk": power(k), "qn": power(n), "qr": power(r)}

    def convert(expression: Any) -> Term:
        if expression.is_Integer:
            return term(int(expression))
        if expression.is_Symbol:
            return named[expression.name]
        if not (expression.is_Add or expression.is_Mul):
            raise TypeError(f"{expression} is not multilinear")
        first, *rest = map(convert, expression.args)
        for part in rest:
            first = first + part if expression.is_Add else first * part
        return first

    numerator, denominator = sympy.fraction(sympy.cancel(formula(*sympy.symbols(list(named)))))
    return convert(numerator), convert(denominator)
