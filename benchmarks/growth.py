"""How the library's costs grow."""

import json
import random
import time
from functools import partial

from benchmarks.timing import best_time, row, same, table
from verify.codes import Decoder, OperatorChannel, PartialSpreadCode, check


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
    table("Reading and checking part of the code (2, 2, 19)", "words", "`check`, ms", "per word, µs")
    words = PartialSpreadCode(2, 2, 19).codewords()
    for size in (10_000, 100_000):
        found, seconds = best_time(partial(check, json.dumps(words[:size].tolist()).encode(), 2))
        same((found.size, found.partial_spread, found.maximal), (size, True, False), "the construction")
        row(f"{size:,}", f"{1000 * seconds:.0f}", f"{1e6 * seconds / size:.1f}")
