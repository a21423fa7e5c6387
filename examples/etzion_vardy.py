"""Etzion and Vardy's partial spread, restated from memory: GF(q)^n is GF(q^(n-m)) x GF(q^m), where m = k + r."""

from spreadcheck import ExtensionField


def codewords(q, k, n, p, p_prime):
    left, right = ExtensionField(q, n - k - n % k), ExtensionField(q, k + n % k)
    a, b = left.primitive, right.primitive
    t = (left.order - 1) // (q**k - 1)  # the powers of a^t make up GF(q^k)
    yield [left.zero.vector + (b**s).vector for s in range(k)]
    for i in range(t):
        for c in right:
            yield [(a ** (i + s * t)).vector + (c * b**s).vector for s in range(k)]
