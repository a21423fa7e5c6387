"""Every choice between two ways of doing the same arithmetic, and the cases that lie on each side of it.

The kernels call the functions here to choose their route. The claims about the library take their cases
from the lists at the end, so every profile runs every route. A test fails if a function here has an answer that no case
of the quick profile reaches.

This is plain Python, which the kernels compile where they need it. Importing it does not load the compiler.
"""

from enum import IntEnum

import flint

from verify.algebra.grassmannian import gaussian_binomial, subspace_count
from verify.algebra.parameters import point_count

Triple = tuple[int, int, int]  # q, k and n

# Rows, an entry to 16 bits.
LONG_ROW = 16  # entries; on a shorter row, a call costs more than it saves
BITWISE_ROW = 64  # entries from which a multiple over GF(2^m) is taken bit by bit
LAZY_PRIMES_BELOW = 128  # four products of such residues, and one residue more, fit in an entry
ENTRY_LIMIT = 1 << 16

# Binary rows, each in one machine word.
PACKED_WIDTH = 63  # the sign bit stays clear

# Pairs of codewords.
LANES = 1024  # codewords that are compared with one codeword at a time
SPARE_LANES = 16  # loops run on to a multiple of this many lanes, which spares them a scalar remainder
ENTRIES_IN_THE_CACHE = 128 * LANES
LARGEST_LANE_PRIME = 13
LANE_SUM_LIMIT = 4096  # a smaller sum is reduced modulo p by one multiplication
LANE_RANK_LIMIT = 256  # a rank is counted in a byte
MOST_EXPANDED = 1 << 25  # entries of the codewords over GF(2^m), when they are written over GF(2)

# The points of a code.
MOST_POINTS = 1 << 26  # of a space whose points are marked
MOST_MARKED = 1 << 31  # points of all codewords together
MOST_SORTED = 1 << 24  # the same, where they are sorted
MOST_IN_A_CODEWORD = 1 << 21
NUMBER_LIMIT = 1 << 62  # the number of a point, or a message, that is smaller fits in a machine word

# The subspaces of a code.
SUBSPACE_COST = 2000  # numbering one takes as long as so many row operations on a pair, which run in lanes
MOST_SORTED_SUBSPACES = 1 << 26  # of all codewords together

# Decoding.
TABLE_BITS = 20  # an extension field of at most 2^20 elements gets tables of logarithms
LONG_CODEWORD = 512  # entries
MOST_SEARCHED = 4096  # codewords of a Reed-Solomon like code; for more, interpolating in Python is faster


class Addition(IntEnum):
    XOR = 0
    MODULO_P = 1
    ZECH_LOGARITHM = 2


def addition(p: int, order: int) -> Addition:
    """How two elements of the field of this characteristic and order are added."""
    if p == 2:
        return Addition.XOR
    if p == order:
        return Addition.MODULO_P
    return Addition.ZECH_LOGARITHM


def is_long_row(length: int) -> bool:
    """Whether elimination calls the vectorised row operation."""
    return length >= LONG_ROW


class RowOperation(IntEnum):
    XOR = 0
    MODULO_P = 1
    BIT_BY_BIT = 2
    ENTRY_BY_ENTRY = 3


def row_operation(p: int, order: int, c: int, length: int) -> RowOperation:
    """How c times a row is added to another."""
    if p == 2 and c == 1:
        return RowOperation.XOR
    if p == order:
        return RowOperation.MODULO_P
    if p == 2 and length >= BITWISE_ROW:
        return RowOperation.BIT_BY_BIT
    return RowOperation.ENTRY_BY_ENTRY


def sums_lazily(p: int, order: int) -> bool:
    """Whether a vector times a matrix is summed as integers, and reduced modulo p only now and then."""
    return p == order and p < LAZY_PRIMES_BELOW


def may_overflow(p: int, products: int) -> bool:
    """Whether a residue plus so many products of two residues can be too large for an entry."""
    return (p - 1) + products * (p - 1) * (p - 1) >= ENTRY_LIMIT


def packs(q: int, n: int) -> bool:
    """Whether a row of n entries is held in one machine word."""
    return q == 2 and n <= PACKED_WIDTH


def lists_by_odometer(q: int, k: int, n: int) -> bool:
    """Whether all k-spaces are listed by counting in packed rows. That needs one bit beyond the last column."""
    return packs(q, n + 1) and 0 < k <= n


class Pairs(IntEnum):
    BITS_16 = 0
    BITS_32 = 1
    BITS_64 = 2
    SEVERAL_MACHINE_WORDS = 3
    SMALL_ODD_PRIME = 4
    ELIMINATION = 5  # about fifty times slower than the others


def pairs(p: int, m: int, k: int, n: int, codewords: int) -> Pairs:
    """How the pairs of so many k-spaces of GF(p^m)^n are ranked. Over GF(p) they are mk-spaces of length mn."""
    rows = m * k
    length = m * n
    if p > 2:
        fits = p <= LARGEST_LANE_PRIME and rows * p * p < LANE_SUM_LIMIT and rows < LANE_RANK_LIMIT
        return Pairs.SMALL_ODD_PRIME if fits else Pairs.ELIMINATION
    if length <= 16:
        return Pairs.BITS_16
    if length <= 32:
        return Pairs.BITS_32
    if length <= PACKED_WIDTH:
        return Pairs.BITS_64
    if m == 1 or codewords * rows * length <= MOST_EXPANDED:
        return Pairs.SEVERAL_MACHINE_WORDS
    return Pairs.ELIMINATION


def odd_lanes(rows: int, length: int) -> int:
    """How many codewords over a small odd prime are compared at a time: fewer large ones, to stay in the cache."""
    fitting = ENTRIES_IN_THE_CACHE // (rows * length)
    return max(SPARE_LANES, min(LANES, fitting - fitting % SPARE_LANES))


class Points(IntEnum):
    MARKED = 0
    SORTED = 1
    NOT_LISTED = 2


def points(q: int, k: int, n: int, codewords: int) -> Points:
    """How the points that lie in so many k-spaces of F_q^n are found."""
    in_the_space = point_count(q, n)
    in_a_codeword = point_count(q, k)
    if in_a_codeword > MOST_IN_A_CODEWORD:
        return Points.NOT_LISTED
    if in_the_space <= MOST_POINTS and codewords * in_a_codeword <= MOST_MARKED:
        return Points.MARKED
    if in_the_space < NUMBER_LIMIT and codewords * in_a_codeword <= MOST_SORTED:
        return Points.SORTED
    return Points.NOT_LISTED


def sorts_subspaces(q: int, k: int, n: int, codewords: int) -> bool:
    """Whether the minimum distance is found by sorting the subspaces of all codewords, and not by ranking pairs."""
    if codewords * k * k <= SUBSPACE_COST or gaussian_binomial(n, min(k, n // 2), q) >= NUMBER_LIMIT:
        return False
    in_a_codeword = subspace_count(q, k) - 1
    return codewords * k * k > SUBSPACE_COST * in_a_codeword and codewords * in_a_codeword <= MOST_SORTED_SUBSPACES


def has_tables(q: int, k: int, n: int) -> bool:
    """Whether the code's extension fields, the larger of which has q^(k+r) elements, get tables of logarithms."""
    return q ** (k + n % k) <= 1 << TABLE_BITS


def decodes_by_tables(q: int, k: int, n: int) -> bool:
    """Whether a batch is decoded with those tables. For long binary rows, the decoder of long codewords is faster."""
    return has_tables(q, k, n) and (q > 2 or packs(q, n))


def is_long(q: int, k: int, n: int) -> bool:
    """Whether even a single codeword is worth loading the compiled kernels for."""
    return k * n >= LONG_CODEWORD or not has_tables(q, k, n)


def decodes_in_limbs(q: int) -> bool:
    """Whether the rows of long codewords are packed into machine words for decoding."""
    return q == 2


def simulates_by_search(size: int) -> bool:
    """Whether a Reed-Solomon like code of this size is listed, and decoded as any list is, in a simulation."""
    return size <= MOST_SEARCHED


def messages_fit(size: int) -> bool:
    """Whether the messages of a code of this size are computed in machine words."""
    return size < NUMBER_LIMIT


# The cases. Each pair has the last value on one side of a threshold, and the first on the other.


def _primes_around(limit: int) -> tuple[int, int]:
    """The largest prime below the limit, and the next one."""
    below = next(p for p in range(limit - 1, 1, -1) if flint.fmpz(p).is_prime())
    above = next(p for p in range(limit, 2 * limit) if flint.fmpz(p).is_prime())
    return below, above


def terms_that_overflow(p: int) -> int:
    """So many products of p - 1 with itself would overflow an entry twice, if their sum were never reduced."""
    return 2 * ENTRY_LIMIT // (p - 1) ** 2 + 9


_TOO_LARGE_TO_EXPAND = (65536, 1, 512)
_MOST_LANE_ROWS = (LANE_SUM_LIMIT - 1) // LARGEST_LANE_PRIME**2


def codeword_counts(q: int, k: int, n: int) -> tuple[int, ...]:
    """How many codewords are ranked in pairs, in a case of `library-arithmetic`."""
    if (q, k, n) == _TOO_LARGE_TO_EXPAND:
        m = q.bit_length() - 1
        return 5, MOST_EXPANDED // (m * k * m * n) + 1
    if k <= 3 and q <= LARGEST_LANE_PRIME:
        return 40, LANES + 20
    return (40,) if k <= 3 else (5,)


# Binary codes whose blocks end just before, at and just after the end of a machine word.
LIMB_CASES: tuple[Triple, ...] = ((2, 32, 127), (2, 33, 130), (2, 64, 193))

ARITHMETIC_CASES: tuple[Triple, ...] = (
    # Spaces that are small enough to list.
    *((q, 2, 4) for q in (2, 3, 4)),
    (2, 3, 6),
    # Short and long rows, for each kind of addition.
    *((q, 3, n) for q in (5, 8, 9) for n in (LONG_ROW - 1, LONG_ROW)),
    *((q, 3, n) for q in (9, 256) for n in (BITWISE_ROW - 1, BITWISE_ROW)),
    # Sums that are reduced late, or at once. The largest prime has the largest products.
    *((p, 3, 2 * LONG_ROW) for p in (7, 11, *_primes_around(LAZY_PRIMES_BELOW), 65521)),
    # The widths of binary rows, also where GF(4) is written over GF(2).
    *((2, 3, n) for n in (16, 17, 32, 33, PACKED_WIDTH - 1, PACKED_WIDTH, PACKED_WIDTH + 1, 130)),
    *((4, 2, n) for n in (PACKED_WIDTH // 2, PACKED_WIDTH // 2 + 1)),
    _TOO_LARGE_TO_EXPAND,
    *LIMB_CASES,
    # The three limits of the kernel for pairs over a small odd prime.
    *((p, 2, 5) for p in _primes_around(LARGEST_LANE_PRIME + 1)),
    *((LARGEST_LANE_PRIME, k, 2 * k) for k in (_MOST_LANE_ROWS, _MOST_LANE_ROWS + 1)),
    *((3, k, 2 * k) for k in (LANE_RANK_LIMIT - 1, LANE_RANK_LIMIT)),
)

_MARKED_BITS = MOST_POINTS.bit_length() - 1
_NUMBER_BITS = NUMBER_LIMIT.bit_length() - 1
_CODEWORD_BITS = MOST_IN_A_CODEWORD.bit_length() - 1

# The limits on the points of all codewords together only spare memory, and take too many codewords to reach here.
POINT_CASES: tuple[Triple, ...] = (
    *((2, 2, n) for n in (_MARKED_BITS, _MARKED_BITS + 1, _NUMBER_BITS, _NUMBER_BITS + 1)),
    (2, _CODEWORD_BITS + 1, 2 * _CODEWORD_BITS + 3),
    (3, 2, 20),
)

DECODER_CASES: tuple[Triple, ...] = (
    *((2, 11, 11 + bits) for bits in (TABLE_BITS, TABLE_BITS + 1)),
    *((2, 2, n) for n in (PACKED_WIDTH, PACKED_WIDTH + 1)),
    *((3, 2, n) for n in (41, 42)),  # messages on each side of NUMBER_LIMIT
    *((2, 4, n) for n in (LONG_CODEWORD // 4 - 1, LONG_CODEWORD // 4)),
    *((p, 5, 11) for p in _primes_around(LAZY_PRIMES_BELOW)),
)
