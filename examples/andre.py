"""An André spread. For n = 2k, k > 1 and q > 2 it is not Desarguesian; for larger n, such spreads are stacked."""

from spreadcheck import ExtensionField, Subspace


def codewords(q, k, n, p, p_prime):
    for start in range(0, n - 2 * k + 1, k):
        field = ExtensionField(q, n - start - k)
        basis = [field.root**i for i in range(k)]
        for c in field:
            twist = q if c ** ((field.order - 1) // (q - 1)) == 1 else 1  # y = c x^q if c has norm 1, else y = c x
            yield Subspace(q, [[0] * start + x.vector[:k] + (c * x**twist).vector for x in basis])
    yield Subspace(q, [[int(column == n - k + i) for column in range(n)] for i in range(k)])
