"""Does `make regress` notice an edit? The quick profile is run on an edited copy of the packages."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mutants.edits import Edit

SECONDS = 150

# A failure in part of the profile is a failure of the whole, so the likeliest claims are tried first.
STAGES = [
    ["--claim=library-code", "--claim=library-channel", "--claim=library-reed-solomon", "--claim=library-decoder"],
    [],
]


def _spreadcheck(folder: Path, *arguments: str) -> tuple[int, str]:
    command = [sys.executable, "-m", "verify.cli", *arguments]
    env = os.environ | {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    with subprocess.Popen(
        command, cwd=folder, env=env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
    ) as process:
        try:
            output = process.communicate(timeout=SECONDS)[0]
        except BaseException:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    return process.returncode, output.decode()


@contextmanager
def copy_of(root: Path) -> Iterator[Path]:
    """One copy serves all edits, since numba compiles the kernels anew for each place."""
    with tempfile.TemporaryDirectory() as name:
        for package in ("verify", "claims", "proofs"):
            shutil.copytree(root / package, Path(name, package), ignore=shutil.ignore_patterns("__pycache__"))
        yield Path(name)


def alarm(root: Path, folder: Path, edit: Edit) -> str | None:
    """How `make regress` fails after this edit to the copy in `folder`, or None if it passes."""
    (folder / edit.file).write_text(edit.applied((root / edit.file).read_text()))
    try:
        for selection in STAGES:
            status, output = _spreadcheck(folder, "run", "--profile=quick", "--out=out", *selection)
            if status:
                claim = re.match(r"(\S+) at ", output)
                return claim[1] if claim else "stops before any claim"
        status, _ = _spreadcheck(folder, "diff", str(root / "reports" / "baseline.json"), "out")
        return "differs from the baseline" if status else None
    except subprocess.TimeoutExpired:
        return "never ends"
    finally:
        shutil.copy2(root / edit.file, folder / edit.file)
