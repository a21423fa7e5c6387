"""GF(q) in SMT-LIB: an element is the bit-vector of its integer, and `add` and `mul` are defined on those."""

from functools import cache, reduce

from verify.algebra.field import Field

_TABLE_ORDER = 9


def width(field: Field) -> int:
    return (field.q - 1).bit_length()


def literal(value: int, bits: int) -> str:
    return f"#b{value:0{bits}b}"


def _table(field: Field, operation: str) -> str:
    """Case by case, which solvers handle far better than division when the field is small."""

    def choice(name: str, options: list[str]) -> str:
        pairs = reversed(list(enumerate(options[:-1])))
        return reduce(lambda rest, p: f"(ite (= {name} {literal(p[0], bits)}) {p[1]} {rest})", pairs, options[-1])

    bits, elements = width(field), range(field.q)
    rows = [[literal(getattr(field, operation)(a, b), bits) for b in elements] for a in elements]
    return choice("a", [choice("b", row) for row in rows])


def _binary_product(field: Field) -> str:
    """Horner's rule on the bits of b, reducing by the modulus at each shift."""
    m = field.degree
    zero, low = literal(0, m), literal(sum(c << i for i, c in enumerate(field.modulus[:-1])), m)
    total = f"(ite (= ((_ extract {m - 1} {m - 1}) b) #b1) a {zero})"
    for i in reversed(range(m - 1)):
        carry = f"(ite (= ((_ extract {m - 1} {m - 1}) s) #b1) {low} {zero})"
        term = f"(ite (= ((_ extract {i} {i}) b) #b1) a {zero})"
        total = f"(let ((s {total})) (bvxor (bvshl s {literal(1, m)}) {carry} {term}))"
    return total


def _by_digits(field: Field, operation: str) -> str:
    """Unsigned arithmetic on base-p digits, in words wide enough that nothing wraps."""
    p, m, bits = field.p, field.degree, width(field)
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
    sums = [[f"a{d}", f"b{d}"] if operation == "add" else [] for d in range(m)]
    if operation == "mul":
        for i in range(m):
            for j in range(m):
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
        bodies = {name: (_table if field.q <= _TABLE_ORDER else _by_digits)(field, name) for name in ("add", "mul")}
    sort = f"(_ BitVec {width(field)})"
    return [f"(define-fun {name} ((a {sort}) (b {sort})) {sort} {body})" for name, body in bodies.items()]
