"""The one place where a file becomes bytes, and bytes become text."""

import codecs
import gzip
import io
import sys
import zipfile
import zlib
from pathlib import Path
from typing import Any

from verify.errors import InputError

MAX_BYTES = 256 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def display_name(path: Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def _at_most(file: Any, count: int) -> bytes:
    """`file.read(count)` would ask for that much memory, however short the file is."""
    content = io.BytesIO()
    while part := file.read(min(1 << 20, count - content.tell())):
        content.write(part)
    return content.getvalue()


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    """The content of a file, or of standard input if it is named `-`."""
    too_large = InputError(f"{display_name(path)}: above the limit of {limit >> 20} MiB")
    try:
        if str(path) == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed")
            data = _at_most(sys.stdin.buffer, limit + 1)
        elif path.stat().st_size > limit:
            raise too_large
        else:
            with path.open("rb") as file:
                data = _at_most(file, limit + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None
    if len(data) > limit:
        raise too_large
    return data


def unpacked(data: bytes, name: str) -> bytes:
    """The content of a gzip file, and any other as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        content = _at_most(gzip.GzipFile(fileobj=io.BytesIO(data)), MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name}: the gzip data are damaged; the file may be truncated") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{name}: unpacked, it is above the limit of {MAX_BYTES >> 20} MiB")
    return content


def archive(data: bytes, name: str) -> dict[str, bytes]:
    """The arrays in a .npz file, each as a .npy file."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            members = zipped.infolist()
            if not members or not all(member.filename.endswith(".npy") for member in members):
                raise InputError(f"{name}: this archive is no .npz file; unpack it, or save a spreadsheet as CSV")
            if sum(member.file_size for member in members) > MAX_BYTES:
                raise InputError(f"{name}: unpacked, it is above the limit of {MAX_BYTES >> 20} MiB")
            return {member.filename: zipped.open(member).read(member.file_size) for member in members}
    except InputError:
        raise
    except Exception:  # zipfile raises many kinds
        raise InputError(f"{name}: the archive is damaged; it may be truncated") from None


def decode(data: bytes, name: str) -> str:
    """Text with plain newlines. A legacy code page can only affect comments, or letters that are then refused."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name}: not valid {encoding.upper()}; the file may be truncated") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file")
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def read_text(path: Path, limit: int = MAX_BYTES) -> str:
    return decode(read_bytes(path, limit), display_name(path))
