"""A piece of a classification as a worker does it. What it finds goes back as a file, named after its content."""

import base64
import hashlib
import json
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from verify.errors import InputError
from verify.geometry.classification import Class, Part, Question, part_below
from verify.records.schema import PieceResult, Verdict
from verify.runner.execute import Done
from verify.runner.plan import Piece


def _name_of(content: bytes) -> str:
    return f"pieces/{hashlib.sha256(content).hexdigest()[:24]}.json"


@dataclass(frozen=True)
class Classifying:
    """What every worker is sent. A piece is a range of the roots. `deadline` is one of `time.time`."""

    question: Question
    roots: tuple[Class, ...]
    deadline: float

    def run(self, piece: Piece) -> Done:
        try:
            part = part_below(self.question, self.roots[piece.start : piece.stop], self.deadline)
        except InputError as limit:
            return Done(piece.result(Verdict.UNKNOWN, str(limit)), {})
        if part is None:
            return Done(piece.result(Verdict.UNKNOWN, "the time ran out"), {})
        content = json.dumps(vars(part)).encode()
        name = _name_of(content)
        result = replace(piece.result(Verdict.VERIFIED), checked=len(part.classes), details={"file": name})
        return Done(result, {name: base64.b64encode(content).decode()})


def content_of(folder: Path, result: PieceResult) -> bytes | None:
    """None unless the piece was finished, and its file is as it was written."""
    file = folder / "pieces" / Path(str(result.details.get("file"))).name
    if result.verdict != Verdict.VERIFIED or not file.is_file():
        return None
    content = file.read_bytes()
    return content if _name_of(content) == result.details["file"] else None


def part_in(content: bytes) -> Part:
    data = json.loads(content)
    classes = [Class(tuple(codewords), order, maximal) for codewords, order, maximal in data["classes"]]
    codes, extensions = (
        Counter({int(size): count for size, count in data[name].items()}) for name in ("codes", "extensions")
    )
    return Part(classes, codes, extensions, data["completions"])
