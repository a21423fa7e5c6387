"""The commands about the paper's code."""

import json
import re
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli.options import (
    EXIT_CODES,
    AsJson,
    File,
    K,
    Layout,
    Modulus,
    N,
    P,
    PPrime,
    Q,
    Skip,
)
from verify.cli.progress import say
from verify.errors import ExitCode, InputError, seconds_given, shown

if TYPE_CHECKING:
    from verify.algebra.polynomial import PolynomialLike
    from verify.codes import Decoded, PartialSpreadCode


def _code(q: int, k: int, n: int, p: str | None, p_prime: str | None, modulus: "PolynomialLike") -> "PartialSpreadCode":
    from verify.codes import PartialSpreadCode

    return PartialSpreadCode(q, k, n, p, p_prime, modulus=modulus)


def _print_word(answer: "Decoded | None", as_json: bool) -> None:
    from verify.formats.writers import rows_as_text

    if as_json:
        fields = {name: getattr(answer, name, None) for name in ("message", "codeword", "distance")}
        print(json.dumps(fields))
    elif answer:
        print(f"# message {answer.message}, distance {answer.distance}\n{rows_as_text(answer.codeword)}\n")
    else:
        print("# not decodable\n")


def build(
    q: Q,
    k: K,
    n: N,
    format: Annotated[str, Option(metavar="NAME", help="json, text, gap, magma or sage.")] = "json",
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
    from verify.codes.listing import listing
    from verify.formats.writers import WRITERS

    if format not in WRITERS:
        raise InputError(f"--format must be one of {', '.join(WRITERS)}, not {shown(format)}")
    code = _code(q, k, n, p, p_prime, modulus)
    printed = listing(code)
    if construction:
        from verify.runner.user_files import Construction

        own = Construction.read(construction, seconds_given(construction_timeout, "--construction-timeout"))
        printed = own.listing(code)
    sys.stdout.writelines(WRITERS[format](printed))
    return ExitCode.AS_EXPECTED


def encode(
    q: Q,
    k: K,
    n: N,
    messages: Annotated[list[str], Argument(metavar="MESSAGE...", help="Integers from 0 to size - 1.")],
    p: P = None,
    p_prime: PPrime = None,
    modulus: Modulus = None,
    as_json: AsJson = False,
) -> ExitCode:
    """Print the codeword of each message.

    \b
    Example:
      spreadcheck encode -q 2 -k 3 -n 8 0 20 32
    """
    from verify.codes import Decoded

    code = _code(q, k, n, p, p_prime, modulus)
    for text in messages:
        if not re.fullmatch(r"[+-]?\d{1,4300}", text, re.ASCII):
            raise InputError(
                f"{shown(text)} is neither an option nor a message, which is an integer from 0 to size - 1"
            )
    answers = [Decoded(message, code.encode(message), distance=0) for message in map(int, messages)]
    for answer in answers:
        _print_word(answer, as_json)
    return ExitCode.AS_EXPECTED


def decode(
    q: Q,
    k: K,
    n: N,
    file: File,
    p: P = None,
    p_prime: PPrime = None,
    modulus: Modulus = None,
    skip: Skip = 0,
    layout: Layout = None,
    as_json: AsJson = False,
) -> ExitCode:
    """Decode each matrix in a file. Exits with 1 if any does not decode.

    \b
    Example:
      echo '[[1,0,0,0,1]]' | spreadcheck decode -q 2 -k 2 -n 5 -
    """
    from verify.algebra.parameters import Parameters
    from verify.codes.decoder import Decoder, decode_few_or_many
    from verify.formats.reader import read_matrices

    Parameters(q, k, n)
    field, matrices, understood = read_matrices(file, q, n, modulus, skip, layout)
    say(f"Read {understood}")
    decoder = Decoder(_code(q, k, n, p, p_prime, field.modulus))
    answers = decode_few_or_many(decoder, matrices)
    for answer in answers:
        _print_word(answer, as_json)
    failed = [number for number, answer in enumerate(answers, 1) if answer is None]
    if failed:
        say(f"{len(failed)} of {len(answers)} spaces do not decode; the first is matrix {failed[0]}")
    return EXIT_CODES[not failed]


def simulate(
    q: Q,
    k: K,
    n: N,
    erasures: Annotated[int, Option(metavar="E", help="Dimensions of the codeword that are lost.")] = 0,
    errors: Annotated[int, Option(metavar="T", help="The dimension of the error that is added.")] = 0,
    trials: Annotated[int, Option(metavar="M", help="Messages to send.")] = 1000,
    seed: Annotated[int, Option(metavar="S", help="Fixes the messages and the noise.")] = 0,
    p: P = None,
    p_prime: PPrime = None,
    modulus: Modulus = None,
    as_json: AsJson = False,
) -> ExitCode:
    """Send random messages through an operator channel. Decoding is certain when E + T < K.

    \b
    Example:
      spreadcheck simulate -q 2 -k 4 -n 13 --erasures 2 --errors 1
    """
    from verify import codes

    counts = codes.simulate(_code(q, k, n, p, p_prime, modulus), erasures, errors, trials, seed)
    if as_json:
        asked = {"q": q, "k": k, "n": n, "erasures": erasures, "errors": errors, "seed": seed}
        print(json.dumps(asked | asdict(counts)))
    else:
        print(f"{trials} trials: {counts.decoded} decoded, {counts.refused} refused, {counts.wrong} wrongly decoded")
    all_must_decode = erasures + errors < k
    return EXIT_CODES[counts.decoded == trials or not all_must_decode]
