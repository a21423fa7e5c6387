"""How the library's costs grow."""

import random
import time
from functools import partial

from benchmarks.timing import best_time, row, same, table
from verify.codes import Decoder, OperatorChannel, PartialSpreadCode


def _decoding_time(code: PartialSpreadCode) -> float:
    message = random.Random(0).randrange(code.size // 2)
    received = OperatorChannel(code, code.k // 2, (code.k - 1) // 2).transmit(code.encode(message))
    answer, seconds = best_time(partial(Decoder(code).decode, received), 0.5)
    same(answer.message, message, "the sender")
    return seconds


def run() -> None:
    table("Large codes, at the edge of the decoding radius", "(q, k, n)", "ready after, ms", "one `decode`, ms")
    for triple in [(2, 16, 100), (2, 64, 200), (3, 7, 40), (9, 5, 23), (256, 8, 67)]:
        started = time.perf_counter()
        code = PartialSpreadCode(*triple)
        ready = time.perf_counter() - started
        row(triple, f"{1000 * ready:.1f}", f"{1000 * _decoding_time(code):.1f}")
    table("Decoding time against n, at q = 2 and k = 8", "n", "one `decode`, ms", "per column, µs")
    for n in (100, 200, 500, 1000):
        seconds = _decoding_time(PartialSpreadCode(2, 8, n))
        row(n, f"{1000 * seconds:.1f}", f"{1e6 * seconds / n:.0f}")
