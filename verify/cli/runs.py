"""The commands about claims and stored runs."""

import io
import json
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli.options import (
    AsJson,
    Cases,
    ConstructionFile,
    ConstructionTimeout,
    General,
    Jobs,
    Modulus,
    P,
    PaperFile,
    PPrime,
    Reading,
    Tx,
    named_values,
    numbers,
    triple,
)
from verify.cli.progress import progress, say
from verify.errors import ExitCode, InputError, seconds_given, shown

if TYPE_CHECKING:
    from verify.records.schema import Document, Selection
    from verify.runner.user_files import UserFiles

_REGRESS_FOLDER = Path("reports/regress")

RunFolder = Annotated[Path, Argument(metavar="DIR", help="The folder of a run.")]


def _conclude(results: "Document", out: Path) -> ExitCode:
    from verify.records.outcome import outcome_of
    from verify.report import terminal
    from verify.report.summary import Summary

    print(terminal.render(Summary(results)))
    print(f"Report: {out / 'report.html'} (and report.md, results.json)")
    return outcome_of(results).exit_code


def _refuse_beside_a_paper(file: Path | None, options: dict[str, object]) -> None:
    if file:
        _refuse_given(options, f"belongs to the built-in paper, so it cannot be given with {file}")


def _with_cases(selection: "Selection", cases: list[str] | None, file: Path | None) -> "Selection":
    from verify.records.case import values_of

    if file:
        return replace(selection, named_cases=tuple(values_of(named_values(case)) for case in cases or ()))
    return replace(selection, cases=tuple(map(triple, cases or ())))


def _user_files(
    paper: Path | None, construction: Path | None, conjectures: Path | None, timeout: float | None
) -> "UserFiles":
    from verify.runner import user_files

    seconds = (60 if paper else 20) if timeout is None else seconds_given(timeout, "--construction-timeout")
    if paper:
        return user_files.UserFiles(paper=user_files.PaperFile.read(paper, seconds))
    return user_files.UserFiles.read(construction, conjectures, seconds)


def run(
    file: PaperFile = None,
    profile: Annotated[str | None, Option(metavar="NAME", help="quick, standard (the default) or deep.")] = None,
    claim: Annotated[list[str] | None, Option(metavar="ID", help="Only this claim. May be repeated.")] = None,
    case: Cases = None,
    method: Annotated[
        list[str] | None,
        Option(metavar="M", help="proof, exhaustive, z3, certificate, symbolic or sampled. May be repeated."),
    ] = None,
    p: P = None,
    p_prime: PPrime = None,
    modulus: Modulus = None,
    construction: ConstructionFile = None,
    general: General = False,
    conjectures: Annotated[
        Path | None, Option(metavar="FILE.py", help="Check the statements in this Python file.")
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="Where the results go.")] = Path("reports/latest"),
    jobs: Jobs = None,
    tx: Tx = None,
    shard: Annotated[str | None, Option(metavar="I/N", help="Do only part I of N, counting from 1.")] = None,
    resume: Annotated[bool, Option("--resume", help="Do only what the run in DIR still lacks.")] = False,
    baseline: Annotated[
        Path | None, Option(metavar="FILE", help="Show regressions against this run in the report.")
    ] = None,
    solver_timeout: Annotated[
        float | None,
        Option(
            metavar="SECONDS", help="For one query. By default 120, or 10 for a claim of yours that is enumerated too."
        ),
    ] = None,
    construction_timeout: ConstructionTimeout = None,
) -> ExitCode:
    """Check the claims of the built-in paper, or of your own, and write a report.

    \b
    Examples:
      spreadcheck run --profile quick
      spreadcheck run --claim block-rank --case 2,3,8
    """
    from verify.records import document
    from verify.records.schema import WHOLE, Purpose, Selection, Shard
    from verify.runner.run import Baseline, RunOptions, perform
    from verify.runner.workers import Listener, Workers

    _refuse_beside_a_paper(file, {"--profile": profile, "--p": p, "--p-prime": p_prime, "--modulus": modulus})
    _refuse_beside_a_paper(file, {"--construction": construction, "--general": general, "--conjectures": conjectures})
    selection = Selection(
        profile="standard" if profile is None else profile,
        claims=tuple(claim or ()),
        methods=tuple(method or ()),
        p=p,
        p_prime=p_prime,
        modulus=modulus,
        shard=WHOLE if shard is None else Shard(*numbers(shard, "--shard", "I/N")),
        general=general,
    )
    selection = _with_cases(selection, case, file)
    is_given = profile is not None or selection != Selection()
    workers = Workers(jobs, tuple(tx or ()))
    if solver_timeout is not None:
        seconds = seconds_given(solver_timeout, "--solver-timeout")
        workers = replace(workers, solver_seconds=seconds, seconds_beside_enumeration=seconds)
    files = _user_files(file, construction, conjectures, construction_timeout)
    earlier = Baseline(baseline, Purpose.RUN, document.load(baseline)) if baseline else None
    request = RunOptions(selection if is_given else None, files, workers, out, resume, earlier)
    return _conclude(perform(request, Listener(say, progress)), out)


def claims(file: PaperFile = None, as_json: AsJson = False) -> ExitCode:
    """List the claims, with their aliases, methods and statements.

    \b
    Example:
      spreadcheck claims
    """
    from verify.records.json_conversion import to_plain
    from verify.records.schema import Selection
    from verify.report.terminal import describe_claim
    from verify.report.wording import printable
    from verify.runner.papers import claims_of
    from verify.runner.user_files import UserFiles

    selection = Selection()
    if unloaded := _user_files(file, None, None, None).paper:
        loaded, paper = unloaded.stated(selection)
        selection = Selection(paper=paper)
        for note in UserFiles(paper=loaded).notes:
            say(printable(note))
    for claim in claims_of([selection]).values():
        methods = list(claim.checkers)
        if as_json:
            print(json.dumps(to_plain(claim.stated()) | {"methods": methods}))
        else:
            print(describe_claim(claim.stated(), methods))
    return ExitCode.AS_EXPECTED


def report(
    folder: RunFolder,
    format: Annotated[
        str | None,
        Option(metavar="NAME", help="Print one document: latex, markdown, html, csv, junit or baseline."),
    ] = None,
) -> ExitCode:
    """Render the reports of a run again, from its results.json.

    \b
    Example:
      spreadcheck report reports/latest --format latex
    """
    from verify.report.publish import FORMATS
    from verify.report.summary import Summary
    from verify.runner import stored_runs

    if format is None:
        stored_runs.render_again(folder)
        print(f"Report: {folder / 'report.html'} (and report.md, results.csv, junit.xml)")
        return ExitCode.AS_EXPECTED
    if format not in FORMATS:
        raise InputError(f"--format must be one of {', '.join(FORMATS)}, not {shown(format)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # as the documents say of themselves
    print(FORMATS[format](Summary(stored_runs.load(folder))), end="")
    return ExitCode.AS_EXPECTED


def _recheck_a_certificate(folder: Path, code: Path | None, reading: Reading, seconds: float) -> ExitCode:
    from verify.codes import SubspaceCode
    from verify.coq import rechecking
    from verify.formats.refusals import Options
    from verify.formats.sources import as_read
    from verify.report.wording import printable

    def authors(certified: SubspaceCode) -> SubspaceCode:
        """A file that leaves its parameters open is read with those of the certificate."""
        options = Options(**vars(reading))
        helped = replace(options, q=options.q or certified.q, k=options.k or certified.k, n=options.n or certified.n)
        try:
            read = as_read(code, helped)
        except InputError:
            read = as_read(code, options)
        say(f"Read {read.understood}")
        return read.code

    with progress(None, "steps") as advance:
        found = rechecking.recheck(folder, authors if code else None, seconds, advance)
    print("\n".join(map(printable, found.lines)))
    return found.exit_code


def _refuse_given(options: dict[str, object], cause: str) -> None:
    if given := [option for option, value in options.items() if value not in (None, False)]:
        raise InputError(f"{given[0]} {cause}")


def recheck(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder of a run, or of a certificate.")],
    reading: Reading,
    everything: Annotated[bool, Option("--all", help="Repeat the enumerations, samples and proofs too.")] = False,
    jobs: Annotated[int | None, Option("-j", "--jobs", metavar="N", min=1, max=256, help="Workers at a time.")] = None,
    solver_timeout: Annotated[float | None, Option(metavar="SECONDS", help="For one query; by default 30.")] = None,
    code: Annotated[Path | None, Option(metavar="FILE", help="The codewords that a certificate must be about.")] = None,
    seconds: Annotated[float | None, Option(metavar="T", help="For Coq, on a certificate; by default 3600.")] = None,
) -> ExitCode:
    """Confirm a run: its records against its plan, its witnesses, and its solver queries, also by cvc5.

    Or confirm a certificate: its statement is written again from its codewords, and proved with the installed proofs.

    \b
    Example:
      spreadcheck recheck reports/latest
    """
    from verify.coq.rechecking import is_a_certificate

    if code is None and reading != Reading():
        raise InputError("the options for reading a file need --code")
    if is_a_certificate(folder):
        _refuse_given({"-j": jobs, "--solver-timeout": solver_timeout}, f"is for a run, but {folder} is a certificate")
        return _recheck_a_certificate(
            folder, code, reading, 3600 if seconds is None else seconds_given(seconds, "--seconds")
        )
    _refuse_given({"--code": code, "--seconds": seconds}, f"is for a certificate, but {folder} is none")

    from verify.report.wording import printable
    from verify.runner.rechecking import recheck
    from verify.runner.workers import Listener, Workers

    workers = Workers(
        jobs, solver_seconds=30 if solver_timeout is None else seconds_given(solver_timeout, "--solver-timeout")
    )
    found = recheck.recheck(folder, everything, workers, Listener(say, progress))
    for line in found.lines():
        print(printable(line))
    if found.lacked_cvc5:
        say("The queries need the second solver: install the extra, with pip install '.[cvc5]' in the checkout")
    return found.exit_code


def diff(
    old: Annotated[Path, Argument(help="A results.json, or a folder that holds one.")],
    new: Annotated[Path, Argument(help="The same, for the later run.")],
) -> ExitCode:
    """List changed verdicts, changed codes, lost coverage and new cases. The first three exit with 1.

    Where there are none, it exits with 3 if a check is undecided, or if the runs have nothing in common.

    \b
    Example:
      spreadcheck diff reports/baseline.json reports/latest
    """
    from verify.records import document
    from verify.records.comparison import compared
    from verify.records.outcome import RunOutcome, outcome_of_a_comparison
    from verify.records.schema import Purpose
    from verify.report.wording import printable
    from verify.runner import stored_runs

    found = compared(document.load(old).results, stored_runs.load(new).results)
    for change in found.all_changes:
        print(printable(f"{change.kind}: {change.what}: {change.change}"))
    outcome = outcome_of_a_comparison(found.as_stored(str(old), Purpose.REGRESS))
    if counts := Counter(change.kind for change in found.all_changes):
        print(", ".join(f"{kind}: {count}" for kind, count in counts.items()))
    if outcome == RunOutcome.NOT_COMPARED and not found.same:
        print("No answer: nothing could be compared.")
    elif not counts:
        print("No differences.")
    if found.changed:
        say("A changed code may be the old one in other coordinates; `spreadcheck regress` tells")
    return outcome.exit_code


def merge(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="The folders of the shards.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where the merged run goes.")],
) -> ExitCode:
    """Join shards into one run. Gaps show as not-run, and conflicts are refused.

    \b
    Example:
      spreadcheck merge shard-1 shard-2 shard-3 --out merged
    """
    from verify.runner import stored_runs

    return _conclude(stored_runs.merge_into(out, folders), out)


def _spelled(*groups: dict[str, object]) -> list[str]:
    """Options as they are typed. A flag is True, a repeated option is a list, and what is false was not given."""
    arguments = []
    for option, given in (item for group in groups for item in group.items()):
        for value in given if isinstance(given, list) else [given]:
            if value is True:
                arguments.append(option)
            elif value:
                arguments += [option, f"{value:g}" if isinstance(value, float) else str(value)]
    return arguments


def regress(
    file: PaperFile = None,
    construction: ConstructionFile = None,
    general: General = False,
    case: Cases = None,
    baseline: Annotated[
        Path | None,
        Option(metavar="FILE", help="By default FILE.baseline.json beside your file, or reports/baseline.json."),
    ] = None,
    accept: Annotated[bool, Option("--accept", help="Store the present state as the baseline.")] = False,
    out: Annotated[Path, Option(metavar="DIR", help="Where the full report goes.")] = _REGRESS_FOLDER,
    seconds: Annotated[float, Option(metavar="T", help="For telling whether changed codes are equivalent.")] = 60,
    jobs: Jobs = None,
    construction_timeout: ConstructionTimeout = None,
    as_json: AsJson = False,
) -> ExitCode:
    """Run the quick profile, or your paper, and say what has changed since the baseline. Exits with 1 if anything has.

    \b
    Example:
      spreadcheck regress --case 2,2,4 --accept; spreadcheck regress --case 2,2,4
    """
    from verify.records.schema import Selection
    from verify.runner import regress as regressing
    from verify.runner.workers import Listener, Workers

    _refuse_beside_a_paper(file, {"--construction": construction, "--general": general})
    arguments = [str(file)] if file else []
    arguments += _spelled(
        {"--construction": construction, "--general": general, "--case": case},
        {"--baseline": baseline, "--out": out != _REGRESS_FOLDER and out, "--seconds": seconds != 60 and seconds},
        {"-j": jobs, "--construction-timeout": construction_timeout},
    )
    options = regressing.RegressOptions(
        selection=_with_cases(Selection() if file else Selection("quick", general=general), case, file),
        named_baseline=baseline,
        out=out,
        workers=Workers(jobs),
        seconds=seconds_given(seconds, "--seconds"),
        files=_user_files(file, construction, None, construction_timeout),
        arguments=arguments,
    )
    answer = (regressing.accept if accept else regressing.compare)(options, Listener(say, progress))
    print(answer.as_json if as_json else answer.text)
    return answer.exit_code
