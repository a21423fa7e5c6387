"""Whole runs, through the command."""

import json
import shutil
import subprocess
import sys

from tests.support import SMALL_RUN, construction, edited_copy, records, refusal, spreadcheck, timeless
from verify.records.folder import Folder

ONE_CASE = ["run", "--claim=size", "--case=2,2,7", "--method=exhaustive"]


def test_a_run_writes_the_documented_files_and_fields(tmp_path):
    done = spreadcheck(*ONE_CASE, cwd=tmp_path)
    folder = tmp_path / "reports" / "latest"
    assert done.returncode == 0 and "reports/latest/report.html" in done.stdout
    assert {"results.json", "report.md", "report.html", "results.csv", "junit.xml"} < {f.name for f in folder.iterdir()}
    document = json.loads((folder / "results.json").read_text())
    documented = {
        "claim": "size",
        "case": {"q": 2, "k": 2, "n": 7, "p": [1, 1, 1], "p_prime": [1, 1, 0, 1]},
        "method": "exhaustive",
        "verdict": "verified",
        "expected": "verified",
        "checked": 41,
        "unit": "codewords",
        "witness": None,
    }
    assert document["format"] == 1
    assert [{name: record[name] for name in documented} for record in document["results"]] == [documented]


def test_a_split_case_adds_up(plain):
    (split,) = [record for record in records(plain) if "pieces" in record]
    assert (split["verdict"], split["checked"]) == ("verified", 4229515) and len(split["pieces"]) > 1


def test_workers_hash_seeds_and_the_users_pytest_set_up_change_nothing(plain, tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option\n")
    for name in ("conftest.py", "test_mine.py", "numpy.py"):
        (tmp_path / name).write_text("raise SystemExit('imported')\n")
    env = {"PYTHONHASHSEED": "2", "PYTEST_ADDOPTS": "-k nothing -x", "PYTEST_PLUGINS": "no_such_plugin"}
    assert spreadcheck(*SMALL_RUN, "-j2", "--out=out", cwd=tmp_path, env=env).returncode == 0
    assert timeless(tmp_path / "out") == timeless(plain)


def test_witnesses_cross_processes_unchanged(failing, tmp_path):
    selection = ["--claim=trivial-intersection", "--case=2,2,5", "--construction", failing / "mine.py"]
    assert spreadcheck("run", *selection, "-j1", "--out", tmp_path).returncode == 1
    alone = timeless(tmp_path)
    assert len(alone) == 2 and all(record["witness"] and record in timeless(failing) for record in alone)


def test_a_dead_worker_costs_one_piece(tmp_path):
    file = construction(tmp_path, "if n == 5: os.kill(os.getppid(), signal.SIGKILL)\nreturn words")
    cases = [f"--case=2,2,{n}" for n in (4, 5, 6)]
    done = spreadcheck(*ONE_CASE, *cases, "--construction", file, "-j2", "--out", tmp_path / "out")
    assert done.returncode == 3
    assert [record["verdict"] for record in records(tmp_path / "out")] == ["verified", "error", "verified", "verified"]


def test_four_workers_share_an_empty_cache_without_a_home(tmp_path):
    site = edited_copy(tmp_path / "site")
    for package in list(site.rglob("__init__.py")):
        shutil.rmtree(package.with_name("__pycache__"), ignore_errors=True)
        package.with_name("__pycache__").touch()  # nothing can be cached beside the source, even by root
    env = {
        "PYTHONPATH": str(site),
        "HOME": "/dev/null",
        "XDG_CACHE_HOME": "",
        "NUMBA_CACHE_DIR": "",
        "TMPDIR": str(tmp_path),
    }
    cases = [f"--case=2,2,{n}" for n in (4, 5, 6)]
    assert spreadcheck(*ONE_CASE, *cases, "-j4", "--out", tmp_path / "out", env=env).returncode == 0
    assert list(tmp_path.glob("spreadcheck-*/**/*.nbc"))


def test_child_processes_start_after_a_parallel_kernel(tmp_path):
    program = (
        "import numba, numpy, verify.cli\n"
        "numba.njit(lambda a: (a + 1).sum(), parallel=True)(numpy.ones(99))\n"
        "verify.cli.main()"
    )
    own = ["--method=z3", "--construction", construction(tmp_path, "return words"), "--out", tmp_path]
    subprocess.run([sys.executable, "-c", program, *ONE_CASE, *own], check=True, timeout=300)
    assert [record["verdict"] for record in records(tmp_path)] == ["verified"] * 2


def test_an_edit_to_the_built_in_code_is_caught_and_voids_the_proofs(plain, tmp_path):
    edit = "verify/coding/batch_encoder.py", "algebra.degree)[-k:]", "algebra.degree)[:k]"
    env = {"PYTHONPATH": str(edited_copy(tmp_path / "site", *edit))}
    selection = [
        "--claim=size",
        "--claim=construction-facts",
        "--case=2,2,5",
        "--method=exhaustive",
        "--method=symbolic",
    ]
    assert spreadcheck("run", *selection, "--out", tmp_path / "out", env=env).returncode == 1
    verdicts = {(record["claim"], record["method"]): record["verdict"] for record in records(tmp_path / "out")}
    assert verdicts["construction-facts", "exhaustive"] == "refuted"
    assert verdicts["size", "symbolic"] == "error"
    assert "changed code: (2,2,5)" in spreadcheck("diff", plain, tmp_path / "out").stdout
    assert "other checker or construction code" in refusal(spreadcheck("run", "--resume", "--out", tmp_path / "out"))


def test_a_folder_in_use_is_refused(tmp_path):
    with Folder(tmp_path).locked():
        assert "in use by another run" in refusal(spreadcheck(*ONE_CASE, "--out", tmp_path))


def test_other_peoples_files_are_left_alone(tmp_path):
    (tmp_path / "report.md").write_text("mine")
    assert "not written by a run" in refusal(spreadcheck(*ONE_CASE, "--out", tmp_path))
    (tmp_path / "queries").mkdir()
    (tmp_path / "report.md").rename(tmp_path / "queries" / "notes.smt2")
    for _ in range(2):
        assert spreadcheck(*ONE_CASE, "--out", tmp_path).returncode == 0
    assert (tmp_path / "queries" / "notes.smt2").read_text() == "mine"


def test_a_small_plan_starts_no_worker_and_gives_the_records_that_workers_give(tmp_path):
    selection = ["run", "--claim=size", "--claim=truncation", "--case=2,2,5"]
    env = {"PYTHONPROFILEIMPORTTIME": "1"}
    alone = spreadcheck(*selection, "--out", tmp_path / "alone", env=env)
    with_workers = spreadcheck(*selection, "-j2", "--out", tmp_path / "workers", env=env)
    assert "xdist" in with_workers.stderr and "xdist" not in alone.stderr
    assert timeless(tmp_path / "alone") == timeless(tmp_path / "workers")
