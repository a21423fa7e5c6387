"""The paper's construction (Theorem 13), to copy and edit. Write n = hk + r.

A codeword has h blocks. Some block is the k x k identity, and those before it are zero. Each later block is any matrix
of F_q[P], except the last: that has k + r columns, and is the last k rows of any matrix of F_q[P']. One more codeword
has the identity in its last k columns.
"""

import itertools

from spreadcheck import ExtensionField


def identity(k):
    return [[int(i == j) for j in range(k)] for i in range(k)]


def zeros(k, width):
    return [[0] * width for _ in range(k)]


def beside(*blocks):
    """The matrix that has these blocks from left to right."""
    return [list(itertools.chain(*rows)) for rows in zip(*blocks, strict=True)]


def codewords(q, k, n, p, p_prime):
    h, r = divmod(n, k)
    # The matrices of the elements of a field are the polynomials in the companion matrix of its modulus.
    middle_blocks = [element.matrix for element in ExtensionField(q, k, p)]
    last_blocks = [element.matrix[r:] for element in ExtensionField(q, k + r, p_prime)]

    codewords = []
    for zero_blocks in range(h - 1):
        middle_count = h - 2 - zero_blocks
        for middle in itertools.product(middle_blocks, repeat=middle_count):
            for last in last_blocks:
                codewords.append(beside(zeros(k, zero_blocks * k), identity(k), *middle, last))
    codewords.append(beside(zeros(k, n - k), identity(k)))
    return codewords
