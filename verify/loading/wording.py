"""The text of a user's paper, as its author typed it: docstrings, and the Python that states each claim."""

import ast
import inspect
import re
from contextlib import suppress
from functools import cache
from typing import Any

from verify.authoring.decorators import Declaration
from verify.loading.snapshot import Snapshot

_MOST_LINES = 60  # of one claim's Python
_PLAIN_LITERAL = re.compile(r"(\"\"\"|'''|\"|')((?:(?!\1).)*)\1", re.DOTALL)


def _first_line(definition: ast.FunctionDef) -> int:
    """That of its first decorator, which is where Python says that a function starts."""
    return min([definition.lineno, *(decorator.lineno for decorator in definition.decorator_list)])


@cache
def _definitions(source: str) -> dict[int, ast.FunctionDef]:
    functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    return {_first_line(node): node for node in functions}


def _definition(snapshot: Snapshot, function: Any) -> tuple[str, ast.FunctionDef | None]:
    """With the text of its file."""
    with suppress(AttributeError):
        code = inspect.unwrap(function).__code__
        source = snapshot.texts.get(code.co_filename, "")
        return source, _definitions(source).get(code.co_firstlineno)
    return "", None


def _as_typed(source: str, owner: ast.FunctionDef | ast.Module | None, docstring: str) -> str:
    r"""Without an r before its quotes, Python makes a tab of the \t in $A \times B$. Then the source is taken."""
    if owner is None or (ast.get_docstring(owner, clean=False) or "").split() != docstring.split() or not docstring:
        return docstring
    literal = _PLAIN_LITERAL.fullmatch(ast.get_source_segment(source, owner.body[0]) or "")
    is_latex = literal and "$" in literal[2] and not re.search(r"\\[\\'\"\n]", literal[2])
    return literal[2] if literal and is_latex else docstring


def docstring(snapshot: Snapshot, function: Any) -> str:
    """On one line."""
    text = _as_typed(*_definition(snapshot, function), str(function.__doc__ or ""))
    return " ".join(text.split()) or "It has no docstring."


def title_and_abstract(snapshot: Snapshot) -> tuple[str, str]:
    module = ast.parse(snapshot.source)
    text = _as_typed(snapshot.source, module, ast.get_docstring(module, clean=False) or "")
    title, *others = re.split(r"\n\s*\n", text.strip())
    return " ".join(title.split()), " ".join(" ".join(others).split())


def last_line(snapshot: Snapshot, function: Any) -> int | None:
    """Where a function of the file itself returns, as a rule."""
    source, definition = _definition(snapshot, function)
    return definition.body[-1].lineno if definition and source == snapshot.source else None


def python_of(snapshot: Snapshot, declaration: Declaration) -> str:
    """Of a claim, all but its docstring. Of a construction, the decorator, since that is what states something."""
    source, definition = _definition(snapshot, declaration.function)
    if definition is None:
        return ""
    head = range(_first_line(definition), definition.body[0].lineno)
    statements = definition.body[ast.get_docstring(definition) is not None :]
    body = range(0)
    if statements and not declaration.is_a_construction:
        body = range(statements[0].lineno, (definition.end_lineno or 0) + 1)
    all_lines = source.split("\n")
    lines = [all_lines[number - 1] for number in [*head, *body]]
    return "\n".join(lines[:_MOST_LINES] + ["..."] * (len(lines) > _MOST_LINES))
