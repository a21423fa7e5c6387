"""The exceptions that users meet, and the checks of plain arguments that raise them."""

import operator
from typing import Any


class InputError(ValueError):
    """Bad usage or input. The message names the cause and the place."""


class DecodingFailure(Exception):
    """The received space is not within the decoding radius of any codeword."""


class ToolFailure(Exception):
    """The tool itself failed. The message says how."""


def shown(value: object, limit: int = 40) -> str:
    """A value as an error message quotes it: never long, however large the value."""
    if isinstance(value, int) and value.bit_length() > 3 * limit:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= limit else text[: limit - 3] + "..."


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
