"""How the cost of `check` grows."""

import json
from functools import partial

from benchmarks.timing import best_time, row, same, table
from verify.codes import PartialSpreadCode, check


def run() -> None:
    table("Reading and checking part of the code (2, 2, 19)", "codewords", "`check`, ms", "per codeword, µs")
    codewords = PartialSpreadCode(2, 2, 19).codewords()
    for size in (10_000, 100_000):
        found, seconds = best_time(partial(check, json.dumps(codewords[:size].tolist()).encode(), 2))
        same((found.size, found.partial_spread, found.maximal), (size, True, False), "the construction")
        row(f"{size:,}", f"{1000 * seconds:.0f}", f"{1e6 * seconds / size:.1f}")
