"""The process in which a user's file runs. It loads the file, does one task, and ends as a Python program does."""

import io
import json
import os
import signal
import sys
import traceback
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from verify.loading import older_forms, papers
from verify.loading.assignment import ANSWER, ASSIGNMENT, FOLDER_VARIABLE, INPUTS, Assignment, Task
from verify.loading.importing import Importer
from verify.loading.inputs import Inputs
from verify.loading.snapshot import Snapshot, is_the_users_own

_SECONDS_FOR_THREADS = 3  # that are still running when the task is done
_TASKS: dict[Task, Callable[[Assignment, types.ModuleType], object]] = {
    Task.LIST_CODEWORDS: older_forms.list_codewords,
    Task.TRY_CONJECTURE: older_forms.try_conjecture,
    Task.TRY_CLAIM: papers.try_claim,
    Task.BUILD: papers.build,
    Task.TRY_DECODER: papers.try_decoder,
}


def _assignment() -> Assignment:
    folder = os.environ[FOLDER_VARIABLE]
    sent = json.loads(Path(folder, ASSIGNMENT).read_bytes())
    return Assignment(Task(sent["task"]), Snapshot(**sent["snapshot"]), sent["seconds"], folder, sent["details"])


def _forbid_printing(assignment: Assignment) -> None:
    class Silence(io.StringIO):
        def write(self, text: str) -> NoReturn:
            assignment.fail_here(f"prints {text[:60]!r}; it should only return or yield its answers")

    sys.stdout = Silence()


def _overrun(assignment: Assignment, frame: types.FrameType | None) -> None:
    cause = f"still running after {assignment.seconds:g} s; if it needs longer, raise --construction-timeout"
    assignment.note_failure(cause, assignment.innermost_line(traceback.extract_stack(frame)))
    os.killpg(0, signal.SIGKILL)  # the command, which would do that, may itself have been killed


def _limit_time(assignment: Assignment) -> None:
    signal.signal(signal.SIGALRM, lambda number, frame: _overrun(assignment, frame))
    signal.setitimer(signal.ITIMER_REAL, assignment.seconds)


def _limit_the_ending(assignment: Assignment) -> None:
    """Python waits for threads before it runs exit handlers and closes files. One that never ends is left behind."""

    def go_on(number: int, frame: types.FrameType | None) -> None:
        _limit_time(assignment)
        if frame and frame.f_code.co_name == "_shutdown":
            raise SystemExit

    signal.signal(signal.SIGALRM, go_on)
    signal.setitimer(signal.ITIMER_REAL, _SECONDS_FOR_THREADS)


def _manifest(assignment: Assignment, module: types.ModuleType, importer: Importer) -> dict[str, Any]:
    """What the file defines, and where it looks for its modules."""
    wants_conjectures = assignment.details.get("conjectures")
    return {
        "has_codewords": callable(getattr(module, "codewords", None)),
        "conjecture_names": [name for name in vars(module) if name.startswith(older_forms.PREFIX)],
        "conjectures": older_forms.statements(assignment, module) if wants_conjectures else {},
        "paper": papers.stated_paper(assignment, module) if "claims" in assignment.details else None,
        **papers.remarks(assignment, module),
        "modules": importer.late,
        "folders": [os.path.abspath(folder) for folder in sys.path if is_the_users_own(folder)],
    }


def _answer(assignment: Assignment) -> object:
    importer = Importer(assignment)
    importer.install()
    if assignment.task == Task.TRY_CONJECTURE:
        older_forms.refuse_the_bare_order(assignment)
    if assignment.details.get("conjectures"):
        module = importer.run_the_file(lambda module: older_forms.Names(assignment, module))
    else:
        module = importer.run_the_file(vars)
    if assignment.task == Task.DESCRIBE:
        return _manifest(assignment, module, importer)
    return _TASKS[assignment.task](assignment, module)


def main() -> None:
    assignment = _assignment()
    this_process = os.getpid()
    inputs = Inputs(assignment.snapshot)
    _forbid_printing(assignment)
    _limit_time(assignment)
    try:
        answer = json.dumps(_answer(assignment))
        if os.getpid() == this_process:  # and not a fork of it
            assignment.write(ANSWER, answer.encode())
    except BaseException as error:
        if os.getpid() != this_process:
            raise
        line = assignment.innermost_line(traceback.extract_tb(error.__traceback__))
        assignment.note_failure(f"{type(error).__name__}: {error}", line)
    assignment.write(INPUTS, json.dumps(inputs.read()).encode())
    sys.stdout = sys.__stdout__
    _limit_the_ending(assignment)


if __name__ == "__main__":
    main()
elif __name__ == "__mp_main__":  # a process that the user's file has spawned for a pool
    Importer(_assignment()).install()
