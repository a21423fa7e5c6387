"""Does `make regress` notice an edit? The quick profile is run on an edited copy, up to its first failure."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from mutants.edits import Edit
from verify.errors import InputError
from verify.records.folder import Folder
from verify.records.schema import PASSED, Verdict
from verify.runner.papers import all_claims

# Of processor time, so that a busy machine does not look like an endless loop. No piece of the profile takes half.
SECONDS_FOR_A_PIECE = 90

# A failure in part of the profile is a failure of the whole, so the likeliest claims are tried first.
# The first entry that is part of the file's name counts.
_LIKELIEST = {
    "geometry/bounds": ["library-bounds"],
    "geometry/certificates": ["library-bounds"],
    "geometry/derivation": ["library-bounds"],
    "geometry/optimum": ["library-bounds", "upper-bound"],
    "geometry/packings": ["library-search"],
    "geometry/search": ["library-search"],
    "geometry/invariant_codes": ["library-classify"],
    "geometry/class": ["library-classify"],
    "geometry/check": ["library-check"],
    "geometry/": ["library-compare", "library-classify"],
    "incidence": ["library-check", "library-any-code"],
    "disjoint_sets": ["library-search", "library-classify"],
    "complete_searches": ["library-classify"],
    "colours": ["library-compare", "library-classify"],
    "kernels/cover": ["library-check"],
    "kernels/subspaces": ["library-check", "library-any-code"],
    "nearest": ["library-any-code"],
    "channel": ["library-channel"],
    "noise": ["library-channel"],
    "simulation": ["library-channel"],
    "trials": ["library-channel"],
    "reed_solomon": ["library-reed-solomon"],
    "extension": ["library-decoder", "library-reed-solomon"],
    "interpolation": ["library-decoder", "library-reed-solomon"],
    "binary_": ["library-arithmetic", "library-decoder"],
    "long_words": ["library-decoder", "library-code"],
    "kernels/": ["library-arithmetic"],
    "coding/code": ["library-any-code", "library-code"],
    "coding/arrays": ["library-any-code", "library-decoder"],
    "coding/": ["library-code", "library-decoder"],
}


@contextmanager
def copy_of(root: Path) -> Iterator[Path]:
    """One copy serves all edits, since numba compiles the kernels anew for each place."""
    with tempfile.TemporaryDirectory() as name:
        for package in ("verify", "claims", "proofs"):
            shutil.copytree(root / package, Path(name, package), ignore=shutil.ignore_patterns("__pycache__"))
        yield Path(name)


@contextmanager
def _started(folder: Path, *arguments: str) -> Iterator[subprocess.Popen[bytes]]:
    command = [sys.executable, "-m", "verify.cli", *arguments]
    own = {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1", "NUMBA_CACHE_DIR": str(folder)}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, env=os.environ | own, stdout=quiet, stderr=quiet) as process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGTERM)  # the command ends its children


def _processor_seconds(process: subprocess.Popen[bytes]) -> float:
    seconds = 0.0
    with suppress(psutil.Error):
        top = psutil.Process(process.pid)
        for each in [top, *top.children(recursive=True)]:
            times = each.cpu_times()
            seconds += times.user + times.system
    return seconds


def _verdicts_so_far(out: Path) -> list[tuple[str, Verdict]]:
    """The claim and the verdict of each piece that is done."""
    with suppress(OSError, InputError):
        return [(name.partition("[")[0], piece.verdict) for name, piece in Folder(out).read_journal().done.items()]
    return []


def _first_failure(folder: Path, claims: list[str]) -> str | None:
    out = folder / "out"
    shutil.rmtree(out, ignore_errors=True)
    errata = {claim.id for claim in all_claims().values() if claim.correction}
    pieces_done = 0
    seconds_by_then = 0.0
    with _started(folder, "run", "--profile=quick", f"--out={out}", *(f"--claim={name}" for name in claims)) as run:
        while True:
            time.sleep(0.5)
            status = run.poll()
            verdicts = _verdicts_so_far(out)
            for claim, verdict in verdicts:
                if verdict not in PASSED and not (verdict == Verdict.REFUTED and claim in errata):
                    return claim
            if status is not None:
                return "the run fails as a whole" if status else None
            if len(verdicts) > pieces_done:
                pieces_done = len(verdicts)
                seconds_by_then = _processor_seconds(run)
            elif _processor_seconds(run) > seconds_by_then + SECONDS_FOR_A_PIECE:
                return "never ends"


def failure(root: Path, folder: Path, first: list[str]) -> str | None:
    """How `make regress` fails in the copy, or None if it passes. The claims `first` are tried first."""
    if alarm := (first and _first_failure(folder, first)) or _first_failure(folder, []):
        return alarm
    with _started(folder, "diff", str(root / "reports" / "baseline.json"), "out") as comparison:
        return "differs from the baseline" if comparison.wait() else None


def alarm(root: Path, folder: Path, edit: Edit) -> str | None:
    """The same after an edit to the copy, which is then undone."""
    file = folder / edit.file
    before = file.stat()
    source = file.read_text()
    likeliest = next(claims for part, claims in _LIKELIEST.items() if part in edit.file)
    file.write_text(edit.applied(source))
    try:
        return failure(root, folder, likeliest)
    finally:
        file.write_text(source)
        os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))  # numba would compile a younger file again
