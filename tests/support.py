"""Strategies, expected values and plain brute force that several test modules share."""

import csv
import itertools
import json
import os
import shutil
import subprocess
import sys
import textwrap
from functools import cache
from pathlib import Path

import pytest
from hypothesis import strategies as st

from verify.algebra import matrix
from verify.algebra.gf import GF
from verify.algebra.polynomial import companion
from verify.algebra.subspace import Subspace
from verify.codes import PartialSpreadCode
from verify.coq import installation
from verify.records.case import Case
from verify.records.json_conversion import to_plain
from verify.runner.execute import run_piece
from verify.runner.papers import all_claims
from verify.runner.plan import Piece

ROOT = Path(__file__).parent.parent
COMMAND = str(Path(sys.executable).parent / "spreadcheck")
ORDERS = [2, 3, 4, 5, 8, 9, 17, 27, 256, 65521, 65536]
needs_coq = pytest.mark.skipif(not installation.installed(), reason="Coq with MathComp is not installed")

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


def case(q, k, n):
    code = PartialSpreadCode(q, k, n)
    return Case(q, k, n, code.p, code.p_prime)


def result(name, method, where):
    """The result of one whole case, computed in this process, as it would be stored."""
    checker = all_claims()[name].checkers[method]
    total = checker.positions(where) if checker.positions else 1
    return to_plain(run_piece(Piece(name, where, method, 0, total, total))[0])


def records(folder):
    return json.loads((Path(folder) / "results.json").read_text())["results"]


def timeless(folder):
    """The records of a run, without timings, and without what only a run on a construction notes."""
    text = json.dumps(records(folder))
    return json.loads(
        text, object_hook=lambda entry: {name: v for name, v in entry.items() if name not in ("seconds", "code")}
    )


def refusal(done):
    """The message of a command that refused its input."""
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr


def construction(folder, body, name="mine.py"):
    """A construction file. Its body starts on line 5, and may change or return the paper's `words`."""
    head = (
        "import os, signal, time\nfrom verify.codes import PartialSpreadCode\n"
        "def codewords(q, k, n, p, p_prime):\n    words = list(PartialSpreadCode(q, k, n, p, p_prime))\n"
    )
    (folder / name).write_text(head + textwrap.indent(textwrap.dedent(body).strip(), "    ") + "\n")
    return folder / name


def edited_copy(folder, file=None, old="", new=""):
    """A copy of the packages with one edit. Put the folder on PYTHONPATH to run it."""
    for package in ("verify", "claims", "proofs"):
        shutil.copytree(ROOT / package, folder / package)
    if file:
        text = (folder / file).read_text()
        assert text.count(old) == 1
        (folder / file).write_text(text.replace(old, new))
    return folder


# A small run with everything in it: both methods, a case in several pieces, and an erratum with its witness.
SMALL_RUN = [
    *("run", "--claim=size", "--claim=block-rank", "--claim=truncation", "--method=exhaustive", "--method=z3"),
    *("--case=2,2,4", "--case=2,2,5", "--case=3,2,4", "--case=2,3,11"),
]


def fake_coq(folder, name, otherwise, located="is bound to file"):
    """The environment of a machine whose only Coq is a script. It has MathComp, and does `otherwise` with a `$file`."""
    (folder / "library.vo").touch()
    (folder / "bin").mkdir()
    for tool in ("grep", "mkdir", "rmdir", "sleep", "touch"):
        (folder / "bin" / tool).symlink_to(shutil.which(tool))
    script = f"""\
        #!/bin/sh
        for file; do :; done
        if [ "$file" = --print-version ]; then echo 9.2 5.3.0
        elif grep -qs 'Locate Library' -- "$file"; then
            for _ in 1 2 3 4; do echo "L {located} {folder}/library.vo"; done
        else :; {otherwise}
        fi
    """
    (folder / "bin" / name).write_text(textwrap.dedent(script))
    (folder / "bin" / name).chmod(0o755)
    return {"PATH": str(folder / "bin"), "NUMBA_CACHE_DIR": str(folder / "cache")}
