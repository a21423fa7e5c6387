"""The files of a certificate: their text, and their folder.

Nothing that a user wrote goes into them but numbers, and two lines of README. A list of hashes tells the files that
were written here from everybody else's.
"""

import hashlib
import json
import os
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import verify
from verify.algebra import Field, Matrix
from verify.algebra.field import show
from verify.coq import installation, library, sources, terms
from verify.coq.theorems import Theorems, Workload
from verify.errors import InputError
from verify.files import locked, write_whole
from verify.geometry.certificates import Step

MODULE = "Certificate"
_ROWS_IN_A_PART = 500  # Coq reads a list by recursion, so the codewords are given in parts


class Origin(NamedTuple):
    """How the codewords were read, and the SHA-256 of their file if they came from one."""

    understood: str
    digest: str | None


@dataclass(frozen=True)
class Contents:
    """All that the files of a certificate follow from."""

    workload: Workload
    codewords: list[Matrix]
    theorems: Theorems
    origin: Origin
    version: str = verify.__version__


def _rendered(template: str, values: dict[str, Any]) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("verify.coq"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(f"{template}.jinja").render(values)


def _parts(workload: Workload, codewords: list[Matrix]) -> list[list[str]]:
    written = [terms.rows_term(codeword, workload.field.q) for codeword in codewords]
    length = max(1, _ROWS_IN_A_PART // workload.k)
    return [written[start : start + length] for start in range(0, len(written), length)]


def _steps(theorems: Theorems) -> str:
    steps = theorems.bound.steps if theorems.bound else ()
    written = terms.steps_term(Step(*numbers) for numbers in steps)
    return textwrap.fill(written, width=110, subsequent_indent="  ")


def title(workload: Workload) -> str:
    space = f"GF({workload.field.q})^{workload.n}"
    if workload.distance:
        return (
            f"{workload.size} subspaces of dimension {workload.k} of {space}, at distance {workload.distance} or more"
        )
    return f"A partial {workload.k}-spread of {space} of size {workload.size}"


def _of_every_certificate(field: Field) -> dict[str, Any]:
    return {
        "field": field,
        "modulus": show(field.modulus),
        "modulus_term": terms.modulus_term(field),
        "field_term": terms.field_term(field),
        "width": terms.entry_width(field.q),
        "prefix": sources.PREFIX,
        "closed": library.CLOSED,
        "how_to_install": installation.HOW_TO_INSTALL,
        "is_about_a_distance": False,
        "is_a_classification": False,
    }


def texts_of(kind: str, field: Field, checkers: list[str], own: dict[str, Any], is_for_make: bool) -> dict[str, str]:
    """The text of each file, by its name. `kind` is the folder of the templates that take its `own` values.

    For `make`, Check.v writes the assumptions to a file of their own.
    """
    proofs = sources.shipped()
    modules = sources.in_order(proofs, checkers)
    values = _of_every_certificate(field) | own
    values |= {"checker": " ".join(checkers), "modules": modules, "is_for_make": is_for_make}
    written = {name: _rendered(kind + name, values) for name in (f"{MODULE}.v", "Proof.v", "README.md")}
    written |= {name: _rendered(name, values) for name in ("Check.v", "Makefile")}
    return written | {f"{module}.v": proofs[module] for module in modules}


def _values(contents: Contents) -> dict[str, Any]:
    workload = contents.workload
    theorems = contents.theorems
    q = workload.field.q
    return {
        "version": contents.version,
        "title": title(workload),
        "workload": workload,
        "is_about_a_distance": bool(workload.distance),
        "bits": terms.table_bits(q, workload.operations),
        "parts": _parts(workload, contents.codewords),
        "theorems": theorems,
        "steps": _steps(theorems),
        "addable": terms.rows_term(theorems.addable or [], q),
        "understood": json.dumps(contents.origin.understood),  # one line of ASCII, which cannot leave its block of code
        "digest": contents.origin.digest,
    }


def certificate_texts(contents: Contents, is_for_make: bool = True) -> dict[str, str]:
    checkers = ["CertifyCorrect", "Distance"] if contents.workload.distance else ["CertifyCorrect"]
    return texts_of("", contents.workload.field, checkers, _values(contents), is_for_make)


def released_texts(contents: Contents) -> dict[str, str]:
    """The two files that depend on the code, as the release 57caaa2 wrote them. It had statement and proof in one."""
    values = _of_every_certificate(contents.workload.field) | _values(contents) | {"checker": "CertifyCorrect"}
    return {name: _rendered(f"57caaa2/{name}", values) for name in (f"{MODULE}.v", "README.md")}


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
    write_whole(folder / HASHES, "".join([_HEADING, *lines]).encode())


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


@contextmanager
def reserved(folder: Path) -> Iterator[None]:
    """For one call, from its first file to Coq's answer."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"--out {folder} is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        try:
            held.enter_context(locked(folder, wait=False))
        except BlockingIOError:
            raise InputError(f"{folder} is in use by another certify; wait for it, or choose another --out") from None
        yield


def refuse_changed_files(folder: Path, files: dict[str, str]) -> None:
    """Coq has checked these texts, which is worth nothing to a folder that holds others by now."""
    for name, text in files.items():
        if _content(folder / name) != text.encode():
            raise InputError(f"{folder / name} was changed while Coq was checking it; certify again")


def write_certificate(folder: Path, files: dict[str, str]) -> None:
    """Replace an earlier certificate, if there is one. Nothing is written if any other file is in the way."""
    recorded = _recorded(folder)
    _refuse_foreign_files(folder, files, recorded)
    contents = {name: text.encode() for name, text in files.items()}
    lines = [_line(name, content) for name, content in contents.items()]
    _record(folder, sorted({*recorded, *lines}))  # if this is interrupted, both old and new files are known as ours
    for name, content in contents.items():
        write_whole(folder / name, content)
    for name in set(os.listdir(folder)) - contents.keys():  # what only the earlier certificate needed
        if name.endswith(".v") and _line(name, _content(folder / name) or b"") in recorded:
            (folder / name).unlink()
    _record(folder, lines)
