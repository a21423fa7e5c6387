r"""Subspace codes from rank-metric codes

Lifted Gabidulin codes, after Kötter and Kschischang, and the multilevel code of Etzion and Silberstein.
Throughout, $m = n - k \ge k$, and $F_q^m$ is the field with $q^m$ elements.
"""

import itertools

from spreadcheck import ExtensionField, Subspace, claim, construction


def unit_vector(i, length):
    return [int(i == j) for j in range(length)]


def evaluate(polynomial, x, q):
    """The linearized polynomial with these coefficients of x, x^q, x^(q^2) and so on."""
    return sum((c * x ** (q**i) for i, c in enumerate(polynomial)), 0 * x)


def matrix_of(polynomial, field, q, k):
    """Row i is its value at the i-th unit vector."""
    return [evaluate(polynomial, field(unit_vector(i, field.degree)), q).vector for i in range(k)]


def gabidulin(q, k, m, delta):
    """The k x m matrices of a Gabidulin code with rank distance delta."""
    if k > m:
        return [[list(column) for column in zip(*A, strict=True)] for A in gabidulin(q, m, k, delta)]
    field = ExtensionField(q, m)
    polynomials = itertools.product(field, repeat=max(0, k - delta + 1))
    return [matrix_of(polynomial, field, q, k) for polynomial in polynomials]


def lift(A):
    return [unit_vector(i, len(A)) + row for i, row in enumerate(A)]


def interpolate(received, field, q, k, terms):
    """Linearized P and Q, not both zero, with P(x) = Q(y) for all (x, y) in the received space."""
    m = field.degree
    tau = (received.dim + terms + 1) // 2
    points = [(field(row[:k] + [0] * (m - k)), field(row[k:])) for row in received.rows]
    basis = [field(unit_vector(i, m)) for i in range(m)]
    equations = []
    for x, y in points:
        monomials = [x ** (q**i) for i in range(tau)] + [-(y ** (q**i)) for i in range(tau - terms + 1)]
        columns = [(b * monomial).vector for monomial in monomials for b in basis]
        equations += zip(*columns, strict=True)
    solution = Subspace(q, equations).dual().rows[0]
    coefficients = [field(solution[start : start + m]) for start in range(0, len(solution), m)]
    return coefficients[:tau], coefficients[tau:]


def divide(P, Q, field, q, terms):
    """The f with so many terms and Q(f(x)) = P(x), or None."""
    degree = max((i for i, c in enumerate(Q) if c != field.zero), default=None)
    if degree is None:
        return None
    rest = list(P)
    f = [field.zero] * terms
    for j in reversed(range(terms)):
        f[j] = (rest[degree + j] / Q[degree]) ** (q ** (-degree % field.degree))
        for i in range(degree + 1):
            rest[i + j] -= Q[i] * f[j] ** (q**i)
    return f if all(c == field.zero for c in rest) else None


def decode(received, q, k, n, d):
    field = ExtensionField(q, n - k)
    terms = k - d // 2 + 1
    f = divide(*interpolate(received, field, q, k, terms), field, q, terms)
    return None if f is None else lift(matrix_of(f, field, q, k))


@construction(
    cases=[
        {"q": 2, "k": 2, "n": 5, "d": 4},
        {"q": 2, "k": 3, "n": 6, "d": 4},
        {"q": 2, "k": 3, "n": 6, "d": 6},
        {"q": 3, "k": 2, "n": 4, "d": 4},
    ],
    source="Theorem 1",
    size=lambda q, k, n, d: q ** ((n - k) * (k - d // 2 + 1)),
    min_distance=lambda d: d,
    maximal=False,
    decoder=decode,
)
def lifted(q, k, n, d):
    """The row spaces of $[I, A]$, for $A$ in a Gabidulin code of rank distance $d/2$."""
    return map(lift, gabidulin(q, k, n - k, d // 2))


def with_pivots(q, n, pivots, delta):
    """Echelon forms whose free entries come from a Gabidulin code on the smallest box around them."""
    columns = [j for j in range(pivots[0], n) if j not in pivots]
    rows = [i for i, pivot in enumerate(pivots) if pivot < columns[-1]]
    for A in gabidulin(q, len(rows), len(columns), delta):
        form = [unit_vector(pivot, n) for pivot in pivots]
        for i, (place, j) in itertools.product(rows, enumerate(columns)):
            form[i][j] = A[i][place]
        if not any(any(row[:pivot]) for row, pivot in zip(form, pivots, strict=True)):
            yield form


@construction(cases=[{"q": 2}, {"q": 3}], source="Example 2", size=lambda q: q**6 + q**2 + q + 1, min_distance=4)
def multilevel(q):
    """The Echelon-Ferrers code of 3-spaces of $F_q^6$ with the pivots 111000, 100110, 010101 and 001011."""
    for pivots in [(0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5)]:
        yield from with_pivots(q, 6, pivots, delta=2)


@claim(cases=[{"q": 2, "k": 2, "m": 3}, {"q": 2, "k": 3, "m": 3}, {"q": 3, "k": 2, "m": 2}], source="Lemma 3")
def lifting_doubles_distances(forall, k, m):
    r"""The row spaces of $[I, A]$ and $[I, B]$ are at distance $2 \rank(A - B)$."""
    A = forall.matrix("A", k, m)
    B = forall.matrix("B", k, m)
    identity = forall.constant([unit_vector(i, k) for i in range(k)])
    U = forall.span(forall.blocks([[identity, A]]))
    V = forall.span(forall.blocks([[identity, B]]))
    return U.distance(V) == 2 * (A - B).rank


@claim(cases=[{"q": 2, "k": 3, "m": 3}, {"q": 3, "k": 2, "m": 3}, {"q": 4, "k": 2, "m": 2}], source="Lemma 4")
def rank_is_subadditive(forall, k, m):
    r"""For $k \times m$ matrices, $\rank(A + B) \le \rank A + \rank B$."""
    A = forall.matrix("A", k, m)
    B = forall.matrix("B", k, m)
    return (A + B).rank <= A.rank + B.rank
