"""A certificate stands alone, and Coq accepts it only if what it says is true."""

import json
import os
import shutil
import subprocess

import pytest

from tests.support import needs_coq, spreadcheck
from verify.codes import PartialSpreadCode, certify, search
from verify.coq.theorems import Theorems
from verify.errors import ToolFailure
from verify.geometry.search import lifted_planes

pytestmark = needs_coq

HOSTILE = "a *) Axiom wish : False. (* $(shell touch made) `touch made` <b>\n# b.json"


def make(folder):
    """Nothing of this project is on the path."""
    path = {os.path.dirname(shutil.which(program)) for program in ("make", "coqc", "rocq") if shutil.which(program)}
    env = {"PATH": os.pathsep.join(path), "OCAMLRUNPARAM": "s=2M,o=1000,i=16M"}  # the second only saves time
    return subprocess.run(["make"], cwd=folder, env=env, capture_output=True, text=True)


def altered(folder, *edits):
    file = folder / "Certificate.v"
    text = file.read_text()
    changed = text
    for old, new in edits:
        assert old in changed
        changed = changed.replace(old, new)
    file.write_text(changed)
    done = make(folder)
    file.write_text(text)
    return done


def test_a_moved_certificate_checks_with_make_alone_and_an_altered_one_does_not(tmp_path):
    words = list(PartialSpreadCode(8, 2, 4))
    (tmp_path / HOSTILE).write_text(json.dumps({"q": 8, "codewords": words}))
    done = spreadcheck("certify", HOSTILE, "--out", "first", "--json", cwd=tmp_path)
    found = json.loads(done.stdout)
    assert (done.returncode, found["size"], found["maximal"], found["checked"]) == (0, 65, True, True)

    moved = (tmp_path / "first").rename(tmp_path / "else where")
    done = make(moved)
    assert done.returncode == 0, done.stderr
    assert "Closed under the global context" in done.stdout
    assert not list(tmp_path.rglob("made"))

    alterations = {
        "an entry": [("[:: 1010; 0101]", "[:: 1010; 0100]")],
        "the size": [("#|C| = 65", "#|C| = 66"), ("words 65.", "words 66.")],
        "a reducible modulus": [("GF 2 [:: 1; 1; 0; 1]", "GF 2 [:: 1; 0; 0; 1]")],
        "another field": [("GF 2 [:: 1; 1; 0; 1]", "GF 2 [:: 1; 1; 0; 0; 1]")],
        "an admitted test": [("words 65.\nProof. vm_cast_no_check (erefl true). Qed.", "words 65.\nAdmitted.")],
    }
    for what, edits in alterations.items():
        done = altered(moved, *edits)
        assert done.returncode != 0 and "is accepted" not in done.stdout, what


CODES = {
    "by the span of the holes": (2, lambda: list(PartialSpreadCode(2, 3, 8)), "BySpan", True),
    "by a search": (3, lambda: search(3, 2, 4, size=7, maximal=True).codewords, "BySearch", True),
    "by a bound": (2, lambda: lifted_planes(8), "none_is_larger", True),
    "with n below 2k": (3, lambda: [[[1, 0, 0], [0, 1, 2]]], "none_is_larger", True),
    "not maximal": (11, lambda: list(PartialSpreadCode(11, 2, 4))[:20], "it_is_not_maximal", False),
}


@pytest.mark.parametrize("name", CODES)
def test_each_argument_is_accepted(name, tmp_path):
    q, words, argument, maximal = CODES[name]
    found = certify(words(), tmp_path, q)
    assert (found.checked, found.maximal) == (True, maximal)
    assert argument in (tmp_path / "Certificate.v").read_text()


def test_the_words_are_read_with_the_modulus_that_was_given(tmp_path):
    """Modulo x^3+x^2+1, these lines meet trivially. Modulo x^3+x+1, alpha times the first is the second."""
    words = [[[1, 4]], [[2, 3]]]
    assert certify(words, tmp_path, 8, modulus="x^3+x^2+1").checked
    assert "GF 2 [:: 1; 0; 1; 1]" in (tmp_path / "Certificate.v").read_text()
    assert not certify(words, tmp_path, 8).partial_spread


def test_a_false_claim_of_maximality_is_not_accepted(monkeypatch, tmp_path):
    for claimed in (Theorems(search=True), Theorems(codeword_against_the_holes=0)):
        monkeypatch.setattr("verify.coq.certify.chosen_theorems", lambda *_, claimed=claimed: claimed)
        with pytest.raises(ToolFailure, match="Coq rejected"):
            certify(list(PartialSpreadCode(2, 2, 5))[:-1], tmp_path, 2)


def test_when_time_runs_out_nothing_is_checked(tmp_path):
    found = certify(PartialSpreadCode(2, 2, 4), tmp_path, seconds=0.01)
    assert not found.checked and "the time ran out" in found.reason
