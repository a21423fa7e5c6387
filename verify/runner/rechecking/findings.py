"""What a recheck finds, and where two pieces of JSON data differ, whatever fields they have."""

from collections.abc import Iterator
from enum import StrEnum
from typing import Any, NamedTuple

from verify.errors import shown
from verify.records.schema import Key

# The only fields that two honest runs of the same work on one machine do not share.
TIMINGS = ("seconds",)


class Absent:
    def __repr__(self) -> str:
        return "absent"


ABSENT = Absent()


class Difference(NamedTuple):
    """`field` is a path such as `details.holes`. Places in lists are not part of it."""

    field: str
    stored: Any
    derived: Any


def differences(stored: Any, derived: Any, field: str = "") -> Iterator[Difference]:
    """The innermost parts that differ, apart from timings. Values of different types differ, even 1 and true."""
    if isinstance(stored, dict) and isinstance(derived, dict):
        for name in derived | stored:
            is_a_timing = name in TIMINGS and field in ("", "run", "pieces")
            if not is_a_timing:
                within = f"{field}.{name}" if field else name
                yield from differences(stored.get(name, ABSENT), derived.get(name, ABSENT), within)
    elif isinstance(stored, list) and isinstance(derived, list) and len(stored) == len(derived):
        for stored_item, derived_item in zip(stored, derived, strict=True):
            yield from differences(stored_item, derived_item, field)
    elif type(stored) is not type(derived) or stored != derived:
        yield Difference(field, stored, derived)


class Status(StrEnum):
    AGREED = "agreed"
    DISAGREED = "disagreed"
    UNDECIDED = "undecided"  # a solver or a program gave no answer, or a file is missing
    NOT_CONFIRMED = "not confirmed"  # nothing here could confirm it, and an honest run may have it


class Finding(NamedTuple):
    """`key` is the record that it bears on, if there is one."""

    status: Status
    what: str
    why: str = ""
    key: Key | None = None


def disagreed(what: Key | str, why: str) -> Finding:
    return Finding(Status.DISAGREED, str(what), why, what if isinstance(what, Key) else None)


def in_words(difference: Difference) -> str:
    field, stored, derived = difference
    if field == "verdict":
        return f"it is {derived}, not {stored}"
    if field.partition(".")[0] == "queries":
        return "its queries are not those that its claim and case give"
    name = "count" if field == "checked" else field
    return f"its {name} is {shown(derived, 100)}, not {shown(stored, 100)}"
