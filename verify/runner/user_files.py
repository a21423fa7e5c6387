"""A user's Python files, each run in a process of its own so that nothing it does can harm the run."""

import json
import os
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from verify.algebra import GF, packing_bound
from verify.checking.constructions import Listed
from verify.coding.code import SubspaceCode
from verify.coding.construction import PartialSpreadCode
from verify.errors import InputError, ToolFailure
from verify.files import temporary_folder
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.loading.assignment import ANSWER, ASSIGNMENT, CANNOT_WRITE, ENTRIES, ERROR, FOLDER_VARIABLE, INPUTS, Task
from verify.loading.snapshot import Snapshot
from verify.processes import run_child
from verify.records.case import Case, Json
from verify.records.json_conversion import from_plain, to_plain
from verify.records.paper import Paper
from verify.records.schema import Conjecture, Selection, UsersFile

_COMMAND = [sys.executable, "-P", "-m", "verify.loading.process"]
_MOST_BYTES = 4 << 30
_ENTRIES_A_SECOND = 100_000
_GRACE_SECONDS = 15  # for starting the process, which keeps to its time limit by itself unless it is stuck
_OF_THE_WORKERS = ("PYTHONSAFEPATH", "PYTEST_")  # variables that a user's own subprocesses must not inherit


class UserFileError(Exception):
    """The file misbehaved. The message starts with its name, and its line where there is one."""


class Reply(NamedTuple):
    """`inputs` has the digest of each data file that was read for it."""

    answer: Any
    entries: bytes
    inputs: Json


def _environment(folder: Path) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_OF_THE_WORKERS)}
    return inherited | {FOLDER_VARIABLE: str(folder)}


def ask(snapshot: Snapshot, task: Task, seconds: float, details: Json, entries: bytes = b"") -> Reply:
    """Have the file do one task. Raises `UserFileError`."""
    with temporary_folder() as folder:
        sent = {"task": task, "snapshot": asdict(snapshot), "seconds": seconds, "details": details}
        (folder / ASSIGNMENT).write_text(json.dumps(sent))
        (folder / ENTRIES).write_bytes(entries)
        allowed = 2 * seconds + _GRACE_SECONDS  # for the task, and for the ending
        status = run_child(
            _COMMAND, allowed, environment=_environment(folder), most_bytes=_MOST_BYTES, as_a_group=True
        ).status
        if status == CANNOT_WRITE:
            raise ToolFailure(f"the answer of {snapshot.name} cannot be written to {folder.parent}; is the disk full?")
        if (folder / ERROR).exists():
            raise UserFileError((folder / ERROR).read_text("utf-8"))
        if status is None:
            raise UserFileError(f"{snapshot.name}: still running after {seconds:g} s")
        if status or not (folder / ANSWER).exists() or not (folder / INPUTS).exists():
            raise UserFileError(f"{snapshot.name}: ended its process, with status {status}")
        answer = json.loads((folder / ANSWER).read_bytes())
        return Reply(answer, (folder / ENTRIES).read_bytes(), json.loads((folder / INPUTS).read_bytes()))


def seconds_for(seconds: float, entries: int) -> float:
    """A large code gets more time."""
    return seconds + entries // _ENTRIES_A_SECOND


@dataclass(frozen=True)
class UserFile:
    """The snapshot goes to every worker, so an edit during the run has no effect, and ssh workers need no copy.

    `manifest` says what the file defines. It is empty if the file could not be loaded.
    """

    snapshot: Snapshot
    seconds: float
    manifest: Json = field(compare=False)

    @property
    def name(self) -> str:
        return self.snapshot.name

    @classmethod
    def read(cls, path: Path, seconds: float) -> Self:
        return cls.of(Snapshot.take(path), seconds)

    @classmethod
    def of(cls, snapshot: Snapshot, seconds: float) -> Self:
        """Not yet loaded. A kind of file that needs no selection for that loads itself here."""
        return cls(snapshot, seconds, {})

    @classmethod
    def _loaded(cls, snapshot: Snapshot, seconds: float, **details: Any) -> Self:
        manifest = ask(snapshot, Task.DESCRIBE, seconds, details).answer
        return cls(snapshot.extended(manifest.pop("modules"), manifest.pop("folders")), seconds, manifest)

    def described(self, unused: tuple[str, ...]) -> UsersFile:
        return UsersFile(self.name, self.snapshot.digest, self.snapshot.docstring, unused)

    def _ask_about(self, task: Task, case: Case, entries: bytes = b"", **details: Any) -> Reply:
        most_codewords = 2 * packing_bound(case.parameters) + 1000
        details |= {"case": to_plain(case) | {"modulus": case.field.modulus}, "most_codewords": most_codewords}
        return ask(self.snapshot, task, seconds_for(self.seconds, most_codewords * case.k * case.n), details, entries)


class Built(NamedTuple):
    matrices: Array
    inputs: Json


@dataclass(frozen=True)
class Construction(UserFile):
    """A file with a function `codewords`."""

    @classmethod
    def of(cls, snapshot: Snapshot, seconds: float) -> Self:
        try:
            return cls._loaded(snapshot, seconds, conjectures=False)
        except UserFileError:  # each case will say so
            return cls(snapshot, seconds, {})

    def built(self, case: Case) -> Built:
        reply = self._ask_about(Task.LIST_CODEWORDS, case)
        return Built(np.frombuffer(reply.entries, np.uint16).reshape(-1, case.k, case.n).copy(), reply.inputs)

    def code(self, like: PartialSpreadCode) -> SubspaceCode:
        """The code for the parameters of `like`, to be printed."""
        if not like.field.is_conway:
            raise InputError("--modulus: a construction file is not told the modulus")
        try:
            given = self.built(Case(like.q, like.k, like.n, like.p, like.p_prime)).matrices
        except UserFileError as error:
            raise InputError(str(error)) from None
        if not len(given):
            raise InputError(f"{self.name}: it gives no codeword")
        forms = Stack.of(like.field, given).echelon().matrices()
        has_full_rank = forms[:, -1].any(axis=1)
        if not has_full_rank.all():
            raise InputError(f"{self.name}: codeword {has_full_rank.argmin()} has dimension below k = {like.k}")
        return SubspaceCode.of_echelon_forms(like.field, forms)


@dataclass(frozen=True)
class Conjectures(UserFile):
    """A file with functions `conjecture_*`."""

    @classmethod
    def of(cls, snapshot: Snapshot, seconds: float) -> Self:
        try:
            return cls._loaded(snapshot, seconds, conjectures=True)
        except UserFileError as error:
            raise InputError(str(error)) from None

    def stated(self) -> tuple[Conjecture, ...]:
        return tuple(Conjecture(claim, statement) for claim, statement in self.manifest["conjectures"].items())

    def tried(self, claim: str, case: Case, codewords: Array) -> Reply:
        """The answer has how many instances held, as `checked`, and the `description` of a false one after them."""
        details = {"conjectures": True, "claim": claim, "statements": self.stated()}
        return self._ask_about(Task.TRY_CONJECTURE, case, codewords.tobytes(), **details)


_SECONDS_FOR_A_CODEWORD = 0.001
_SECONDS_FOR_DECODING = 0.02


@dataclass(frozen=True)
class PaperFile(UserFile):
    """A file with `@claim` and `@construction`."""

    def stated(self, selection: Selection) -> tuple[Self, Paper]:
        """The file with all its modules, and its paper with the cases that the selection names."""
        details = {"claims": selection.claims, "cases": list(map(dict, selection.named_cases))}
        try:
            file = self._loaded(self.snapshot, self.seconds, **details)
        except UserFileError as error:
            raise InputError(str(error)) from None
        paper = from_plain(Paper, file.manifest.pop("paper"))
        if not paper.claims:
            cause = "it claims nothing; mark a function with @claim, or give @construction a size= or min_distance="
            raise InputError("; ".join([f"{self.name}: {cause}", *UserFiles(paper=file).notes]))
        return file, paper

    def tried(self, claim: str, case: Case) -> Reply:
        """As for a conjecture."""
        return ask(self.snapshot, Task.TRY_CLAIM, self.seconds, {"id": claim, "case": case.values})

    def built(self, construction: str, case: Case, stated_size: int) -> tuple[Listed, Json]:
        """With the digests of the data files that were read."""
        seconds = self.seconds + int(max(0, stated_size) * _SECONDS_FOR_A_CODEWORD)
        answer, entries, inputs = ask(self.snapshot, Task.BUILD, seconds, {"id": construction, "case": case.values})
        heights = np.array(answer["heights"])
        matrices = np.zeros((len(heights), heights.max(), answer["n"]), np.uint16)
        matrices[np.arange(heights.max()) < heights[:, None]] = np.frombuffer(entries, np.uint16).reshape(
            -1, answer["n"]
        )
        try:
            return Listed.of(GF(answer["q"], answer["modulus"]), matrices, case.values.get("k")), inputs
        except InputError as limit:
            raise UserFileError(f"{self.name}: {limit}") from None

    def decoded(self, construction: str, case: Case, listed: Listed, spaces: Array) -> Reply:
        """Each of the spaces has the rows of its codeword below its own."""
        shape = {"height": spaces.shape[1] - listed.k, "k": listed.k, "n": listed.n}
        details = {"id": construction, "case": case.values, "q": listed.field.q, "modulus": listed.field.modulus}
        seconds = self.seconds + int(len(spaces) * _SECONDS_FOR_DECODING)
        return ask(self.snapshot, Task.TRY_DECODER, seconds, details | shape, spaces.tobytes())


@dataclass(frozen=True)
class UserFiles:
    construction: Construction | None = None
    conjectures: Conjectures | None = None
    paper: PaperFile | None = None

    @classmethod
    def read(cls, construction: Path | None, conjectures: Path | None, seconds: float) -> "UserFiles":
        """A file that is given in both roles is read once."""
        built = Construction.read(construction, seconds) if construction else None
        if conjectures is None:
            return cls(built)
        if built and os.path.realpath(conjectures) == built.snapshot.path:
            return cls(built, Conjectures.of(built.snapshot, seconds))
        return cls(built, Conjectures.read(conjectures, seconds))

    def unused(self, file: UserFile) -> tuple[str, ...]:
        """Sentences on what the file defines that this command does not use."""

        def has_the_role(other: UserFile | None) -> bool:
            return other is not None and other.snapshot.path == file.snapshot.path

        notes = []
        if (names := file.manifest.get("conjecture_names")) and not has_the_role(self.conjectures):
            notes.append(f"Not used: {', '.join(names)} in {file.name}; `run --conjectures {file.name}` runs that")
        if file.manifest.get("has_codewords") and not has_the_role(self.construction):
            notes.append(f"Not used: codewords in {file.name}; `--construction {file.name}` checks that code")
        if (names := file.manifest.get("declared")) and not has_the_role(self.paper):
            notes.append(f"Not used: {', '.join(names)} in {file.name}; `spreadcheck run {file.name}` checks that")
        if (names := file.manifest.get("declared_elsewhere")) and has_the_role(self.paper):
            notes.append(f"Not checked: {', '.join(names)} in a module of {file.name}; import it by name to check it")
        if (names := file.manifest.get("without_claims")) and has_the_role(self.paper):
            notes.append(f"Not checked: {', '.join(names)} in {file.name}, of which nothing is claimed")
        return tuple(notes)

    @property
    def notes(self) -> list[str]:
        files = (self.construction, self.conjectures, self.paper)
        return [note for file in files if file for note in self.unused(file)]

    def described(self) -> tuple[UsersFile | None, ...]:
        """The construction, the conjectures and the paper."""
        files = (self.construction, self.conjectures, self.paper)
        return tuple(file.described(self.unused(file)) if file else None for file in files)
