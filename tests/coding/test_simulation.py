"""The rates of `simulate`, against closed formulas and against plain enumeration."""

import itertools
import json
import math
import signal
import subprocess
import tracemalloc
from collections import Counter
from functools import partial

import mpmath
import pytest

from spreadcheck import (
    GF,
    Grassmannian,
    InputError,
    OperatorChannel,
    PacketChannel,
    PartialSpreadCode,
    ReedSolomonLikeCode,
    Simulation,
    Subspace,
    SubspaceCode,
    simulate,
)
from tests.support import COMMAND, spreadcheck
from verify.coding.channel import OperatorNoise, PacketNoise
from verify.coding.simulation import running_counts
from verify.coding.trials import trials_of


def is_near(count, trials, probability):
    return abs(count - trials * probability) <= 4.5 * math.sqrt(trials * probability * (1 - probability)) + 1e-9


def are_near(counts, probabilities):
    """By Pearson's test, with a level of about one in a million."""
    total = sum(counts.values())
    statistic = sum((counts[key] - total * p) ** 2 / (total * p) for key, p in probabilities.items())
    freedom = len(probabilities) - 1
    return set(counts) == set(probabilities) and statistic < freedom + 5 * math.sqrt(2 * freedom) + 10


def of_rank(q, rows, columns, rank):
    """The share of the matrices of this shape that have this rank."""
    count = 1.0
    for i in range(rank):
        count *= (q**rows - q**i) * (q**columns - q**i) / (q**rank - q**i)
    return count / q ** (rows * columns)


class WithItsOwnEncoder(SubspaceCode):
    def encode(self, message):
        first, second = super().encode(message)
        return [second, first]


CODES = {
    "packed": lambda: PartialSpreadCode(2, 4, 13),
    "long binary": lambda: PartialSpreadCode(2, 3, 130),
    "ternary": lambda: PartialSpreadCode(3, 2, 5),
    "without tables": lambda: PartialSpreadCode(9, 4, 11),
    "listed": lambda: SubspaceCode(3, ReedSolomonLikeCode(3, 3, 3, 2)),
    "Reed-Solomon like": lambda: ReedSolomonLikeCode(2, 4, 4, 2),
    "large Reed-Solomon like": lambda: ReedSolomonLikeCode(2, 3, 7, 2),
    "a subclass": lambda: WithItsOwnEncoder(2, PartialSpreadCode(2, 2, 4)),
}


@pytest.mark.parametrize("name", CODES)
def test_without_corruption_a_message_gets_through_if_enough_dimensions_do(name):
    code = CODES[name]()
    packets, loss = 4, 0.5
    trials = 600 if name in ("large Reed-Solomon like", "a subclass") else 20_000
    success = 0
    for arrived in range(packets + 1):
        enough = sum(
            of_rank(code.q, arrived, code.k, rank) for rank in range(code.k - code.radius, min(arrived, code.k) + 1)
        )
        success += math.comb(packets, arrived) * (1 - loss) ** arrived * loss ** (packets - arrived) * enough
    counts = simulate(code, packets=packets, loss=loss, trials=trials, seed=1)
    assert is_near(counts.decoded, trials, success) and counts.wrong == 0
    assert counts.decoded + counts.refused == trials


@pytest.mark.parametrize("name", CODES)
def test_a_seed_gives_one_result_whatever_the_batch_size(name):
    code = CODES[name]()
    for setting in (PacketNoise(3, 0.3, 0.3), OperatorNoise(code.k, 1)):
        last = [[*running_counts(code, setting, 60, 5, size)][-1] for size in (1, 7, None)]
        assert last == [simulate(code, trials=60, seed=5, **setting._asdict())] * 3
    assert len({simulate(code, packets=2, loss=0.5, trials=60, seed=seed) for seed in (-1, 0, 1, 2**80, 3)}) > 1


def spaces_after_packets(code, codeword, setting):
    """The probability of each received space, packet by packet."""
    vectors = list(itertools.product(range(code.q), repeat=code.n))
    arrives = 1 - setting.loss
    of_a_vector = {
        vector: arrives
        * (setting.corruption / code.q**code.n + (1 - setting.corruption) * (list(vector) in codeword) / code.q**code.k)
        for vector in vectors
    }
    spaces = Counter({Subspace.span(code.field, code.n, []): 1.0})
    for _ in range(setting.packets):
        later = Counter()
        for space, probability in spaces.items():
            later[space] += probability * setting.loss
            for vector, chance in of_a_vector.items():
                later[Subspace.span(code.field, code.n, [*space.rows, vector])] += probability * chance
        spaces = later
    return spaces


def spaces_after_erasures(code, codeword, setting):
    kept = code.k - setting.erasures
    spaces = [each for each in Grassmannian(code.q, kept + setting.errors, code.n) if (each & codeword).dim == kept]
    return dict.fromkeys(spaces, 1 / len(spaces))


def received_spaces(code, codeword, setting):
    return (spaces_after_packets if isinstance(setting, PacketNoise) else spaces_after_erasures)(
        code, codeword, setting
    )


@pytest.mark.parametrize("setting", [PacketNoise(3, 0.25, 0.4), OperatorNoise(2, 1), OperatorNoise(1, 2)], ids=str)
@pytest.mark.parametrize(
    "code",
    [
        PartialSpreadCode(2, 2, 4),
        SubspaceCode(2, PartialSpreadCode(2, 2, 4)[1:4]),
        SubspaceCode(3, PartialSpreadCode(3, 2, 4)[:2]),
    ],
    ids=repr,
)
def test_the_three_outcomes_are_as_likely_as_enumeration_says(code, setting):
    codewords = code.subspaces()
    exact = Counter()
    for sent in codewords:
        for space, probability in received_spaces(code, sent, setting).items():
            near = [codeword for codeword in codewords if codeword.distance(space) < 2]
            outcome = "refused" if not near else "decoded" if near == [sent] else "wrong"
            exact[outcome] += probability / code.size
    counts = simulate(code, trials=200_000, **setting._asdict())
    for outcome in ("decoded", "refused", "wrong"):
        assert is_near(getattr(counts, outcome), counts.trials, min(exact[outcome], 1)), outcome


@pytest.mark.parametrize("setting", [PacketNoise(6, 0.1, 0.6), OperatorNoise(0, 3)], ids=str)
def test_a_space_that_is_cut_down_stays_beyond_the_radius(setting):
    code = PartialSpreadCode(2, 2, 5)
    whole = simulate(WithItsOwnEncoder(2, code), trials=1500, **setting._asdict())
    for kind in (code, SubspaceCode(2, code)):
        share = simulate(kind, trials=100_000, **setting._asdict()).refused / 100_000
        assert is_near(whole.refused, 1500, share)


def counted_spaces(stack):
    counts = Counter(form.tobytes() for form in stack.echelon().matrices())
    examples = {form.tobytes(): form for form in stack.echelon().matrices()}
    return Counter(
        {Subspace.span(stack.field, stack.n, examples[key].tolist()): count for key, count in counts.items()}
    )


@pytest.mark.parametrize(
    "setting", [OperatorNoise(1, 1), OperatorNoise(2, 2), OperatorNoise(0, 1), PacketNoise(2, 0.3, 0.5)], ids=str
)
@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_batched_channel_gives_each_received_space_as_often_as_it_should(q, setting):
    code = SubspaceCode(q, [PartialSpreadCode(q, 2, 4).encode(3)])
    stream = trials_of(code, seed=2)
    received = stream.transmit(stream.draw(60_000), setting)
    assert are_near(counted_spaces(received), received_spaces(code, code.subspaces()[0], setting))


def test_the_packet_channel_gives_each_received_space_as_often_as_it_should():
    code = PartialSpreadCode(2, 2, 4)
    setting = PacketNoise(2, 0.3, 0.5)
    channel = PacketChannel(code, *setting, seed=3)
    counts = Counter(Subspace.span(GF(2), 4, channel.transmit(code.encode(3))) for _ in range(5000))
    assert are_near(counts, spaces_after_packets(code, code.subspaces()[3], setting))


@pytest.mark.parametrize("triple", [(2, 2, 7), (2, 3, 8), (3, 2, 5), (4, 2, 4), (5, 1, 3)])
def test_each_of_the_papers_codewords_is_drawn_equally_often(triple):
    code = PartialSpreadCode(*triple)
    drawn = trials_of(code, seed=4).draw(40_000).codewords
    assert are_near(counted_spaces(drawn), dict.fromkeys(code.subspaces(), 1 / code.size))


def test_the_operator_channel_gives_what_its_release_gave():
    code = PartialSpreadCode(3, 2, 5)
    assert OperatorChannel(code, 1, 1, seed=7).transmit(code.encode(4)) == [[1, 0, 0, 1, 1], [1, 1, 0, 1, 0]]


def test_memory_does_not_grow_with_the_trials():
    code = PartialSpreadCode(2, 4, 13)
    simulate(code, packets=5, trials=10)
    peaks = []
    for trials in (50_000, 1_000_000):
        tracemalloc.start()
        simulate(code, packets=5, trials=trials)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize(
    ("failures", "trials"), [(0, 1), (0, 1000), (1, 10), (5, 10), (10, 10), (17, 100_000), (400, 1000)]
)
def test_each_end_of_the_interval_leaves_a_tail_of_one_in_forty(failures, trials):
    low, high = Simulation(trials, trials - failures, failures, 0).failure_interval

    def at_most(count, p):
        return float(mpmath.betainc(count + 1, trials - count, p, 1, regularized=True))

    assert high == 1 if failures == trials else at_most(failures, high) == pytest.approx(0.025, rel=1e-4)
    assert low == 0 if failures == 0 else at_most(failures - 1, low) == pytest.approx(0.975, rel=1e-4)


def test_the_interval_for_very_many_trials():
    assert Simulation(10**9, 10**9, 0, 0).failure_interval[1] == pytest.approx(-math.log(0.025) / 1e9, rel=1e-4)
    assert Simulation(10**9, 10**9 - 1, 1, 0).failure_interval[0] == pytest.approx(-math.log(0.975) / 1e9, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"packets": 3, "loss": 1.5}, "loss must be a probability"),
        ({"packets": 3, "corruption": math.nan}, "corruption must be a probability"),
        ({"packets": 3, "loss": "0.1"}, "loss must be a probability"),
        ({"packets": 10**6}, "above the limit"),
        ({"loss": 0.1}, "packets must be given too"),
        ({"packets": 3, "errors": 1}, "no meaning beside packets"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        simulate(PartialSpreadCode(2, 2, 4), **arguments)


SIMULATE = ("simulate", "-q2", "-k3", "-n7")


def lines_of(done):
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_each_setting_is_a_line_and_a_point_of_the_plot(tmp_path):
    options = ("--packets=6", "--loss=0,0.5", "--corruption=0,.1", "--trials=300", "--seed=3")
    lines = lines_of(spreadcheck(*SIMULATE, *options, "--json", "--plot", tmp_path / "rates.svg"))
    assert [(line["loss"], line["corruption"]) for line in lines] == [(0, 0), (0.5, 0), (0, 0.1), (0.5, 0.1)]
    alone = simulate(PartialSpreadCode(2, 3, 7), trials=300, seed=3, packets=6, loss=0.5, corruption=0.1)
    assert Simulation(*(lines[3][name] for name in ("trials", "decoded", "refused", "wrong"))) == alone
    assert "no failure seen" in (tmp_path / "rates.svg").read_text()
    table = spreadcheck(*SIMULATE, *options).stdout.splitlines()
    assert table[1].split()[3:] == ["300", "300", "0", "0", "none", "seen", "below", "0.0123"]


def test_a_sweep_goes_just_beyond_the_radius(tmp_path):
    lines = lines_of(spreadcheck(*SIMULATE, "--sweep", "--trials=20", "--json", "--plot", tmp_path / "grid.PDF"))
    assert [(line["erasures"], line["errors"]) for line in lines] == list(itertools.product(range(4), repeat=2))
    assert all(line["decoded"] == 20 * (line["erasures"] + line["errors"] < 3) for line in lines)
    assert (tmp_path / "grid.PDF").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--packets=4 --loss=0.1,1.2", "--loss must be a probability"),
        ("--packets=4 --corruption=10%", "--corruption takes numbers"),
        ("--loss=0.1", "--packets must be given too"),
        ("--sweep --errors=0", "--errors has no meaning beside --sweep"),
        ("--plot=a.svg", "--plot needs --packets or --sweep"),
        ("--sweep --plot=a.jpg", "must end in .svg, .pdf or .png"),
        ("--sweep --plot=missing/a.png", "cannot be written"),
        ("--sweep --plot=a.png", "--plot needs matplotlib"),
    ],
)
def test_a_bad_request_is_refused_before_the_work(options, cause, tmp_path):
    (tmp_path / "matplotlib.py").write_text("raise ImportError")
    done = spreadcheck(
        *SIMULATE, "--trials=1000000000", *options.split(), cwd=tmp_path, env={"PYTHONPATH": str(tmp_path)}
    )
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr


def test_long_work_shows_progress_and_ctrl_c_prints_what_was_counted():
    command = [COMMAND, *SIMULATE, "--packets=4", "--loss=0.5,0.6", "--trials=1000000000", "--json"]
    heeded = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's background jobs ignore it
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, preexec_fn=heeded
    ) as process:
        next(line for line in process.stderr if "setting 1 of 2" in line)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    counts = json.loads(output)
    assert process.returncode == 3 and counts["interrupted"] and "Interrupted after" in errors
    assert 0 < counts["trials"] == counts["decoded"] + counts["refused"] + counts["wrong"] < 10**9
