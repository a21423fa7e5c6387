"""Recognising a file's format from its content, and parsing it into a table."""

import io
import json
import math
import re
import warnings
from typing import Any

import numpy as np

from verify.errors import InputError, shown
from verify.formats import lines, nested, preamble
from verify.formats.table import MAX_ENTRIES, MAX_LENGTH, Table
from verify.formats.text import decode

_NESTED = re.compile(
    r"\[[^\[\]]*+\[|[Mm]atrix\s*\((?:[^\[()]|\([^()]{0,60}\)){0,80}\[|\A\s*\[\s*\](?:\s*\[\s*\])*\s*\Z"
)
_DISPLAYED = re.compile(r"Basis matrix:|Echelonized basis:|Generators:|\[[^\S\n]*+\n\s*+\[[^\[\],]++\](?!\s*\])")
_DIALECTS = (
    ("GAP", r"Z\(\d|One\(|VectorSpace\( GF"),
    ("Sage", r"matrix\(|\.gen\(|\.<|Finite Field|span\("),
    ("Magma", r"GF\("),
)
_SPACE = re.compile(r"\s*")
_END_OF_LISTS = re.compile(r'["}]')


def _in_text(table: Table, text: str) -> None:
    table.locate = lambda position: f"line {text.count(chr(10), 0, position) + 1}"


def _json_objects(table: Table, text: str) -> None:
    """One code, or JSON Lines as `encode --json` writes them. The long list is left to the bracket scanner."""
    position, decoder, found = 0, json.JSONDecoder(), False

    def refuse(cause: str) -> None:
        at_end = position >= len(text.rstrip())
        table.refuse_line(
            "the file ends early; it may be truncated" if at_end else cause, text.count("\n", 0, position) + 1
        )

    def take(*expected: str) -> str:
        nonlocal position
        position = _SPACE.match(text, position).end()  # type: ignore[union-attr]
        if text[position : position + 1] not in expected:
            refuse(f"not valid JSON: expected {' or '.join(sign or 'the end' for sign in expected)}")
        position += 1
        return text[position - 1 : position]

    def value() -> Any:
        nonlocal position
        position = _SPACE.match(text, position).end()  # type: ignore[union-attr]
        try:
            result, position = decoder.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            return refuse(f"not valid JSON: {getattr(error, 'msg', 'a value is too large')}")
        return result

    while take("{", "") == "{":
        while True:
            name = value()
            take(":")
            if name in ("codewords", "codeword"):
                if found and name == "codewords":
                    refuse("a second list of codewords starts here")
                end = _END_OF_LISTS.search(text, position)
                stop = max(text.rfind("]", position, end.start() if end else len(text)) + 1, position)
                if (
                    stop == position
                    or text[position:stop].lstrip()[0] != "["
                    or (end and re.search(r"\[[^\]]*$", text[stop : end.start()]))
                ):
                    refuse(
                        f"{name} must be a list of {'matrices' if name == 'codewords' else 'rows'} of integers"
                        if end
                        else "the file ends inside a list; it may be truncated"
                    )
                if not nested.scan(table, text, position, stop) and name == "codewords" and len(table):
                    refuse("codewords must be a list of matrices, not of rows")
                position, found = stop, True
            elif (given := value()) is not None and name in ("q", "n", "k", "modulus"):
                numbers = given if name == "modulus" and isinstance(given, list) else [given]
                if not all(type(number) is int for number in numbers) and not (
                    name == "modulus" and isinstance(given, str)
                ):
                    refuse(f"{name} must be {'a list' if name == 'modulus' else 'an integer'}, not {shown(given)}")
                table.declare(name, tuple(given) if isinstance(given, list) else given)
            if take(",", "}") == "}":
                break
    if not found:
        table.refuse('the JSON object has no "codewords"')


def from_array(name: str, array: Any) -> Table:
    """A numpy array, of matrices or of rows."""
    table = Table(name, "numpy")
    if array.ndim not in (2, 3) or array.dtype.kind not in "iubf":
        table.refuse(f"the array must hold integers in the shape (words, k, n), not {array.dtype} in {array.shape}")
    if array.size > MAX_ENTRIES or array.shape[-1] > MAX_LENGTH:
        table.refuse(f"above the limit of {MAX_ENTRIES:,} entries, or of n = {MAX_LENGTH}")
    if not array.size:
        return table
    height, table.grouped = array.shape[-2], array.ndim == 3
    table.locate = lambda row: f"codeword {row // height}, " * table.grouped + f"row {row % height + 1}"
    rows = array.reshape(-1, array.shape[-1])
    for number, row in enumerate(rows.astype(np.uint8) if array.dtype.kind == "b" else rows):
        if number % height == 0:
            table.start_word()
        table.add_row(map(str, row.tolist()), number)
    return table


def from_lists(codewords: Any) -> Table:
    table, places = Table("the codewords", "matrices"), list[tuple[int, int]]()
    table.locate = lambda row: "codeword {}, row {}".format(*places[row])
    try:
        for index, word in enumerate(codewords):
            table.start_word()
            for number, row in enumerate(word.tolist() if hasattr(word, "tolist") else word, 1):
                places.append((index, number))
                table.add_row(map(str, row), len(places) - 1)
    except TypeError:
        table.refuse("they must be a list of matrices, each a list of rows")
    return table


def _npy(name: str, data: bytes) -> Table:
    """The header is checked before anything is allocated, and pickled objects are never loaded."""
    stream = io.BytesIO(data)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):
            shape, fortran, dtype = read_header(stream)
    except Exception:  # numpy's header parser raises many kinds
        raise InputError(f"{name}: the .npy header is damaged") from None
    if dtype.kind not in "iubf" or min(shape, default=0) <= 0:
        raise InputError(f"{name}: the array must hold integers in the shape (words, k, n), not {dtype} in {shape}")
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise InputError(f"{name}: the file is too short for an array of shape {shape}; it may be truncated")
    array = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return from_array(name, array.reshape(shape, order="F" if fortran else "C"))


def parse(name: str, data: bytes, skip: int = 0) -> Table:
    if data.startswith(b"\x93NUMPY"):
        return _npy(name, data)
    table, text = Table(name, "rows"), decode(data, name)
    if skip:
        *skipped, rest = text.split("\n", min(skip, len(text)))
        text = f"{preamble.GONE}\n" * len(skipped) + (rest if len(skipped) == skip else "")
    if not re.match(r'\s*\{\s*"', text):
        text = preamble.cleaned(table, text)
    if start := re.search(r'^[^\S\n]*\{\s*"', text, re.MULTILINE):
        table.kind, text = "JSON", "\n" * text.count("\n", 0, start.start()) + text[start.start() :]
        _in_text(table, text)
        _json_objects(table, text)
        return table
    text = preamble.declarations(table, text)
    bracketed = "" if _DISPLAYED.search(text) else nested.with_square_brackets(text)
    if _NESTED.search(bracketed):
        table.kind = next((kind for kind, sign in _DIALECTS if re.search(sign, text)), "lists")
        _in_text(table, bracketed)
        table.grouped = nested.scan(table, bracketed) or len(table.starts) != 1
    elif not bracketed and text.count("[") > text.count("]"):
        table.refuse_line("the file ends inside a list; it may be truncated", text.rstrip().count("\n") + 1)
    else:
        lines.scan(table, text)
    table.integers_are_residues |= table.kind in ("GAP", "Magma", "Sage") and bool(
        re.search(r"Z\(|[Mm]atrix|span|Echelonized|sub ?<", text)
    )
    return table
