"""Between typed values and plain JSON data. The annotations of a dataclass say what its fields may hold."""

import dataclasses
import re
import types
from functools import cache
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin, get_type_hints

from verify.errors import InputError, shown

T = TypeVar("T")


def to_plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [to_plain(item) for item in value]
    if not dataclasses.is_dataclass(value):
        return value
    named = [(field, getattr(value, field.name)) for field in dataclasses.fields(value)]
    return {field.name: to_plain(item) for field, item in named if item or not field.metadata.get("omit_if_empty")}


def from_plain(kind: type[T], data: Any) -> T:
    """Raises `InputError` with the first place at which the data are not of this kind."""
    return _read(kind, data, "")


@cache
def _fields(kind: Any) -> list[tuple[str, Any, bool]]:
    """The name and the type of each field, and whether it must be given."""
    hints, missing = get_type_hints(kind, include_extras=True), dataclasses.MISSING
    return [(f.name, hints[f.name], f.default is f.default_factory is missing) for f in dataclasses.fields(kind)]


def _read(kind: Any, data: Any, place: str) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, types.UnionType):  # always something or None
        return None if data is None else _read(parts[0], data, place)
    if origin is Annotated and type(data) is parts[0]:
        if parts[1].fullmatch(data) if isinstance(parts[1], re.Pattern) else data in parts[1]:
            return data
    elif origin is tuple and isinstance(data, list):
        kinds = [parts[0]] * len(data) if parts[-1] is Ellipsis else parts
        if len(kinds) == len(data):
            return tuple(_read(kinds[i], item, f"{place}[{i}]") for i, item in enumerate(data))
    elif type(data) is (origin or kind) or (kind is float and type(data) is int):
        return data
    elif isinstance(kind, type) and dataclasses.is_dataclass(kind) and isinstance(data, dict):
        values = {}
        for name, inner, required in _fields(kind):
            within = f"{place}.{name}" if place else name
            if name in data:
                values[name] = _read(inner, data[name], within)
            elif required:
                raise InputError(f"{within} is missing")
        return kind(**values)
    raise InputError(f"{place} cannot be {shown(data)}")
