"""The folder of a certificate. A list of hashes tells the files that were written here from everybody else's."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from verify import drafts
from verify.errors import InputError

HASHES = "certificate.sha256"
_HEADING = "# The files that spreadcheck certify wrote. `sha256sum -c` tells whether any has been changed.\n"
_READ_BEFORE_THE_MAKEFILE = ("GNUmakefile", "makefile")


def _line(name: str, content: bytes) -> str:
    return f"{hashlib.sha256(content).hexdigest()}  {name}\n"


def _content(path: Path) -> bytes | None:
    """Of a plain file. A link is somebody else's, whatever it leads to."""
    return path.read_bytes() if path.is_file() and not path.is_symlink() else None


def _not_ours(path: Path) -> InputError:
    return InputError(f"{path} was not written by certify, or has been changed; move it, or choose another --out")


def _recorded(folder: Path) -> set[str]:
    """The lines of the list of hashes."""
    path = folder / HASHES
    if not os.path.lexists(path):
        return set()
    text = (_content(path) or b"").decode(errors="replace")
    if not text.startswith(_HEADING):
        raise _not_ours(path)
    return set(text.splitlines(keepends=True)[1:])


def _record(folder: Path, lines: Iterable[str]) -> None:
    drafts.write_whole(folder / HASHES, "".join([_HEADING, *lines]).encode())


def _refuse_foreign_files(folder: Path, names: Iterable[str], recorded: set[str]) -> None:
    present = set(os.listdir(folder))
    for name in _READ_BEFORE_THE_MAKEFILE:
        if name in present:
            raise _not_ours(folder / name)
    for name in names:
        path = folder / name
        if os.path.lexists(path):
            content = _content(path)
            if content is None or _line(name, content) not in recorded:
                raise _not_ours(path)


def write(folder: Path, files: dict[str, str]) -> None:
    """Replace an earlier certificate, if there is one. Nothing is written if any other file is in the way."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"--out {folder} is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    recorded = _recorded(folder)
    _refuse_foreign_files(folder, files, recorded)
    contents = {name: text.encode() for name, text in files.items()}
    lines = [_line(name, content) for name, content in contents.items()]
    _record(folder, sorted({*recorded, *lines}))  # if this is interrupted, both old and new files are known as ours
    for name, content in contents.items():
        drafts.write_whole(folder / name, content)
    _record(folder, lines)


def coq_sources(folder: Path, names: Iterable[str]) -> dict[str, str]:
    """The Coq files among these, as they are on the disk, by the names of their modules."""
    paths = [folder / name for name in names if name.endswith(".v")]
    return {path.stem: path.read_text("utf-8") for path in paths}
