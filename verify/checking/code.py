"""The code under test. Checkers see a list of matrices, wherever it came from."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from verify.algebra.matrix import Rows
from verify.algebra.parameters import ball_size
from verify.algebra.subspace import Subspace
from verify.checking.claim import agree
from verify.coding.batch_decoders import BatchDecoder, BinaryDecoder, TableDecoder
from verify.coding.block_decoder import long_decoder
from verify.coding.blocks import Blocks, DecodingRules
from verify.coding.code import SubspaceCode
from verify.coding.construction import PartialSpreadCode, listable
from verify.coding.decoder import Decoder
from verify.errors import InputError
from verify.kernels.ball import Ball, Nearby
from verify.kernels.cover import Cover
from verify.kernels.jit import Array
from verify.kernels.routes import decodes_by_tables
from verify.kernels.stack import Stack
from verify.records.case import Case
from verify.records.schema import CodeFacts

_STEPS = 10**8  # of the search that tells whether a user's code is maximal


class Code:
    """What a checker is given: the paper's code for a case, or else the `matrices` of a construction.

    Iterating gives the codewords as `Subspace`. That, `codeword` and `setting` are the reference arithmetic, for
    witnesses. `codewords`, `cover` and `decodable` are the kernels, for enumerations.

    Attributes:
        case, field, parameters, q, k, n, h, r: The case and its parts.
        blocks: The columns of each of the h blocks.
        library: The library's code for the case, whether or not that is the code under test.
        decoder, rules: Its decoder, and the rules that this follows.
        matrices: Of shape (size, k, n), in any basis. It is None only for a built-in code too large to list.
        size: The number of codewords as listed, repeats included.
        stored_as: The file of a stored run that the matrices come from, if they do.
    """

    def __init__(self, case: Case, matrices: Array | None = None, stored_as: str | None = None) -> None:
        self.case = case
        self.stored_as = stored_as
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
    def in_standard_order(self) -> "Code":
        """The same codewords in an order and in bases that depend on nothing but the set: the paper's, or sorted."""
        papers = Code(self.case)
        if self.fingerprint == papers.fingerprint:
            return papers
        return Code(self.case, self.codewords[self.codewords.sorting_order()].matrices())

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

    def codeword(self, index: int) -> Subspace:
        """A codeword, in the reference arithmetic."""
        if not 0 <= index < self.size:
            raise InputError(f"there is no codeword {index}")
        rows = self.library.encode(index) if self.matrices is None else self.matrices[index].tolist()
        return Subspace.span(self.field, self.n, rows)

    def setting(self, index: int, received: Rows) -> tuple[Subspace, Subspace]:
        """A codeword and a received space, as a witness gives them."""
        return self.codeword(index), Subspace.span(self.field, self.n, received)

    def __iter__(self) -> Iterator[Subspace]:
        return map(self.codeword, range(self.size))

    @cached_property
    def listed(self) -> SubspaceCode:
        """The matrices as a code. One of too small a rank has zero rows in it, so ask `first_deficient` first."""
        return SubspaceCode.of_echelon_forms(self.field, self.codewords.matrices())

    @cached_property
    def codewords(self) -> Stack:
        """The codewords in reduced echelon form, for the kernels."""
        return Stack.of(self.field, self.matrices).echelon()

    def leading_block(self, codeword: Subspace) -> int:
        """The first block in which a codeword is not zero."""
        return next(i for i, block in enumerate(self.blocks) if codeword.project(block).dim)

    @cached_property
    def leading_blocks(self) -> Array:
        """`leading_block` for each codeword."""
        is_not_zero = [self.codewords.integers(block).any(axis=0) for block in self.blocks]
        return np.argmax(is_not_zero, axis=0)

    @cached_property
    def cover(self) -> Cover:
        return self.listed.incidence.cover or Cover(self.codewords)

    @cached_property
    def first_deficient(self) -> int | None:
        """The index of the first codeword of dimension below k, if there is one."""
        if self.matrices is None:
            return None
        too_small = self.codewords.ranks() < self.k
        return int(too_small.argmax()) if too_small.any() else None

    @cached_property
    def is_partial_spread(self) -> bool:
        return self.first_deficient is None and self.cover.overlap() is None

    @cached_property
    def facts(self) -> CodeFacts:
        if self.first_deficient is not None or self.listed.incidence.any_two_meet:
            return CodeFacts(self.size, partial_spread=False, maximal=None)
        return CodeFacts(self.size, partial_spread=True, maximal=self.listed.incidence.maximality(_STEPS).maximal)

    @property
    def fingerprint(self) -> str | None:
        return None if self.matrices is None else self.listed.fingerprint

    def decodable(self, positions: range, among: Array | None = None) -> Iterator[Nearby]:
        """The spaces at these positions of the ball around each codeword, or around the codewords `among`."""
        ball = Ball(self.field, self.k, self.n)
        agree("the size of the generated ball", ball.size, ball_size(self.parameters))
        codewords = self.codewords if among is None else self.codewords[among]
        visited = 0
        for near in ball.around(codewords, positions):
            visited += len(near.spaces)
            yield near if among is None else near._replace(indices=among[near.indices])
        agree("the number of spaces visited", visited, len(codewords) * len(positions))
