"""The folder of a run: its lock, its journal, and files that appear whole or not at all."""

import base64
import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.files import locked, write_whole
from verify.records import document
from verify.records.json_conversion import from_plain, to_plain
from verify.records.schema import FORMAT, Description, PieceResult

OUTPUTS = ("results.json", "report.md", "report.html", "results.csv", "junit.xml")
JOURNAL = "journal.jsonl"
_MARK = b'{"spreadcheck": '


@dataclass(frozen=True)
class _Line:
    id: str
    result: PieceResult


class Journal(NamedTuple):
    """What a run said of itself when it started, and the result of each finished piece, by its id."""

    run: Description
    done: dict[str, PieceResult]


class Folder:
    """The journal's first line describes the run, and each later line is the result of one piece."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._journal = path / JOURNAL

    @contextmanager
    def locked(self) -> Iterator[None]:
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path} is a file, not a folder")
        self.path.mkdir(parents=True, exist_ok=True)
        with ExitStack() as held:
            try:
                held.enter_context(locked(self.path / ".spreadcheck.lock", wait=False))
            except BlockingIOError:
                raise InputError(
                    f"{self.path} is in use by another run; wait for it, or choose another --out"
                ) from None
            yield

    def has_journal(self) -> bool:
        if not self._journal.is_file():
            return False
        with self._journal.open("rb") as file:
            return file.read(len(_MARK)) == _MARK

    def refuse_foreign_files(self) -> None:
        """A run replaces the files of an earlier run, but nobody else's that happen to have their names."""
        taken = [name for name in (JOURNAL, *OUTPUTS) if (self.path / name).exists()]
        if not taken or self.has_journal():
            return
        try:
            ours = JOURNAL not in taken and document.load(self.path).run is not None
        except InputError:
            ours = False
        if not ours:
            raise InputError(f"{self.path / taken[0]} was not written by a run; move it, or choose another --out")

    def remove(self, names: Iterable[str]) -> None:
        for name in names:
            (self.path / name).unlink(missing_ok=True)

    def write(self, name: str, content: bytes) -> None:
        target = self.path / name
        target.parent.mkdir(exist_ok=True)
        write_whole(target, content)

    def start_journal(self, run: Description, kept: dict[str, PieceResult]) -> None:
        lines = [{"spreadcheck": FORMAT, "run": to_plain(run)}]
        lines += [to_plain(_Line(piece, result)) for piece, result in kept.items()]
        self.write(JOURNAL, "".join(json.dumps(line) + "\n" for line in lines).encode())

    def record(self, piece: str, result: PieceResult, files: dict[str, str]) -> None:
        """The files come first, so that a line of the journal never points at a missing one."""
        for name, encoded in files.items():
            content = base64.b64decode(encoded)
            file = self.path / name
            if not file.is_file() or file.read_bytes() != content:
                self.write(name, content)
        with self._journal.open("a") as journal:
            journal.write(json.dumps(to_plain(_Line(piece, result))) + "\n")

    def read_journal(self) -> Journal:
        """A line that was cut short is as good as missing."""
        run = None
        results = {}
        with self._journal.open("rb") as journal:
            for text in journal:
                with suppress(ValueError, RecursionError):
                    if text.startswith(_MARK):
                        run = from_plain(Description, json.loads(text).get("run"))
                    else:
                        line = from_plain(_Line, json.loads(text))
                        results[line.id] = line.result
        if run is None:
            raise InputError(f"{self._journal}, line 1: damaged; start the run again without --resume")
        return Journal(run, results)
