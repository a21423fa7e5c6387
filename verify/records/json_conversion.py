"""Between typed values and plain JSON data. The annotations of a dataclass say what its fields may hold."""

import dataclasses
import re
import types
from enum import Enum
from functools import cache
from typing import Annotated, Any, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

from verify.errors import InputError, shown

T = TypeVar("T")

IF_PRESENT = {"omit_if_empty": True}  # the metadata of a field that is written only if it is not None, or not empty


def to_plain(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, tuple):
        return [to_plain(item) for item in value]
    if not dataclasses.is_dataclass(value):
        return value
    plain = {}
    for field in dataclasses.fields(value):
        item = getattr(value, field.name)
        is_present = item is not None if field.default is None else bool(item)
        if is_present or field.metadata != IF_PRESENT:
            plain[field.name] = to_plain(item)
    return plain


def from_plain(kind: type[T], data: Any) -> T:
    """Raises `InputError` with the first place at which the data are not of this kind."""
    return _read(kind, data, "")


class _Field(NamedTuple):
    name: str
    kind: Any
    required: bool


@cache
def _fields(kind: Any) -> list[_Field]:
    hints = get_type_hints(kind, include_extras=True)
    found = []
    for field in dataclasses.fields(kind):
        required = field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING
        found.append(_Field(field.name, hints[field.name], required))
    return found


def _refusal(data: Any, place: str) -> InputError:
    return InputError(f"{place} cannot be {shown(data)}")


def _read_restricted(kind: Any, allowed: Any, data: Any, place: str) -> Any:
    """`Annotated[kind, allowed]`, where `allowed` is a pattern or a collection of values."""
    value = _read(kind, data, place)
    fits = allowed.fullmatch(value) if isinstance(allowed, re.Pattern) else value in allowed
    if not fits:
        raise _refusal(data, place)
    return value


def _read_items(kinds: tuple[Any, ...], data: Any, place: str) -> tuple[Any, ...]:
    if not isinstance(data, list):
        raise _refusal(data, place)
    if kinds[-1] is Ellipsis:
        kinds = kinds[:1] * len(data)
    if len(kinds) != len(data):
        raise _refusal(data, place)
    return tuple(_read(kinds[i], item, f"{place}[{i}]") for i, item in enumerate(data))


def _read_dataclass(kind: Any, data: Any, place: str) -> Any:
    if not isinstance(data, dict):
        raise _refusal(data, place)
    values = {}
    for field in _fields(kind):
        within = f"{place}.{field.name}" if place else field.name
        if field.name in data:
            values[field.name] = _read(field.kind, data[field.name], within)
        elif field.required:
            raise InputError(f"{within} is missing")
    return kind(**values)


def _read(kind: Any, data: Any, place: str) -> Any:
    if type(data) is kind or (kind is float and type(data) is int):
        return data
    origin = get_origin(kind)
    parts = get_args(kind)
    if origin in (Union, types.UnionType):  # always something or None
        return None if data is None else _read(parts[0], data, place)
    if origin is Annotated:
        return _read_restricted(parts[0], parts[1], data, place)
    if origin is tuple:
        return _read_items(parts, data, place)
    if type(data) is origin:
        return data
    if dataclasses.is_dataclass(kind):
        return _read_dataclass(kind, data, place)
    if origin is None and issubclass(kind, tuple):  # a named one
        return kind(*_read_items(tuple(kind.__annotations__.values()), data, place))
    if origin is None and issubclass(kind, Enum) and data in list(kind):
        return kind(data)
    raise _refusal(data, place)
