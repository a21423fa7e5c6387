"""The operator channel of Section 1, and simulations over it."""

import random
from dataclasses import dataclass
from types import ModuleType

from verify.algebra import matrix
from verify.algebra.gf import GF
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.values import checked_matrix
from verify.coding.code import SubspaceCode, required_code
from verify.coding.decoder import Decoder, attempt
from verify.errors import InputError, integer, shown
from verify.kernels.routes import is_long

MAX_TRIALS = 10**9


class OperatorChannel:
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
        self.code = code
        if not all(hasattr(code, name) for name in ("q", "k", "n", "modulus")):  # all that a channel needs
            code = required_code(code)
        self._k = code.k
        self._n = code.n
        self._random = random.Random(integer(seed, "the seed"))
        self._field = GF(code.q, code.modulus)
        self.erasures = integer(erasures, "erasures", least=0)
        self.errors = integer(errors, "errors", least=0)
        if self.erasures > code.k:
            raise InputError(f"erasures must be at most k = {code.k}, not {shown(self.erasures)}")
        if self.errors > code.n - code.k:
            raise InputError(f"errors must be at most n - k = {code.n - code.k}, not {shown(self.errors)}")

    def __repr__(self) -> str:
        return f"OperatorChannel({self.code!r}, erasures={self.erasures}, errors={self.errors})"

    @property
    def _algebra(self) -> ModuleType:
        """A module with `echelon`, `rank` and `product`. The two give the same answers."""
        if not is_long(self._field.q, self._k, self._n):
            return matrix
        from verify.kernels import lists  # it loads the compiler

        return lists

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
        >>> Decoder(code).decode(received).distance
        2
        """
        field = self._field
        k = self._k
        n = self._n
        sent = self._algebra.echelon(field, checked_matrix(field, codeword, n, "the codeword"))
        if len(sent) != k:
            raise InputError(f"the codeword has dimension {len(sent)}, not k = {k}")
        kept = self._algebra.product(field, self._independent(k - self.erasures, k, of=[]), sent)
        received = kept + self._independent(self.errors, n, of=sent)
        mixing = self._independent(len(received), len(received), of=[])
        return self._algebra.product(field, mixing, received)

    def _independent(self, count: int, n: int, of: Matrix) -> Matrix:
        return matrix.random_independent_rows(self._field, count, n, self._random, of, self._algebra.rank)


@dataclass(frozen=True)
class Simulation:
    """The counts of `simulate`.

    Attributes:
        trials: How many messages were sent.
        decoded: How many were decoded to the message sent.
        refused: How many the decoder refused.
        wrong: How many the channel carried into the radius of another codeword.

    >>> from spreadcheck import PartialSpreadCode
    >>> simulate(PartialSpreadCode(2, 2, 4), erasures=2, errors=1, trials=10).wrong
    10
    """

    trials: int
    decoded: int
    refused: int
    wrong: int


def simulate(code: SubspaceCode, erasures: int = 0, errors: int = 0, trials: int = 1000, seed: int = 0) -> Simulation:
    """Send random messages through an operator channel, decode them, and count the outcomes.

    Each received space is at distance erasures + errors from the codeword sent. So all decode if that is within the
    code's radius, which is below half of its minimum distance.

    Args:
        code: The code whose codewords are sent.
        erasures: How many dimensions of each codeword are lost, from 0 to k.
        errors: The dimension of the error space that is added, from 0 to n - k.
        trials: How many messages are sent, from 1 to 10^9.
        seed: Fixes the messages and the noise.

    Returns:
        How many trials were `decoded` to the message sent, `refused` by the decoder, or decoded to a `wrong` one.

    Raises:
        InputError: If a number is outside its range.

    >>> from spreadcheck import PartialSpreadCode
    >>> simulate(PartialSpreadCode(q=2, k=4, n=13), erasures=2, errors=1, trials=100)
    Simulation(trials=100, decoded=100, refused=0, wrong=0)
    """
    trials = integer(trials, "trials", least=1)
    if trials > MAX_TRIALS:
        raise InputError(f"trials is above the limit of {MAX_TRIALS:,}")
    code = required_code(code)
    decoder = Decoder(code)
    channel = OperatorChannel(code, erasures, errors, seed)
    source = random.Random(f"messages {seed}")
    decoded = 0
    refused = 0
    wrong = 0
    for _ in range(trials):
        message = source.randrange(code.size)
        answer = attempt(decoder, channel.transmit(code.encode(message)))
        if answer is None:
            refused += 1
        elif answer.message == message:
            decoded += 1
        else:
            wrong += 1
    return Simulation(trials, decoded, refused, wrong)
