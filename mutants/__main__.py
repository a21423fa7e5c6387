"""Write the table of which checker catches which mutant: python -m mutants FILE."""

import multiprocessing
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from mutants import edits, regress, trial
from mutants.survivors import SURVIVORS

ROOT = Path(__file__).parent.parent
EDITS, SEED = 100, 0

_INTRODUCTION = """# Mutants

`make mutants` writes this page. Each mutant meets every checker of a claim about the code, at {cases}.
A checker catches a mutant by refuting it with a witness. Any other verdict catches nothing.
"""


def _table(heading: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *rows]) + "\n"


def _automatic() -> tuple[list[str], list[str]]:
    """The section on the automatic edits, and those that pass without a reason."""
    sample, alarms = edits.sample(ROOT, EDITS, SEED), Counter[str]()
    survivors = []
    with regress.copy_of(ROOT) as folder:
        for number, edit in enumerate(sample, 1):
            alarm = regress.alarm(ROOT, folder, edit)
            print(f"{number} of {len(sample)}: {edit.marked}: {alarm or 'not noticed'}", file=sys.stderr)
            if alarm:
                alarms[alarm] += 1
            else:
                survivors.append(edit)
    rows = [[f"`{edit.marked}`", SURVIVORS.get(edit.marked, "UNEXPLAINED")] for edit in survivors]
    section = [
        "## Automatic edits\n",
        f"Of {len(sample)} one-token edits to the construction, the decoders and the channel, drawn with seed {SEED}, "
        f"`make regress` notices {alarms.total()}.\n",
        _table(["first alarm", "edits"], [[alarm, str(count)] for alarm, count in alarms.most_common()]),
        _table(["edit that passes", "why it changes no answer"], rows),
    ]
    return section, [f"not noticed: {edit.marked}" for edit in survivors if edit.marked not in SURVIVORS]


def main(path: Path) -> int:
    mutants, checkers = trial.FAULTY + trial.HARMLESS, trial.CHECKERS
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        alarms = dict(zip(mutants, pool.map(trial.alarms, mutants), strict=True))
    caught = {m: [c for c in checkers if alarms[m].get(c, "").startswith("refuted")] for m in trial.FAULTY}
    # Every checker refutes a word of too small a dimension before it starts, which shows nothing about it.
    own = {c: [m for m in trial.FAULTY if alarms[m].get(c) == "refuted"] for c in checkers}

    def listed(mutant: type) -> str:
        if len(caught[mutant]) == len(checkers):
            return "every checker"
        claims = dict.fromkeys(claim for claim, _ in caught[mutant])
        return "; ".join(f"{c} ({', '.join(m for name, m in caught[mutant] if name == c)})" for c in claims) or "MISSED"

    sections = [
        _INTRODUCTION.format(cases=", ".join(f"({case.triple})" for case in trial.CASES)),
        "## Faulty\n",
        _table(["mutant", "change", "caught by"], [[m.__name__, str(m.__doc__), listed(m)] for m in trial.FAULTY]),
        "## Harmless\n",
        _table(
            ["mutant", "change", "alarms"], [[m.__name__, str(m.__doc__), str(len(alarms[m]))] for m in trial.HARMLESS]
        ),
        "## Checkers\n\nA word of too small a dimension, which all checkers refute alike, is not counted here.\n",
        _table(["claim", "method", "mutants caught"], [[*checker, str(len(own[checker]))] for checker in checkers]),
    ]
    automatic, faults = _automatic()
    path.write_text("\n".join(sections + automatic))
    faults += [f"missed: {m.__name__}" for m in trial.FAULTY if not caught[m]]
    faults += [f"false alarm: {m.__name__}: {alarms[m]}" for m in trial.HARMLESS if alarms[m]]
    faults += [f"catches nothing: {' by '.join(checker)}" for checker in checkers if not own[checker]]
    summary = f"{len(trial.FAULTY)} faulty and {len(trial.HARMLESS)} harmless mutants, {len(checkers)} checkers: {path}"
    print(*faults, summary, sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
