"""Whatever ends the work, children end, temporary files go, finished work is kept, and the exit code is no answer."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.support import COMMAND, ROOT, construction, fake_coq, records, spreadcheck
from verify.codes import PartialSpreadCode

SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
NO_SPACE = "echo 'Error: System error: No space left on device' >&2; exit 1"

# The signal comes from within a call that the compiler makes back into Python, where exceptions are dropped.
WHILE_COMPILING = """
import os, signal
import verify.cli
from numba.core.codegen import CPUCodeLibrary

def hook(*arguments):
    os.kill(os.getpid(), signal.SIGINT)
    for _ in range(1000):
        pass

CPUCodeLibrary._object_compiled_hook = hook
signal.signal(signal.SIGINT, signal.default_int_handler)
verify.cli.main()
"""


def heed_signals():
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)


def stopped(arguments, number, folder, env=()):
    """Send the signal to the command alone, once a child has made the file `waiting`. Returns the exit code."""
    temporary = folder / "temporary"
    temporary.mkdir()
    env = os.environ | {"TMPDIR": str(temporary), **dict(env)}
    with subprocess.Popen([COMMAND, *map(str, arguments)], cwd=folder, env=env, preexec_fn=heed_signals) as command:
        while not (folder / "waiting").exists():
            assert command.poll() is None
            time.sleep(0.05)
        children = psutil.Process(command.pid).children(recursive=True)
        command.send_signal(number)
    assert children and not list(temporary.iterdir()) and not list(folder.rglob("*.unfinished"))
    for child in children:  # a child that was left behind sleeps for longer than this waits
        for _ in range(3000):
            if not is_alive(child):
                break
            time.sleep(0.1)
        assert not is_alive(child)
    return command.returncode


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_during_the_proofs(number, tmp_path):
    env = fake_coq(tmp_path, "coqc", f"touch {tmp_path}/waiting; sleep 9999")
    assert stopped(["run", "--claim=size", "--method=proof", "--out=out", "-j1"], number, tmp_path, env) == 3
    assert [record["verdict"] for record in records(tmp_path / "out")] == ["not-run"]
    assert "not-run" in (tmp_path / "out" / "report.md").read_text()


@pytest.mark.parametrize("number", SIGNALS[:2])
def test_a_signal_while_a_construction_is_printed(number, tmp_path):
    file = construction(tmp_path, "os.mkdir('waiting')\ntime.sleep(9999)")
    arguments = ["build", "-q2", "-k2", "-n4", "--construction", file, "--construction-timeout=9999"]
    assert stopped(arguments, number, tmp_path) == 130


@pytest.mark.parametrize("command", ["check -", "search -q3 -k2 -n4 --size=7 --maximal"])
def test_ctrl_c_while_kernels_compile(command, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", WHILE_COMPILING, *command.split()],
        input=f'{{"q": 2, "codewords": {list(PartialSpreadCode(2, 2, 4))}}}',
        env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (130, "") and "Traceback" not in done.stderr


def test_a_full_disk_while_the_proofs_compile(tmp_path):
    env = fake_coq(tmp_path, "coqc", NO_SPACE)
    done = spreadcheck("run", "--claim=size", "--method=proof", "--out=out", "-j1", cwd=tmp_path, env=env)
    assert done.returncode == 4 and "No space left" in done.stderr
    assert [record["verdict"] for record in records(tmp_path / "out")] == ["not-run"]


def test_a_full_disk_during_a_recheck(tmp_path):
    env = fake_coq(tmp_path, "coqc", NO_SPACE)
    done = spreadcheck("recheck", ROOT / "tests/stored/format-1-457a7a2/paper", "--all", "-j1", env=env)
    assert (done.returncode, done.stdout) == (4, "") and "No space left" in done.stderr
