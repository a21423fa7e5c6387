"""`recheck` confirms an honest run, and nothing else."""

import json
import shutil

import pytest

from tests.support import records, spreadcheck
from verify.harness import document, recheck


def edited(source, target, claim, method, change):
    shutil.copytree(source, target, dirs_exist_ok=True)
    stored = json.loads((target / "results.json").read_text())
    change(next(r for r in stored["results"] if (r["claim"], r["method"]) == (claim, method)))
    (target / "results.json").write_text(json.dumps(stored))
    return document.load(target)


def test_an_honest_run_is_confirmed(failing):
    done, stored = spreadcheck("recheck", failing), records(failing)
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        f"witnesses: {sum(bool(r['witness']) for r in stored)} agreed, 0 disagreed, 0 undecided",
        f"queries: {sum(len(r['queries']) for r in stored)} agreed, 0 disagreed, 0 undecided",
    ]


@pytest.mark.parametrize(
    ("claim", "fields"),
    [
        ("trivial-intersection", {"vector": [0, 0, 0, 1]}),
        ("trivial-intersection", {"vector": [0, 0, 0, 0]}),
        ("trivial-intersection", {"vector": "text"}),
        ("trivial-intersection", {"pair": [1, 1]}),
        ("trivial-intersection", {"pair": [0, 99]}),
        ("trivial-intersection", {"codewords": [[[1, 0, 0, 0]], [[1, 0, 0, 0]]]}),
        ("trivial-intersection", {"kind": "other"}),
        ("truncation", {"received": [[1, 0, 0, 0], [0, 1, 0, 0]]}),
    ],
)
def test_a_witness_edited_by_hand_is_rejected(claim, fields, failing, tmp_path):
    stored = edited(failing, tmp_path, claim, "exhaustive", lambda record: record["witness"].update(fields))
    assert [finding.status for finding in recheck.witnesses(tmp_path, stored)].count("disagreed") == 1


def test_a_refutation_passed_off_as_a_proof_is_rejected(failing, tmp_path):
    def forge(record):
        record.update(verdict="verified", witness=None)
        record["queries"][-1]["answer"] = "unsat"

    edited(failing, tmp_path, "trivial-intersection", "z3", forge)
    done = spreadcheck("recheck", tmp_path)
    assert done.returncode == 1 and "z3 says unsat, cvc5 says sat" in done.stdout


def test_altered_and_missing_queries(failing, tmp_path):
    shutil.copytree(failing, tmp_path, dirs_exist_ok=True)
    stored = document.load(tmp_path)
    stored["results"] = [r for r in stored["results"] if r["queries"]][:1]
    first, second = (tmp_path / query["file"] for query in stored["results"][0]["queries"][:2])
    first.unlink()
    second.write_text("(assert false)")
    assert [finding.status for finding in recheck.queries(tmp_path, stored, 30, 1)][:2] == ["undecided", "disagreed"]
