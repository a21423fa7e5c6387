"""The Coq on this machine, and the one place that runs it. From version 9 on, Coq is called Rocq."""

import os
import re
import shutil
import signal
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

from verify.errors import NO_ROOM, ToolFailure, is_tool_failure
from verify.files import temporary_folder
from verify.processes import FEW_PAGE_FAULTS, Ended, run_child

SECONDS = 600  # for one file
MOST_GIGABYTES = 8
HOW_TO_INSTALL = (
    "On Debian or Ubuntu: apt install coq "
    "libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra libcoq-mathcomp-field libcoq-mathcomp-zify"
)
MISSING = f"The proofs were not run, since Coq with MathComp was not found. {HOW_TO_INSTALL}"
_NEEDED = (
    "mathcomp.ssreflect.all_ssreflect",
    "mathcomp.algebra.all_algebra",
    "mathcomp.field.finfield",
    "mathcomp.zify.zify",
)
_RARE_COLLECTIONS = {"OCAMLRUNPARAM": "s=2M,o=1000,i=16M"}  # of garbage, which otherwise take a third of the time
_OUT_OF_RESOURCES = (*map(os.strerror, NO_ROOM), "Out of memory", "out of memory")


class CoqFailed(Exception):
    """Coq rejected a file, or could not be run."""


class CoqTooSlow(CoqFailed):
    """Nothing is known about the file."""


class CoqUnusable(CoqFailed):
    """A program could not be started."""


class Programs(NamedTuple):
    """The commands for the compiler, and for the separate checker of compiled files."""

    compiler: tuple[str, ...]
    checker: tuple[str, ...]


_CANDIDATES = (
    Programs(("coqc",), ("coqchk",)),
    Programs(("rocq", "compile"), ("rocq", "check")),
)


class Installation(NamedTuple):
    """`identity` changes when Coq or a library does."""

    programs: Programs
    version: str
    identity: str


def run(command: list[str], folder: Path, deadline: float | None = None, is_large: bool = False) -> Ended:
    """Run one of Coq's programs, for `SECONDS` or else until a `deadline` on the clock of `time.monotonic`.

    Unless the work `is_large`, memory is spent to save time.
    Raises `CoqFailed` unless it succeeds, or `ToolFailure` if the machine is at fault.
    """
    program = command[0]
    settings = FEW_PAGE_FAULTS if is_large else FEW_PAGE_FAULTS | _RARE_COLLECTIONS
    seconds = SECONDS if deadline is None else max(deadline - time.monotonic(), 0)
    try:
        environment = settings | dict(os.environ)
        done = run_child(command, seconds, folder=folder, environment=environment, most_bytes=MOST_GIGABYTES << 30)
    except OSError as error:
        raise CoqUnusable(f"{program} cannot be run: {error.strerror}") from None
    if done.status is None:
        raise CoqTooSlow(f"{program} was stopped after {seconds:.3g} s at {command[-1]}")
    if done.status == 0:
        return done
    if done.status < 0:
        raise ToolFailure(f"{program} was ended by a signal: {signal.strsignal(-done.status)}")
    complaint = " ".join((done.errors or done.output).split())
    for cause in _OUT_OF_RESOURCES:
        if cause in complaint:
            raise ToolFailure(f"{program} failed at {command[-1]}: {cause}")
    raise CoqFailed(complaint[:400] or f"{program} ended with status {done.status}")


def _compile(programs: Programs, options: list[str], file: Path, deadline: float | None, is_large: bool = False) -> str:
    return run([*programs.compiler, "-w", "none", *options, file.name], file.parent, deadline, is_large).output


def _ask(programs: Programs, script: str, options: list[str]) -> str:
    with temporary_folder() as folder:
        file = folder / "Question.v"
        file.write_text(script, "utf-8")
        return _compile(programs, options, file, deadline=None)


def _examined(programs: Programs) -> Installation:
    located = _ask(programs, "".join(f"Locate Library {name}.\n" for name in _NEEDED), [])
    # Depending on the version, a library "is bound to file" so-and-so, or "has been loaded from file" so-and-so.
    files = re.findall(r"\bfile\s+(.*?\.vo)\b", located)
    if len(files) != len(_NEEDED):
        raise CoqFailed(f"it does not say where MathComp is: {' '.join(located.split())[:300]}")
    stamps = [(os.path.getsize(file), os.path.getmtime(file)) for file in files]
    versions = run([*programs.compiler, "--print-version"], Path(os.sep)).output.strip()  # Coq's, then OCaml's
    return Installation(programs, versions.partition(" ")[0], f"{versions} {files} {stamps}")


@cache
def _search() -> Installation | str:
    """The first Coq that works. Failing that, why the first that is there does not, or "" if there is none."""
    problems = []
    for programs in _CANDIDATES:
        if shutil.which(programs.compiler[0]):
            try:
                return _examined(programs)
            except (CoqFailed, OSError) as failure:
                if is_tool_failure(failure):
                    raise
                problems.append(f"{programs.compiler[0]} is there, but cannot be used: {str(failure).rstrip('.')}")
    return problems[0] if problems else ""


def installed() -> Installation | None:
    found = _search()
    return found if isinstance(found, Installation) else None


def problem() -> str:
    """Why a Coq that is there cannot be used, or nothing."""
    found = _search()
    return found if isinstance(found, str) else ""


def why_not_run(problem: str) -> str:
    """The line that a run without Coq prints."""
    return f"The proofs were not run: {problem}. {HOW_TO_INSTALL}" if problem else MISSING


def required() -> Installation:
    found = installed()
    if found is None:
        raise CoqUnusable(problem() or "Coq with MathComp was not found")
    return found


def compile_file(file: Path, options: list[str], deadline: float | None, is_large: bool) -> str:
    """What Coq prints as it compiles the file."""
    return _compile(required().programs, options, file, deadline, is_large)


def ask(script: str, options: list[str]) -> str:
    """What Coq prints for a script."""
    return _ask(required().programs, script, options)


def check_compiled(options: list[str]) -> str:
    """What Coq's separate checker prints."""
    done = run([*required().programs.checker, *options], Path(os.sep))
    return done.output + done.errors
