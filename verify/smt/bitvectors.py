"""GF(q) in SMT-LIB: an element is the bit-vector of its integer, and `add` and `mul` are defined on those."""

import itertools
from functools import cache

from verify.algebra.field import Field, from_digits

_TABLE_ORDER = 9


def width(field: Field) -> int:
    return (field.q - 1).bit_length()


def literal(value: int, bits: int) -> str:
    return f"#b{value:0{bits}b}"


def _table(field: Field, operation: str) -> str:
    """Case by case, which solvers handle far better than division when the field is small."""

    bits = width(field)
    elements = range(field.q)

    def by_cases(name: str, options: list[str]) -> str:
        """The option whose place is the value of the variable."""
        chosen = options[-1]
        for value in reversed(elements[:-1]):
            chosen = f"(ite (= {name} {literal(value, bits)}) {options[value]} {chosen})"
        return chosen

    rows = [[literal(getattr(field, operation)(a, b), bits) for b in elements] for a in elements]
    return by_cases("a", [by_cases("b", row) for row in rows])


def _binary_product(field: Field) -> str:
    """Horner's rule on the bits of b, reducing by the modulus at each shift."""
    m = field.degree
    zero = literal(0, m)
    low = literal(from_digits(field.modulus[:-1], 2), m)  # x^m, reduced
    total = f"(ite (= ((_ extract {m - 1} {m - 1}) b) #b1) a {zero})"
    for i in reversed(range(m - 1)):
        carry = f"(ite (= ((_ extract {m - 1} {m - 1}) s) #b1) {low} {zero})"
        term = f"(ite (= ((_ extract {i} {i}) b) #b1) a {zero})"
        total = f"(let ((s {total})) (bvxor (bvshl s {literal(1, m)}) {carry} {term}))"
    return total


def _by_digits(field: Field, operation: str) -> str:
    """Unsigned arithmetic on base-p digits, in bit-vectors wide enough that nothing wraps."""
    p = field.p
    m = field.degree
    bits = width(field)
    wide = max(field.q, m * m * p**3).bit_length() + 1

    def number(value: int) -> str:
        return f"(_ bv{value} {wide})"

    def total(terms: list[str]) -> str:
        return f"(bvadd {number(0)} {' '.join(terms)})"

    digits = " ".join(
        f"({name}{i} (bvurem (bvudiv ((_ zero_extend {wide - bits}) {name}) {number(p**i)}) {number(p)}))"
        for name in "ab"
        for i in range(m)
    )
    # For each digit of the result, the terms that add up to it modulo p.
    if operation == "add":
        sums = [[f"a{d}", f"b{d}"] for d in range(m)]
    else:
        sums = [[] for _ in range(m)]
        for i, j in itertools.product(range(m), repeat=2):
            for d, c in enumerate(field.coefficients(field.mul(p**i, p**j))):
                if c:
                    sums[d].append(f"(bvmul {number(c)} a{i} b{j})")
    result = total([f"(bvmul {number(p**d)} (bvurem {total(terms)} {number(p)}))" for d, terms in enumerate(sums)])
    return f"(let ({digits}) ((_ extract {bits - 1} 0) {result}))"


@cache
def definitions(field: Field) -> list[str]:
    if field.p == 2:
        bodies = {"add": "(bvxor a b)", "mul": "(bvand a b)" if field.q == 2 else _binary_product(field)}
    else:
        body = _table if field.q <= _TABLE_ORDER else _by_digits
        bodies = {"add": body(field, "add"), "mul": body(field, "mul")}
    sort = f"(_ BitVec {width(field)})"
    return [f"(define-fun {name} ((a {sort}) (b {sort})) {sort} {text})" for name, text in bodies.items()]
