"""Whole commands, start-up included."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.timing import against_target, row, same, table
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian
from verify.codes import PartialSpreadCode
from verify.coq.installation import installed
from verify.kernels.jit import Array
from verify.kernels.stack import Stack

_SCALING_TARGET = 1.7

# A small process starts the command, because a child inherits the peak memory of a large parent.
_MEASURE = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> (20 if sys.platform == "darwin" else 10))
"""


class _Cost(NamedTuple):
    seconds: float
    megabytes: int  # at the peak of the largest process


def _timed(*arguments: object, status: int = 0) -> _Cost:
    spreadcheck = Path(sys.executable).with_name("spreadcheck")
    command = [sys.executable, "-c", _MEASURE, str(spreadcheck), *map(str, arguments)]
    started = time.perf_counter()
    printed = subprocess.check_output(command)
    seconds = time.perf_counter() - started
    found_status, megabytes = map(int, printed.split())
    same(found_status, status, "the expected exit code")
    return _Cost(seconds, megabytes)


def _report(title: str, *arguments: object, status: int = 0) -> None:
    best = min(_timed(*arguments, status=status) for _ in range(2))
    row(title, f"{best.seconds:.1f}", best.megabytes)


def _saved(folder: str, q: int, codewords: Array) -> Path:
    file = Path(folder, "code.json")
    file.write_text(json.dumps({"q": q, "codewords": codewords.tolist()}))
    return file


def _random_spaces(size: int, k: int, n: int) -> Array:
    spaces = Grassmannian(GF(2), k, n)
    numbers = np.random.default_rng(0).integers(spaces.size, size=size)
    return Stack.numbered(spaces, numbers).matrices()


def _random_long_codewords(size: int, k: int, n: int) -> Array:
    """Binary codewords [I A], of which the first two meet."""
    identities = np.broadcast_to(np.eye(k, dtype=int), (size, k, k))
    rest = np.random.default_rng(0).integers(2, size=(size, k, n - k))
    codewords = np.concatenate([identities, rest], axis=2)
    codewords[0, 0] = codewords[1, 0]
    return codewords


def _report_check(folder: str) -> None:
    file = _saved(folder, 2, _random_spaces(20_000, 4, 13))
    _report("`check`: 20,000 random 4-spaces of F_2^13", "check", file, status=1)
    for size, k, n in [(2000, 4, 60), (2000, 4, 64), (2, 256, 512)]:
        file = _saved(folder, 2, _random_long_codewords(size, k, n))
        _report(f"`check`: {size:,} random {k}-spaces of F_2^{n}", "check", file, status=1)
    for triple in [(2, 4, 17), (2, 4, 21)]:
        code = PartialSpreadCode(*triple)
        file = _saved(folder, code.q, code.codewords())
        _report(f"`check`: the {code.size:,} codewords of {triple}, maximality included", "check", file)


def _report_certify(folder: str) -> None:
    for triple in [(3, 3, 8), (31, 2, 4), (2, 6, 16)]:
        code = PartialSpreadCode(*triple)
        file = _saved(folder, code.q, code.codewords())
        title = f"`certify`: the {code.size:,} codewords of {triple}, maximality included"
        _report(title, "certify", file, f"--out={folder}/certificate")


def run() -> None:
    table("Commands, with the kernels and the proofs cached", "command", "seconds", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        _report("`--help`", "--help")
        _report("`run --claim size --case 2,2,5`", "run", "--claim=size", "--case=2,2,5", f"--out={folder}/run")
        _report_check(folder)
        if installed():
            _report_certify(folder)
        else:
            row("`certify`", "skipped: Coq is not installed", "")


def scaling() -> None:
    table("Two workers against one", "run", "`-j 1`, s", "`-j 2`, s", "ratio", "target", "peak MB")
    selections = {
        "`decoding` at (2, 5, 11)": ["--claim=decoding", "--case=2,5,11", "--method=exhaustive"],
        "standard profile": ["--profile=standard"],
    }
    with tempfile.TemporaryDirectory() as folder:
        _timed("run", "--profile=quick", f"--out={folder}")  # compiles the kernels
        for title, selection in selections.items():
            one = _timed("run", *selection, f"--out={folder}/1", "-j1")
            two = _timed("run", *selection, f"--out={folder}/2", "-j2")
            ratio = against_target(one.seconds / two.seconds, _SCALING_TARGET, digits=2)
            row(title, f"{one.seconds:.0f}", f"{two.seconds:.0f}", ratio, _SCALING_TARGET, one.megabytes)
