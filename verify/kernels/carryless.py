"""GF(2^m) on limbs of 64 bits. Bit i of an element is its coefficient of x^i.

Two limbs are multiplied as polynomials by the processor's carry-less multiplication, or else by shifts.
"""

from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from verify.algebra.extension import Extension
from verify.kernels import bit_rows
from verify.kernels.bit_rows import BITS, LIMB
from verify.kernels.jit import Array, helper, subroutine
from verify.kernels.rows import copy

_, _, _FEATURES = cpu_target.target_context.codegen().magic_tuple()  # of the processor that numba compiles for
HAS_THE_INSTRUCTION = "+pclmul" in _FEATURES.split(",") and not numba.config.DISABLE_JIT


class BinaryField(NamedTuple):
    """F_2[x] modulo an irreducible f. An element has as many limbs as f needs. R is x^(64 limbs)."""

    degree: int
    polynomial: Array
    reciprocal: Any  # of f, modulo x^64
    r_squared: Array  # R^2 modulo f
    by_instruction: bool
    room: Array  # for four elements


def _as_limbs(coefficients: list[int], limbs: int) -> Array:
    filled = np.zeros(limbs * BITS, np.uint8)
    filled[: len(coefficients)] = coefficients
    return bit_rows.packed(filled)[:limbs]


def _reciprocal(polynomial: int) -> int:
    """The g with fg = 1 modulo x^64, found one coefficient after another."""
    g = 0
    fg = 0
    for i in range(BITS):
        if (fg ^ 1) >> i & 1:
            g |= 1 << i
            fg ^= polynomial << i
    return g


def binary_field(algebra: Extension, by_instruction: bool) -> BinaryField:
    """The polynomial x has no reciprocal. It gives the same field as x + 1, which stands in for it."""
    if algebra.degree == 1:
        algebra = Extension(algebra.field, (1, 1))
    limbs = algebra.degree // BITS + 1
    polynomial = _as_limbs(list(algebra.polynomial), limbs)
    r_squared = algebra.vector(algebra.power(algebra.root, 2 * limbs * BITS))
    return BinaryField(
        degree=algebra.degree,
        polynomial=polynomial,
        reciprocal=np.uint64(_reciprocal(int(polynomial[0]))),
        r_squared=_as_limbs(r_squared, limbs),
        by_instruction=by_instruction,
        room=np.empty((4, limbs), LIMB),
    )


def with_its_own_room(field: BinaryField) -> BinaryField:
    """A copy for one call, since calls may come from several threads."""
    return field._replace(room=np.empty_like(field.room))


@subroutine
def _by_shifts(a: Any, b: Any) -> tuple[Any, Any]:
    """The low and the high limb of the product: the sum of a x^i over the bits i of b."""
    one = np.uint64(1)
    low = np.uint64(0)
    high = np.uint64(0)
    for i in range(BITS):
        term = a * ((b >> np.uint64(i)) & one)
        low ^= term << np.uint64(i)
        high ^= term >> one >> np.uint64(BITS - 1 - i)
    return low, high


def _pclmulqdq(typing_context: Any, a: Any, b: Any) -> Any:
    """The same in one instruction of x86-64, which takes its limbs in pairs. This is written in LLVM's language."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pair = ir.VectorType(ir.IntType(BITS), 2)
        low = ir.IntType(32)(0)
        high = ir.IntType(32)(1)
        both_low = ir.IntType(8)(0)
        factors = [builder.insert_element(pair(None), limb, low) for limb in arguments]
        kind = ir.FunctionType(pair, [pair, pair, both_low.type])
        instruction = builder.module.declare_intrinsic("llvm.x86.pclmulqdq", fnty=kind)
        product = builder.call(instruction, [*factors, both_low])
        limbs = [builder.extract_element(product, place) for place in (low, high)]
        return context.make_tuple(builder, signature.return_type, limbs)

    return numba.types.UniTuple(numba.uint64, 2)(numba.uint64, numba.uint64), generate


_by_instruction = intrinsic(_pclmulqdq) if HAS_THE_INSTRUCTION else _by_shifts


@helper
def _product(by_instruction: bool, a: Any, b: Any) -> tuple[Any, Any]:
    return _by_instruction(a, b) if by_instruction else _by_shifts(a, b)


@helper
def add_scaled_product(field: BinaryField, target: Array, a: Array, b: Array) -> None:
    """target += ab/R, which Montgomery's method finds without a division. `target` may be a or b.

    For each limb of a, add its product with b. Then add the multiple of f that clears the lowest limb, and drop it.
    """
    limbs = len(field.polynomial)
    total = field.room[0]
    clear(total)
    for i in range(limbs):
        low, carry = _product(field.by_instruction, a[i], b[0])
        multiple, _ = _product(field.by_instruction, total[0] ^ low, field.reciprocal)
        carry ^= _product(field.by_instruction, multiple, field.polynomial[0])[1]
        for j in range(1, limbs):
            low, high = _product(field.by_instruction, a[i], b[j])
            its_low, its_high = _product(field.by_instruction, multiple, field.polynomial[j])
            total[j - 1] = total[j] ^ carry ^ low ^ its_low
            carry = high ^ its_high
        total[limbs - 1] = carry
    add(target, total)


@helper
def is_zero(a: Array) -> bool:
    ones = np.uint64(0)
    for i in range(len(a)):
        ones |= a[i]
    return not ones


@helper
def clear(a: Array) -> None:
    for i in range(len(a)):
        a[i] = 0


@helper
def add(target: Array, a: Array) -> None:
    for i in range(len(target)):
        target[i] ^= a[i]


@helper
def times_x(field: BinaryField, a: Array) -> None:
    carry = np.uint64(0)
    for i in range(len(a)):
        a[i], carry = a[i] << np.uint64(1) | carry, a[i] >> np.uint64(BITS - 1)
    overflow = a[len(a) - 1] >> np.uint64(field.degree % BITS)
    for i in range(len(a)):
        a[i] ^= field.polynomial[i] * overflow


@helper
def _over_x(field: BinaryField, a: Array) -> None:
    """a/x, after f has been added if x does not divide a."""
    is_odd = a[0] & np.uint64(1)
    carry = np.uint64(0)
    for i in range(len(a) - 1, -1, -1):
        limb = a[i] ^ field.polynomial[i] * is_odd
        a[i] = limb >> np.uint64(1) | carry
        carry = limb << np.uint64(BITS - 1)


@subroutine
def divide(field: BinaryField, out: Array, a: Array, b: Array) -> None:
    """out = a/b, for b other than zero, by the binary form of Euclid's algorithm.

    The polynomials u and v start as b and f, and shrink until both are their greatest common divisor, 1. All along,
    `of_u` is ua/b and `of_v` is va/b.
    """
    u, v, of_u, of_v = field.room[0], field.room[1], field.room[2], field.room[3]
    copy(u, b)
    copy(v, field.polynomial)
    copy(of_u, a)
    clear(of_v)
    while not is_zero(u):
        while not u[0] & np.uint64(1):
            _over_x(field, u)
            _over_x(field, of_u)
        top = len(u) - 1
        while top > 0 and u[top] == v[top]:
            top -= 1
        if u[top] < v[top]:
            u, v, of_u, of_v = v, u, of_v, of_u
        add(u, v)
        add(of_u, of_v)
    copy(out, of_v)
