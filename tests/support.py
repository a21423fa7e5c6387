"""Strategies, expected values and plain brute force that several test modules share."""

import csv
import itertools
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from hypothesis import strategies as st

from verify.algebra import matrix
from verify.algebra.field import GF
from verify.algebra.polynomial import companion
from verify.algebra.subspace import Subspace

ROOT = Path(__file__).parent.parent
COMMAND = str(Path(sys.executable).parent / "spreadcheck")
ORDERS = [2, 3, 4, 5, 8, 9, 17, 27, 256, 65521, 65536]

with open(ROOT / "tests" / "known-answers.csv") as file:
    KNOWN = [{name: int(value) for name, value in row.items()} for row in csv.DictReader(file)]


def triple(row):
    return row["q"], row["k"], row["n"]


@st.composite
def matrices(draw, orders=ORDERS, rows=(0, 6), columns=(1, 7)):
    """A field, a width, and a matrix that is often singular."""
    q, n = draw(st.sampled_from(orders)), draw(st.integers(*columns))
    entry = st.one_of(st.sampled_from([0, 1, q - 1]), st.integers(0, q - 1))
    return GF(q), n, draw(st.lists(st.lists(entry, min_size=n, max_size=n), min_size=rows[0], max_size=rows[1]))


@cache
def galois_field(q):
    import galois

    return galois.GF(q, compile="python-calculate")


def digits(*rows):
    return [[int(c) for c in row] for row in rows]


def theorem_13(q, k, n, p, p_prime):
    """The set of codewords, from companion matrices, exactly as the theorem words it."""
    field, (h, r) = GF(q), divmod(n, k)
    small, large = (
        [matrix.evaluate(field, c, companion(field, f)) for c in matrix.vectors(field, len(f) - 1)]
        for f in (p, p_prime)
    )
    words = [matrix.beside(matrix.zeros(k, n - k), matrix.identity(k))]
    for i in range(1, h):
        for *blocks, last in itertools.product(*[small] * (h - 1 - i), large):
            words.append(matrix.beside(matrix.zeros(k, (i - 1) * k), matrix.identity(k), *blocks, last[r:]))
    return {Subspace.span(field, n, word) for word in words}


def spreadcheck(*arguments, cwd=None, stdin=None, env=None):
    """Run the installed command as a user would."""
    return subprocess.run(
        [COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=cwd,
        input=stdin,
        env={**os.environ, "COLUMNS": "200", **(env or {})},
        timeout=600,
    )
