"""A code as text, in the formats of `build`. Each reads back."""

import json
from collections.abc import Callable, Iterator
from functools import cache

from verify.algebra.field import Field, conway_root, show
from verify.algebra.matrix import Matrix, Rows
from verify.coding.code import SubspaceCode
from verify.coding.construction import PartialSpreadCode
from verify.errors import InputError

MAX_PRINTED_ENTRIES = 25_000_000  # of a code that is not listed yet
_ONE_BY_ONE = 2000  # codewords; for more, loading the kernels pays


def _codewords(code: SubspaceCode) -> Iterator[Matrix]:
    return iter(code) if code.size <= _ONE_BY_ONE else (form.tolist() for form in code.array)


def _title(code: SubspaceCode) -> str:
    if isinstance(code, PartialSpreadCode):
        return f"{code}, a partial spread of {code.size} codewords"
    return f"{code.size} codewords"


def rows_as_text(rows: Rows) -> str:
    return "\n".join(" ".join(map(str, row)) for row in rows)


def _listing(code: SubspaceCode, head: str, codeword: str, entry: Callable[[int], str], tail: str) -> Iterator[str]:
    entry = cache(entry)
    yield head
    for index, rows in enumerate(_codewords(code)):
        listed = ",".join(f"[{','.join(map(entry, row))}]" for row in rows)
        yield f"{',' * bool(index)}\n{codeword.format(f'[{listed}]')}"
    yield f"\n{tail}\n"


def _in_generator(field: Field) -> Callable[[int], str]:
    return lambda a: "+".join(
        term if term.isdigit() or term[0] == "z" else term.replace("z", "*z")
        for term in show(field.coefficients(a), "z").split("+")
    )


def as_json(code: SubspaceCode, **facts: object) -> Iterator[str]:
    modulus = {"modulus": code.field.modulus} if code.field.degree > 1 else {}
    polynomials = {"p": code.p, "p_prime": code.p_prime} if isinstance(code, PartialSpreadCode) else {}
    head = {"q": code.field.q, "n": code.n, "k": code.k, **modulus, **polynomials, **facts}
    return _listing(code, json.dumps(head)[:-1] + ', "codewords": [', "{}", str, "]}")


def _text(code: SubspaceCode) -> Iterator[str]:
    modulus = f", modulus = {show(code.field.modulus)}" if code.field.degree > 1 else ""
    yield f"# {_title(code)}\n# q = {code.field.q}, k = {code.k}, n = {code.n}{modulus}\n"
    yield from (f"\n{rows_as_text(rows)}\n" for rows in _codewords(code))


def gap_entries(field: Field) -> dict[int, str]:
    """GAP's fields always have the Conway modulus, so any other is converted by an isomorphism."""
    names, power, generator = {0: f"0*Z({field.q})"}, 1, conway_root(field)
    for exponent in range(field.q - 1):
        names[power], power = f"Z({field.q})^{exponent}", field.mul(power, generator)
    return names


def _gap(code: SubspaceCode) -> Iterator[str]:
    return _listing(code, f"# {_title(code)}\ncode := [", "{}", gap_entries(code.field).__getitem__, "];;")


def _magma(code: SubspaceCode) -> Iterator[str]:
    field = code.field
    own = f"ext<GF({field.p}) | Polynomial(GF({field.p}), {list(field.modulus)})>"
    declaration = f"F{'<z>' * (field.degree > 1)} := {f'GF({code.field.q})' if field.is_conway else own};"
    return _listing(code, f"// {_title(code)}\n{declaration}\ncode := [", "Matrix(F, {})", _in_generator(field), "];")


def _sage(code: SubspaceCode) -> Iterator[str]:
    field = code.field
    generator = f"F.<z> = GF({code.field.q}, modulus={list(field.modulus)})"
    declaration = generator if field.degree > 1 else f"F = GF({code.field.q})"
    return _listing(code, f"# {_title(code)}\n{declaration}\ncode = [", "matrix(F, {})", _in_generator(field), "]")


WRITERS = {"json": as_json, "text": _text, "gap": _gap, "magma": _magma, "sage": _sage}


def written(code: SubspaceCode, format: str) -> Iterator[str]:
    """The parts of the text. What cannot be written is refused before the first."""
    if isinstance(code, PartialSpreadCode) and code.size * code.k * code.n > MAX_PRINTED_ENTRIES:
        limit = f"size * k * n is above the limit of {MAX_PRINTED_ENTRIES:,}"
        raise InputError(f"the code is too large to print: {limit}; encode gives single codewords")
    return WRITERS[format](code)
