"""The commands that repeat a run, or a part of it."""

from verify.algebra.field import show
from verify.records.case import Case
from verify.records.schema import MERGED, WHOLE, Description, Record, Selection, UsersFile


def _options(values: dict[str, str | None]) -> list[str]:
    return [argument for option, value in values.items() if value for argument in (option, value)]


def _for_record(record: Record) -> list[str]:
    case = record.case
    polynomials = {"--p": case.p, "--p-prime": case.p_prime, "--modulus": case.modulus}
    return _options(
        {"--case": None if case.is_all_parameters else case.as_option}
        | {option: show(polynomial) for option, polynomial in polynomials.items() if polynomial}
        | {"--method": record.method}
    )


def _comes_from(case: Case, q: int, k: int, n: int) -> bool:
    return case.q == q and case.k in (0, k) and case.n in (0, n)


def _for_claim(selection: Selection, records: list[Record]) -> list[str]:
    """Only the options that this claim has a use for, since a run refuses any other."""
    arguments = ["--profile", selection.profile]
    for q, k, n in selection.cases:
        if any(_comes_from(record.case, q, k, n) for record in records):
            arguments += ["--case", f"{q},{k},{n}"]
    if any(record.case.p for record in records):
        arguments += _options({"--p": selection.p, "--p-prime": selection.p_prime, "--modulus": selection.modulus})
    return arguments


def _as_an_argument(file: UsersFile) -> str:
    return f"./{file.name}" if file.name.startswith("-") else file.name


def _whole(run: Description, selection: Selection) -> list[str]:
    arguments = [
        "spreadcheck",
        "run",
        *([_as_an_argument(run.paper)] if run.paper else ["--profile", selection.profile]),
    ]
    cases = [f"{q},{k},{n}" for q, k, n in selection.cases]
    cases += [Case(named=values).as_option for values in selection.named_cases]
    for option, values in (("--claim", selection.claims), ("--case", cases), ("--method", selection.methods)):
        for value in values:
            arguments += [option, value]
    if selection.general:
        arguments.append("--general")
    return arguments + _options(
        {
            "--p": selection.p,
            "--p-prime": selection.p_prime,
            "--modulus": selection.modulus,
            "--construction": run.construction.name if run.construction else None,
            "--conjectures": run.conjectures.name if run.conjectures and selection.conjectures else None,
            "--shard": str(selection.shard) if selection.shard != WHOLE else None,
        }
    )


def repeat(run: Description) -> list[list[str]]:
    """The arguments of the command for a whole run. A merged run may take several."""
    return [_whole(run, selection) for selection in run.selections]


def rerun(run: Description | None, claim: str, records: list[Record], one: Record | None) -> list[str]:
    """The arguments of the command for all records of a claim, or for `one` of them.

    It leaves this run's folder alone.
    """
    arguments = ["spreadcheck", "run", "--claim", claim]
    if run and run.paper:
        arguments.insert(2, _as_an_argument(run.paper))
    if one:
        arguments += _for_record(one)
    elif run and run.selection.profile != MERGED and not run.paper:
        arguments += _for_claim(run.selection, records)
    if run and run.construction and any(record.case.p for record in records):
        arguments += ["--construction", run.construction.name]
    if run and run.conjectures:
        conjectures = {conjecture.id for selection in run.selections for conjecture in selection.conjectures}
        if claim in conjectures:
            arguments += ["--conjectures", run.conjectures.name]
    return [*arguments, "--out", "reports/rerun"]
