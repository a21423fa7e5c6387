"""The orbits of words under a group of matrices that acts on rows from the right."""

from typing import Any

import numpy as np

from verify.algebra import Field
from verify.formats.table import MAX_ENTRIES, Table
from verify.kernels.stack import Stack

MAX_WORDS = 1_000_000


def closure(table: Table, field: Field, rows: Any, words: Any, wanted: bool) -> Any:
    """The words, then the rest of their orbits. Unless that is `wanted`, there must be no more.

    `rows` are those of the generators.
    """
    n = words.shape[2]
    if not len(rows) or len(rows) % n or rows.shape[1] != n:
        table.refuse("the n x n generators must come first, with a blank line or a count after them")
    generators = rows.reshape(-1, n, n)
    if (Stack.of(field, generators).ranks() < n).any():
        table.refuse("a square matrix before the words is singular, so it generates no group; --skip passes over it")
    seen, found = {word.tobytes() for word in words}, [words]
    if wanted:
        found = [
            np.frombuffer(b"".join(dict.fromkeys(word.tobytes() for word in words)), np.uint16).reshape(
                -1, *words.shape[1:]
            )
        ]
    for latest in found:
        for generator in generators:
            images = dict.fromkeys(
                image.tobytes() for image in Stack.of(field, latest).times(generator).echelon().matrices()
            )
            if new := [image for image in images if image not in seen]:
                if not wanted:
                    table.refuse(
                        "the words are not closed under the square matrices before them; "
                        "give --orbits for their orbits, or pass over the matrices with --skip"
                    )
                seen.update(new)
                found.append(np.frombuffer(b"".join(new), np.uint16).reshape(-1, *words.shape[1:]))
            if wanted and len(seen) > min(MAX_WORDS, MAX_ENTRIES // words[0].size):
                table.refuse(f"the orbits are above the limit of {MAX_WORDS:,} words or {MAX_ENTRIES:,} entries")
    return np.concatenate(found)
