"""The exceptions and exit codes that users meet, the checks of plain arguments, and how values are quoted."""

import errno
import operator
from collections.abc import Sized
from enum import IntEnum
from typing import Any

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)  # a full disk, a quota, or a limit on the size of files


class ExitCode(IntEnum):
    AS_EXPECTED = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    FAILED = 4
    INTERRUPTED = 130


class InputError(ValueError):
    """Bad usage or input. The message names the cause and the place.

    >>> from spreadcheck import GF
    >>> GF(6)
    Traceback (most recent call last):
    verify.errors.InputError: q = 6 is not a prime power
    """


class DecodingFailure(Exception):
    """The received space is not within the decoding radius of any codeword.

    >>> from spreadcheck import Decoder, PartialSpreadCode
    >>> Decoder(PartialSpreadCode(2, 2, 5)).decode([[0, 0, 1, 0, 0]])
    Traceback (most recent call last):
    verify.errors.DecodingFailure: no codeword is at distance below k = 2 from the received space
    """


class ToolFailure(Exception):
    """The tool itself failed. The message says how."""


def is_tool_failure(error: BaseException) -> bool:
    """Whether an error comes from the machine, and so says nothing about the claim or the code that met it."""
    return isinstance(error, ToolFailure) or (isinstance(error, OSError) and error.errno in NO_ROOM)


def shown(value: object, limit: int = 40) -> str:
    """A value as an error message quotes it: never long, however large the value."""
    if isinstance(value, int) and value.bit_length() > 3 * limit:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    if len(text) > limit:
        return text[: limit - 3] + "..."
    return text


def integer(value: Any, name: str, least: int | None = None) -> int:
    """`value` as a Python integer, which cannot overflow as numpy's do."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {shown(value)}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {shown(number)}")
    return number


def seconds_given(value: float, name: str) -> float:
    if not (isinstance(value, int | float) and 0 < value <= 10**6):
        raise InputError(f"{name} must be above 0 and at most 1000000 seconds, not {shown(value)}")
    return value


_LONGEST_VALUE = 100  # characters of one value
_MOST_BITS = 100  # of a number that is shown whole


def abbreviated(value: object) -> str:
    if isinstance(value, int) and value.bit_length() > _MOST_BITS:
        return f"<a number of {value.bit_length()} bits>"
    text = repr(value)
    if len(text) <= _LONGEST_VALUE:
        return text
    if isinstance(value, list) and isinstance(value[0], Sized):
        return f"<a {len(value)} x {len(value[0])} matrix>"
    return text[: _LONGEST_VALUE - 3] + "..."


def short_repr(thing: object, *attributes: str) -> str:
    """The name of an object's class, with these of its attributes."""
    shown = [f"{name}={abbreviated(getattr(thing, name))}" for name in attributes]
    return f"{type(thing).__name__}({', '.join(shown)})"
