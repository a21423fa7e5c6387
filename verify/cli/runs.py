"""The commands about claims and stored runs."""

import io
import json
import os
import re
import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from verify.cli.failures import FAILED
from verify.cli.options import AsJson, Modulus, P, PPrime
from verify.cli.progress import progress, say
from verify.errors import InputError, seconds_given, shown

if TYPE_CHECKING:
    from verify.records.values import Document

RunFolder = Annotated[Path, Argument(metavar="DIR", help="The folder of a run.")]


def _numbers(text: str, option: str, form: str) -> Any:
    separator = re.escape(form[1])
    if not re.fullmatch(separator.join([r"\s*\d{1,9}\s*"] * len(form[::2])), text.strip("() "), re.ASCII):
        raise InputError(f"{option} must have the form {form}, not {shown(text)}")
    return tuple(map(int, re.findall(r"\d+", text)))


def _conclude(results: "Document", out: Path) -> None:
    from verify.report import terminal
    from verify.report.summary import Summary

    print(terminal.render(Summary(results)))
    print(f"Report: {out / 'report.html'} (and report.md, results.json)")
    raise typer.Exit(results.exit_code)


def run(
    profile: Annotated[str | None, Option(metavar="NAME", help="quick, standard (the default) or deep.")] = None,
    claim: Annotated[list[str] | None, Option(metavar="ID", help="Only this claim. May be repeated.")] = None,
    case: Annotated[
        list[str] | None, Option(metavar="Q,K,N", help="This case, in place of the profile's. May be repeated.")
    ] = None,
    method: Annotated[
        list[str] | None,
        Option(metavar="M", help="proof, exhaustive, z3, certificate, symbolic or sampled. May be repeated."),
    ] = None,
    p: P = None,
    p_prime: PPrime = None,
    modulus: Modulus = None,
    construction: Annotated[
        Path | None, Option(metavar="FILE.py", help="Run this Python file and check its code.")
    ] = None,
    general: Annotated[bool, Option("--general", help="Only what every maximal partial spread satisfies.")] = False,
    conjectures: Annotated[
        Path | None, Option(metavar="FILE.py", help="Check the statements in this Python file.")
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="Where the results go.")] = Path("reports/latest"),
    jobs: Annotated[
        int | None, Option("-j", "--jobs", metavar="N", help="Local workers; by default one a core.")
    ] = None,
    tx: Annotated[
        list[str] | None, Option(metavar="SPEC", help="A remote worker: ssh=HOST//python=PATH. May be repeated.")
    ] = None,
    shard: Annotated[str | None, Option(metavar="I/N", help="Do only part I of N, counting from 1.")] = None,
    resume: Annotated[bool, Option("--resume", help="Do only what the run in DIR still lacks.")] = False,
    baseline: Annotated[
        Path | None, Option(metavar="FILE", help="Show regressions against this run in the report.")
    ] = None,
    solver_timeout: Annotated[float, Option(metavar="SECONDS", help="For one query.")] = 120,
    construction_timeout: Annotated[
        float, Option(metavar="SECONDS", help="For one small code or conjecture; large ones get more.")
    ] = 20,
) -> None:
    """Check the paper's claims and write a report.

    \b
    Examples:
      spreadcheck run --profile quick
      spreadcheck run --claim block-rank --case 2,3,8
    """
    from verify.records import document
    from verify.records.folder import Folder
    from verify.records.values import Selection
    from verify.report.publish import publish
    from verify.runner.distribute import Workers
    from verify.runner.plan import make_plan, on_this_machine
    from verify.runner.run import Run
    from verify.runner.user_files import Conjectures, Construction, UserFiles

    folder, cases = Folder(out), tuple(_numbers(text, "--case", "Q,K,N") for text in case or ())
    part = _numbers("1/1" if shard is None else shard, "--shard", "I/N")
    name = "standard" if profile is None else profile
    selection = Selection(
        name, tuple(claim or ()), cases, tuple(method or ()), p, p_prime, part, modulus, general=general
    )
    resume = resume and folder.has_journal()
    workers = Workers(jobs, tuple(tx or ()), seconds_given(solver_timeout, "--solver-timeout"))
    seconds = seconds_given(construction_timeout, "--construction-timeout")
    own = Construction.read(construction, seconds) if construction else None
    files = UserFiles(own, Conjectures.read(conjectures, seconds) if conjectures else None)
    if resume and profile is None and selection == Selection():
        selection = folder.read_journal()[0].selection
    else:
        selection = replace(selection, conjectures=files.conjectures.stated() if files.conjectures else ())
        selection = selection if own else on_this_machine(selection)
    plan = make_plan(selection, own is not None)
    job = Run.prepare(folder, selection, plan, files)
    job.baseline = (str(baseline), document.load(baseline)) if baseline else None
    with folder.locked():
        folder.refuse_foreign_files()
        if resume:
            job.resume(own)
        for line in plan.notes():
            say(line)
        kept = f", {len(job.done):,} kept from before" if resume else ""
        say(f"{len(job.missing):,} pieces to run{kept}")
        try:
            with progress(len(job.missing), "pieces") as advance:
                results = job.execute(workers, files, partial(publish, folder), advance)
        except OSError as error:
            say(f"error: cannot write to {out}: {error.strerror}. What was recorded is kept; continue with --resume")
            raise typer.Exit(FAILED) from None
    if job.missing:
        say(f"Stopped with {len(job.missing):,} pieces left; --resume continues the run")
    _conclude(results, out)


def claims(as_json: AsJson = False) -> None:
    """List the claims, with their aliases, methods and statements.

    \b
    Example:
      spreadcheck claims
    """
    from verify.records.plain import to_plain
    from verify.runner.catalogue import all_claims

    for claim in all_claims().values():
        if as_json:
            print(json.dumps(to_plain(claim.stated()) | {"methods": list(claim.checkers)}))
            continue
        aliases = "".join(f" (alias {alias})" for alias in claim.aliases)
        kind = "a caveat: false if read so" if claim.caveat else "false"
        erratum = f"; {kind}, corrected by {claim.correction}" if claim.correction else ""
        print(f"{claim.id}{aliases}: {claim.source}; by {', '.join(claim.checkers)}{erratum}\n    {claim.statement}")


def report(
    folder: RunFolder,
    format: Annotated[
        str | None,
        Option(metavar="NAME", help="Print one document: latex, markdown, html, csv, junit or baseline."),
    ] = None,
) -> None:
    """Render the reports of a run again, from its results.json.

    \b
    Example:
      spreadcheck report reports/latest --format latex
    """
    from verify.records import document
    from verify.records.folder import Folder
    from verify.report.publish import FORMATS, publish, write_reports
    from verify.report.summary import Summary
    from verify.runner.completeness import completed
    from verify.runner.run import Run

    if format is not None and format not in FORMATS:
        raise InputError(f"--format must be one of {', '.join(FORMATS)}, not {shown(format)}")
    results = completed(document.load(folder))
    if format:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # as the documents say of themselves
        print(FORMATS[format](Summary(results)), end="")
        return
    if not folder.is_dir():
        raise InputError(f"{folder} is not the folder of a run; --format prints a report of a single file")
    stored = Folder(folder)
    with stored.locked():
        if later := Run.catch_up(stored, results):
            publish(stored, later)
        else:
            write_reports(stored, results)
    print(f"Report: {folder / 'report.html'} (and report.md, results.csv, junit.xml)")


def recheck(
    folder: RunFolder,
    everything: Annotated[bool, Option("--all", help="Repeat the enumerations, samples and proofs too.")] = False,
    jobs: Annotated[int | None, Option("-j", "--jobs", metavar="N", min=1, max=256, help="Workers at a time.")] = None,
    solver_timeout: Annotated[float, Option(metavar="SECONDS", help="For one query.")] = 30,
) -> None:
    """Confirm a run: its records against its plan, its witnesses, and its solver queries, also by cvc5.

    \b
    Example:
      spreadcheck recheck reports/latest
    """
    from verify.records import document
    from verify.report.summary import printable
    from verify.runner import audit, completeness, recheck

    results, seconds = document.load(folder), seconds_given(solver_timeout, "--solver-timeout")
    folder, jobs = folder if folder.is_dir() else folder.parent, jobs or os.cpu_count() or 1
    findings = {"records": list(audit.faults(folder, results)), "witnesses": list(recheck.witnesses(folder, results))}
    again = recheck.to_repeat(results, everything)
    with progress(len(again) + sum(len(record.queries) for record in results.results), "checks") as advance:
        for name, found in [
            ("queries", recheck.queries(folder, results, seconds, jobs)),
            ("repeated", recheck.repeated(folder, results, again, seconds, jobs)),
        ]:
            findings[name] = []
            for finding in found:
                findings[name].append(finding)
                advance(finding.status)
    findings["coqchk"] = list(recheck.kernel(results)) if everything else []
    all_found = [finding for some in findings.values() for finding in some]
    for status, most in (("disagreed", None), ("undecided", 10), ("not compared", 3)):
        for finding in [f for f in all_found if f.status == status and f.why != recheck.NO_CVC5][:most]:
            print(printable(f"{status}: {finding.what}: {finding.why}"))
    for name in ("witnesses", "queries", "repeated"):
        counts = Counter(finding.status for finding in findings[name])
        print(f"{name}: " + ", ".join(f"{counts[status]} {status}" for status in ("agreed", "disagreed", "undecided")))
    if findings["coqchk"]:
        print(f"coqchk: {findings['coqchk'][0].status}")
    if not completeness.by_this_code(results.run):
        differing = sum(finding.status == "not compared" for finding in all_found)
        print(f"Another version wrote this run, so its plan and {differing} of its results could not be compared.")
    left = recheck.unconfirmed(results, findings)
    hint = "; --all repeats the enumerations, samples and proofs" if left and not everything else ""
    print(f"Not confirmed: {len(left):,} of {len(results.results):,} results{hint}.")
    if any(finding.why == recheck.NO_CVC5 for finding in all_found):
        say("The queries need the second solver: install the extra, with pip install '.[cvc5]' in the checkout")
    statuses = {finding.status for finding in all_found}
    raise typer.Exit(1 if "disagreed" in statuses else 3 if "undecided" in statuses else 0)


def diff(
    old: Annotated[Path, Argument(help="A results.json, or a folder that holds one.")],
    new: Annotated[Path, Argument(help="The same, for the later run.")],
) -> None:
    """List changed verdicts, changed codes, lost coverage and new cases. The first three exit with 1.

    \b
    Example:
      spreadcheck diff reports/baseline.json reports/latest
    """
    from verify.records import document
    from verify.records.diff import ALARMING, KINDS, changes
    from verify.report.summary import printable

    found = changes(document.load(old).results, document.load(new).results)
    for change in found:
        print(printable(f"{change.kind}: {change.what}: {change.change}"))
    counts = Counter(change.kind for change in found)
    print(", ".join(f"{kind}: {counts[kind]}" for kind in KINDS if counts[kind]) or "No differences.")
    if counts["changed code"]:
        say("A changed code may be the old one in other coordinates; `spreadcheck build` and `compare` will tell")
    raise typer.Exit(int(any(counts[kind] for kind in ALARMING)))


def merge(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="The folders of the shards.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where the merged run goes.")],
) -> None:
    """Join shards into one run. Gaps show as not-run, and conflicts are refused.

    \b
    Example:
      spreadcheck merge shard-1 shard-2 shard-3 --out merged
    """
    from verify.records import document
    from verify.records.folder import Folder
    from verify.records.merge import merged
    from verify.report.publish import publish
    from verify.runner.completeness import completed

    results, files = merged([(path, completed(document.load(path))) for path in folders])
    folder = Folder(out)
    with folder.locked():
        folder.refuse_foreign_files()
        if folder.has_journal():
            raise InputError(f"{out} holds a run of its own; merge into another folder")
        for name, source in files.items():
            folder.write(name, source.read_bytes())
        publish(folder, results)
    _conclude(results, out)
