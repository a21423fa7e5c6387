"""Running the programs of proofs/Program.v, proofs/Checker.v and proofs/Certify.v."""

import json
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from verify.algebra import Matrix
from verify.checking import Case
from verify.coq import library
from verify.coq.installation import CoqFailed
from verify.coq.terms import entry_width, field_term, rows_term, steps_term, table_bits, term
from verify.geometry.certificates import Certificate, Step


class Computed(NamedTuple):
    """The answers of Coq's two tests, and the codewords in the order of their messages."""

    is_field: bool
    are_irreducible: bool
    codewords: list[Matrix]


class Sample(NamedTuple):
    """Received rows, which are meant to be at this distance from the codeword of this message."""

    message: int
    received: Matrix
    distance: int


class Confirmed(NamedTuple):
    """Coq's codeword for a sample's message, and whether it is at the sample's distance, and so the nearest."""

    codeword: Matrix
    is_nearest: bool


def evaluate(modules: list[str], terms: list[str], definitions: str = "") -> list[Any]:
    """The value of each term, which is made of lists, numbers and truth values."""
    lines = [
        "From Coq Require Import BinInt.",
        "From mathcomp Require Import ssreflect ssrbool ssrnat seq.",
        f"Import {' '.join(modules)}.",
        definitions,
        "Set Printing Depth 100000000.",
        *(f"Eval vm_compute in {each}." for each in terms),
    ]
    printed = library.shipped_library().ask(modules, "\n".join(lines) + "\n")
    values = re.findall(r"^\s*= (.*?)^\s*: ", printed, re.DOTALL | re.MULTILINE)  # Coq prints "= value : type"
    if len(values) != len(terms):
        raise CoqFailed(f"it printed {len(values)} values for {len(terms)} terms")
    return [json.loads(value.replace("[::", "[").replace(";", ",")) for value in values]


@lru_cache(1)
def computed(case: Case) -> Computed:
    field = case.field
    elements = range(case.q)
    sums = [[field.add(a, b) for b in elements] for a in elements]
    products = [[field.mul(a, b) for b in elements] for a in elements]
    tables = f"{case.q} {term(sums)} {term(products)}"
    code = f"(tabulated {tables}) {case.k} {case.h} {case.r} {term(case.p)} {term(case.p_prime)}"
    is_field = f"is_field {field.p} {term(case.modulus or field.modulus)} {tables}"
    return Computed(*evaluate(["Program"], [is_field, f"is_admissible {code}", f"words {code}"]))


def confirmed(case: Case, samples: Sequence[Sample]) -> list[Confirmed] | None:
    """What Coq finds for each sample, or None if the field or the polynomials fail its tests."""
    code = f"{case.k} {case.h} {case.r} {term(case.p)} {term(case.p_prime)}"
    bits = table_bits(case.q, operations=len(samples) * case.k**2 * case.n)
    on_the_field = f"Definition K := {field_term(case.field)}. Definition o := arithmetic_of K {bits}."
    numbers = []  # definitions, whose digits must be read in a scope of their own
    terms = [f"defines_a_field K && is_admissible (unary o) {code}"]
    for i, sample in enumerate(samples):
        numbers.append(f"Definition message{i} := BinNat.N.of_num_uint {sample.message}.")
        numbers.append(f"Definition rows{i} := {rows_term(sample.received, case.q)}.")
        codeword = f"(encoded o {code} message{i})"
        received = f"(map (read_row {entry_width(case.q)}) rows{i})"
        terms.append(f"map (map BinNat.N.to_nat) {codeword}")
        terms.append(f"is_near o {case.k} {case.n} {codeword} {received} {sample.distance}")
    definitions = [on_the_field, "Section Samples. Local Open Scope dec_uint_scope.", *numbers, "End Samples."]
    passed, *values = evaluate(["Program", "Arithmetic", "Certify", "Spec"], terms, "\n".join(definitions))
    if not passed:
        return None
    codewords = values[::2]
    are_nearest = values[1::2]
    return list(map(Confirmed, codewords, are_nearest))


def _acceptance_term(certificate: Certificate) -> str:
    steps = steps_term(Step(*numbers) for numbers in certificate.steps)
    return f"accepts {certificate.q} {certificate.k} {certificate.r} ({certificate.excess}) {steps}"


@lru_cache(16)
def accepted(certificates: tuple[Certificate, ...]) -> set[Certificate]:
    """Those that the proved checker accepts."""
    answers = evaluate(["Checker"], [_acceptance_term(certificate) for certificate in certificates])
    return {certificate for certificate, answer in zip(certificates, answers, strict=True) if answer}
