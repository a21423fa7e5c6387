"""`certify`: examine a code, write its certificate, and have Coq check the files that were written."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from verify.algebra import Matrix
from verify.algebra.polynomial import PolynomialLike
from verify.coq import installation, library
from verify.coq.certificate_files import (
    MODULE,
    Contents,
    Origin,
    certificate_texts,
    refuse_changed_files,
    reserved,
    write_certificate,
)
from verify.coq.installation import CoqFailed, CoqTooSlow, CoqUnusable
from verify.coq.theorems import Theorems, Workload, chosen_theorems, refuse_if_too_large
from verify.errors import InputError, ToolFailure, integer, seconds_given, short_repr, shown
from verify.formats.refusals import Options
from verify.formats.sources import as_read
from verify.geometry.check import checked_budget, examine

_SHARE_OF_THE_SEARCH = 2 / 3  # of the time; the rest is enough to certify the other theorems


@dataclass(frozen=True)
class Certification:
    """What `certify` has done. `maximal` and `largest` are what the certificate claims, checked or not.

    Attributes:
        q: The order of the field.
        k: The dimension of the codewords.
        n: The dimension of the whole space.
        size: The number of codewords as listed.
        partial_spread: Whether any two codewords meet trivially. If not, and no distance was given, nothing is written.
        maximal: Whether no k-space can be added, or None if the certificate leaves that undecided.
        largest: Whether the certificate shows that no partial spread has more codewords.
        witness: As `check` gives it: two codewords that meet, a space that can be added, or None.
        checked: Whether Coq has accepted the files on this machine, with no axioms.
        reason: If it has not, why not.
        folder: Where the certificate is, or None.
        understood: How the source was read, in words.
        modulus: The polynomial that defines GF(q), constant term first.
        meets_distance: Whether no two codewords are closer than the `distance` asked for; None if none was. If they
            are, no certificate is written, and the witness is a closest pair.

    >>> found = certify([[[1, 0]], [[1, 0]]], "certificate", q=2)
    >>> found.partial_spread, found.checked, found.folder
    (False, False, None)
    """

    q: int
    k: int
    n: int
    size: int
    partial_spread: bool
    maximal: bool | None
    largest: bool
    witness: dict[str, Any] | None
    checked: bool
    reason: str
    folder: str | None
    understood: str
    modulus: tuple[int, ...] = ()
    meets_distance: bool | None = None

    def __repr__(self) -> str:
        return short_repr(self, "size", "partial_spread", "maximal", "largest", "checked", "folder")


class _Outcome(NamedTuple):
    """The theorems that are in the folder, and why Coq has not checked them, or nothing if it has."""

    theorems: Theorems
    reason: str = ""


def prove(files: dict[str, str], deadline: float, progress: Callable[[str], None]) -> None:
    """Have Coq check the texts of a certificate. Raises `CoqFailed`, or one of its kinds."""
    installation.required()
    texts = {name.removesuffix(".v"): text for name, text in files.items() if name.endswith(".v")}
    proofs = library.Library(
        texts, library.compiled_folder(), deadline, lambda file: progress(f"Coq is checking {file}")
    )
    printed = " ".join(proofs.run([MODULE, "Proof", "Check"]).split())
    if not printed.endswith(library.CLOSED):
        raise CoqFailed(f"it printed {shown(printed[-300:], limit=300)}")


class _Job(NamedTuple):
    workload: Workload
    codewords: list[Matrix]
    origin: Origin
    out: Path
    progress: Callable[[str], None]

    def _write_and_check(self, theorems: Theorems, deadline: float) -> None:
        contents = Contents(self.workload, self.codewords, theorems, self.origin)
        files = certificate_texts(contents)
        write_certificate(self.out, files)
        prove(certificate_texts(contents, is_for_make=False), deadline, self.progress)
        refuse_changed_files(self.out, files)

    def outcome(self, theorems: Theorems, seconds: float) -> _Outcome:
        """A search of the holes that takes too long is given up, and the rest is certified."""
        started = time.monotonic()
        allowed = seconds * _SHARE_OF_THE_SEARCH if theorems.search else seconds
        try:
            self._write_and_check(theorems, started + allowed)
        except CoqUnusable as failure:
            return _Outcome(theorems, f"{failure}. {installation.HOW_TO_INSTALL}")
        except CoqTooSlow:
            if theorems.search:
                return self.outcome(theorems.without_the_search(), started + seconds - time.monotonic())
            return _Outcome(theorems, "the time ran out; give more --seconds, or run make in the folder")
        except CoqFailed as failure:
            raise ToolFailure(f"Coq rejected the certificate in {self.out}, which proves nothing: {failure}") from None
        return _Outcome(theorems)


def certify(
    source: Any,
    out: str | os.PathLike[str],
    q: int | None = None,
    *,
    k: int | None = None,
    n: int | None = None,
    modulus: PolynomialLike = None,
    skip: int = 0,
    layout: str | None = None,
    orbits: bool = False,
    budget: int = 10**9,
    seconds: float = 600,
    progress: Callable[[str], None] | None = None,
    distance: int | None = None,
) -> Certification:
    """Prove in Coq that a code is a partial spread of its size, and whether it is maximal or a largest one.

    The certificate is a folder in which `make` checks the proofs, with Coq and MathComp alone. It is also written
    where Coq is missing.

    Args:
        source: The code, in any form that `check` takes.
        out: The folder. An earlier certificate in it is replaced, but no other file is.
        q: As for `check`.
        k: As for `check`.
        n: As for `check`.
        modulus: As for `check`.
        skip: As for `check`.
        layout: As for `check`.
        orbits: As for `check`.
        budget: As for `check`.
        seconds: How long Coq may take.
        progress: Is told of each step as it begins, in words.
        distance: Prove instead that the codewords are so many k-spaces, no two of them closer than this.

    Returns:
        What the certificate claims, and whether Coq has `checked` it here.

    Raises:
        InputError: If the source cannot be read or is above a limit of size, or if a file is in the way.

    >>> certify([[[1, 0]], [[1, 0]]], "certificate", q=2).witness
    {'pair': [0, 1], 'vector': [1, 0]}
    """
    if not isinstance(out, str | os.PathLike) or not os.fspath(out):
        raise InputError(f"out must be the path of a folder, not {shown(out)}")
    budget = checked_budget(budget)
    seconds = seconds_given(seconds, "seconds")
    progress = progress or (lambda step: None)
    read = as_read(source, Options(q, k, n, modulus, skip, layout, orbits))
    code = read.code
    workload = Workload(code, 0 if distance is None else integer(distance, "the distance", least=1))
    if workload.distance > 2 * code.n:
        raise InputError(f"no two subspaces of GF({code.q})^{code.n} are at distance {shown(workload.distance)}")
    refuse_if_too_large(workload)

    progress("examining the code")
    found = examine(code, read.understood, 0 if workload.distance else budget)
    witness = found.witness
    holds = found.partial_spread
    if workload.distance:
        holds = found.min_distance is None or found.min_distance >= workload.distance
        witness = None if holds else code.incidence.closest_pair(found.min_distance or 0)
    if holds:
        job = _Job(workload, code.array.tolist(), Origin(read.understood, read.digest), Path(out), progress)
        with reserved(job.out):
            chosen = Theorems() if workload.distance else chosen_theorems(workload, code.incidence, found)
            theorems, reason = job.outcome(chosen, seconds)
    else:
        theorems = Theorems()
        reason = "the code falls short of the distance" if workload.distance else "the code is no partial spread"
    return Certification(
        q=found.q,
        k=found.k,
        n=found.n,
        size=found.size,
        partial_spread=found.partial_spread,
        maximal=theorems.maximal,
        largest=theorems.largest,
        witness=witness,
        checked=not reason,
        reason=reason,
        folder=os.fspath(out) if holds else None,
        understood=found.understood,
        modulus=code.modulus,
        meets_distance=holds if workload.distance else None,
    )
