"""Files of every format version keep opening, and damaged ones are refused by name."""

import json
import shutil
import subprocess

import pytest

from spreadcheck import read_code
from tests.support import ROOT, needs_coq, spreadcheck
from verify.checking.code import Code
from verify.codes import PartialSpreadCode, check, compare
from verify.coq.installation import installed
from verify.errors import InputError
from verify.records import document
from verify.records.json_conversion import to_plain
from verify.report.publish import FORMATS
from verify.report.summary import Summary
from verify.runner.papers import all_claims
from verify.runner.rechecking import second_opinions
from verify.runner.rechecking.findings import ABSENT, differences

STORED = ROOT / "tests" / "stored" / "format-1"
LATER = ROOT / "tests" / "stored" / "format-1-457a7a2"
LATEST = ROOT / "tests" / "stored" / "format-1-57caaa2"
with_each_later_release = pytest.mark.parametrize("release", [LATER, LATEST], ids=lambda folder: folder.name)


def test_a_stored_run_opens_whole_and_its_witnesses_stand():
    run = document.load(STORED)
    assert to_plain(run.results) == json.loads((STORED / "results.json").read_text())["results"]
    assert [finding.status for finding in second_opinions.witnesses(STORED, run)] == ["agreed"] * 3
    assert {finding.status for finding in second_opinions.queries(STORED, run, 30, 1)} == {"agreed"}


def test_an_honest_run_of_an_earlier_release_passes_but_is_not_called_whole():
    done = spreadcheck("recheck", STORED, "--all")
    # That run is about a construction, and stored its list only where it had a witness.
    assert done.returncode == 0 and "its plan and 2 of its results could not be compared" in done.stdout
    assert "partial" in Summary(document.load(STORED / "baseline.json")).partial


@pytest.mark.parametrize("name", ["paper/results.json", "own/results.json", "baseline.json"])
@with_each_later_release
def test_every_field_that_a_later_release_stored_is_kept(name, release):
    stored = json.loads((release / name).read_text())
    loaded = to_plain(document.load(release / name))
    assert [each for each in differences(stored, loaded) if each.stored is not ABSENT] == []


@pytest.mark.parametrize("name", [pytest.param("paper", marks=pytest.mark.slow), "own"])
@with_each_later_release
def test_honest_runs_of_a_later_release_pass(name, release):
    if name == "paper" and not installed():
        pytest.skip("Coq with MathComp is not installed")
    done = spreadcheck("recheck", release / name, "--all")
    assert done.returncode == 0, done.stdout + done.stderr
    assert spreadcheck("diff", LATER / "baseline.json", LATER / "paper").returncode == 0


def test_a_users_baseline_of_the_latest_release_still_holds(tmp_path):
    for name in ("mine.py", "mine.baseline.json"):
        shutil.copy(LATEST / name, tmp_path)
    done = spreadcheck("regress", "--construction=mine.py", "--general", "--case=2,2,4", "--case=2,2,5", cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr


@needs_coq
def test_a_certificate_of_the_latest_release_is_whole_and_can_be_replaced(tmp_path):
    folder = shutil.copytree(LATEST / "certificate", tmp_path / "certificate")
    subprocess.run(["sha256sum", "--quiet", "-c", "certificate.sha256"], cwd=folder, check=True)
    assert spreadcheck("certify", LATEST / "code.json", "--out", folder).returncode == 0


def test_code_files_of_the_latest_release():
    code = PartialSpreadCode(8, 2, 4, modulus="x^3+x^2+1")
    for kind in ("text", "magma", "sage"):
        assert read_code(LATEST / f"modulus.{kind}") == code
    assert compare(LATEST / "modulus.gap", code).reason == "they have the same words"


def test_code_files_of_the_later_release():
    for kind in ("json", "text", "gap", "magma", "sage"):
        assert read_code(LATER / f"code.{kind}").array.tolist() == list(PartialSpreadCode(4, 2, 5))
    assert read_code(LATER / "modulus.json").field.modulus == (1, 0, 1, 1)
    searched = check(LATER / "searched.json")
    assert (searched.size, searched.maximal) == (7, True)


def test_no_released_claim_has_gone_missing():
    for file in (LATER / "paper", LATEST / "paper", ROOT / "reports" / "baseline.json"):
        run = document.load(file)
        assert {claim.id for claim in run.claims} | {record.claim for record in run.results} <= set(all_claims())


@pytest.mark.parametrize("run", [STORED, STORED / "baseline.json", LATER / "paper", LATER / "own", LATEST / "paper"])
@pytest.mark.parametrize("kind", FORMATS)
def test_stored_results_render(run, kind):
    assert "size" in FORMATS[kind](Summary(document.load(run)))


def test_fingerprints_and_messages_keep_their_meaning():
    for record in document.load(STORED / "baseline.json").results:
        assert Code(record.case).fingerprint == record.fingerprint
    assert read_code(STORED / "code.json").array.tolist() == list(PartialSpreadCode(4, 2, 4))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 3', "format 3 is not known"),
        ('"verdict": "refuted"', '"verdict": "fine"', r"results\[0\].verdict cannot be 'fine'"),
        ('"code_file": "codes/', '"code_file": "../', "code_file cannot be"),
        ('"results": [', '"results": [,', "line .*: not valid JSON"),
    ],
)
def test_a_damaged_file_is_refused(old, new, cause, tmp_path):
    (tmp_path / "results.json").write_text((STORED / "results.json").read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        document.load(tmp_path)
