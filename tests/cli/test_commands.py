"""The commands about codes: their output, and their exit codes."""

import json
import subprocess
import sys

import pytest

from tests.formats.samples import SPACED
from tests.support import refusal, spreadcheck

CODE = ["-q", 2, "-k", 2, "-n", 5]


def objects(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_message_is_a_place_in_the_output_of_build():
    built = json.loads(spreadcheck("build", *CODE).stdout)
    assert (built["q"], built["k"], built["n"], len(built["codewords"])) == (2, 2, 5, 9)
    encoded = spreadcheck("encode", *CODE, *range(9), "--json")
    expected = [{"message": m, "codeword": word, "distance": 0} for m, word in enumerate(built["codewords"])]
    assert objects(encoded) == expected
    assert objects(spreadcheck("decode", *CODE, "-", "--json", stdin=encoded.stdout)) == expected


@pytest.mark.parametrize("repeats", [1, 100])
def test_a_space_that_does_not_decode_does_not_stop_the_rest(repeats):
    lines = "[[0,0,1,0,0]]\n[]\n[[0,0,0,1,1],[0,0,0,1,1],[0,0,0,0,0]]\n" * repeats
    done = spreadcheck("decode", *CODE, "-", "--json", stdin=lines)
    nothing, last = dict.fromkeys(["message", "codeword", "distance"]), [[0, 0, 0, 1, 0], [0, 0, 0, 0, 1]]
    assert done.returncode == 1
    assert objects(done) == [nothing, nothing, {"message": 8, "codeword": last, "distance": 1}] * repeats


@pytest.mark.parametrize(
    "text", ["00010\r\n00001\r\n", "[ [ 0*Z(2), 0*Z(2), 0*Z(2), Z(2)^0, 0*Z(2) ] ]", " . . . 1 1\n"]
)
def test_decode_reads_what_check_reads(text):
    assert objects(spreadcheck("decode", *CODE, "-", "--json", stdin=text))[0]["message"] == 8


def test_simulate_counts_three_outcomes():
    (counts,) = objects(spreadcheck("simulate", *CODE, "--erasures=1", "--errors=1", "--trials=50", "--json"))
    assert counts["decoded"] == 0 and counts["refused"] + counts["wrong"] == 50


def test_check_prints_the_documented_fields():
    done = spreadcheck("check", "-", "-q", 2, "--json", stdin=SPACED)
    (found,) = objects(done)
    documented = {"q": 2, "n": 4, "k": 2, "size": 3, "min_distance": 4, "distances": {"4": 3}, "holes": 6}
    assert found | documented | {"partial_spread": True, "maximal": False} == found
    assert done.returncode == 0 and list(found["witness"]) == ["addable"] and "GF(2)^4" in done.stderr
    assert spreadcheck("check", "-", "-q", 2, "--budget=0", stdin=SPACED).returncode == 3
    done = spreadcheck("check", "-", "-q", 2, stdin=f"{SPACED}\n{SPACED}")
    assert done.returncode == 1 and "codewords 0 and 3" in done.stdout


def test_bounds_prints_the_source_of_each():
    (known,) = objects(spreadcheck("bounds", "-q", 2, "-k", 3, "-n", 8, "--json"))
    assert [known[name] for name in known["sources"]] == [33, 34, 34]


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        (["encode", *CODE, 3, 9], None, "from 0 to 8"),
        (["encode", *CODE, -1], None, "from 0 to 8"),
        (["decode", *CODE, "-"], "[[1,0,0,0,0]]\n[[1,0,0]]", "line 2: this row has 3 entries, but n is 5"),
        (["decode", *CODE, "-"], "[[1,0,0,0,2]]", "line 1: the entry '2' is outside GF(2)"),
        (["build", "-q", 6, "-k", 2, "-n", 4], None, "not a prime power"),
        (["build", "-q", 2, "-k", 3, "-n", 5], None, "n >= 2k"),
        (["build", "-q", 2, "-k", 3, "-n", 64], None, "too large to print"),
        (["build", *CODE, "--p", "x^2+1"], None, "x+1"),
        (["bounds", "-q", 2, "-k", 3, "-n", 10**12], None, "above the limit"),
        (["check", "no-such-file"], None, "no-such-file"),
        (["diff", "-", "-"], "[]", "not a results file"),
        (["run", "--case", "2,2"], None, "Q,K,N"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(arguments, stdin, cause):
    (line,) = refusal(spreadcheck(*arguments, stdin=stdin)).splitlines()
    assert cause in line


@pytest.mark.parametrize("module", ["verify.cli", "verify.codes"])
def test_heavy_libraries_are_imported_only_where_used(module):
    program = f"import sys, {module}; print(*{{'numba', 'z3', 'sympy', 'pytest'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
