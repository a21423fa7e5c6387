"""What `certify` writes and refuses. None of this needs Coq."""

import json
import re
import shutil

import pytest

from tests.support import ROOT, fake_coq, refusal, spreadcheck
from verify.codes import InputError, PartialSpreadCode, certify
from verify.coq import installation
from verify.coq.rechecking import recheck

SPREAD = list(PartialSpreadCode(2, 2, 4))
HOSTILE = "a *) Axiom wish : False. (* $(shell touch made) `x` <b>\n# b.json"


@pytest.fixture
def without_coq(monkeypatch):
    monkeypatch.setattr(installation, "_search", lambda: "")


def run(folder, words, name="code.json", env=None):
    (folder / name).write_text(json.dumps({"q": 2, "codewords": words}))
    return spreadcheck("certify", name, "--out", "out", "--json", cwd=folder, env=env or {"PATH": str(folder)})


def test_without_coq_the_folder_is_written_and_a_hostile_name_stays_text(tmp_path):
    done = run(tmp_path, SPREAD, HOSTILE)
    assert (done.returncode, json.loads(done.stdout)["checked"]) == (3, False)
    assert "Coq with MathComp was not found" in done.stderr
    texts = {file.name: file.read_text() for file in (tmp_path / "out").iterdir()}
    assert {"Certificate.v", "Spec.v", "Makefile", "README.md"} <= set(texts)
    assert [name for name, text in texts.items() if "Axiom wish" in text] == ["README.md"]
    (line,) = (line for line in texts["README.md"].splitlines() if "wish" in line or "b.json" in line)
    assert line.startswith("    ") and f"\n\n{line}\n\n" in texts["README.md"]  # a block of code, on its own


def test_a_coq_that_prints_an_assumption_has_not_checked_it(tmp_path):
    env = fake_coq(tmp_path, "coqc", 'touch "${file}o"; echo "Axioms: wish : False"')
    done = run(tmp_path, SPREAD, env=env)
    assert (done.returncode, done.stdout) == (4, "") and "wish" in done.stderr


def test_a_code_that_is_no_partial_spread_gets_its_witness_and_no_folder(tmp_path):
    done = run(tmp_path, [*SPREAD, SPREAD[2]])
    found = json.loads(done.stdout)
    assert (done.returncode, found["witness"]["pair"], found["checked"]) == (1, [2, 5], False)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["README.md", "Makefile", "GNUmakefile", "Spec.v", "certificate.sha256"])
def test_a_file_of_the_user_is_never_overwritten(name, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / name).write_text("mine")
    assert f"{name} was not written by certify" in refusal(run(tmp_path, SPREAD))
    assert {file.name: file.read_text() for file in (tmp_path / "out").iterdir()} == {name: "mine"}


def test_an_earlier_certificate_is_replaced_unless_it_was_edited(without_coq, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    certify(SPREAD, tmp_path, 2)
    certify(SPREAD[:3], tmp_path, 2)
    assert "#|C| = 3" in (tmp_path / "Certificate.v").read_text()
    assert (tmp_path / "notes.txt").read_text() == "mine"
    (tmp_path / "README.md").write_text("edited")
    with pytest.raises(InputError, match="has been changed"):
        certify(SPREAD, tmp_path, 2)


def test_maximality_that_is_too_much_for_coq_is_said_to_be_undecided(without_coq, monkeypatch, tmp_path):
    monkeypatch.setattr("verify.coq.theorems.MOST_POINT_ENTRIES", 10)
    assert certify(PartialSpreadCode(2, 3, 8), tmp_path).maximal is None
    assert "it_is_maximal" not in (tmp_path / "Certificate.v").read_text()
    assert "maximal is undecided" in (tmp_path / "README.md").read_text()


def test_the_statement_imports_nothing_of_ours_and_recheck_is_undecided_without_coq(tmp_path):
    run(tmp_path, SPREAD)
    text = (tmp_path / "out" / "Certificate.v").read_text()
    assert [line.split()[1] for line in text.splitlines() if "Require" in line] == ["Coq", "mathcomp"]
    assert spreadcheck("recheck", tmp_path / "out", env={"PATH": str(tmp_path)}).returncode == 3


def edit(name, old, new):
    def forge(folder):
        text = (folder / name).read_text()
        assert old in text
        (folder / name).write_text(text.replace(old, new))

    return forge


def appended(name, text):
    return lambda folder: (folder / name).write_text((folder / name).read_text() + text)


def without_a_codeword(folder):
    text = (folder / "Certificate.v").read_text()
    size = int(re.search(r"#\|C\| = (\d+)", text)[1])
    (folder / "Certificate.v").write_text(re.sub(r"  \[:: \d.*;\n", "", text, count=1))
    for name in ("Certificate.v", "Proof.v", "README.md"):
        if (folder / name).exists():
            (folder / name).write_text(
                re.sub(rf"(size|=|exactly|words) {size}\b", rf"\1 {size - 1}", (folder / name).read_text())
            )


FORGERIES = {
    "a definition in another file": appended("CertifyCorrect.v", "Definition maximal_spread (k : nat) := True.\n"),
    "a dropped codeword": without_a_codeword,
    "an admitted theorem": appended("Certificate.v", "Theorem wish : False. Admitted.\n"),
    "another size in the README": edit("README.md", "is exactly ", "is exactly 1"),
    "a compiled file": lambda folder: (folder / "CertifyCorrect.vo").write_text("forged"),
    "a wrong size": edit("Certificate.v", "#|C| = ", "#|C| = 1"),
    "another Makefile": lambda folder: (folder / "GNUmakefile").write_text("all:\n\ttouch made"),
}


@pytest.mark.parametrize("release", ["this", "57caaa2"])
@pytest.mark.parametrize("forgery", FORGERIES)
def test_recheck_fails_a_forgery_before_it_needs_coq(forgery, release, without_coq, tmp_path):
    if release == "this":
        certify(PartialSpreadCode(2, 3, 8), tmp_path)
    else:
        shutil.copytree(ROOT / "tests" / "stored" / "format-1-57caaa2" / "certificate", tmp_path, dirs_exist_ok=True)
    assert recheck(tmp_path, None, 1, print).exit_code == 3
    FORGERIES[forgery](tmp_path)
    assert recheck(tmp_path, None, 1, print).exit_code == 1


def test_recheck_compares_the_codewords_with_the_authors(tmp_path):
    run(tmp_path, SPREAD[:4])
    for codewords, status in ((SPREAD[3::-1], 3), (SPREAD[1:], 1), (SPREAD, 1), ([[[1, 0]]], 1)):
        (tmp_path / "code.json").write_text(json.dumps({"q": 2, "codewords": codewords}))
        assert (
            spreadcheck("recheck", "out", "--code=code.json", cwd=tmp_path, env={"PATH": str(tmp_path)}).returncode
            == status
        )


def test_a_classification_that_cannot_be_certified_is_refused_first(tmp_path):
    for options, cause in ((["-n6"], "too large"), (["-n4", "--size=5"], "--up-to"), (["-n4", "--distance=2"], "2k")):
        assert cause in refusal(spreadcheck("classify", "-q2", "-k2", *options, "--certify", tmp_path / "out"))


def test_a_code_above_a_limit_is_refused_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match="a row takes 2,001 digits"):
        certify([[[1] * 2001]], tmp_path / "out", 2)
    with pytest.raises(InputError, match="above the limit of 2,000,000"):
        certify(PartialSpreadCode(2, 4, 20), tmp_path / "out")
    assert not (tmp_path / "out").exists()
