"""A certificate stands alone, and Coq accepts it only if what it says is true."""

import json
import os
import re
import shutil
import subprocess
import time
from dataclasses import replace

import pytest

from tests.support import ROOT, needs_coq, spreadcheck
from verify.codes import PartialSpreadCode, ReedSolomonLikeCode, SubspaceCode, certify, search
from verify.coq.certificate_files import Contents, Origin, certificate_texts, write_certificate
from verify.coq.certify import prove
from verify.coq.classifications import listing_for
from verify.coq.installation import CoqFailed
from verify.coq.rechecking import recheck
from verify.coq.theorems import Theorems, Workload
from verify.errors import ToolFailure
from verify.geometry.classification import Question
from verify.geometry.search import lifted_planes

pytestmark = needs_coq

HOSTILE = "a *) Axiom wish : False. (* $(shell touch made) `touch made` <b>\n# b.json"


def make(folder, *options):
    """Nothing of this project is on the path."""
    programs = ("make", "coqc", "rocq", "mktemp", "cp")
    path = {os.path.dirname(shutil.which(program)) for program in programs if shutil.which(program)}
    env = {"PATH": os.pathsep.join(path), "OCAMLRUNPARAM": "s=2M,o=1000,i=16M"}  # the second only saves time
    return subprocess.run(["make", *options], cwd=folder, env=env, capture_output=True, text=True)


@pytest.mark.slow
def test_a_moved_certificate_checks_with_make_alone_which_prints_its_statement(tmp_path):
    words = list(PartialSpreadCode(8, 2, 4))
    (tmp_path / HOSTILE).write_text(json.dumps({"q": 8, "codewords": words}))
    done = spreadcheck("certify", HOSTILE, "--out", "first", "--json", cwd=tmp_path)
    found = json.loads(done.stdout)
    assert (done.returncode, found["size"], found["maximal"], found["checked"]) == (0, 65, True, True)

    moved = (tmp_path / "first").rename(tmp_path / "else where")
    (moved / "CertifyCorrect.vo").write_text("forged")
    done = make(moved)
    assert done.returncode == 0, done.stderr
    assert "#|C| = 65" in done.stdout and done.stdout.endswith(
        "Closed under the global context\nThe certificate is accepted.\n"
    )
    assert not list(tmp_path.rglob("made"))


def test_make_accepts_no_admitted_proof_and_goes_on_after_no_error(tmp_path):
    """The checker is left out, which takes most of the time."""
    certify(PartialSpreadCode(2, 2, 4), tmp_path, seconds=0.01)
    head = "From PartialSpreads Require Certificate.\n"
    shadow = "Module Certificate. Definition statement := True. End Certificate.\n"
    shadow += "Definition holds : Certificate.statement := I."
    for proof in ("Theorem holds : Certificate.statement. Admitted.", shadow):
        (tmp_path / "Proof.v").write_text(head + proof)
        done = make(tmp_path, "-i", "MODULES=Certificate Proof Check")
        assert "Checking Check.v" in done.stdout and "is accepted" not in done.stdout


def is_proved(texts):
    try:
        prove(texts, time.monotonic() + 9999, lambda step: None)
    except CoqFailed:
        return False
    return True


def texts_for(code, distance=0):
    contents = Contents(Workload(code, distance), list(code), Theorems(), Origin("", None))
    return certificate_texts(contents, is_for_make=False)


@pytest.mark.parametrize(
    ("old", "new"),
    [("[:: 1010; 0101]", "[:: 1010; 0100]"), (" 65", " 66"), ("[:: 1; 1; 0; 1]", "[:: 1; 0; 0; 1]")],
    ids=["an entry", "the size", "a reducible modulus"],
)
def test_coq_rejects_an_altered_code(old, new):
    texts = texts_for(PartialSpreadCode(8, 2, 4))
    assert old in texts["Certificate.v"]
    assert not is_proved(texts | {name: texts[name].replace(old, new) for name in ("Certificate.v", "Proof.v")})


@pytest.mark.parametrize(("size", "way"), [(64, "ByPoints"), (4, "ByPairs")])
def test_a_distance_is_proved_only_if_the_code_has_it(size, way, tmp_path):
    code = SubspaceCode(2, ReedSolomonLikeCode(2, k=3, m=3, s=2)[:size])
    found = certify(code, tmp_path, distance=4)
    assert found.checked and found.meets_distance and way in (tmp_path / "Proof.v").read_text()
    first = code[0]
    close = SubspaceCode(2, [*code[:-1], [*first[:2], [0, 0, 0, 0, 0, 1]]])
    assert not is_proved(texts_for(close, 4))
    assert certify(close, tmp_path / "none", distance=4).witness["distance"] == 2 and not (tmp_path / "none").exists()


def test_a_certificate_of_the_last_release_is_proved_again():
    assert (
        spreadcheck("recheck", ROOT / "tests" / "stored" / "format-1-57caaa2" / "certificate-searched").returncode == 0
    )


@pytest.fixture(scope="module")
def listing():
    return listing_for(Question.checked(2, 2, 4, None, None, None, False), lambda step: None)


@pytest.mark.slow
def test_a_classification_that_needs_the_frobenius_is_certified_and_rechecked(tmp_path):
    done = spreadcheck("classify", "-q8", "-k1", "-n2", "--up-to=5", "--certify", tmp_path)
    assert done.returncode == 0 and "at most 5 classes" in done.stderr
    assert re.search(r"^  [12]\d{8}[;\]]", (tmp_path / "Proof.v").read_text(), re.MULTILINE)
    assert spreadcheck("recheck", tmp_path).returncode == 0


def test_a_complete_classification_has_exactly_its_classes(tmp_path):
    done = spreadcheck("classify", "-q3", "-k2", "-n4", "--certify", tmp_path)
    assert done.returncode == 0 and "exactly 26 classes" in done.stderr
    (tmp_path / "README.md").write_text((tmp_path / "README.md").read_text().replace("26", "27"))
    assert spreadcheck("recheck", tmp_path).returncode == 1


def with_a_map(listing, written):
    return replace(listing, maps=[*listing.maps[:2], [written, *listing.maps[2][1:]], *listing.maps[3:]])


FALSE_LISTINGS = {
    "a class left out": lambda it: replace(it, classes=it.classes[:-1], maps=it.maps[:5], rounds=0),
    "a map altered": lambda it: with_a_map(it, it.maps[2][1]),
    "a singular map": lambda it: with_a_map(it, "0" * 17 + "0002"),
    "a class repeated": lambda it: replace(
        it,
        classes=[*it.classes, it.classes[-1]],
        maps=[*it.maps[:6], [], [it.maps[6][0][:-1] + "6"], *it.maps[7:], it.maps[-1]],
    ),
    "a flag set": lambda it: replace(it, classes=[each._replace(maximal=True) for each in it.classes]),
    "a flag cleared": lambda it: replace(it, classes=[each._replace(maximal=False) for each in it.classes]),
}


@pytest.mark.parametrize("fault", FALSE_LISTINGS)
def test_a_false_classification_fails(fault, listing, tmp_path):
    """All its files agree with each other, so it is Coq that finds out."""
    write_certificate(tmp_path, FALSE_LISTINGS[fault](listing).texts())
    found = recheck(tmp_path, None, 9999, lambda step: None)
    assert found.exit_code == 1 and "Coq rejects" in found.lines[-1]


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
    assert argument in (tmp_path / "Certificate.v").read_text() + (tmp_path / "Proof.v").read_text()


def test_the_words_are_read_with_the_modulus_that_was_given(tmp_path):
    """Modulo x^3+x^2+1, these lines meet trivially. Modulo x^3+x+1, alpha times the first is the second."""
    words = [[[1, 4]], [[2, 3]]]
    assert certify(words, tmp_path, 8, modulus="x^3+x^2+1").checked
    assert "modulus := [:: 1; 0; 1; 1]" in (tmp_path / "Certificate.v").read_text()
    assert not certify(words, tmp_path, 8).partial_spread


def test_a_false_claim_of_maximality_is_not_accepted(monkeypatch, tmp_path):
    for claimed in (Theorems(search=True), Theorems(codeword_against_the_holes=0)):
        monkeypatch.setattr("verify.coq.certify.chosen_theorems", lambda *_, claimed=claimed: claimed)
        with pytest.raises(ToolFailure, match="Coq rejected"):
            certify(list(PartialSpreadCode(2, 2, 5))[:-1], tmp_path, 2)


def test_when_time_runs_out_nothing_is_checked(tmp_path):
    found = certify(PartialSpreadCode(2, 2, 4), tmp_path, seconds=0.01)
    assert not found.checked and "the time ran out" in found.reason
