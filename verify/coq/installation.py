"""The Coq on this machine, and the one place that runs it."""

import contextlib
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

SECONDS = 600  # for one file
MISSING = (
    "The proofs were not run, since Coq with MathComp was not found. On Debian or Ubuntu: "
    "apt install coq libcoq-mathcomp-algebra libcoq-mathcomp-field libcoq-mathcomp-zify"
)
_NEEDED = ("mathcomp.algebra.all_algebra", "mathcomp.field.finfield", "mathcomp.zify.zify")


class CoqFailed(Exception):
    """Coq rejected a file, or could not be run."""


class CoqTooSlow(CoqFailed):
    """Nothing is known about the file."""


class Installation(NamedTuple):
    """`identity` changes when Coq or a library does."""

    version: str
    identity: str


def run(command: list[str], folder: Path) -> str:
    """The output of `coqc` or `coqchk`, if it succeeds."""
    try:
        done = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=SECONDS
        )
    except subprocess.TimeoutExpired:
        raise CoqTooSlow(f"{command[0]} was stopped after {SECONDS:g} s at {command[-1]}") from None
    except OSError as error:
        raise CoqFailed(f"{command[0]} cannot be run: {error.strerror}") from None
    if done.returncode:
        raise CoqFailed(" ".join(done.stderr.split())[:400] or f"{command[0]} ended with status {done.returncode}")
    return done.stdout + done.stderr if command[0] == "coqchk" else done.stdout


def ask(script: str, options: list[str]) -> str:
    """What Coq prints for a script."""
    with tempfile.TemporaryDirectory(prefix="spreadcheck-") as folder:
        Path(folder, "Question.v").write_text(script, "utf-8")
        return run(["coqc", "-w", "none", *options, "Question.v"], Path(folder))


@cache
def installed() -> Installation | None:
    with contextlib.suppress(CoqFailed, OSError):
        found = ask("".join(f"Locate Library {name}.\n" for name in _NEEDED), [])
        files = [Path(name).stat() for name in re.findall(r"to file\s+(.*?\.vo)", found)]
        version = run(["coqc", "--print-version"], Path(tempfile.gettempdir())).strip()
        return Installation(version.split(" ")[0], f"{version} {found} {[(f.st_size, f.st_mtime) for f in files]}")
    return None
