"""The operator channel of Section 1, and a network that loses and corrupts packets."""

import random
from numbers import Real
from types import ModuleType
from typing import Any, NamedTuple, Self

from verify.algebra import matrix
from verify.algebra.gf import GF
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.values import checked_matrix
from verify.coding.code import SubspaceCode, required_code
from verify.errors import InputError, integer, shown
from verify.kernels.routes import is_long

MAX_PACKETS = 100_000


def probability(value: Any, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value <= 1:
        raise InputError(f"{name} must be a probability, from 0 to 1, not {shown(value)}")
    return abs(float(value))  # without the sign of -0.0


class OperatorNoise(NamedTuple):
    erasures: int
    errors: int

    @classmethod
    def checked(cls, k: int, n: int, erasures: Any, errors: Any) -> Self:
        erasures = integer(erasures, "erasures", least=0)
        errors = integer(errors, "errors", least=0)
        if erasures > k:
            raise InputError(f"erasures must be at most k = {k}, not {shown(erasures)}")
        if errors > n - k:
            raise InputError(f"errors must be at most n - k = {n - k}, not {shown(errors)}")
        return cls(erasures, errors)


class PacketNoise(NamedTuple):
    packets: int
    loss: float
    corruption: float

    @classmethod
    def checked(cls, packets: Any, loss: Any, corruption: Any) -> Self:
        packets = integer(packets, "packets", least=1)
        if packets > MAX_PACKETS:
            raise InputError(f"packets is above the limit of {MAX_PACKETS:,}")
        return cls(packets, probability(loss, "loss"), probability(corruption, "corruption"))


Noise = OperatorNoise | PacketNoise


class _Channel:
    def __init__(self, code: SubspaceCode, seed: int) -> None:
        self.code = code
        if not all(hasattr(code, name) for name in ("q", "k", "n", "modulus")):  # all that a channel needs
            code = required_code(code)
        self._k = code.k
        self._n = code.n
        self._random = random.Random(integer(seed, "the seed"))
        self._field = GF(code.q, code.modulus)

    @property
    def _algebra(self) -> ModuleType:
        """A module with `echelon`, `rank` and `product`. The two give the same answers."""
        if not is_long(self._field.q, self._k, self._n):
            return matrix
        from verify.kernels import lists  # it loads the compiler

        return lists

    def _basis_of(self, codeword: Rows) -> Matrix:
        basis = self._algebra.echelon(self._field, checked_matrix(self._field, codeword, self._n, "the codeword"))
        if len(basis) != self._k:
            raise InputError(f"the codeword has dimension {len(basis)}, not k = {self._k}")
        return basis


class OperatorChannel(_Channel):
    """Loses some dimensions of a codeword V, and adds an error space that meets V trivially.

    The output is at distance exactly erasures + errors from V. The paper's e, the dimension that is kept, is
    k - erasures.

    Args:
        code: The code whose codewords are sent.
        erasures: How many dimensions of each codeword are lost, from 0 to k.
        errors: The dimension of the error space, from 0 to n - k.
        seed: Fixes the noise of all transmissions.

    Attributes:
        code, erasures, errors: As given.

    Raises:
        InputError: If a number is outside its range.

    >>> from spreadcheck import PartialSpreadCode
    >>> code = PartialSpreadCode(3, 4, 9)
    >>> len(OperatorChannel(code, erasures=1, errors=2, seed=7).transmit(code.encode(0)))
    5
    """

    def __init__(self, code: SubspaceCode, erasures: int = 0, errors: int = 0, seed: int = 0) -> None:
        super().__init__(code, seed)
        self.erasures, self.errors = OperatorNoise.checked(self._k, self._n, erasures, errors)

    def __repr__(self) -> str:
        return f"OperatorChannel({self.code!r}, erasures={self.erasures}, errors={self.errors})"

    def transmit(self, codeword: Rows) -> Matrix:
        """Send one codeword, with new noise each time.

        Args:
            codeword: Any rows that span a k-space, or that `Subspace`.

        Returns:
            A random basis of the output, which has k - erasures + errors rows.

        Raises:
            InputError: If the rows do not span a k-space of F_q^n.

        >>> from spreadcheck import PartialSpreadCode
        >>> code = PartialSpreadCode(2, 3, 7)
        >>> received = OperatorChannel(code, erasures=1, errors=1).transmit(code.encode(9))
        >>> code.decode(received).distance
        2
        """
        field = self._field
        k = self._k
        n = self._n
        sent = self._basis_of(codeword)
        kept = self._algebra.product(field, self._independent(k - self.erasures, k, of=[]), sent)
        received = kept + self._independent(self.errors, n, of=sent)
        mixing = self._independent(len(received), len(received), of=[])
        return self._algebra.product(field, mixing, received)

    def _independent(self, count: int, n: int, of: Matrix) -> Matrix:
        return matrix.random_independent_rows(self._field, count, n, self._random, of, self._algebra.rank)


class PacketChannel(_Channel):
    """Sends uniformly random vectors of a codeword as packets, through a network that loses and corrupts some.

    Args:
        code: The code whose codewords are sent.
        packets: How many packets are sent for each codeword, from 1 to 100,000.
        loss: The probability that a packet is lost.
        corruption: The probability that a packet which is not lost is replaced by a uniformly random vector of F_q^n.
        seed: Fixes the packets and the noise of all transmissions.

    Attributes:
        code, packets, loss, corruption: As given.

    Raises:
        InputError: If a number is outside its range.

    >>> from spreadcheck import PartialSpreadCode
    >>> code = PartialSpreadCode(3, 4, 9)
    >>> len(PacketChannel(code, packets=6).transmit(code.encode(0)))
    6
    """

    def __init__(self, code: SubspaceCode, packets: int, loss: float = 0, corruption: float = 0, seed: int = 0) -> None:
        super().__init__(code, seed)
        self.packets, self.loss, self.corruption = PacketNoise.checked(packets, loss, corruption)

    def __repr__(self) -> str:
        return f"PacketChannel({self.code!r}, packets={self.packets}, loss={self.loss}, corruption={self.corruption})"

    def transmit(self, codeword: Rows) -> Matrix:
        """Send one codeword, with new packets and new noise each time.

        Args:
            codeword: Any rows that span a k-space, or that `Subspace`.

        Returns:
            The packets that arrive, one in each row. They may be dependent, and there may be none.

        Raises:
            InputError: If the rows do not span a k-space of F_q^n.

        >>> from spreadcheck import PartialSpreadCode
        >>> code = PartialSpreadCode(2, 3, 7)
        >>> code.decode(PacketChannel(code, packets=20, loss=0.5).transmit(code.encode(9))).message
        9
        """
        sent = self._basis_of(codeword)
        arrived = []
        for _ in range(self.packets):
            if self._random.random() < self.loss:
                continue
            if self._random.random() < self.corruption:
                arrived.append(self._vector(self._n))
            else:
                arrived += self._algebra.product(self._field, [self._vector(self._k)], sent)
        return arrived

    def _vector(self, length: int) -> list[int]:
        return [self._random.randrange(self._field.q) for _ in range(length)]
