"""A user's file and the modules that it imports from its own folders, read once. All later work uses this copy."""

import ast
import hashlib
import importlib.util
import os
import site
import sysconfig
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import verify
from verify.errors import InputError

MAX_BYTES = 50_000_000  # of the file and its modules together

_OUR_PACKAGES = ("verify", "spreadcheck", "claims")
_OF_THE_SYSTEM = ("/proc", "/sys", "/dev", "/etc", "/usr/lib", "/usr/share")


@cache
def _installed() -> tuple[str, ...]:
    """The folders of Python, its libraries, this tool and the system."""
    of_python = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    ours = [str(Path(verify.__file__).parent.with_name(name)) for name in _OUR_PACKAGES]
    folders = [*of_python, *site.getsitepackages(), site.getusersitepackages(), *ours, *_OF_THE_SYSTEM]
    return tuple(os.path.join(form(folder), "") for folder in folders for form in (os.path.abspath, os.path.realpath))


def is_the_users_own(path: str) -> bool:
    return not os.path.join(os.path.abspath(path), "").startswith(_installed())


def read_source(path: str) -> str:
    """Raises `OSError`, `SyntaxError` or `ValueError`."""
    if os.path.getsize(path) > MAX_BYTES:
        raise ValueError(f"above the limit of {MAX_BYTES:,} bytes")
    content = Path(path).read_bytes()
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16").replace("\r\n", "\n")
    return importlib.util.decode_source(content)


def imports_in(source: str) -> Iterator[tuple[int, str]]:
    """Each dotted name that the text may import, at any depth, after the number of its leading dots."""
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):  # Python will say so if the module is ever imported
        return
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            prefix = f"{node.module}." if node.module else ""
            yield from ((node.level, prefix + alias.name) for alias in node.names)


def _files_of(folder: Path, name: str) -> Iterator[Path]:
    """The files that importing a dotted name from a folder would run."""
    for part in name.split("."):
        yield from (file for file in (folder / part / "__init__.py", folder / f"{part}.py") if os.path.isfile(file))
        folder /= part


@dataclass(frozen=True)
class Snapshot:
    """`name` is the file as the user gave it. `modules` has the absolute path and the text of each of the others."""

    name: str
    path: str
    source: str
    modules: tuple[tuple[str, str], ...] = ()

    @classmethod
    def take(cls, path: Path) -> "Snapshot":
        if not path.is_file():
            raise InputError(f"{path}: no such file")
        try:
            source = read_source(str(path))
            ast.parse(source)
        except SyntaxError as error:
            raise InputError(f"{path}, line {error.lineno or 1}: {error.msg}") from None
        except (OSError, ValueError, RecursionError, MemoryError) as error:
            raise InputError(f"{path}: {error}") from None
        return cls(str(path), os.path.realpath(path), source).extended({}, folders=())

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path)

    @property
    def texts(self) -> dict[str, str]:
        return dict(self.modules) | {self.path: self.source}

    def extended(self, loaded: dict[str, str], folders: Iterable[str]) -> "Snapshot":
        """With modules that the file was seen to load, and all that they name in its own folder or in these."""
        texts = loaded | self.texts
        roots = [Path(folder) for folder in (self.folder, *folders)]
        waiting = list(texts)
        for path in waiting:
            for level, name in imports_in(texts[path]):
                bases = Path(path).parents[level - 1 : level] if level else roots
                for file in (str(file) for base in bases for file in _files_of(base, name)):
                    if file not in texts and is_the_users_own(file):
                        try:
                            texts[file] = read_source(file)
                        except (OSError, SyntaxError, ValueError):
                            continue
                        waiting.append(file)
        if sum(map(len, texts.values())) > MAX_BYTES:
            raise InputError(f"{self.name}: with its modules it is above the limit of {MAX_BYTES:,} bytes")
        del texts[self.path]
        return replace(self, modules=tuple(sorted(texts.items())))

    def relative(self, path: str) -> str:
        """As seen from the file's folder, so that a copy of that folder elsewhere has the same names."""
        return os.path.relpath(path, self.folder)

    @property
    def digest(self) -> str:
        parts = [self.source, *(f"{self.relative(path)}\0{text}" for path, text in self.modules)]
        return hashlib.sha256("\0".join(parts).encode(errors="backslashreplace")).hexdigest()[:24]

    @property
    def docstring(self) -> str:
        return ast.get_docstring(ast.parse(self.source)) or ""
