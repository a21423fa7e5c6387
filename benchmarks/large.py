"""Decoding large codes, beside Sage, which runs in a process of its own."""

import json
import os
import random
import subprocess
import sys
import time
from functools import partial

import numpy as np

from benchmarks.timing import best_time, row, same, table
from verify.algebra import Matrix
from verify.codes import Decoder, OperatorChannel, PartialSpreadCode

TRIPLES = [(2, 16, 102), (2, 64, 200), (2, 32, 1056), (2, 100, 330), (256, 16, 1040), (9, 5, 23)]

# One pair of blocks is a Gabidulin code of length k and dimension 1 over GF(q^k).
_IN_SAGE = """
import json, sys, time
from sage.all__sagemath_modules import GF, ZZ, vector
from sage.coding.gabidulin_code import GabidulinCode
q, k = json.load(sys.stdin)
large, times = GF(q**k, "a"), []
small = large.subfield(ZZ(q).factor()[0][1])
code = GabidulinCode(large, k, 1, small)
codeword, errors = code.random_element(), [large.random_element() for _ in range((k - 1) // 2)]
received = codeword + vector(large, [sum(large(small.random_element()) * e for e in errors) for _ in range(k)])
for _ in range(3):
    started = time.perf_counter()
    assert code.decoder("Gao").decode_to_code(received) == codeword
    times.append(time.perf_counter() - started)
print(min(times))
"""


def _in_sage(q: int, k: int) -> float | None:
    """The seconds for one block, or None if Sage is missing or fails."""
    python = os.environ.get("SAGE_PYTHON", sys.executable)
    done = subprocess.run([python, "-c", _IN_SAGE], input=json.dumps([q, k]), capture_output=True, text=True)
    return None if done.returncode else json.loads(done.stdout)


def _at_the_edge(code: PartialSpreadCode, count: int) -> tuple[list[int], list[Matrix]]:
    source = random.Random(0)
    channel = OperatorChannel(code, erasures=code.k // 2, errors=(code.k - 1) // 2)
    messages = [source.randrange(code.size) for _ in range(count)]
    return messages, [channel.transmit(code.encode(message)) for message in messages]


def _ours(code: PartialSpreadCode, messages: list[int], received: list[Matrix]) -> tuple[float, float]:
    """The seconds for one space: in a batch that is an array, and alone as a list."""
    decoder = Decoder(code)
    answers, batch = best_time(partial(decoder.decode_batch, np.array(received)), 1)
    answer, alone = best_time(partial(decoder.decode, received[0]), 0.5)
    same([each.message for each in [answer, *answers]], [messages[0], *messages], "the sender")
    return batch / len(received), alone


def _ms(seconds: float | None) -> str:
    if seconds is None:
        return "no result"
    return f"{1000 * seconds:,.0f}" if seconds > 0.1 else f"{1000 * seconds:.3g}"


def run() -> None:
    columns = ["(q,k,n)", "ready", "`decode_batch`", "`decode`", "Sage, one block"]
    table("Large codes at the edge of the radius, in ms a space", *columns)
    for q, k, n in TRIPLES:
        started = time.perf_counter()
        code = PartialSpreadCode(q, k, n)
        ready = time.perf_counter() - started
        batch, alone = _ours(code, *_at_the_edge(code, 100))
        row(f"({q},{k},{n})", _ms(ready), _ms(batch), _ms(alone), _ms(_in_sage(q, k)))
    table("Decoding time against n, at q = 2 and k = 32", "n", "`decode_batch`, ms a space", "a column, µs")
    for n in (512, 1024, 2048, 4096, 8192):
        code = PartialSpreadCode(2, 32, n)
        batch, _ = _ours(code, *_at_the_edge(code, 20))
        row(f"{n:,}", _ms(batch), f"{1e6 * batch / n:.2f}")
