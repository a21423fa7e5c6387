"""One-token edits to the codes, the kernels and the geometry, made automatically."""

import ast
import hashlib
import io
import tokenize
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

SEED = 0


class Group(NamedTuple):
    """So many edits are drawn from the files that match the patterns."""

    title: str
    edits: int
    patterns: list[str]


GROUPS = [
    Group("`kernels`", 30, ["verify/kernels/*.py"]),
    Group("`geometry`", 30, ["verify/geometry/*.py"]),
    Group("`coding`", 100, ["verify/coding/*.py"]),
]
_COMPUTES_NOTHING = "verify/kernels/jit.py"
_ATTRIBUTES = ("k", "n", "h", "r", "p", "p_prime", "zero", "one", "mul", "div")
_REPLACEMENTS = {
    **{"+": "-", "-": "+", "*": "+", "//": "*", "**": "*", "+=": "-=", "^": "&", "&": "^", "<<": ">>", ">>": "<<"},
    **{"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "=="},
    **{"and": "or", "or": "and", "not": "", "min": "max", "max": "min", "reversed": "list"},
    **{"0": "1", "1": "2", "2": "1", "k": "n", "n": "k", "h": "k", "r": "k", "p": "p_prime", "p_prime": "p"},
    **{"erasures": "errors", "errors": "erasures", "zero": "one", "one": "zero", "mul": "div", "div": "mul"},
}


@dataclass(frozen=True)
class Edit:
    file: str
    line: int
    column: int
    old: str
    new: str
    text: str  # the whole line, before the edit

    @property
    def marked(self) -> str:
        """The line with the edit shown in it. It names the edit, and stays the same when lines move."""
        end = self.column + len(self.old)
        return f"{self.text[: self.column]}[[{self.old} -> {self.new}]]{self.text[end:]}".strip()

    def applied(self, source: str) -> str:
        lines = source.splitlines(keepends=True)
        lines[self.line - 1] = self.text[: self.column] + self.new + self.text[self.column + len(self.old) :]
        return "".join(lines)


def _working_lines(source: str) -> set[int]:
    """The lines in the bodies of functions, without those that only word an error."""

    def lines(statements: list[ast.stmt]) -> set[int]:
        return {line for each in statements for line in range(each.lineno, (each.end_lineno or 0) + 1)}

    nodes = list(ast.walk(ast.parse(source)))
    bodies = [statement for node in nodes if isinstance(node, ast.FunctionDef) for statement in node.body]
    return lines(bodies) - lines([node for node in nodes if isinstance(node, ast.Raise)])


def _edits(root: Path, file: str) -> Iterator[Edit]:
    source = (root / file).read_text()
    working = _working_lines(source)
    previous = ""
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        # A bare name that is replaced is mostly undefined, and any test would notice that.
        is_bare = token.string in _ATTRIBUTES and previous != "."
        if token.string in _REPLACEMENTS and token.start[0] in working and not is_bare:
            edit = Edit(file, *token.start, token.string, _REPLACEMENTS[token.string], token.line)
            try:
                ast.parse(edit.applied(source))
                yield edit
            except SyntaxError:
                pass
        previous = token.string


def sample(root: Path, group: Group) -> list[Edit]:
    """The edits are ranked by a hash, so a change to one line leaves the rest of the sample as it is."""
    for pattern in group.patterns:
        assert any(root.glob(pattern)), f"no file matches {pattern}"
    files = sorted(file.relative_to(root).as_posix() for pattern in group.patterns for file in root.glob(pattern))
    edits = [edit for file in files if file != _COMPUTES_NOTHING for edit in _edits(root, file)]
    edits = list({edit.marked: edit for edit in edits}.values())  # of lines that read alike, one stands for all
    edits.sort(key=lambda edit: hashlib.sha256(f"{SEED} {edit.marked}".encode()).digest())
    return sorted(edits[: group.edits], key=lambda edit: (edit.file, edit.line, edit.column))
