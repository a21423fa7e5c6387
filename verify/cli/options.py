"""Options and exit codes that several commands share."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from verify.errors import ExitCode, InputError, shown

EXIT_CODES = {True: ExitCode.AS_EXPECTED, False: ExitCode.NO, None: ExitCode.UNDECIDED}  # by the answer

_Q = Option("-q", metavar="Q", help="The order of the field.")
_K = Option("-k", metavar="K", help="The dimension of a codeword.")
_N = Option("-n", metavar="N", help="The dimension of the whole space.")

Q = Annotated[int, _Q]
K = Annotated[int, _K]
N = Annotated[int, _N]
MaybeQ = Annotated[int | None, _Q]
MaybeK = Annotated[int | None, _K]
MaybeN = Annotated[int | None, _N]
P = Annotated[str | None, Option("--p", metavar="POLY", help="Monic and irreducible, of degree k, like x^2+x+1.")]
PPrime = Annotated[str | None, Option("--p-prime", metavar="POLY", help="The same, of degree k + r.")]
Modulus = Annotated[str | None, Option(metavar="POLY", help="Defines GF(q); by default the Conway polynomial.")]
Skip = Annotated[int, Option(metavar="LINES", min=0, help="Ignore this many lines at the top of the file.")]
Layout = Annotated[
    str | None, Option(metavar="L", help="rows, digits, integers, hex, exponents, flat, abreast, columns or lifted.")
]
Orbits = Annotated[bool, Option("--orbits", help="The first matrices generate a group; take the orbits of the rest.")]
File = Annotated[Path, Argument(metavar="FILE", help="The file to read, or - for standard input.", allow_dash=True)]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Cases = Annotated[
    list[str] | None, Option(metavar="Q,K,N", help="This case, in place of the profile's. May be repeated.")
]
ConstructionFile = Annotated[Path | None, Option(metavar="FILE.py", help="Run this Python file and check its code.")]
General = Annotated[bool, Option("--general", help="Only what every maximal partial spread satisfies.")]
Jobs = Annotated[int | None, Option("-j", "--jobs", metavar="N", help="Local workers; by default one a core.")]
ConstructionTimeout = Annotated[
    float, Option(metavar="SECONDS", help="For one small code or conjecture; large ones get more.")
]

_NUMBER = r"\s*(\d{1,9})\s*"


def numbers(text: str, option: str, form: str) -> list[int]:
    """`form` has a capital for each number, as in Q,K,N."""
    pattern = re.sub("[A-Z]", lambda _: _NUMBER, form)
    match = re.fullmatch(pattern, text.strip("() "), re.ASCII)
    if not match:
        raise InputError(f"{option} must have the form {form}, not {shown(text)}")
    return [int(number) for number in match.groups()]


def triple(text: str) -> tuple[int, int, int]:
    q, k, n = numbers(text, "--case", "Q,K,N")
    return q, k, n
