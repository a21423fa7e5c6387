"""The text of the proofs."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from verify.coq.installation import CoqFailed

PREFIX = "PartialSpreads"

_IN_A_WHEEL = Path(__file__).with_name("proofs_in_coq")
FOLDER = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else Path(__file__).parents[2] / "proofs"


@cache
def shipped() -> dict[str, str]:
    """The text of each file, by the name of its module."""
    return {file.stem: file.read_text("utf-8") for file in sorted(FOLDER.glob("*.v"))}


def required(text: str) -> list[str]:
    """The modules of the project that a file asks for."""
    lists = re.findall(rf"^From {PREFIX} Require (?:Import )?([\w\s]+)\.", text, re.MULTILINE)
    return " ".join(lists).split()


def needed(texts: dict[str, str], modules: Iterable[str]) -> list[str]:
    """These modules, and all that they require."""
    found = list(modules)
    for module in found:
        if module not in texts:
            raise CoqFailed(f"the file {module}.v is missing")
        found += [other for other in required(texts[module]) if other not in found]
    return found


def in_order(texts: dict[str, str], modules: Iterable[str]) -> list[str]:
    """The same, each after all that it requires."""
    return sorted(needed(texts, modules), key=lambda module: (len(needed(texts, [module])), module))


def coq_name(claim: str) -> str:
    return claim.replace("-", "_")


def statement(claim: str) -> str:
    """The paragraph of Spec.v that states a claim, with its comment."""
    paragraphs = shipped()["Spec"].split("\n\n")
    heading = f"Definition {coq_name(claim)}_statement "
    return next((text.strip() for text in paragraphs if heading in text), "")


def place_of_the_theorem(claim: str) -> str:
    """Its file and line, or nothing."""
    for module, text in shipped().items():
        before, found, _ = text.partition(f"\nTheorem {coq_name(claim)}_holds")
        if found:
            line = before.count("\n") + 2
            return f"proofs/{module}.v:{line}"
    return ""


def definitions() -> str:
    """The rest of Spec.v."""
    paragraphs = shipped()["Spec"].split("\n\n")
    kept = [text for text in paragraphs if not re.search(r"Definition \w+_statement |^\(\*\* Statements", text)]
    return "\n\n".join(kept).strip()
