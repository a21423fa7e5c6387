"""`recheck` on a certificate. Nothing from its folder is compiled or run.

Only numbers are taken from it. The files are written again from those, and the folder must have the same. The
statement is then proved with the installed proofs.
"""

import hashlib
import itertools
import json
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import verify
from verify.algebra import GF, Field, Matrix, gaussian_binomial
from verify.coding.code import SubspaceCode
from verify.coq import certificate_files
from verify.coq.certificate_files import HASHES, MODULE, Contents, Origin
from verify.coq.certify import prove
from verify.coq.classifications import MAX_CLASSES, MAX_SPACES, ListedCode, Listing
from verify.coq.installation import HOW_TO_INSTALL, CoqFailed, CoqTooSlow, CoqUnusable
from verify.coq.terms import entry_width
from verify.coq.theorems import Theorems, Workload, chosen_theorems, refuse_if_too_large
from verify.errors import ExitCode, InputError
from verify.geometry.check import examine

_STATEMENT = f"{MODULE}.v"
_MOST_BYTES = 20_000_000
_BUDGET = 10**10
_RELEASED = Path(__file__).with_name("templates") / "57caaa2" / "hashes.json"  # of its files that never vary
_HEEDED_BY_MAKE = re.compile(r".*\.(v|vo|vos|vok|vio|cmxs)|GNUmakefile|makefile")

# It reads the author's own file, and is given the certificate's code, which may help with that.
Authors = Callable[[SubspaceCode], SubspaceCode]


class Objection(Exception):
    """Why the certificate fails."""


class Rechecked(NamedTuple):
    exit_code: ExitCode
    lines: list[str]


def is_a_certificate(path: Path) -> bool:
    return any(os.path.lexists(path / name) for name in (_STATEMENT, HASHES))


def _text(folder: Path, name: str) -> str:
    """Line ends may have been changed on the way."""
    path = folder / name
    if not path.is_file() or path.stat().st_size > _MOST_BYTES:
        raise Objection(f"{name} is missing, or is no file of a certificate")
    return path.read_bytes().decode(errors="replace").replace("\r\n", "\n")


def _found(pattern: str, text: str, what: str) -> str:
    match = re.search(pattern, text, re.ASCII)
    if match is None:
        raise Objection(f"{_STATEMENT} does not give {what} as certify writes it")
    return match[1]


def _rows(written: str, q: int) -> Matrix:
    width = entry_width(q)
    return [[int(row[start : start + width]) for start in range(0, len(row), width)] for row in written.split("; ")]


def _field_in(text: str, is_released: bool) -> Field:
    p = int(_found(r"Definition K := GF (\d{1,9}) " if is_released else r"let p := (\d{1,9}) in", text, "the field"))
    listed = _found(r"(?:K := GF \d+|let modulus :=) \[:: (\d{1,9}(?:; \d{1,9}){1,16})\]", text, "the modulus")
    modulus = list(map(int, listed.split("; ")))
    return GF(p ** (len(modulus) - 1), modulus if len(modulus) > 2 else None)


def _code_in(text: str, is_released: bool) -> SubspaceCode:
    field = _field_in(text, is_released)
    codewords = re.findall(r"^  \[:: (\d+(?:; \d+)*)\](?:;|\]\.)$", text, re.MULTILINE | re.ASCII)
    return SubspaceCode(field, [_rows(codeword, field.q) for codeword in codewords])


def _theorems_in(text: str, workload: Workload, code: SubspaceCode) -> Theorems:
    """Those that the text names, each with an argument that is found anew."""
    if workload.distance:
        if code.min_distance is not None and code.min_distance < workload.distance:
            raise Objection(
                f"the codewords have the minimum distance {code.min_distance}, not {workload.distance} or more"
            )
        return Theorems()
    found = examine(code, "", _BUDGET)
    if not found.partial_spread:
        raise Objection("the codewords are no partial spread")
    if "it_is_not_maximal" in text:
        written = _found(r"another_word := map \(read_row \d\) \[:: (\d+(?:; \d+)*)\]", text, "another_word")
        return Theorems(addable=_rows(written, code.q))
    if "it_is_maximal" not in text:
        return Theorems()
    if found.maximal is False:
        raise Objection("it calls the code maximal, but a codeword can be added")
    return chosen_theorems(workload, code.incidence, found)


def _origin_in(readme: str) -> Origin:
    """These lines are the author's own account."""
    understood = ""
    with suppress(ValueError, IndexError, RecursionError):
        understood = str(json.loads(re.findall(r'^    (".*")$', readme, re.MULTILINE)[0]))
    digests = re.findall(r"The SHA-256 of that file is `([0-9a-f]{64})`", readme)
    return Origin(understood, digests[0] if digests else None)


def _first_difference(found: str, expected: str) -> int:
    pairs = zip(found.split("\n"), expected.split("\n"), strict=False)
    return next((number for number, (one, other) in enumerate(pairs, 1) if one != other), expected.count("\n") + 1)


def _require_the_same_files(folder: Path, texts: dict[str, str], hashes: dict[str, str]) -> Iterator[str]:
    """Yields the names of the folder's other files, which play no part."""
    for name, expected in texts.items():
        if (found := _text(folder, name)) != expected:
            line = _first_difference(found, expected)
            raise Objection(f"{name}, line {line}: it is not what certify writes for these codewords")
    for name, digest in hashes.items():
        if hashlib.sha256(_text(folder, name).encode()).hexdigest() != digest:
            raise Objection(f"{name} is not as it was released")
    for name in sorted(set(os.listdir(folder)) - {*texts, *hashes, HASHES}):
        if _HEEDED_BY_MAKE.fullmatch(name):
            raise Objection(f"{name} is no source of the certificate, and could mislead make; remove it")
        yield name


class _Stated(NamedTuple):
    """What a certificate says in words, the texts that prove it, and the names of the files that are no part of it."""

    sentences: list[str]
    texts: dict[str, str]
    others: list[str]


def _version_in(readme: str) -> str:
    versions = re.findall(r"written by spreadcheck (\d+(?:\.\d+)*), which", readme)
    return versions[0] if versions else verify.__version__


def _require_the_authors(code: SubspaceCode, authors: SubspaceCode) -> None:
    if authors.field is not code.field:
        raise Objection(f"it is about a code over {code.field}, but --code has one over {authors.field}")
    if (authors.k, authors.n) != (code.k, code.n) or authors.multiset != code.multiset:
        raise Objection(f"its {code.size:,} codewords are not the {authors.size:,} of --code")


def _of_a_code(folder: Path, text: str, authors: Authors | None) -> _Stated:
    readme = _text(folder, "README.md")
    is_released = "Definition statement" not in text
    try:
        code = _code_in(text, is_released)
        distances = re.findall(r"U != V -> (\d{1,4}) <= distance", text, re.ASCII)
        workload = Workload(code, int(distances[0]) if distances else 0)
        refuse_if_too_large(workload)
        theorems = _theorems_in(text, workload, code)
    except InputError as fault:
        raise Objection(f"{_STATEMENT}: {fault}") from None
    contents = Contents(workload, code.array.tolist(), theorems, _origin_in(readme), _version_in(readme))
    texts = certificate_files.released_texts(contents) if is_released else certificate_files.certificate_texts(contents)
    others = list(_require_the_same_files(folder, texts, json.loads(_RELEASED.read_bytes()) if is_released else {}))
    if authors:
        _require_the_authors(code, authors(code))
    facts = {True: "It is maximal.", False: "It is not maximal.", None: "Nothing is stated on maximality."}
    sentences = [f"It states: {certificate_files.title(workload)}. {facts[theorems.maximal]}"]
    sentences += ["It states that no partial spread is larger."] * theorems.largest
    sentences.append(f"Its codewords {'are those of --code' if authors else 'were not compared with a file'}.")
    return _Stated(sentences, certificate_files.certificate_texts(contents, is_for_make=False), others)


def _of_a_classification(folder: Path, text: str) -> _Stated:
    """The maps are taken as numbers too. Coq judges them."""
    try:
        field = _field_in(text, is_released=False)
    except InputError as fault:
        raise Objection(f"{_STATEMENT}: {fault}") from None
    k, n = (int(_found(rf"let {name} := ([1-9]\d?) in", text, name)) for name in "kn")
    bounds = re.findall(r"#\|D\| <= (\d{1,4}) ->", text, re.ASCII)
    classes = []
    for flag, written in re.findall(r"^  \((true|false), \[:: (.*)\]\)", text, re.MULTILINE):
        codewords = re.findall(r"\[:: (\d+(?:; \d+)*)\]", written, re.ASCII)
        classes.append(ListedCode(flag == "true", [_rows(codeword, field.q) for codeword in codewords]))
    proof = _text(folder, "Proof.v")
    maps = iter(re.findall(r"^  (\d+)(?:;|\]\.)$", proof.partition("End Maps.")[0], re.MULTILINE | re.ASCII))
    counts = re.findall(r"\d{1,6}", proof.partition("Definition counts := ")[2].partition("]")[0], re.ASCII)
    if not 0 < len(classes) <= MAX_CLASSES or not all(each.codewords for each in classes):
        raise Objection(f"{_STATEMENT} does not give the codes as classify writes them")
    if gaussian_binomial(n, k, field.q) > MAX_SPACES:
        raise Objection(f"its {k}-spaces are above the limit of {MAX_SPACES:,}")
    by_class = [list(itertools.islice(maps, int(count))) for count in counts]
    rounds = sum(map(int, re.findall(r"Definition rounds := (\d{1,3})\.", proof, re.ASCII)[:1]))
    version = _version_in(_text(folder, "README.md"))
    listing = Listing(field, k, n, int(bounds[0]) if bounds else None, classes, by_class, rounds, version)
    others = list(_require_the_same_files(folder, listing.texts(), {}))
    return _Stated([f"It states: {listing.title}."], listing.texts(is_for_make=False), others)


def recheck(folder: Path, authors: Authors | None, seconds: float, progress: Callable[[str], None]) -> Rechecked:
    try:
        text = _text(folder, _STATEMENT)
        is_a_classification = "Definition listed" in text
        if authors and is_a_classification:
            raise InputError(f"--code is for the certificate of one code, but {folder} has a classification")
        stated = _of_a_classification(folder, text) if is_a_classification else _of_a_code(folder, text, authors)
    except Objection as objection:
        return Rechecked(ExitCode.NO, [f"The certificate fails: {objection}."])
    lines = stated.sentences
    if stated.others:
        lines.append(f"These files are no part of it, and were not looked at: {', '.join(stated.others)}.")
    try:
        prove(stated.texts, time.monotonic() + seconds, progress)
    except CoqUnusable as failure:
        return Rechecked(ExitCode.UNDECIDED, [*lines, f"It is not proved here: {failure}. {HOW_TO_INSTALL}"])
    except CoqTooSlow:
        return Rechecked(ExitCode.UNDECIDED, [*lines, "It is not proved here: the time ran out; give more --seconds."])
    except CoqFailed as failure:
        return Rechecked(ExitCode.NO, [*lines, f"The certificate fails: Coq rejects the statement: {failure}"])
    return Rechecked(ExitCode.AS_EXPECTED, [*lines, "Coq has proved it here, with no axioms."])
