"""Whole commands, start-up included."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.timing import row, same, table
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian
from verify.codes import PartialSpreadCode
from verify.kernels.stack import Stack
from verify.prover.installation import installed

# A small process starts the command, because a child inherits the peak memory of a large parent.
_MEASURE = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> (20 if sys.platform == "darwin" else 10))
"""


def _timed(*arguments: object, status: int = 0) -> tuple[float, int]:
    """Seconds, and the peak megabytes of the largest process."""
    command = [sys.executable, "-c", _MEASURE, str(Path(sys.executable).with_name("spreadcheck")), *map(str, arguments)]
    started = time.perf_counter()
    found, megabytes = map(int, subprocess.check_output(command).split())
    same(found, status, "the expected exit code")
    return time.perf_counter() - started, megabytes


def _report(title: str, *arguments: object, status: int = 0) -> None:
    seconds, megabytes = min(_timed(*arguments, status=status) for _ in range(2))
    row(title, f"{seconds:.1f}", megabytes)


def run() -> None:
    table("Commands, with the kernels and the proofs cached", "command", "seconds", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        file, spaces = Path(folder, "code.json"), Grassmannian(GF(2), 4, 13)
        _report("`--help`", "--help")
        _report("`run --claim size --case 2,2,5`", "run", "--claim=size", "--case=2,2,5", f"--out={folder}/run")
        words = Stack.numbered(spaces, np.random.default_rng(0).integers(spaces.size, size=20_000)).matrices()
        file.write_text(json.dumps({"q": 2, "codewords": words.tolist()}))
        _report("`check`: 20,000 random 4-spaces of F_2^13", "check", file, status=1)
        for size, k, n in [(2000, 4, 60), (2000, 4, 64), (2, 256, 512)]:
            rest = np.random.default_rng(0).integers(2, size=(size, k, n - k))
            words = np.concatenate([np.broadcast_to(np.eye(k, dtype=int), (size, k, k)), rest], axis=2)
            words[0, 0] = words[1, 0]
            file.write_text(json.dumps({"q": 2, "codewords": words.tolist()}))
            _report(f"`check`: {size:,} random {k}-spaces of F_2^{n}", "check", file, status=1)
        for triple in [(2, 4, 17), (2, 4, 21)]:
            words = PartialSpreadCode(*triple).codewords()
            file.write_text(json.dumps({"q": 2, "codewords": words.tolist()}))
            _report(f"`check`: the {len(words):,} words of {triple}, maximality included", "check", file)
        for triple in [(3, 3, 8), (31, 2, 4), (2, 6, 16)] if installed() else []:
            words = PartialSpreadCode(*triple).codewords()
            file.write_text(json.dumps({"q": triple[0], "codewords": words.tolist()}))
            title = f"`certify`: the {len(words):,} words of {triple}, maximality included"
            _report(title, "certify", file, f"--out={folder}/certificate")


def scaling() -> None:
    table("Two workers against one", "run", "`-j 1`, s", "`-j 2`, s", "ratio", "target", "peak MB")
    large = ["--claim=decoding", "--case=2,5,11", "--method=exhaustive"]
    with tempfile.TemporaryDirectory() as folder:
        _timed("run", "--profile=quick", f"--out={folder}")  # compiles the kernels
        for title, selection in [("`decoding` at (2, 5, 11)", large), ("standard profile", ["--profile=standard"])]:
            (one, megabytes), (two, _) = (_timed("run", *selection, f"--out={folder}/{j}", f"-j{j}") for j in (1, 2))
            row(title, f"{one:.0f}", f"{two:.0f}", f"{one / two:.2f}" + " (missed)" * (one / two < 1.7), 1.7, megabytes)
