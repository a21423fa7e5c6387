"""The same work in python-flint, M4RI and GAP. Reading the input is never timed."""

import itertools
import math
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import flint

from benchmarks.timing import Measured, Missing, rate
from verify.algebra import Matrix
from verify.codes import SubspaceCode
from verify.formats.writers import written
from verify.kernels.stack import Stack


def _distances(ranks: Iterable[tuple[int, int]], k: int) -> dict[int, int]:
    return {2 * (rank - k): count for rank, count in ranks if count}


def flint_pairs(codewords: Stack) -> Measured:
    """Only `rank` is timed, not the making of the stacked matrices."""
    pairs = itertools.combinations(codewords.matrices().tolist(), 2)
    stacked = [flint.nmod_mat(u + v, codewords.field.q) for u, v in pairs]
    ranks, per_second = rate(lambda: [m.rank() for m in stacked], len(stacked))
    return Measured(_distances(Counter(ranks).items(), codewords.rows), per_second)


def flint_nearest(code: SubspaceCode, received: list[Matrix]) -> Measured:
    """For each space, the first codeword within the radius, by one rank for each codeword up to that one."""
    codewords = list(code)
    radius = code.radius

    def message(rows: Matrix) -> int | None:
        dim = flint.nmod_mat(rows, code.q).rank()
        for index, codeword in enumerate(codewords):
            if 2 * flint.nmod_mat(codeword + rows, code.q).rank() - code.k - dim <= radius:
                return index
        return None

    return rate(lambda: [message(rows) for rows in received], len(received))


def _built_with_m4ri(folder: str) -> Path:
    program = Path(folder, "pairs")
    source = Path(__file__).with_name("m4ri_pairs.c")
    command = ["cc", "-O3", "-march=native", str(source), "-o", str(program), "-lm4ri", "-lm"]
    if not shutil.which("cc") or subprocess.run(command, capture_output=True).returncode:
        raise Missing("M4RI (libm4ri-dev) or a C compiler")
    return program


def m4ri_pairs(codewords: Stack) -> Measured:
    """The program reads the sizes and then the rows as numbers. It prints its time and the count of each rank."""
    numbers = [len(codewords), codewords.rows, codewords.n, *codewords.integers().T.flat]
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.check_output([_built_with_m4ri(folder)], input=" ".join(map(str, numbers)), text=True)
    seconds, *counts = printed.split()
    per_second = math.comb(len(codewords), 2) / max(float(seconds), 1e-9)
    return Measured(_distances(enumerate(map(int, counts)), codewords.rows), per_second)


def _gap(codewords: Stack, setup: str, work: str) -> tuple[list[int], float]:
    """Runs `work` three times on compressed matrices. Returns the list `answer` and the least time."""
    if not shutil.which("gap"):
        raise Missing("GAP (gap-core)")
    defining_code = "".join(written(SubspaceCode(codewords.field, codewords.matrices()), "gap"))
    script = f"""
        {defining_code}
        for codeword in code do ConvertToMatrixRep(codeword, {codewords.field.q}); od;
        k := {codewords.rows};;
        n := {codewords.n};;
        {setup}
        times := [];;
        for round in [1..3] do
            started := Runtime();
            {work}
            Add(times, Runtime() - started);
        od;
        Print(Minimum(times));
        for value in answer do Print(" ", value); od;
        QUIT;"""
    done = subprocess.run(["gap", "-q", "-b", "-A"], input=script, capture_output=True, text=True, check=True)
    milliseconds, *answer = map(int, done.stdout.split())
    return answer, max(milliseconds, 1) / 1000


def gap_pairs(codewords: Stack) -> Measured:
    work = """
        answer := 0 * [0..2*k];
        for i in [1..Length(code)] do
            for j in [1..i-1] do
                rank := RankMat(Concatenation(code[i], code[j]));
                answer[rank+1] := answer[rank+1] + 1;
            od;
        od;"""
    counts, seconds = _gap(codewords, "", work)
    return Measured(_distances(enumerate(counts), codewords.rows), math.comb(len(codewords), 2) / seconds)


def gap_addable(codewords: Stack) -> Measured:
    """The same method as ours: look up each point of each k-space in a table of covered points."""
    setup = """
        choices := Difference(Elements(GF(2)^k), [Zero(GF(2)^k)]);;
        covered := BlistList([1..2^n], []);;
        for codeword in code do
            for c in choices do covered[NumberFFVector(c * codeword, 2)] := true; od;
        od;"""
    work = """
        answer := [0, 0];
        for space in Subspaces(GF(2)^n, k) do
            basis := GeneratorsOfLeftModule(space);
            answer[1] := answer[1] + 1;
            if not ForAny(choices, c -> covered[NumberFFVector(c * basis, 2)]) then
                answer[2] := answer[2] + 1;
            fi;
        od;"""
    (tested, addable), seconds = _gap(codewords, setup, work)
    return Measured((tested, addable), tested / seconds)
