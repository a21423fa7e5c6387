"""Interrupted runs lose nothing."""

import os
import signal
import subprocess
import sys
import time

import pytest

from tests.support import COMMAND, SMALL_RUN, construction, edited_copy, records, refusal, spreadcheck, timeless

FULL_DISK = """
import errno
from verify.cli import main
from verify.records.folder import Folder

record, room = Folder.record, iter(range(5))

def short_of_room(folder, *arguments):
    if next(room, None) is None:
        with (folder.path / "journal.jsonl").open("a") as journal:
            journal.write('{"id": "cut sho')
        raise OSError(errno.ENOSPC, "No space left on device")
    record(folder, *arguments)

Folder.record = short_of_room
main()
"""


def journal(folder):
    return (folder / "journal.jsonl").read_text().splitlines()[1:]


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_run_stopped_halfway_resumes_to_the_same_results(stop, plain, tmp_path):
    waiting, out = tmp_path / "waiting", tmp_path / "out"
    body = f"if q == 3 and not os.path.exists({str(waiting)!r}):\n    os.mkdir({str(waiting)!r})\n    time.sleep(60)"
    own = ["--construction", str(construction(tmp_path, f"{body}\nreturn words")), "--out", str(out)]
    run = subprocess.Popen(
        [COMMAND, *SMALL_RUN, *own, "-j1"],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (waiting.exists() and journal(out)):
        assert run.poll() is None
        time.sleep(0.05)
    os.killpg(run.pid, stop)
    assert run.wait(60) == (3 if stop == signal.SIGINT else -stop)
    kept = journal(out)
    assert "not-run" in (out / "report.md").read_text()
    assert spreadcheck("report", out).returncode == 0
    assert {record["verdict"] for record in records(out)} - {"refuted"} == {"verified", "not-run"}
    done = spreadcheck("run", "--resume", *own)
    assert done.returncode == 0 and f"{len(kept)} kept from before" in done.stderr
    assert journal(out)[: len(kept)] == kept and len(journal(out)) == len(journal(plain))
    assert timeless(out) == timeless(plain)


def test_a_full_disk_loses_nothing(plain, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", FULL_DISK, *SMALL_RUN, "--out", tmp_path], capture_output=True, text=True
    )
    assert done.returncode == 4 and "No space left" in done.stderr and "--resume" in done.stderr
    done = spreadcheck(*SMALL_RUN, "--resume", "--out", tmp_path)
    assert done.returncode == 0 and "5 kept from before" in done.stderr
    assert timeless(tmp_path) == timeless(plain)


def test_results_of_other_code_or_another_selection_are_refused(tmp_path):
    file, run = (
        construction(tmp_path, "return words"),
        ["run", "--claim=size", "--case=2,2,4", "--out", tmp_path / "out"],
    )
    assert spreadcheck(*run, "--construction", file).returncode == 0
    before = timeless(tmp_path / "out")
    assert "another profile" in refusal(spreadcheck(*run, "--construction", file, "--case=2,2,5", "--resume"))
    assert "mine.py" in refusal(spreadcheck(*run, "--resume"))
    construction(tmp_path, "return words[1:]")
    assert "as that file then was" in refusal(spreadcheck(*run, "--construction", file, "--resume"))
    assert timeless(tmp_path / "out") == before


def test_results_from_another_data_file_of_the_package_are_refused(tmp_path):
    run = ["run", "--claim=lifted-planes", "--case=2,3,8", "-j1", "--out", tmp_path / "out"]
    assert spreadcheck(*run).returncode == 0
    site = edited_copy(tmp_path / "site")
    planes = site / "verify" / "geometry" / "planes.json"
    planes.write_text(planes.read_text().replace("1", "0", 1))
    assert "other checker" in refusal(spreadcheck(*run, "--resume", env={"PYTHONPATH": str(site)}))


@pytest.mark.slow
def test_results_about_other_data_are_neither_resumed_nor_merged(tmp_path):
    own = ["--case=2,2,4", "--construction", construction(tmp_path, "return words + words[: os.path.getsize('data')]")]
    (tmp_path / "data").write_text("")
    assert spreadcheck("run", "--claim=size", *own, "--out=old", cwd=tmp_path).returncode == 0
    (tmp_path / "data").write_text("1")
    resumed = spreadcheck("run", "--claim=size", *own, "--out=old", "--resume", cwd=tmp_path)
    assert "no longer gives the same code at (2,2,4)" in refusal(resumed)
    assert spreadcheck("run", "--claim=trivial-intersection", *own, "--out=new", cwd=tmp_path).returncode == 1
    assert "different codes at (2,2,4)" in refusal(spreadcheck("merge", "old", "new", "--out=both", cwd=tmp_path))
