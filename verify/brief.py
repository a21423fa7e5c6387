"""Values as a `repr` shows them: whole if they are short, and otherwise by their size."""

from collections.abc import Sized

LONGEST = 100  # characters of one value
_MOST_BITS = 100  # of a number that is shown whole


def brief(value: object) -> str:
    if isinstance(value, int) and value.bit_length() > _MOST_BITS:
        return f"<a number of {value.bit_length()} bits>"
    text = repr(value)
    if len(text) <= LONGEST:
        return text
    if isinstance(value, list) and isinstance(value[0], Sized):
        return f"<a {len(value)} x {len(value[0])} matrix>"
    return text[: LONGEST - 3] + "..."


def described(thing: object, *attributes: str) -> str:
    """The name of an object's class, with these of its attributes."""
    shown = [f"{name}={brief(getattr(thing, name))}" for name in attributes]
    return f"{type(thing).__name__}({', '.join(shown)})"
