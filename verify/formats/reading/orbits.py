"""A code that a file gives by generators of a group, and a codeword from each orbit."""

from typing import Any

from verify.algebra import Field
from verify.errors import InputError
from verify.formats.refusals import Refusal, hint
from verify.groups import Group
from verify.kernels.stack import Stack


def closure(field: Field, rows: Any, codewords: Any, wanted: bool) -> Any:
    """The codewords, then the rest of their orbits. Unless that is `wanted`, there must be no more.

    `rows` are those of the generators.
    """
    n = codewords.shape[2]
    if not len(rows):
        raise Refusal("--orbits needs n x n generators before the words, with a blank line or a count after them")
    if len(rows) % n or rows.shape[1] != n:
        raise Refusal(f"the generators of the group are not {n} x {n} matrices")
    generators = rows.reshape(-1, n, n)
    if (Stack.of(field, generators).ranks() < n).any():
        raise Refusal("a square matrix beside the words is singular, so it generates no group")
    group = Group(field, generators)
    if wanted:
        try:
            return group.closure(codewords)
        except InputError as limit:
            raise Refusal(str(limit)) from None
    listed = {codeword.tobytes() for codeword in codewords}
    for generator in group.collineations:
        if any(image.tobytes() not in listed for image in generator.images(Stack.of(field, codewords)).matrices()):
            hints = [hint("for their orbits", orbits=True)]
            raise Refusal("the words are not closed under the square matrices beside them", hints=hints)
    return codewords
