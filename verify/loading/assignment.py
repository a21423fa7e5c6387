"""What the process of a user's file is asked to do, and the files in which it answers."""

import os
import traceback
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, NoReturn

from verify.loading.snapshot import Snapshot

# The files in the assignment's folder.
ASSIGNMENT = "assignment"  # JSON
ENTRIES = "entries"  # of matrices, 16 bits each, in either direction
ANSWER = "answer"  # JSON
ERROR = "error"  # a message. If it is there, an answer counts for nothing
INPUTS = "inputs"  # JSON: the digest of each of the user's own files that was read

FOLDER_VARIABLE = "SPREADCHECK_ASSIGNMENT"
CANNOT_WRITE = 74  # the exit status if one of those cannot be written


class Task(StrEnum):
    DESCRIBE = "describe the file"
    LIST_CODEWORDS = "list the codewords"
    TRY_CONJECTURE = "try a conjecture"
    TRY_CLAIM = "try a claim"
    BUILD = "build the code of a construction"
    TRY_DECODER = "try a decoder"


class Failed(BaseException):
    """The error is written, so it makes no difference if the user's file catches this."""


@dataclass(frozen=True)
class Assignment:
    """`details` are those of the task."""

    task: Task
    snapshot: Snapshot
    seconds: float
    folder: str
    details: dict[str, Any]

    def write(self, name: str, content: bytes) -> None:
        try:
            Path(self.folder, name).write_bytes(content)
        except OSError:
            os._exit(CANNOT_WRITE)

    def message(self, cause: str, line: int | None) -> str:
        place = self.snapshot.name if line is None else f"{self.snapshot.name}, line {line}"
        return f"{place}: {cause[:500]}"

    def note_failure(self, cause: str, line: int | None = None) -> None:
        """Only the first is kept."""
        if not os.path.exists(Path(self.folder, ERROR)):
            self.write(ERROR, self.message(cause, line).encode("utf-8", "backslashreplace"))

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        self.note_failure(cause, line)
        raise Failed

    def fail_here(self, cause: str) -> NoReturn:
        """At the line that the user's file has reached."""
        self.fail(cause, self.innermost_line(traceback.extract_stack()))

    def innermost_line(self, frames: traceback.StackSummary) -> int | None:
        return next((frame.lineno for frame in reversed(frames) if frame.filename == self.snapshot.path), None)
