"""A code as text, in the formats of `build`. Each reads back."""

import json
from collections.abc import Callable, Iterator
from functools import cache

from verify.algebra.field import Field, conway, conway_root
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.polynomial import show
from verify.codes.construction import PartialSpreadCode
from verify.errors import InputError

MAX_ENTRIES = 25_000_000
_ONE_BY_ONE = 2000  # words; for more, loading the kernels pays


def rows_as_text(rows: Rows) -> str:
    return "\n".join(" ".join(map(str, row)) for row in rows)


def _words(code: PartialSpreadCode) -> Iterator[Matrix]:
    """Refuses before anything is printed."""
    if code.size * code.k * code.n > MAX_ENTRIES:
        limit = f"size * k * n is above the limit of {MAX_ENTRIES:,}"
        raise InputError(f"the code is too large to print: {limit}; encode gives single words")
    return iter(code) if code.size <= _ONE_BY_ONE else (word.tolist() for word in code.codewords())


def _listing(code: PartialSpreadCode, head: str, word: str, entry: Callable[[int], str], tail: str) -> Iterator[str]:
    words, entry = _words(code), cache(entry)
    yield head
    for index, rows in enumerate(words):
        listed = ",".join(f"[{','.join(map(entry, row))}]" for row in rows)
        yield f"{',' * bool(index)}\n{word.format(f'[{listed}]')}"
    yield f"\n{tail}\n"


def _title(code: PartialSpreadCode) -> str:
    return f"{code}, a partial spread of {code.size} words"


def _is_conway(field: Field) -> bool:
    return field.modulus == conway(field.p, field.degree)


def _in_generator(field: Field) -> Callable[[int], str]:
    return lambda a: "+".join(
        term if term.isdigit() or term[0] == "z" else term.replace("z", "*z")
        for term in show(field.coefficients(a), "z").split("+")
    )


def _json(code: PartialSpreadCode) -> Iterator[str]:
    modulus = {"modulus": code.modulus} if code._field.degree > 1 else {}
    head = {"q": code.q, "n": code.n, "k": code.k, **modulus, "p": code.p, "p_prime": code.p_prime}
    return _listing(code, json.dumps(head)[:-1] + ', "codewords": [', "{}", str, "]}")


def _text(code: PartialSpreadCode) -> Iterator[str]:
    words, modulus = _words(code), f", modulus = {show(code.modulus)}" * (code._field.degree > 1)
    yield f"# {_title(code)}\n# q = {code.q}, k = {code.k}, n = {code.n}{modulus}\n"
    yield from (f"\n{rows_as_text(rows)}\n" for rows in words)


def gap_entries(field: Field) -> dict[int, str]:
    """GAP's fields always have the Conway modulus, so any other is converted by an isomorphism."""
    names, power, generator = {0: f"0*Z({field.q})"}, 1, conway_root(field)
    for exponent in range(field.q - 1):
        names[power], power = f"Z({field.q})^{exponent}", field.mul(power, generator)
    return names


def _gap(code: PartialSpreadCode) -> Iterator[str]:
    return _listing(code, f"# {_title(code)}\ncode := [", "{}", gap_entries(code._field).__getitem__, "];;")


def _magma(code: PartialSpreadCode) -> Iterator[str]:
    field = code._field
    own = f"ext<GF({field.p}) | Polynomial(GF({field.p}), {list(field.modulus)})>"
    declaration = f"F{'<z>' * (field.degree > 1)} := {f'GF({code.q})' if _is_conway(field) else own};"
    return _listing(code, f"// {_title(code)}\n{declaration}\ncode := [", "Matrix(F, {})", _in_generator(field), "];")


def _sage(code: PartialSpreadCode) -> Iterator[str]:
    field = code._field
    generator = f"F.<z> = GF({code.q}, modulus={list(field.modulus)})"
    declaration = generator if field.degree > 1 else f"F = GF({code.q})"
    return _listing(code, f"# {_title(code)}\n{declaration}\ncode = [", "matrix(F, {})", _in_generator(field), "]")


WRITERS = {"json": _json, "text": _text, "gap": _gap, "magma": _magma, "sage": _sage}
