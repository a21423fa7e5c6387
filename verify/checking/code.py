"""The code under test. Checkers see a list of matrices, wherever it came from."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from verify.algebra.matrix import Rows
from verify.algebra.parameters import ball_size
from verify.algebra.subspace import Subspace
from verify.checking.outcome import agree
from verify.codes.batch_decoders import BatchDecoder, TableDecoder
from verify.codes.binary_decoder import BinaryDecoder
from verify.codes.block_decoder import long_decoder
from verify.codes.blocks import Blocks
from verify.codes.construction import PartialSpreadCode, listable
from verify.codes.decoder import Decoder
from verify.codes.decoding_rules import DecodingRules
from verify.errors import InputError
from verify.kernels.ball import Ball, Nearby
from verify.kernels.cover import Cover
from verify.kernels.jit import Array
from verify.kernels.routes import decodes_by_tables
from verify.kernels.stack import Stack
from verify.records.case import Case
from verify.records.schema import CodeFacts

_STEPS = 10**8  # of the search that tells whether a user's code is maximal


class SortedWords(NamedTuple):
    order: Array  # the indices of the words, so that equal row spaces are neighbours
    is_new: Array  # for each place in that order, whether the word differs from the one before


class Code:
    """What a checker is given: the paper's code for a case, or else the `matrices` of a construction.

    Iterating gives the words as `Subspace`. That, `word` and `setting` are the reference arithmetic, for witnesses.
    `words`, `cover` and `decodable` are the kernels, for enumerations.

    Attributes:
        case, field, parameters, q, k, n, h, r: The case and its parts.
        blocks: The columns of each of the h blocks.
        library: The library's code for the case, whether or not that is the code under test.
        decoder, rules: Its decoder, and the rules that this follows.
        matrices: Of shape (size, k, n), in any basis. It is None only for a built-in code too large to list.
        size: The number of words as listed, repeats included.
    """

    def __init__(self, case: Case, matrices: Array | None = None) -> None:
        self.case = case
        self.field = case.field
        self.parameters = case.parameters
        self.q, self.k, self.n = case.q, case.k, case.n
        self.h, self.r = case.h, case.r
        self.blocks = self.parameters.blocks
        self.library = PartialSpreadCode(case.q, case.k, case.n, case.p, case.p_prime, modulus=case.modulus or None)
        self.decoder = Decoder(self.library)
        self.rules = DecodingRules(Blocks(self.library))
        self._given = matrices
        if matrices is None and listable(self.parameters):
            matrices = self.library.codewords()
        self.matrices = matrices
        self.size = self.library.size if matrices is None else len(matrices)

    @cached_property
    def is_another_list(self) -> bool:
        """Whether the matrices are not simply those of the library's code."""
        return self._given is not None and not np.array_equal(self._given, self.library.codewords())

    @cached_property
    def batch_decoder(self) -> BatchDecoder:
        """The kernels behind `decode_batch`, for enumerations too long to go through its lists."""
        if decodes_by_tables(self.q, self.k, self.n):
            return TableDecoder(self.rules)
        return self.long_decoder

    @cached_property
    def long_decoder(self) -> BatchDecoder:
        """The kernels that large codes get, forced on this one."""
        return long_decoder(self.rules)

    @cached_property
    def portable_decoder(self) -> BatchDecoder:
        """For q = 2: the same, as on a processor that has no carry-less multiplication."""
        return BinaryDecoder(self.rules, portable=True)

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
        """`leading_block` for each word."""
        is_not_zero = [self.words.integers(block).any(axis=0) for block in self.blocks]
        return np.argmax(is_not_zero, axis=0)

    @cached_property
    def cover(self) -> Cover:
        return Cover(self.words)

    @cached_property
    def first_deficient(self) -> int | None:
        """The index of the first word of dimension below k, if there is one."""
        if self.matrices is None:
            return None
        too_small = self.words.ranks() < self.k
        return int(too_small.argmax()) if too_small.any() else None

    @cached_property
    def is_partial_spread(self) -> bool:
        return self.first_deficient is None and self.cover.overlap() is None

    @cached_property
    def facts(self) -> CodeFacts:
        if not self.is_partial_spread:
            return CodeFacts(self.size, partial_spread=False, maximal=None)
        search = self.cover.search(_STEPS)
        maximal = search.addable is None if search.finished else None
        return CodeFacts(self.size, partial_spread=True, maximal=maximal)

    @cached_property
    def sorted_words(self) -> SortedWords:
        rows = self.words.integers()
        order = np.lexsort(rows)
        is_new = np.ones(self.size, bool)
        is_new[1:] = (rows[:, order[1:]] != rows[:, order[:-1]]).any(axis=0)
        return SortedWords(order, is_new)

    @cached_property
    def fingerprint(self) -> str | None:
        """A hash of the row spaces, repeats included. Baselines store it, so its definition must never change."""
        if self.matrices is None:
            return None
        rows = self.words.integers()[:, self.sorted_words.order].T.astype("<i8")
        return hashlib.sha256(f"{self.q},{self.k},{self.n};".encode() + rows.tobytes()).hexdigest()[:24]

    def decodable(self, positions: range, among: Array | None = None) -> Iterator[Nearby]:
        """The spaces at these positions of the ball around each word, or around the words `among`."""
        ball = Ball(self.field, self.k, self.n)
        agree("the size of the generated ball", ball.size, ball_size(self.parameters))
        words = self.words if among is None else self.words[among]
        visited = 0
        for near in ball.around(words, positions):
            visited += len(near.spaces)
            yield near if among is None else near._replace(indices=among[near.indices])
        agree("the number of spaces visited", visited, len(words) * len(positions))
