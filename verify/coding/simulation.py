"""How often a code gets a message through a channel."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from verify.coding.channel import Noise, OperatorNoise, PacketNoise, probability
from verify.coding.code import SubspaceCode, required_code
from verify.errors import InputError, integer

MAX_TRIALS = 10**9
MAX_SETTINGS = 20_000
_EACH_TAIL = 0.025


def _at_most(count: int, trials: int, p: float) -> float:
    """The probability of at most `count` events in so many trials. It needs p >= count / trials."""
    log_of_binomial = math.lgamma(trials + 1) - math.lgamma(count + 1) - math.lgamma(trials - count + 1)
    term = math.exp(log_of_binomial + count * math.log(p) + (trials - count) * math.log1p(-p))
    total = 0.0
    while count >= 0 and term > 1e-12 * total:
        total += term
        term *= count * (1 - p) / ((trials - count + 1) * p)
        count -= 1
    return total


def _upper_bound(count: int, trials: int) -> float:
    """The p for which so few events have the probability of one tail. It is found by bisection."""
    if count == trials:
        return 1.0
    low = count / trials
    high = min(1.0, (count + 5 * math.sqrt(min(count, trials - count)) + 5) / trials)
    for _ in range(32):
        middle = (low + high) / 2
        if middle < 1 and _at_most(count, trials, middle) > _EACH_TAIL:
            low = middle
        else:
            high = middle
    return high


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

    @property
    def failures(self) -> int:
        """How many messages did not get through, since they were refused or decoded wrongly.

        >>> Simulation(trials=100, decoded=95, refused=4, wrong=1).failures
        5
        """
        return self.refused + self.wrong

    @property
    def failure_interval(self) -> tuple[float, float]:
        """The 95% confidence interval of Clopper and Pearson for the probability of a failure.

        >>> low, high = Simulation(trials=1000, decoded=1000, refused=0, wrong=0).failure_interval
        >>> low, round(high, 4)
        (0.0, 0.0037)
        """
        return 1 - _upper_bound(self.decoded, self.trials), _upper_bound(self.failures, self.trials)


def checked_trials(trials: int) -> int:
    trials = integer(trials, "trials", least=1)
    if trials > MAX_TRIALS:
        raise InputError(f"trials is above the limit of {MAX_TRIALS:,}")
    return trials


def refuse_too_many_settings(count: int) -> None:
    if count > MAX_SETTINGS:
        raise InputError(f"that makes {count:,} settings of the channel, above the limit of {MAX_SETTINGS:,}")


def sweep(code: SubspaceCode) -> list[OperatorNoise]:
    """Every number of erasures and of errors, up to one more than the radius."""
    erasures = range(min(code.radius + 1, code.k) + 1)
    errors = range(min(code.radius + 1, code.n - code.k) + 1)
    refuse_too_many_settings(len(erasures) * len(errors))
    return [OperatorNoise(lost, added) for lost in erasures for added in errors]


def running_counts(
    code: SubspaceCode, setting: Noise, trials: int, seed: int, batch_size: int | None = None
) -> Iterator[Simulation]:
    """The counts so far, after each batch."""
    from verify.coding.trials import trials_of  # it loads the compiler

    stream = trials_of(code, seed)
    batch_size = batch_size or stream.batch_size(setting)
    done = 0
    answered = 0
    right = 0
    while done < trials:
        count = min(batch_size, trials - done)
        sent = stream.draw(count)
        outcomes = stream.decode(sent, stream.transmit(sent, setting))
        done += count
        answered += int(outcomes.answered.sum())
        right += int(outcomes.right.sum())
        yield Simulation(done, decoded=right, refused=done - answered, wrong=answered - right)


def simulate(
    code: SubspaceCode,
    erasures: int = 0,
    errors: int = 0,
    trials: int = 1000,
    seed: int = 0,
    *,
    packets: int | None = None,
    loss: float = 0,
    corruption: float = 0,
) -> Simulation:
    """Send random messages through a channel, decode them, and count the outcomes.

    With `packets`, the channel is as a `PacketChannel`. Without, it is as an `OperatorChannel`, and each received space
    is at distance erasures + errors from the codeword sent. So all decode if that is within the code's radius.

    Args:
        code: The code whose codewords are sent.
        erasures: How many dimensions of each codeword are lost, from 0 to k.
        errors: The dimension of the error space that is added, from 0 to n - k.
        trials: How many messages are sent, from 1 to 10^9.
        seed: Fixes the messages and the noise.
        packets: How many random vectors of each codeword are sent, from 1 to 100,000.
        loss: The probability that a packet is lost.
        corruption: The probability that a packet which is not lost is replaced by a random vector.

    Returns:
        How many trials were `decoded` to the message sent, `refused` by the decoder, or decoded to a `wrong` one.

    Raises:
        InputError: If a number is outside its range, or if arguments of both channels are given.

    >>> from spreadcheck import PartialSpreadCode
    >>> code = PartialSpreadCode(q=2, k=4, n=13)
    >>> simulate(code, erasures=2, errors=1, trials=100)
    Simulation(trials=100, decoded=100, refused=0, wrong=0)
    >>> simulate(code, packets=6, loss=0.2, corruption=0.1).failures < 100
    True
    """
    trials = checked_trials(trials)
    code = required_code(code)
    setting: Noise = OperatorNoise.checked(code.k, code.n, erasures, errors)
    if packets is not None:
        if any(setting):
            raise InputError("erasures and errors belong to the operator channel, and have no meaning beside packets")
        setting = PacketNoise.checked(packets, loss, corruption)
    elif probability(loss, "loss") or probability(corruption, "corruption"):
        raise InputError("loss and corruption are those of packets, so packets must be given too")
    for counts in running_counts(code, setting, trials, integer(seed, "the seed")):
        latest = counts
    return latest
