"""The code under test. Checkers see a list of matrices, wherever it came from."""

import hashlib
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from verify.algebra.matrix import Rows
from verify.algebra.parameters import ball_size
from verify.algebra.subspace import Subspace
from verify.checking.outcome import agree
from verify.codes.batch_decoders import BatchDecoder, LongDecoder, TableDecoder
from verify.codes.blocks import Blocks, has_tables
from verify.codes.construction import PartialSpreadCode, listable
from verify.codes.decoder import Decoder
from verify.codes.rules import DecodingRules
from verify.errors import InputError
from verify.kernels.ball import Ball, Nearby
from verify.kernels.cover import Cover
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.records.case import Case
from verify.records.values import CodeFacts


class Code:
    """`matrices` has shape (size, k, n). It is None only for a built-in code too large to list."""

    def __init__(self, case: Case, matrices: Array | None = None) -> None:
        self.case, self.field, self.parameters = case, case.field, case.parameters
        self.q, self.k, self.n, self.h, self.r = case.q, case.k, case.n, case.h, case.r
        self.blocks = self.parameters.blocks
        self.library = PartialSpreadCode(case.q, case.k, case.n, case.p, case.p_prime, modulus=case.modulus or None)
        self.decoder, self.rules = Decoder(self.library), DecodingRules(Blocks(self.library))
        self._given = matrices
        self.matrices = self.library.codewords() if matrices is None and listable(self.parameters) else matrices
        self.size = self.library.size if self.matrices is None else len(self.matrices)

    @cached_property
    def is_another_list(self) -> bool:
        """Whether the matrices are not simply those of the library's code."""
        return self._given is not None and not np.array_equal(self._given, self.library.codewords())

    @cached_property
    def batch_decoder(self) -> BatchDecoder:
        """The kernels behind `decode_batch`, for enumerations too long to go through its lists."""
        return TableDecoder(self.rules) if has_tables(self.rules.blocks) else self.long_decoder

    @cached_property
    def long_decoder(self) -> BatchDecoder:
        """The kernels that large codes get, forced on this one."""
        return LongDecoder(self.rules)

    def word(self, index: int) -> Subspace:
        """A codeword, in the reference arithmetic."""
        if not 0 <= index < self.size:
            raise InputError(f"there is no codeword {index}")
        rows = self.library.encode(index) if self.matrices is None else self.matrices[index].tolist()
        return Subspace.span(self.field, self.n, rows)

    def setting(self, index: int, received: Rows) -> tuple[Subspace, Subspace]:
        """A codeword and a received space, as a witness gives them."""
        return self.word(index), Subspace.span(self.field, self.n, received)

    def __iter__(self) -> Iterator[Subspace]:
        return map(self.word, range(self.size))

    @cached_property
    def words(self) -> Stack:
        """The codewords in reduced echelon form, for the kernels."""
        return Stack.of(self.field, self.matrices).echelon()

    def leading_block(self, word: Subspace) -> int:
        """The first block in which a word is not zero."""
        return next(i for i, block in enumerate(self.blocks) if word.project(block).dim)

    @cached_property
    def leading_blocks(self) -> Array:
        return np.argmax([self.words.integers(block).any(axis=0) for block in self.blocks], axis=0)

    @cached_property
    def cover(self) -> Cover:
        return Cover(self.words)

    @cached_property
    def deficient(self) -> list[int]:
        """The first word of dimension below k, if there is one."""
        return [] if self.matrices is None else np.flatnonzero(self.words.ranks() < self.k)[:1].tolist()

    @cached_property
    def facts(self) -> CodeFacts:
        if self.deficient or self.cover.overlap():
            return CodeFacts(self.size, partial_spread=False, maximal=None)
        search = self.cover.search(10**8)
        return CodeFacts(self.size, partial_spread=True, maximal=not search.addable if search.finished else None)

    @cached_property
    def sorted_words(self) -> tuple[Array, Array]:
        """An order in which equal row spaces are neighbours, and whether each in it differs from the last."""
        rows = self.words.integers()
        order = np.lexsort(rows)
        differs = np.ones(self.size, bool)
        differs[1:] = (rows[:, order[1:]] != rows[:, order[:-1]]).any(axis=0)
        return order, differs

    @cached_property
    def fingerprint(self) -> str | None:
        """A hash of the row spaces, repeats included. Baselines store it, so its definition must never change."""
        if self.matrices is None:
            return None
        rows = self.words.integers()[:, self.sorted_words[0]].T.astype("<i8")
        return hashlib.sha256(f"{self.q},{self.k},{self.n};".encode() + rows.tobytes()).hexdigest()[:24]

    def decodable(self, positions: range, among: Array | None = None) -> Iterator[Nearby]:
        """The spaces at these positions of the ball around each word, or around the words `among`."""
        ball, visited = Ball(self.field, self.k, self.n), 0
        agree("the size of the generated ball", ball.size, ball_size(self.parameters))
        words = self.words if among is None else self.words[among]
        for near in ball.around(words, positions):
            visited += len(near.spaces)
            yield near if among is None else near._replace(indices=among[near.indices])
        agree("the number of spaces visited", visited, len(words) * len(positions))
