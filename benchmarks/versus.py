"""The kernels against their peers."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks import in_galois, peers
from benchmarks.timing import Measured, Missing, against_target, rate, row, same, table
from verify.algebra import matrix
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian
from verify.authoring.forall import Forall, Tracer
from verify.checking.formula_enumeration import enumerate_instances
from verify.codes import Decoder, OperatorChannel, PartialSpreadCode, ReedSolomonLikeCode, SubspaceCode
from verify.kernels.cover import Cover
from verify.kernels.pairs import distance_counts
from verify.kernels.stack import Stack


def _codewords(q: int, k: int, n: int) -> Stack:
    code = PartialSpreadCode(q, k, n)
    return Stack.of(GF(q), code.codewords())


def _compare(work: str, ours: Measured, peer: str, theirs: Callable[[], Measured], target: int) -> bool:
    """Print one row, and say whether the peer could be run."""
    try:
        measured = theirs()
    except Missing as missing:
        row(work, f"{ours.per_second:,.0f}", peer, f"skipped: {missing} is not installed", "", target)
        return False
    same(ours.answer, measured.answer, peer)
    ratio = against_target(ours.per_second / measured.per_second, target, digits=0)
    row(work, f"{ours.per_second:,.0f}", peer, f"{measured.per_second:,.0f}", ratio, target)
    return True


def _pairs(triple: tuple[int, int, int], peer: str, theirs: Callable[[Stack], Measured], target: int) -> None:
    codewords = _codewords(*triple)
    ours = rate(lambda: distance_counts(codewords), math.comb(len(codewords), 2))
    if _compare(f"ranks of all codeword pairs, {triple}", ours, peer, partial(theirs, codewords), target):
        # All pairs of a partial spread have one rank, so the answers are also compared on spaces that meet.
        spaces = Grassmannian(codewords.field, codewords.rows, codewords.n)
        control = Stack.numbered(spaces, np.random.default_rng(0).integers(spaces.size // 50, size=150))
        same(distance_counts(control), theirs(control).answer, peer)


def _addable() -> None:
    codewords = _codewords(2, 3, 8)[:-1]  # without the last codeword, so that some spaces can be added
    ours = rate(lambda: Cover(codewords).scan(), Grassmannian(codewords.field, 3, 8).size)
    _compare(
        "testing every 3-space of F_2^8 for being addable", ours, "GAP", partial(peers.gap_addable, codewords), 1000
    )


def _decoding() -> None:
    code = PartialSpreadCode(2, 5, 11)
    channel = OperatorChannel(code, erasures=2, errors=2)
    decoder = Decoder(code)
    received = [channel.transmit(code.encode(i % code.size)) for i in range(10_000)]
    array = np.array(received)
    answers, per_second = rate(lambda: decoder.decode_batch(array), len(array))
    compared = 2 * code.size  # galois would take a minute for all
    ours = Measured([answer.codeword for answer in answers[:compared]], per_second)
    theirs = partial(in_galois.decoding, code, received[:compared])
    _compare("`decode_batch` at (2, 5, 11)", ours, "galois", theirs, 1000)


def _decoding_a_list() -> None:
    code = SubspaceCode(2, ReedSolomonLikeCode(2, k=4, m=4, s=3))
    channel = OperatorChannel(code, errors=1)
    messages = np.random.default_rng(0).integers(code.size, size=5000)
    received = [channel.transmit(code.encode(message)) for message in messages]
    array = np.array(received)
    answers, per_second = rate(lambda: code.decode_batch(array), len(array))
    compared = 100
    ours = Measured([answer.message for answer in answers[:compared]], per_second)
    theirs = partial(peers.flint_nearest, code, received[:compared])
    _compare("`decode_batch` of a listed code: 4,096 solids of F_2^8", ours, "python-flint", theirs, 100)


def _transposes(q: int, instances: int) -> Iterator[bool]:
    """The lemma as a user would yield it, with the fastest call that the reference arithmetic has."""
    field = GF(q)
    rows = list(matrix.vectors(field, 3))
    spread_out = rows[3 :: q**9 // instances]  # the first rows of a fair sample
    for a in itertools.product(spread_out, rows, rows):
        yield matrix.rank(field, a) == matrix.rank(field, matrix.transposed(a))


def _forall() -> None:
    tracer = Tracer(GF(5))
    a = Forall(tracer).matrix("A", 3, 3)
    formula = tracer.formula(a.rank == a.T.rank)
    ours = rate(lambda: enumerate_instances(formula, range(formula.instances)).verdict == "verified", formula.instances)
    sample = 5**9 // 25
    theirs = partial(rate, lambda: all(_transposes(5, sample)), sample)
    _compare("`forall`: rank A = rank A^T, 3 x 3 over GF(5)", ours, "a generator", theirs, 100)


def run() -> None:
    table("Beside the peers, on one core", "work", "ours, per second", "peer", "theirs", "ratio", "target")
    _pairs((2, 4, 13), "M4RI", peers.m4ri_pairs, 50)
    _pairs((2, 4, 13), "python-flint", peers.flint_pairs, 100)
    _pairs((3, 3, 8), "python-flint", peers.flint_pairs, 15)
    _pairs((5, 2, 7), "python-flint", peers.flint_pairs, 5)
    _pairs((4, 2, 7), "GAP", peers.gap_pairs, 500)
    _addable()
    _decoding()
    _decoding_a_list()
    _forall()
