"""What a trial of `simulate` costs, beside its decoding alone and beside a trial through `OperatorChannel`."""

import random
from functools import partial

from benchmarks.timing import best_time, row, same, table
from verify.codes import OperatorChannel, PartialSpreadCode, simulate
from verify.coding.channel import Noise, OperatorNoise, PacketNoise
from verify.coding.trials import trials_of

_TARGET = 5  # a trial at (2,4,13) costs at most so many times its decoding
_CASES: list[tuple[tuple[int, int, int], Noise]] = [
    ((2, 4, 13), OperatorNoise(2, 1)),
    ((2, 4, 13), PacketNoise(8, 0.2, 0.05)),
    ((2, 32, 130), OperatorNoise(16, 15)),
    ((3, 4, 9), OperatorNoise(2, 1)),
    ((9, 5, 23), OperatorNoise(2, 2)),
]


def _one_by_one(code: PartialSpreadCode, setting: OperatorNoise, trials: int) -> int:
    source = random.Random(0)
    channel = OperatorChannel(code, *setting)
    messages = [source.randrange(code.size) for _ in range(trials)]
    return sum(code.decode(channel.transmit(code.encode(message))).message == message for message in messages)


def run() -> None:
    table("Simulation, in µs a trial", "(q,k,n)", "channel", "`simulate`", "its decoding", "ratio", "one by one")
    for triple, setting in _CASES:
        code = PartialSpreadCode(*triple)
        stream = trials_of(code, seed=0)
        trials = stream.batch_size(setting)
        sent = stream.draw(trials)
        outcomes, decoding = best_time(partial(stream.decode, sent, stream.transmit(sent, setting)), 1)
        counts, whole = best_time(partial(simulate, code, trials=trials, **setting._asdict()), 1)
        same(counts.decoded, int(outcomes.right.sum()), "the decoder alone")

        singly = ""
        if isinstance(setting, OperatorNoise):
            decoded, seconds = best_time(partial(_one_by_one, code, setting, 20), 0.5)
            same(counts.decoded / trials, decoded / 20, "OperatorChannel")
            singly = f"{1e6 * seconds / 20:,.0f}"
        ratio = whole / decoding
        is_missed = triple == (2, 4, 13) and ratio > _TARGET
        channel = ", ".join(f"{name} {value}" for name, value in setting._asdict().items())
        times = [f"{1e6 * each / trials:.3g}" for each in (whole, decoding)]
        row("({},{},{})".format(*triple), channel, *times, f"{ratio:.1f}{' (missed)' * is_missed}", singly)
