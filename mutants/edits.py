"""One-token edits to the construction, the decoders and the channel, made automatically."""

import ast
import hashlib
import io
import tokenize
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FILES = [
    "verify/codes/batch.py",
    "verify/codes/batch_decoders.py",
    "verify/codes/blocks.py",
    "verify/codes/channel.py",
    "verify/codes/construction.py",
    "verify/codes/decoded.py",
    "verify/codes/decoder.py",
    "verify/codes/reed_solomon.py",
    "verify/codes/rules.py",
    "verify/codes/spread_decoders.py",
    "verify/kernels/extension.py",
    "verify/kernels/interpolation.py",
    "verify/kernels/long_words.py",
]
_REPLACEMENTS = {
    **{"+": "-", "-": "+", "*": "+", "//": "*", "**": "*", "+=": "-="},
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
    working, previous = _working_lines(source), ""
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        # A bare name that is replaced is mostly undefined, and any test would notice that.
        is_bare = token.string in ("k", "n", "h", "r", "p", "p_prime", "zero", "one", "mul", "div") and previous != "."
        if token.string in _REPLACEMENTS and token.start[0] in working and not is_bare:
            edit = Edit(file, *token.start, token.string, _REPLACEMENTS[token.string], token.line)
            try:
                ast.parse(edit.applied(source))
                yield edit
            except SyntaxError:
                pass
        previous = token.string


def sample(root: Path, count: int, seed: int) -> list[Edit]:
    """The edits are ranked by a hash, so a change to one line leaves the rest of the sample as it is."""
    edits = [edit for file in FILES for edit in _edits(root, file)]
    edits.sort(key=lambda edit: hashlib.sha256(f"{seed} {edit.marked}".encode()).digest())
    return sorted(edits[:count], key=lambda edit: (edit.file, edit.line, edit.column))
