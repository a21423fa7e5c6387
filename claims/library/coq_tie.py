"""What the proofs in Coq have to do with the library."""

from verify.algebra import Matrix
from verify.checking import (
    ABOUT_THE_PAPER,
    PROOFS,
    Claim,
    Code,
    Json,
    Limits,
    Method,
    Outcome,
    agree,
    costs,
    refuted,
    verified,
)
from verify.coq import program, proofs
from verify.coq.installation import CoqFailed

TIE = Claim(
    "coq-tie",
    PROOFS,
    "The library's encode gives the same codewords, in the same order, as a program that is proved in Coq to list the "
    "code of Theorem 13. Coq also confirms the field's tables, and that $p$ and $p'$ are irreducible.",
    applies=lambda case: case.q <= 16,  # Coq checks the field's laws on all q^3 triples of elements
)
# Between them these have every r up to 2, every h up to 3, and every q up to 9.
_BINARY = ((2, 1, 3), (2, 2, 7), (2, 3, 8), (2, 3, 9), (2, 3, 11))
_OTHERS = ((3, 2, 6), (3, 2, 7), (3, 3, 8), (4, 2, 6), (4, 3, 8), (5, 2, 6), (7, 2, 5), (8, 2, 5), (9, 2, 4), (9, 2, 5))


def _encoded(code: Code, message: int) -> Matrix | None:
    return code.library.encode(message) if message < code.library.size else None


@TIE.witness
def another_word(code: Code, message: int) -> Json | None:
    codewords = program.computed(code.case).codewords
    in_coq = codewords[message] if message < len(codewords) else None
    in_python = _encoded(code, message)
    if in_coq == in_python:
        return None
    says = f"The library and the proved program differ at message {message}."
    return {"says": says, "codeword": in_python, "codeword_in_coq": in_coq}


@TIE.checker(
    Method.EXHAUSTIVE,
    "codewords",
    lambda case: costs.codewords(case) * case.n,
    Limits(quick=10**4, standard=10**4, deep=10**4, asked=10**5),
    cases=_BINARY + _OTHERS,
    varied=True,
    builtin_only=ABOUT_THE_PAPER,
    needs_coq=True,
)
def every_codeword(code: Code) -> Outcome:
    if obstacle := proofs.obstacle(TIE.id):  # the theorem about the program must be proved first
        return obstacle
    try:
        found = program.computed(code.case)
    except CoqFailed as failure:
        return proofs.undecided(failure)
    agree("Coq's test of the field's tables", found.is_field, True)
    agree("Coq's test that p and p' are irreducible", found.are_irreducible, True)
    checked = 0
    for message, codeword in enumerate(found.codewords):
        if _encoded(code, message) != codeword:
            return refuted(another_word, checked, message=message)
        checked += 1
    if code.library.size > len(found.codewords):
        return refuted(another_word, checked, message=len(found.codewords))
    return verified(checked)
