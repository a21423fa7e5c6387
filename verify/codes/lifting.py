"""A partial spread of F_q^n gives one of F_q^(n+k) with q^n more words, so it keeps its lead over the paper's code."""

import json
from pathlib import Path
from typing import Any

from verify.algebra import Parameters, construction_size
from verify.codes.construction import PartialSpreadCode

# As printed by: spreadcheck search -q 2 -k 3 -n 8 --size 34 --seed 2
PLANES = Path(__file__).with_name("planes.json")


def lifted(code: PartialSpreadCode, words: Any) -> Any:
    """An array of words in the last coordinates, with the words of the paper's code that start before them."""
    import numpy as np

    k, n = words.shape[1:]
    before = code.codewords()[: code.size - construction_size(Parameters(code.q, k, n))]
    return np.concatenate([before, np.pad(words, ((0, 0), (0, 0), (code.n - n, 0)))])


def lifted_planes(n: int) -> Any:
    """The 34 planes of F_2^8, lifted to n = 8, 11, 14, ..."""
    import numpy as np

    return lifted(PartialSpreadCode(2, 3, n), np.array(json.loads(PLANES.read_bytes())["codewords"], np.uint16))
