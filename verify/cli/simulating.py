"""The command `simulate`."""

import json
import re
from dataclasses import asdict
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from verify import interrupts
from verify.cli.codes import chosen_code, what_is_not_the_default
from verify.cli.options import AsJson, WhichCode
from verify.cli.progress import progress, say
from verify.errors import ExitCode, InputError, shown

if TYPE_CHECKING:
    from verify.codes import Simulation, SubspaceCode
    from verify.coding.channel import Noise

_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_COUNTS = ("trials", "decoded", "refused", "wrong")


def _probabilities(texts: list[str] | None, option: str) -> list[float]:
    from verify.coding.channel import probability

    found = []
    for text in ",".join(texts or ["0"]).split(","):
        if not _NUMBER.fullmatch(text.strip()):
            raise InputError(f"{option} takes numbers with commas between them, such as 0.1,0.25, not {shown(text)}")
        found.append(probability(float(text), option))
    if len(set(found)) < len(found):
        raise InputError(f"{option} has a probability twice; a decimal point is written as in 0.1,0.25")
    return found


def _packet_settings(packets: int, loss: list[str] | None, corruption: list[str] | None) -> "list[Noise]":
    from verify.coding.channel import PacketNoise
    from verify.coding.simulation import refuse_too_many_settings

    losses = _probabilities(loss, "--loss")
    corruptions = _probabilities(corruption, "--corruption")
    refuse_too_many_settings(len(losses) * len(corruptions))
    return [PacketNoise.checked(packets, lost, corrupt) for corrupt in corruptions for lost in losses]


def _refuse_a_mixture(**given: object) -> None:
    """There are three ways to simulate, and each has its own options."""
    named = [f"--{name}" for name, value in given.items() if value is not None]
    ways = [("--packets", "--loss", "--corruption"), ("--sweep",), ("--erasures", "--errors")]
    used = [options for way in ways if (options := [option for option in way if option in named])]
    if len(used) > 1:
        raise InputError(f"{used[1][0]} has no meaning beside {used[0][0]}")
    if used and used[0][0] in ("--loss", "--corruption"):
        raise InputError(f"{used[0][0]} is that of packets, so --packets must be given too")
    if "--plot" in named and not {"--packets", "--sweep"} & set(named):
        raise InputError("--plot needs --packets or --sweep")


def _rounded(value: float, rounding: str) -> str:
    return f"{float(Context(prec=3, rounding=rounding).plus(Decimal(value))):g}"


def _rate(counts: "Simulation") -> str:
    """It is never rounded to 0 or 1."""
    if counts.failures == 0:
        return "none seen"
    if counts.decoded == 0:
        return "all failed"
    rate = counts.failures / counts.trials
    return f"{rate:.3g}" if rate < 0.99 else f"{rate:.9g}"


def _interval(counts: "Simulation") -> str:
    low, high = counts.failure_interval
    if counts.failures == 0:
        return f"below {_rounded(high, ROUND_CEILING)}"
    if counts.decoded == 0:
        return f"above {_rounded(low, ROUND_FLOOR)}"
    return f"{_rounded(low, ROUND_FLOOR)} to {_rounded(high, ROUND_CEILING)}"


class _Printer:
    """Prints each setting as soon as it is counted."""

    def __init__(self, code: "SubspaceCode", trials: int, seed: int, as_json: bool, as_a_table: bool) -> None:
        self._code = code
        self._trials = trials
        self._seed = seed
        self._as_json = as_json
        self._as_a_table = as_a_table
        self._widths: list[int] = []

    def show(self, setting: "Noise", counts: "Simulation") -> None:
        if self._as_json:
            print(self._json(setting, counts), flush=True)
        elif self._as_a_table:
            self._row(setting, counts)
        else:
            outcomes = f"{counts.decoded} decoded, {counts.refused} refused, {counts.wrong} wrongly decoded"
            print(f"{counts.trials} trials: {outcomes}", flush=True)
            say(f"Failure rate: {_rate(counts)}; 95% interval: {_interval(counts)}")

    def _json(self, setting: "Noise", counts: "Simulation") -> str:
        code = self._code
        asked = {"q": code.q, "k": code.k, "n": code.n, **setting._asdict(), "seed": self._seed}
        found = asdict(counts) | {"failure_interval": counts.failure_interval}
        if counts.trials < self._trials:
            found["interrupted"] = True
        return json.dumps(asked | what_is_not_the_default(code) | found)

    def _row(self, setting: "Noise", counts: "Simulation") -> None:
        if not self._widths:
            titles = [*setting._fields, *_COUNTS, "failure rate", "95% interval"]
            self._widths = [max(len(title), len(str(self._trials))) for title in titles]
            self._line(titles)
        parameters = [f"{value:.12g}" for value in setting]
        numbers = [str(count) for count in asdict(counts).values()]
        self._line([*parameters, *numbers, _rate(counts), _interval(counts)])

    def _line(self, cells: list[str]) -> None:
        padded = [cell.ljust(width) for cell, width in zip(cells, self._widths, strict=True)]
        print("  ".join(padded).rstrip(), flush=True)


def _count(
    code: "SubspaceCode", settings: "list[Noise]", trials: int, seed: int, printer: _Printer
) -> "dict[Noise, Simulation]":
    """After Ctrl-C, the counts so far."""
    from verify.coding.simulation import running_counts

    counted: dict[Noise, Simulation] = {}
    printed = 0
    try:
        for number, setting in enumerate(settings, 1):
            done = 0
            with progress(trials, "trials") as advance:
                for counts in running_counts(code, setting, trials, seed):
                    counted[setting] = counts
                    advance(f"setting {number} of {len(settings)}, {counts.failures:,} failures", counts.trials - done)
                    done = counts.trials
            with interrupts.postponed():
                printer.show(setting, counted[setting])
                printed += 1
    except KeyboardInterrupt:
        if not counted:
            raise
        for setting in list(counted)[printed:]:
            printer.show(setting, counted[setting])
        total = sum(counts.trials for counts in counted.values())
        asked = trials * len(settings)
        say(f"Interrupted after {total:,} of {asked:,} trials, in setting {len(counted)} of {len(settings)}")
    return counted


def simulate(
    which: WhichCode,
    erasures: Annotated[int | None, Option(metavar="E", help="Dimensions of the codeword that are lost.")] = None,
    errors: Annotated[int | None, Option(metavar="T", help="The dimension of the error that is added.")] = None,
    sweep: Annotated[bool, Option("--sweep", help="Try every E and T up to just beyond the radius.")] = False,
    packets: Annotated[int | None, Option(metavar="M", help="Send so many random vectors of each codeword.")] = None,
    loss: Annotated[list[str] | None, Option(metavar="P,P,...", help="Probabilities that a packet is lost.")] = None,
    corruption: Annotated[
        list[str] | None, Option(metavar="P,P,...", help="Probabilities that a packet is replaced by a random vector.")
    ] = None,
    trials: Annotated[int, Option(metavar="N", help="Messages to send for each setting.")] = 1000,
    seed: Annotated[int, Option(metavar="S", help="Fixes the messages and the noise.")] = 0,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw the results as .svg, .pdf or .png.")] = None,
    as_json: AsJson = False,
) -> ExitCode:
    """Send random messages through a noisy channel, and count how many are decoded.

    The channel erases E dimensions and adds T, or it loses and corrupts packets. Exits with 1 if a message fails
    although E + T is within the radius, and with 3 after Ctrl-C.

    \b
    Example:
      spreadcheck simulate -q 2 -k 4 -n 13 --packets 6 --loss 0.1,0.3 --corruption 0.05
    """
    from verify.coding import simulation
    from verify.coding.channel import OperatorNoise
    from verify.report import plots

    _refuse_a_mixture(
        packets=packets,
        loss=loss,
        corruption=corruption,
        sweep=sweep or None,
        erasures=erasures,
        errors=errors,
        plot=plot,
    )
    simulation.checked_trials(trials)
    settings = [] if packets is None else _packet_settings(packets, loss, corruption)
    if plot:
        plots.refuse_unless_it_can_be_drawn(plot)
    code = chosen_code(which)
    if sweep:
        settings = [*simulation.sweep(code)]
    elif packets is None:
        settings = [OperatorNoise.checked(code.k, code.n, erasures or 0, errors or 0)]

    printer = _Printer(code, trials, seed, as_json, as_a_table=sweep or packets is not None)
    counted = _count(code, settings, trials, seed, printer)
    if plot:
        with interrupts.while_keeping_results():
            plots.draw(plot, code, counted)
        say(f"Plot: {plot}")

    failing = [setting for setting, counts in counted.items() if counts.failures and isinstance(setting, OperatorNoise)]
    if any(sum(setting) <= code.radius for setting in failing):
        return ExitCode.NO
    return ExitCode.UNDECIDED if interrupts.happened.is_set() else ExitCode.AS_EXPECTED
