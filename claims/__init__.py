"""The paper's statements, one module for each or for a close group. `spreadcheck claims` lists them."""

from verify.records.values import Unchecked

__all__: list[str] = []

# The numbered statements that assert nothing to check here.
UNCHECKED = tuple(
    Unchecked(number, f"{label} {number}", kind, statement)
    for label, number, kind, statement in [
        ("Definition", 4, "definition", "Defines a $k$-spread."),
        ("Definition", 6, "definition", "Defines a partial $k$-spread and a partial spread code."),
        ("Remark", 9, "pointer", "Refers to another proof of Lemma 8, and to work on when it is sharp."),
        ("Notation", 11, "definition", "Introduces the span of a set of vectors."),
        ("Notation", 29, "definition", "Leaves $p$ out of the code's name when $h = 2$."),
        ("Remark", 31, "pointer", "Refers to the spread decoder of Gorla, Manganiello and Rosenthal."),
    ]
)
