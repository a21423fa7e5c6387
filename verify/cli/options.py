"""Options and exit codes that several commands share."""

import dataclasses
import functools
import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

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
Format = Annotated[str, Option(metavar="NAME", help="json, text, gap, magma or sage.")]
Cases = Annotated[
    list[str] | None, Option(metavar="Q,K,N", help="Only this case; for a FILE.py, write q=2,n=4. May be repeated.")
]
ConstructionFile = Annotated[Path | None, Option(metavar="FILE.py", help="Run this Python file and check its code.")]
General = Annotated[bool, Option("--general", help="Only what every maximal partial spread satisfies.")]
Tx = Annotated[
    list[str] | None, Option(metavar="SPEC", help="A remote worker: ssh=HOST//python=PATH. May be repeated.")
]
Jobs = Annotated[int | None, Option("-j", "--jobs", metavar="N", help="Local workers; by default one a core.")]
PaperFile = Annotated[
    Path | None,
    Argument(metavar="[FILE.py]", help="A paper of your own, in place of the built-in one.", show_default=False),
]
ConstructionTimeout = Annotated[
    float | None,
    Option(
        "--construction-timeout",
        metavar="SECONDS",
        help="For one small code or claim of yours; large ones get more. By default 20, or 60 for a FILE.py.",
    ),
]

_NUMBER = r"\s*(\d{1,9})\s*"


@dataclasses.dataclass(frozen=True)
class Reading:
    """The options with which a code file is read. They have the names of the arguments of `read_code`."""

    q: MaybeQ = None
    k: MaybeK = None
    n: MaybeN = None
    modulus: Modulus = None
    skip: Skip = 0
    layout: Layout = None
    orbits: Orbits = False


@dataclasses.dataclass(frozen=True)
class WhichCode:
    """The options that name the paper's code, or else a file with any code."""

    q: MaybeQ = None
    k: MaybeK = None
    n: MaybeN = None
    code: Annotated[Path | None, Option(metavar="FILE", help="Use the code in this file.", allow_dash=True)] = None
    p: P = None
    p_prime: PPrime = None
    modulus: Modulus = None


def spelled_out(command: Callable[..., ExitCode]) -> Callable[..., ExitCode]:
    """The command as typer wants it: an argument whose type is a dataclass becomes an option for each field."""
    groups: dict[str, Any] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if dataclasses.is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(groups[name]).parameters.values()
        else:
            parameters.append(parameter)

    @functools.wraps(command)
    def gathering(**arguments: Any) -> ExitCode:
        for name, group in groups.items():
            arguments[name] = group(**{field.name: arguments.pop(field.name) for field in dataclasses.fields(group)})
        return command(**arguments)

    by_name = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    gathering.__signature__ = inspect.Signature(by_name)  # type: ignore[attr-defined]
    gathering.__annotations__ = {parameter.name: parameter.annotation for parameter in by_name}
    return gathering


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


def named_values(text: str) -> dict[str, int]:
    """A `--case` for a user's paper."""
    values = {}
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\w+)\s*=\s*(-?[0-9]{1,18})\s*", part)
        if not match:
            raise InputError(
                f"--case for a paper of your own has the form NAME=VALUE,..., as in q=2,n=4, not {shown(text)}"
            )
        if match[1] in values:
            raise InputError(f"--case {shown(text)} gives {match[1]} twice")
        values[match[1]] = int(match[2])
    return values
