"""Decoding large codes, beside the first release and Sage. Each of those runs in a process of its own."""

import io
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.timing import best_time, row, same, table
from verify.algebra import Matrix
from verify.codes import Decoder, OperatorChannel, PartialSpreadCode

RELEASE = "be60038"
TRIPLES = [(2, 16, 102), (2, 64, 200), (2, 32, 1056), (256, 16, 1040), (9, 5, 23)]

_IN_THE_RELEASE = """
import json, sys, time, numpy
from verify.codes import Decoder, PartialSpreadCode
triple, received = json.load(sys.stdin)
decoder, array, times = Decoder(PartialSpreadCode(*triple)), numpy.array(received), []
while len(times) < 2 or sum(times) < 2:
    started = time.perf_counter()
    answers = decoder.decode_batch(array)
    times.append(time.perf_counter() - started)
print(json.dumps([[answer.message for answer in answers], min(times) / len(array)]))
"""

# One pair of blocks is a Gabidulin code of length k and dimension 1 over GF(q^k).
_IN_SAGE = """
import json, sys, time
from sage.all__sagemath_modules import GF, ZZ, vector
from sage.coding.gabidulin_code import GabidulinCode
q, k = json.load(sys.stdin)
large, times = GF(q**k, "a"), []
small = large.subfield(ZZ(q).factor()[0][1])
code = GabidulinCode(large, k, 1, small)
word, errors = code.random_element(), [large.random_element() for _ in range((k - 1) // 2)]
received = word + vector(large, [sum(large(small.random_element()) * e for e in errors) for _ in range(k)])
for _ in range(3):
    started = time.perf_counter()
    assert code.decoder("Gao").decode_to_code(received) == word
    times.append(time.perf_counter() - started)
print(min(times))
"""


def _elsewhere(python: str, program: str, given: Any, folder: str) -> Any:
    """What the program prints, or None if it cannot be run."""
    env = os.environ | {"PYTHONPATH": folder}
    done = subprocess.run(
        [python, "-c", program], input=json.dumps(given), capture_output=True, text=True, cwd=folder, env=env
    )
    return None if done.returncode else json.loads(done.stdout)


def _unpack_release(folder: str) -> bool:
    done = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE, "verify"], capture_output=True, cwd=Path(__file__).parents[1]
    )
    if not done.returncode:
        with zipfile.ZipFile(io.BytesIO(done.stdout)) as archive:
            archive.extractall(folder)
    return not done.returncode


def _at_the_edge(code: PartialSpreadCode, count: int) -> tuple[list[int], list[Matrix]]:
    source, channel = random.Random(0), OperatorChannel(code, code.k // 2, (code.k - 1) // 2)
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
    return "no result" if seconds is None else f"{1000 * seconds:,.0f}" if seconds > 0.1 else f"{1000 * seconds:.3g}"


def run() -> None:
    columns = ["ready", "`decode_batch`", "`decode`", RELEASE, "batch ratio", "`decode` ratio", "Sage, one block"]
    table("Large codes at the edge of the radius, in ms a space", "(q, k, n)", *columns)
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        has_release = _unpack_release(folder)
        for triple in TRIPLES:
            started, code = time.perf_counter(), PartialSpreadCode(*triple)
            ready, (messages, received) = time.perf_counter() - started, _at_the_edge(code, 100)
            batch, alone = _ours(code, messages, received)
            old = _elsewhere(sys.executable, _IN_THE_RELEASE, [triple, received[:2]], folder) if has_release else None
            compared = ["skipped", "", ""]
            if old:
                same(messages[:2], old[0], RELEASE)
                ratios.append(old[1] / batch)
                compared = [_ms(old[1]), f"{old[1] / batch:,.0f}", f"{old[1] / alone:,.0f}"]
            sage = _elsewhere(os.environ.get("SAGE_PYTHON", sys.executable), _IN_SAGE, triple[:2], folder)
            row(triple, _ms(ready), _ms(batch), _ms(alone), *compared, _ms(sage))
    if ratios:
        print(f"\nGeometric mean of the batch ratios: {statistics.geometric_mean(ratios):,.0f}; the target is 50.")
    table("Decoding time against n, at q = 2 and k = 32", "n", "`decode_batch`, ms a space", "a column, µs")
    for n in (512, 1024, 2048, 4096, 8192):
        code = PartialSpreadCode(2, 32, n)
        batch, _ = _ours(code, *_at_the_edge(code, 20))
        row(f"{n:,}", _ms(batch), f"{1e6 * batch / n:.2f}")
