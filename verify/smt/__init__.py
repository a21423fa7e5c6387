"""Queries as SMT-LIB 2 text, the rules of the symbolic proofs, and the one place that calls a solver. Internal."""

from verify.smt import arguments, axioms, facts, received
from verify.smt.arguments import cleared
from verify.smt.axioms import dim, distance, kernel, packs, power
from verify.smt.circuit import Valuation
from verify.smt.families import Member, Pair, families, pairs
from verify.smt.linear import Linear, columns
from verify.smt.proofs import Proof, h, k, r, symbolic
from verify.smt.questions import Question, question, settle
from verify.smt.terms import variables

__all__ = [
    "Linear",
    "Member",
    "Pair",
    "Proof",
    "Question",
    "Valuation",
    "arguments",
    "axioms",
    "cleared",
    "columns",
    "dim",
    "distance",
    "facts",
    "families",
    "h",
    "k",
    "kernel",
    "packs",
    "pairs",
    "power",
    "question",
    "r",
    "received",
    "settle",
    "symbolic",
    "variables",
]
