"""Finding Coq under either of its names, with stand-ins for the programs."""

import re

import pytest

from tests.support import ROOT, fake_coq, refusal, spreadcheck
from verify.coq import installation


@pytest.fixture
def found_in(monkeypatch):
    def find(env):
        monkeypatch.setenv("PATH", env["PATH"])
        installation._search.cache_clear()
        return installation.installed()

    yield find
    installation._search.cache_clear()


def test_rocq_is_found_without_coqc_and_an_upgrade_is_noticed(found_in, tmp_path):
    env = fake_coq(tmp_path, "rocq", 'echo "$@"', located="has been loaded from file")
    before = found_in(env)
    assert (before.programs.compiler, before.version) == (("rocq", "compile"), "9.2")
    assert installation.check_compiled(["-silent"]) == "check -silent\n"
    (tmp_path / "library.vo").write_text("another MathComp")
    assert found_in(env).identity != before.identity


def test_a_coq_that_cannot_be_used_gives_its_own_reason(tmp_path):
    env = fake_coq(tmp_path, "coqc", "")
    (tmp_path / "bin" / "coqc").write_text("#!/bin/sh\necho 'Error: Cannot find library zify' >&2; exit 1\n")
    message = refusal(spreadcheck("run", "--method=proof", "--out", tmp_path / "out", env=env))
    assert "Cannot find library zify" in message and "not found" not in message


def test_one_worker_runs_one_compiler_at_a_time(tmp_path):
    busy = tmp_path / "busy"
    compiling = f'mkdir {busy} || touch {tmp_path}/clash; sleep 0.1; touch "${{file}}o"; rmdir {busy}'
    env = fake_coq(tmp_path, "coqc", f"echo $file >> {tmp_path}/compiled; {compiling}")
    spreadcheck("run", "--claim=decoding", "--method=proof", "-j1", "--out", tmp_path / "out", env=env)
    assert len((tmp_path / "compiled").read_text().split()) > 10 and not (tmp_path / "clash").exists()


def test_every_file_of_proofs_fixes_the_order_of_goals():
    for file in (ROOT / "proofs").glob("*.v"):
        text = file.read_text()
        if re.search(r"\brewrite\b", text):
            assert "Set SsrOldRewriteGoalsOrder." in text, file.name
