"""Only a clear `unsat`, with premises that can be met, is a proof."""

import sys

import pytest

from tests.support import case, result
from verify.algebra.gf import GF
from verify.smt import solver
from verify.smt.linear import Linear
from verify.smt.questions import question, settle


def verdict():
    return result("trivial-intersection", "z3", case(2, 2, 4))["verdict"]


def impostor(monkeypatch, program):
    fake = solver.Solver("z3", 0.1)
    fake.command = [sys.executable, "-c", program]
    monkeypatch.setattr(solver, "Z3", fake)
    return fake


def answering(answer):
    return f"import sys\nfor line in sys.stdin: print({answer!r}, flush=True)"


@pytest.mark.parametrize(
    "program", ["import time; time.sleep(600)", "pass", answering('{"status": "unknown"}'), answering("unsat")]
)
def test_a_solver_that_sleeps_dies_or_babbles_decides_nothing(program, monkeypatch):
    real = solver.Z3.command
    fake = impostor(monkeypatch, program)
    assert verdict() == "unknown"
    fake.close()
    fake.command, fake.seconds = real, 60
    assert verdict() == "verified"


def test_a_solver_that_always_says_unsat_proves_nothing(monkeypatch):
    impostor(monkeypatch, answering('{"status": "unsat"}'))
    assert verdict() == "vacuous"


def test_a_false_model_is_caught_by_the_replay(monkeypatch):
    impostor(monkeypatch, answering('{"status": "sat", "model": {}}'))
    assert verdict() == "error"


def test_an_empty_domain_proves_nothing():
    circuit = Linear(GF(3))
    x = circuit.variable("x")
    assert (
        settle([question("x^2 = -1", circuit, [circuit.equal(circuit.mul(x, x), 2)], True, None)]).verdict == "vacuous"
    )
    assert settle([]).verdict == "vacuous"
