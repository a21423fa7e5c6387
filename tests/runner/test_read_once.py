"""Whatever is edited, and whenever: the answer is that of a fresh run, or a refusal."""

import json
import os
import random
import shutil
import subprocess
import sys

import pytest

from spreadcheck import InputError, PartialSpreadCode, certify
from tests.support import construction, needs_coq, records, refusal, spreadcheck

MINE = """
import pathlib, helper
from spreadcheck import PartialSpreadCode
BAD = {}
def codewords(q, k, n, p, p_prime):
    in_the_data = int(pathlib.Path(__file__).with_name("data.txt").read_text())
    {hook}
    return list(PartialSpreadCode(q, k, n, p, p_prime))[n in (BAD, helper.BAD, in_the_data) :]
"""
CASES = ["--case=2,2,4", "--case=2,2,5"]
RUN = ["run", "--construction=mine.py", "--claim=maximality", "--method=exhaustive", *CASES, "-j1"]
REGRESS = ["regress", "--construction=mine.py", "--general", *CASES, "-j1"]


class Project:
    """The code is not maximal in the lengths n that the file, its helper or its data name."""

    def __init__(self, folder, hook="pass"):
        self.folder = folder
        self.hook = hook
        self.bad = {}
        for name in ("mine.py", "helper.py", "data.txt"):
            self.edit(name, 0)

    def edit(self, name, n):
        texts = {"mine.py": MINE.format(n, hook=self.hook), "helper.py": f"BAD = {n}", "data.txt": str(n)}
        (self.folder / name).write_text(texts[name])
        os.utime(self.folder / name, (10**9, 10**9))  # neither its time nor its length shows the edit
        self.bad[name] = n

    @property
    def verdicts(self):
        return ["refuted" if n in self.bad.values() else "verified" for n in (4, 5)]

    def __call__(self, *arguments):
        return spreadcheck(*arguments, cwd=self.folder, env={"PYTHONDONTWRITEBYTECODE": ""})

    def stored(self, out):
        return [record["verdict"] for record in records(self.folder / out)]


@pytest.mark.parametrize("step", ["resume", "merge", "regress"])
@pytest.mark.parametrize("edited", ["mine.py", "helper.py", "data.txt"])
def test_an_edit_between_two_steps(edited, step, tmp_path):
    source = random.Random(f"{edited} {step}")
    project = Project(tmp_path)
    before, after = source.sample([0, 4, 5], 2) if step != "merge" else (5, 4)
    project.edit(edited, before)
    first = {"resume": [*RUN, "--out=a"], "merge": [*RUN, "--shard=1/2", "--out=a"], "regress": [*REGRESS, "--accept"]}
    assert project(*first[step]).returncode in (0, 1)
    project.edit(edited, after)
    if step == "regress":
        done = project(*REGRESS, "--json")
        assert done.returncode == 1
        assert {each["case"]["n"] for each in json.loads(done.stdout)["changed"]} == {before, after} - {0}
        return
    if step == "merge":
        project(*RUN, "--shard=2/2", "--out=b")
    done = project(*RUN, "--resume", "--out=a") if step == "resume" else project("merge", "a", "b", "--out=both")
    assert done.returncode == 2 or project.stored("a" if step == "resume" else "both") == project.verdicts


def test_without_an_edit_the_steps_go_through(tmp_path):
    project = Project(tmp_path)
    for shard in (1, 2):
        project(*RUN, f"--shard={shard}/2", f"--out={shard}")
    assert "1 kept" in project(*RUN, "--shard=1/2", "--out=1", "--resume").stderr
    assert project("merge", 1, 2, "--out=both").returncode == 0


@pytest.mark.parametrize(("edited", "text"), [("helper.py", "BAD = 4"), ("data.txt", "4")])
def test_an_edit_during_a_run_never_gives_a_mixture(edited, text, tmp_path):
    project = Project(tmp_path, hook=f"if pathlib.Path('saved').exists(): pathlib.Path('saved').replace({edited!r})")
    project.edit(edited, 5)
    (tmp_path / "saved").write_text(text)
    assert project(*RUN, "--out=a").returncode == 1
    assert project.stored("a") == (["verified", "refuted"] if edited == "helper.py" else ["refuted", "verified"])


def test_data_that_keep_changing_give_no_verdict(tmp_path):
    project = Project(tmp_path, hook="pathlib.Path('data.txt').write_text(str(in_the_data + 10))")
    assert project(*RUN, "--out=a").returncode == 3 and project.stored("a") == ["error", "error"]


def test_resume_runs_the_conjectures_that_the_file_has_today(tmp_path):
    (tmp_path / "g.py").write_text(
        "for b in open('bounds').read().split():\n"
        "    globals()[f'conjecture_at_least_{b}'] = lambda code, b=int(b): [len(code) >= b]"
    )
    (tmp_path / "bounds").write_text("1")
    assert spreadcheck("run", "--conjectures=g.py", "--case=2,2,4", "--out=.", cwd=tmp_path).returncode == 0
    (tmp_path / "bounds").write_text("1 99")
    assert spreadcheck("run", "--conjectures=g.py", "--resume", "--out=.", cwd=tmp_path).returncode == 1


@needs_coq
def test_resume_runs_the_proofs_once_coq_is_there(tmp_path):
    assert spreadcheck("run", "--claim=example", "--out", tmp_path, env={"PATH": str(tmp_path)}).returncode == 0
    assert "proof" not in {record["method"] for record in records(tmp_path)}
    assert "not found" not in spreadcheck("run", "--resume", "--out", tmp_path).stderr
    assert "proof" in {record["method"] for record in records(tmp_path)}


def test_resume_keeps_nothing_that_other_libraries_gave(tmp_path):
    run = ["run", "--claim=size", "--case=2,2,4", "--out", tmp_path]
    spreadcheck(*run)
    journal = tmp_path / "journal.jsonl"
    journal.write_text(journal.read_text().replace('"z3-solver": "', '"z3-solver": "0.', 1))
    assert ", 0 kept" in spreadcheck(*run, "--resume").stderr


def test_a_stored_list_is_known_by_its_case_and_its_set(tmp_path):
    body = "import random\nrandom.shuffle(words)\nreturn [[r[1:] + r[:1] for r in w] for w in words if n == 6]"
    file = construction(tmp_path, body)
    names = []
    for out in ("a", "b"):
        cases = ["--case=2,2,6", "--case=2,2,5", "--case=2,2,7"]
        spreadcheck("run", "--construction", file, "--general", *cases, "-j2", "--out", tmp_path / out)
        names.append(sorted(each.name for each in (tmp_path / out / "codes").iterdir()))
    assert names[0] == names[1] and len(names[0]) == 3
    assert spreadcheck("recheck", tmp_path / "a", "--all").returncode == 0


def test_a_witness_counts_the_codewords_as_they_were_given(tmp_path):
    file = construction(tmp_path, "return words[::-1] + words[-2:-1]")
    spreadcheck("run", "--construction", file, "--claim=size", "--case=2,2,4", "--out", tmp_path)
    assert [record["witness"]["pair"] for record in records(tmp_path)] == [[1, 5], [1, 5]]


def test_one_folder_has_one_certify_at_a_time(tmp_path):
    refused = []

    def second_call(step):
        if "Coq" in step and not refused:
            refused.append(spreadcheck("certify", "-", "-q2", "--out", tmp_path, stdin="[[[1, 0]]]"))

    found = certify(PartialSpreadCode(2, 2, 4), tmp_path, progress=second_call)
    if not found.checked:
        pytest.skip("Coq with MathComp is not installed")
    assert "in use by another certify" in refusal(refused[0])


@needs_coq
def test_a_certificate_that_is_changed_meanwhile_is_not_called_checked(tmp_path):
    def edit(step):
        if "Certificate.v" in step:
            (tmp_path / "Certificate.v").write_text("")

    with pytest.raises(InputError, match="was changed"):
        certify(PartialSpreadCode(2, 2, 4), tmp_path, progress=edit)


NO_ROOM = """
import errno, pathlib
from verify.cli import main
def full(path, content):
    raise OSError(errno.ENOSPC, "No space left on device")
pathlib.Path.write_bytes = full
main()
"""


def test_no_report_outlives_its_run(plain, tmp_path):
    out = shutil.copytree(plain, tmp_path / "out")
    command = [sys.executable, "-c", NO_ROOM, "run", "--claim=size", "--case=2,2,4", "--out", out]
    assert subprocess.run(command, capture_output=True).returncode == 4
    assert not [each for each in out.iterdir() if each.suffix in (".html", ".md", ".xml", ".csv", ".json")]


def test_only_the_guarded_cache_of_kernels_is_used(tmp_path):
    program = "from verify.kernels import packed; print(packed.ranks.stats.cache_path)"
    settings = {"NUMBA_CACHE_LOCATOR_CLASSES": "InTreeCacheLocator", "NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", program], env=os.environ | settings, text=True)
    assert printed.startswith(str(tmp_path / "spreadcheck-"))
