"""A code as text, in the formats of `build`. Each reads back."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from verify.algebra.field import Field, conway, conway_root
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.polynomial import Polynomial, show


@dataclass(frozen=True)
class Listing:
    """A code to be written. JSON has no place for the `title`, and has the `polynomials` instead."""

    field: Field
    k: int
    n: int
    words: Iterable[Matrix]
    title: str
    polynomials: dict[str, Polynomial]


def rows_as_text(rows: Rows) -> str:
    return "\n".join(" ".join(map(str, row)) for row in rows)


def _listing(code: Listing, head: str, word: str, entry: Callable[[int], str], tail: str) -> Iterator[str]:
    entry = cache(entry)
    yield head
    for index, rows in enumerate(code.words):
        listed = ",".join(f"[{','.join(map(entry, row))}]" for row in rows)
        yield f"{',' * bool(index)}\n{word.format(f'[{listed}]')}"
    yield f"\n{tail}\n"


def _is_conway(field: Field) -> bool:
    return field.modulus == conway(field.p, field.degree)


def _in_generator(field: Field) -> Callable[[int], str]:
    return lambda a: "+".join(
        term if term.isdigit() or term[0] == "z" else term.replace("z", "*z")
        for term in show(field.coefficients(a), "z").split("+")
    )


def _json(code: Listing) -> Iterator[str]:
    modulus = {"modulus": code.field.modulus} if code.field.degree > 1 else {}
    head = {"q": code.field.q, "n": code.n, "k": code.k, **modulus, **code.polynomials}
    return _listing(code, json.dumps(head)[:-1] + ', "codewords": [', "{}", str, "]}")


def _text(code: Listing) -> Iterator[str]:
    modulus = f", modulus = {show(code.field.modulus)}" if code.field.degree > 1 else ""
    yield f"# {code.title}\n# q = {code.field.q}, k = {code.k}, n = {code.n}{modulus}\n"
    yield from (f"\n{rows_as_text(rows)}\n" for rows in code.words)


def gap_entries(field: Field) -> dict[int, str]:
    """GAP's fields always have the Conway modulus, so any other is converted by an isomorphism."""
    names, power, generator = {0: f"0*Z({field.q})"}, 1, conway_root(field)
    for exponent in range(field.q - 1):
        names[power], power = f"Z({field.q})^{exponent}", field.mul(power, generator)
    return names


def _gap(code: Listing) -> Iterator[str]:
    return _listing(code, f"# {code.title}\ncode := [", "{}", gap_entries(code.field).__getitem__, "];;")


def _magma(code: Listing) -> Iterator[str]:
    field = code.field
    own = f"ext<GF({field.p}) | Polynomial(GF({field.p}), {list(field.modulus)})>"
    declaration = f"F{'<z>' * (field.degree > 1)} := {f'GF({code.field.q})' if _is_conway(field) else own};"
    return _listing(code, f"// {code.title}\n{declaration}\ncode := [", "Matrix(F, {})", _in_generator(field), "];")


def _sage(code: Listing) -> Iterator[str]:
    field = code.field
    generator = f"F.<z> = GF({code.field.q}, modulus={list(field.modulus)})"
    declaration = generator if field.degree > 1 else f"F = GF({code.field.q})"
    return _listing(code, f"# {code.title}\n{declaration}\ncode = [", "matrix(F, {})", _in_generator(field), "]")


WRITERS = {"json": _json, "text": _text, "gap": _gap, "magma": _magma, "sage": _sage}
