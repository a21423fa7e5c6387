"""The commands that print, encode and decode a code."""

import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from verify.cli.options import (
    EXIT_CODES,
    AsJson,
    File,
    Format,
    K,
    Layout,
    Modulus,
    N,
    P,
    PPrime,
    Q,
    Reading,
    Skip,
    WhichCode,
)
from verify.cli.progress import say
from verify.errors import ExitCode, InputError, seconds_given, shown

if TYPE_CHECKING:
    from verify.codes import Decoded, SubspaceCode


def _refuse_unknown_format(format: str) -> None:
    from verify.formats.writers import WRITERS

    if format not in WRITERS:
        raise InputError(f"--format must be one of {', '.join(WRITERS)}, not {shown(format)}")


def _triple(which: WhichCode) -> tuple[int, int, int]:
    if which.q is None or which.k is None or which.n is None:
        missing = [f"-{name}" for name in "qkn" if getattr(which, name) is None]
        raise InputError(f"{' and '.join(missing)} must be given, or else --code FILE")
    return which.q, which.k, which.n


def chosen_code(which: WhichCode) -> "SubspaceCode":
    from verify.codes import PartialSpreadCode
    from verify.formats.refusals import Options
    from verify.formats.sources import as_read

    if which.code is None:
        return PartialSpreadCode(*_triple(which), which.p, which.p_prime, modulus=which.modulus)
    for option, value in (("--p", which.p), ("--p-prime", which.p_prime)):
        if value is not None:
            raise InputError(f"{option} belongs to the paper's code, and has no meaning beside --code")
    read = as_read(which.code, Options(which.q, which.k, which.n, which.modulus))
    say(f"Read {read.understood}")
    return read.code


def what_is_not_the_default(code: "SubspaceCode") -> dict[str, Any]:
    """A reader of a codeword needs these, and `decode` heeds them."""
    from verify.algebra import default_irreducible
    from verify.codes import PartialSpreadCode

    found: dict[str, Any] = {} if code.field.is_conway else {"q": code.q, "modulus": code.modulus}
    if isinstance(code, PartialSpreadCode):
        for name, polynomial in (("p", code.p), ("p_prime", code.p_prime)):
            if polynomial != default_irreducible(code.field, len(polynomial) - 1):
                found[name] = polynomial
    return found


def _print_codewords(code: "SubspaceCode", answers: "list[Decoded | None]", as_json: bool) -> None:
    from verify.algebra import show
    from verify.formats.writers import rows_as_text

    unusual = what_is_not_the_default(code)
    if as_json:
        for answer in answers:
            fields = {name: getattr(answer, name, None) for name in ("message", "codeword", "distance")}
            print(json.dumps(fields | unusual))
        return
    for name, value in unusual.items():
        print(f"# {name} = {value if name == 'q' else show(value)}")
    for answer in answers:
        if answer:
            print(f"# message {answer.message}, distance {answer.distance}\n{rows_as_text(answer.codeword)}\n")
        else:
            print("# not decodable\n")


def build(
    q: Q,
    k: K,
    n: N,
    format: Format = "json",
    p: P = None,
    p_prime: PPrime = None,
    modulus: Modulus = None,
    construction: Annotated[Path | None, Option(metavar="FILE.py", help="Print this file's code instead.")] = None,
    construction_timeout: Annotated[float, Option(metavar="SECONDS", help="For a small code.")] = 20,
) -> ExitCode:
    """Print the paper's code C_q(k,n;p,p'), or that of a construction.

    \b
    Example:
      spreadcheck build -q 2 -k 2 -n 7 --format gap
    """
    from verify.codes import PartialSpreadCode
    from verify.formats.writers import written

    _refuse_unknown_format(format)
    code = PartialSpreadCode(q, k, n, p, p_prime, modulus=modulus)
    text = written(code, format)
    if construction:
        from verify.runner.user_files import UserFiles

        files = UserFiles.read(construction, None, seconds_given(construction_timeout, "--construction-timeout"))
        for note in files.notes:
            say(note)
        assert files.construction
        text = written(files.construction.code(like=code), format)
    sys.stdout.writelines(text)
    return ExitCode.AS_EXPECTED


def convert(file: File, reading: Reading, format: Format = "json") -> ExitCode:
    """Print the code in a file as it was read, in a format of build.

    \b
    Example:
      spreadcheck build -q 4 -k 2 -n 4 | spreadcheck convert - --format gap
    """
    from verify.formats.polynomials import as_the_papers
    from verify.formats.refusals import Options
    from verify.formats.sources import as_read
    from verify.formats.writers import WRITERS

    _refuse_unknown_format(format)
    read = as_read(file, Options(**vars(reading)))
    say(f"Read {read.understood}")
    sys.stdout.writelines(WRITERS[format](as_the_papers(read) or read.code))
    return ExitCode.AS_EXPECTED


def encode(
    messages: Annotated[list[str], Argument(metavar="MESSAGE...", help="Integers from 0 to size - 1.")],
    which: WhichCode,
    as_json: AsJson = False,
) -> ExitCode:
    """Print the codeword of each message.

    \b
    Example:
      spreadcheck encode -q 2 -k 3 -n 8 0 20 32
    """
    from verify.codes import Decoded

    code = chosen_code(which)
    for text in messages:
        if not re.fullmatch(r"[+-]?\d{1,4300}", text, re.ASCII):
            raise InputError(
                f"{shown(text)} is neither an option nor a message, which is an integer from 0 to size - 1"
            )
    _print_codewords(code, [Decoded(message, code.encode(message), 0) for message in map(int, messages)], as_json)
    return ExitCode.AS_EXPECTED


def decode(file: File, which: WhichCode, skip: Skip = 0, layout: Layout = None, as_json: AsJson = False) -> ExitCode:
    """Decode each matrix in a file. Exits with 1 if any does not decode.

    --skip and --layout are for that file. If the file of --code needs them, convert it first.

    \b
    Example:
      echo '[[1,0,0,0,1]]' | spreadcheck decode -q 2 -k 2 -n 5 -
    """
    from verify.algebra.parameters import Parameters
    from verify.coding.decoder import Decoder, decode_few_or_many
    from verify.formats.polynomials import papers_code
    from verify.formats.reader import read_matrices
    from verify.formats.refusals import Options

    if which.code is None:
        parameters = Parameters(*_triple(which))
        received = read_matrices(file, Options(*_triple(which), which.modulus, skip, layout))
        code: SubspaceCode = papers_code(parameters, received.field, received.polynomials, which.p, which.p_prime)
    elif str(which.code) == str(file) == "-":
        raise InputError("standard input can hold the code or the received spaces, but not both")
    else:
        code = chosen_code(which)
        received = read_matrices(file, Options(code.field, code.k, code.n, None, skip, layout))
    say(f"Read {received.understood}")
    answers = decode_few_or_many(Decoder(code), received.matrices)
    _print_codewords(code, answers, as_json)
    failed = [number for number, answer in enumerate(answers, 1) if answer is None]
    if failed:
        cause = ", since a codeword is repeated" if code.min_distance == 0 else ""
        say(f"{len(failed)} of {len(answers)} spaces do not decode{cause}; the first is matrix {failed[0]}")
    return EXIT_CODES[not failed]
