"""The same work in python-flint, M4RI, GAP and galois. Reading the input is never timed."""

import itertools
import math
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import flint

from benchmarks.timing import Measured, Missing, best_time, rate
from verify.algebra.matrix import Matrix
from verify.codes import PartialSpreadCode
from verify.formats.writers import gap_entries
from verify.kernels.stack import Stack


def _distances(ranks: Iterable[tuple[int, int]], k: int) -> dict[int, int]:
    return {2 * (rank - k): count for rank, count in ranks if count}


def flint_pairs(words: Stack) -> Measured:
    """Only `rank` is timed, not the making of the stacked matrices."""
    pairs = itertools.combinations(words.matrices().tolist(), 2)
    stacked = [flint.nmod_mat(u + v, words.field.q) for u, v in pairs]
    ranks, per_second = rate(lambda: [m.rank() for m in stacked], len(stacked))
    return Measured(_distances(Counter(ranks).items(), words.rows), per_second)


def m4ri_pairs(words: Stack) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "pairs"), Path(__file__).with_name("m4ri_pairs.c")
        command = ["cc", "-O3", "-march=native", str(source), "-o", str(program), "-lm4ri", "-lm"]
        if not shutil.which("cc") or subprocess.run(command, capture_output=True).returncode:
            raise Missing("M4RI (libm4ri-dev) or a C compiler")
        given = " ".join(map(str, [len(words), words.rows, words.n, *words.integers().T.flat]))
        seconds, *counts = subprocess.run(
            [program], input=given, capture_output=True, text=True, check=True
        ).stdout.split()
    per_second = math.comb(len(words), 2) / max(float(seconds), 1e-9)
    return Measured(_distances(enumerate(map(int, counts)), words.rows), per_second)


def _gap(words: Stack, setup: str, work: str) -> tuple[list[int], float]:
    """Runs `work` three times on compressed matrices. Returns the list `answer` and the least time."""
    if not shutil.which("gap"):
        raise Missing("GAP (gap-core)")
    entry, q = gap_entries(words.field), words.field.q
    code = str([[[entry[e] for e in row] for row in word] for word in words.matrices().tolist()]).replace("'", "")
    script = f"""code := {code};; for word in code do ConvertToMatrixRep(word, {q}); od;
        k := {words.rows};; n := {words.n};; {setup}
        times := [];; for round in [1..3] do started := Runtime(); {work} Add(times, Runtime() - started); od;
        Print(Minimum(times)); for value in answer do Print(" ", value); od; QUIT;"""
    output = subprocess.run(["gap", "-q", "-b", "-A"], input=script, capture_output=True, text=True, check=True).stdout
    milliseconds, *answer = map(int, output.split())
    return answer, max(milliseconds, 1) / 1000


def gap_pairs(words: Stack) -> Measured:
    work = """answer := 0 * [0..2*k];
        for i in [1..Length(code)] do for j in [1..i-1] do
            rank := RankMat(Concatenation(code[i], code[j])); answer[rank+1] := answer[rank+1] + 1;
        od; od;"""
    counts, seconds = _gap(words, "", work)
    return Measured(_distances(enumerate(counts), words.rows), math.comb(len(words), 2) / seconds)


def gap_addable(words: Stack) -> Measured:
    """The same method as ours: look up each point of each k-space in a table of covered points."""
    setup = """choices := Difference(Elements(GF(2)^k), [Zero(GF(2)^k)]);; covered := BlistList([1..2^n], []);;
        for word in code do for c in choices do covered[NumberFFVector(c * word, 2)] := true; od; od;"""
    work = """answer := [0, 0];
        for space in Subspaces(GF(2)^n, k) do
            basis := GeneratorsOfLeftModule(space); answer[1] := answer[1] + 1;
            if not ForAny(choices, c -> covered[NumberFFVector(c * basis, 2)]) then answer[2] := answer[2] + 1; fi;
        od;"""
    answer, seconds = _gap(words, setup, work)
    return Measured(tuple(answer), answer[0] / seconds)


def galois_decoding(code: PartialSpreadCode, received: list[Matrix]) -> Measured:
    """Ranks of blocks, padding, Koetter-Kschischang interpolation and the distance check, for h = 2 and q = 2."""
    try:
        import galois
    except ImportError:
        raise Missing("galois") from None
    import numpy as np

    k, r, base = code.k, code.r, galois.GF(2)
    field = galois.GF(2 ** (k + r), irreducible_poly=galois.Poly(code.p_prime[::-1]))
    weights, powers = 1 << np.arange(k + r), field(2) ** np.arange(r, k + r)

    def slope(rows: Any) -> Any:
        values, excess = field([[*(rows[:, :k] @ weights[r:]), 1, 0], [*(rows[:, k:] @ weights), 0, 1]]), 0
        for i in range(len(rows)):
            low = 0 if values[0, i] and (not values[1, i] or excess <= 0) else 1
            if pivot := values[low, i].copy():
                values[1 - low] -= values[1 - low, i] / pivot * values[low]
                raised = values[low] ** 2
                raised[-2:] = 0
                values[low], excess = raised - pivot * values[low], excess + 1 - 2 * low
        u, v = values[0 if excess < 0 else 1, -2:]
        return -u / v if v else field(0)

    def decode(rows: Any) -> Matrix | None:
        t = np.linalg.matrix_rank(base(rows))
        if 2 * np.linalg.matrix_rank(base(rows[:, :k])) <= t - 1:
            word = np.eye(k, code.n, code.n - k, int)
        else:
            word = np.hstack([np.eye(k, dtype=int), np.array((slope(rows) * powers).vector())[:, ::-1]])
        return word.tolist() if 2 * np.linalg.matrix_rank(base(np.vstack([word, rows]))) - k - t < k else None

    arrays = [np.array(rows) for rows in received]
    answers, seconds = best_time(lambda: [decode(rows) for rows in arrays])
    return Measured(answers, len(received) / seconds)
