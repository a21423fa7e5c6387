"""The part of the page that is about the mutants of constructions.py and decoders.py."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

from mutants import trial
from mutants.tables import table
from verify.records.schema import Method

Checker = tuple[str, Method]  # a claim, and one of its methods
Alarms = dict[Checker, str]


def _catchers(alarms: Alarms) -> list[Checker]:
    return [checker for checker, alarm in alarms.items() if alarm.startswith("refuted")]


def _in_codewords(checkers: list[Checker]) -> str:
    if len(checkers) == len(trial.CHECKERS):
        return "every checker"
    methods: dict[str, list[str]] = {}
    for claim, method in checkers:
        methods.setdefault(claim, []).append(method)
    return "; ".join(f"{claim} ({', '.join(its_own)})" for claim, its_own in methods.items()) or "MISSED"


def sections() -> tuple[list[str], list[str]]:
    """The text, and the complaints."""
    mutants = trial.FAULTY + trial.HARMLESS
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        alarms = dict(zip(mutants, pool.map(trial.alarms, mutants), strict=True))
    complaints = []

    faulty = []
    for mutant in trial.FAULTY:
        catchers = _catchers(alarms[mutant])
        faulty.append([mutant.__name__, str(mutant.__doc__), _in_codewords(catchers)])
        if not catchers:
            complaints.append(f"missed: {mutant.__name__}")

    harmless = []
    for mutant in trial.HARMLESS:
        harmless.append([mutant.__name__, str(mutant.__doc__), str(len(alarms[mutant]))])
        if alarms[mutant]:
            complaints.append(f"false alarm: {mutant.__name__}: {alarms[mutant]}")

    checkers = []
    for claim, method in trial.CHECKERS:
        caught = sum(alarms[mutant].get((claim, method)) == "refuted" for mutant in trial.FAULTY)
        checkers.append([claim, method, str(caught)])
        if not caught:
            complaints.append(f"catches nothing: {claim} by {method}")

    cases = ", ".join(f"({case.triple})" for case in trial.CASES)
    text = [
        f"Each mutant meets every checker of a claim about the code, at {cases}.\n"
        "A checker catches a mutant by refuting it with a witness. Any other verdict catches nothing.\n",
        "## Faulty\n",
        table(["mutant", "change", "caught by"], faulty),
        "## Harmless\n",
        table(["mutant", "change", "alarms"], harmless),
        "## Checkers\n\nA codeword of too small a dimension, which all checkers refute alike, is not counted here.\n",
        table(["claim", "method", "mutants caught"], checkers),
    ]
    return text, complaints
