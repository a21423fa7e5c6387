"""Running the programs of proofs/Program.v and proofs/Checker.v."""

import json
import re
from functools import lru_cache
from typing import Any, NamedTuple

from verify.algebra import Matrix
from verify.checking import Case
from verify.coq import library
from verify.coq.installation import CoqFailed
from verify.geometry.certificates import Certificate


class Computed(NamedTuple):
    """The answers of Coq's two tests, and the words in the order of their messages."""

    is_field: bool
    is_admissible: bool
    words: list[Matrix]


def term(value: Any) -> str:
    """A number, or nested lists of numbers, as Coq reads them."""
    return str(value) if isinstance(value, int) else f"[:: {'; '.join(map(term, value))}]"


def evaluate(module: str, terms: list[str]) -> list[Any]:
    """The value of each term, which is made of lists, numbers and truth values."""
    script = f"From Coq Require Import BinInt.\nFrom mathcomp Require Import all_ssreflect.\nImport {module}.\n"
    script += "Set Printing Depth 100000000.\n"
    printed = library.shipped_library().ask([module], script + "".join(f"Eval vm_compute in {t}.\n" for t in terms))
    values = re.findall(r"^\s*= (.*?)^\s*: ", printed, re.DOTALL | re.MULTILINE)
    if len(values) != len(terms):
        raise CoqFailed(f"it printed {len(values)} values for {len(terms)} terms")
    return [json.loads(value.replace("[::", "[").replace(";", ",")) for value in values]


@lru_cache(1)
def computed(case: Case) -> Computed:
    field, elements = case.field, range(case.q)
    sums, products = ([[operation(a, b) for b in elements] for a in elements] for operation in (field.add, field.mul))
    tables = f"{case.q} {term(sums)} {term(products)}"
    code = f"(tabulated {tables}) {case.k} {case.h} {case.r} {term(case.p)} {term(case.p_prime)}"
    is_field = f"is_field {field.p} {term(case.modulus or field.modulus)} {tables}"
    return Computed(*evaluate("Program", [is_field, f"is_admissible {code}", f"words {code}"]))


@lru_cache(16)
def accepted(certificates: tuple[Certificate, ...]) -> set[Certificate]:
    """Those that the proved checker accepts."""

    def step(e: int, c: int, rule: int, a: int = 0, b: int = 0) -> str:
        return f"Step {e} ({c}) ({rule}) ({a}) ({b})"

    def question(each: Certificate) -> str:
        steps = "; ".join(step(*numbers) for numbers in each.steps)
        return f"accepts {each.q} {each.k} {each.r} ({each.excess}) [:: {steps}]"

    answers = evaluate("Checker", list(map(question, certificates)))
    return {certificate for certificate, answer in zip(certificates, answers, strict=True) if answer}
