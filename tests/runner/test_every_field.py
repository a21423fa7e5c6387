"""Each field of a stored run is altered in turn. `recheck --all` then fails, or names that field as not confirmed."""

import copy
import json
import re
import shutil
from contextlib import nullcontext
from functools import cache

import pytest

from tests.support import construction, spreadcheck
from verify.coq.installation import installed
from verify.errors import InputError
from verify.runner.execute import run_piece
from verify.runner.rechecking import deriving, second_opinions
from verify.runner.rechecking.findings import Status
from verify.runner.rechecking.recheck import recheck
from verify.runner.workers import Listener, Workers

SILENT = Listener(say=lambda line: None, progress=lambda count, name: nullcontext(lambda label: None))
CONJECTURE = 'def conjecture_few(code):\n    """It has few words."""\n    yield len(code) < 6, {"size": len(code)}\n'
SWAPPED = {"verified": "unknown", "refuted": "verified", "sat": "unsat", "unsat": "sat", "standard": "deep"}
RUNS = {
    "the paper's code": [
        *("--claim=size", "--claim=truncation", "--claim=block-rank", "--method=exhaustive", "--case=2,3,11"),
        "--case=2,2,4",
    ],
    "a shard": ["--claim=size", "--claim=certificates", "--case=2,2,4", "--case=2,3,8", "--shard=1/2"],
    "a user's files": [
        *("--claim=trivial-intersection", "--claim=maximality", "--case=2,2,5", "--construction=mine.py"),
        "--conjectures=guesses.py",
    ],
    "proofs": ["--claim=example", "--method=proof"],
}


def leaves(value, path=()):
    """The path of each number, text, truth value, null or empty container."""
    if isinstance(value, dict) and value:
        for name, inner in value.items():
            yield from leaves(inner, (*path, name))
    elif isinstance(value, list) and value:
        for index, inner in enumerate(value):
            yield from leaves(inner, (*path, index))
    else:
        yield path


def other_values(value):
    """Some are not of the field's type, and the file is then refused."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int | float):
        return [value + 1]
    if isinstance(value, str):
        if re.search("[0-9a-f]{16}", value):  # a digest keeps its form
            return [re.sub("[0-9a-f]{16}", "0" * 16, value, count=1)]
        return [SWAPPED.get(value, f"{value}x")]
    return [1, "x", ["x"], {"x": 1}]


def altered(data, path, change):
    data = copy.deepcopy(data)
    holder = data
    for step in path[:-1]:
        holder = holder[step]
    holder[path[-1]] = change
    return data


def alterations(data):
    """One place for each field of each kind of record. Whole objects are also set to null."""
    places = {}
    for path in leaves(data):
        kind = data[path[0]][path[1]].get("method") if path[0] in ("results", "elsewhere") and path[1:] else None
        names = tuple(step for step in path if isinstance(step, str))
        places.setdefault((kind, names[:1] if path[0] == "definitions" else names), path)
    seen = set()
    for path in places.values():
        value = data
        for depth, step in enumerate(path, 1):
            value = value[step]
            if isinstance(value, dict) and value and path[:depth] not in seen:
                seen.add(path[:depth])
                yield path[:depth], None
        for other in other_values(value):
            yield path, other


def is_named(path, findings):
    """A name such as `run.selection` covers all fields within it."""
    names = [step for step in path if isinstance(step, str)]
    if names[0] in ("results", "elsewhere"):
        names = names[1:]
    if names[:1] == ["pieces"]:
        names = names[1:]
    covering = {".".join(names[:depth]) for depth in range(1, len(names) + 1)} | set(names[-1:])
    return any(covering & set(finding.what.split(", ")) for finding in findings)


@pytest.fixture
def in_this_process(monkeypatch):
    """Each piece, query and proof is done once. All that is compared is as in the command."""
    done = cache(run_piece)

    def distribute(work, workers, receive):
        for piece in work.pieces:
            receive(piece, done(piece, work.lists))

    solved = {}
    solve = second_opinions._solved_again

    def solve_once(folder, query, solver):
        if query not in solved:
            solved[query] = solve(folder, query, solver)
        return solved[query]

    monkeypatch.setattr(deriving, "distribute", distribute)
    monkeypatch.setattr(second_opinions, "_solved_again", solve_once)
    monkeypatch.setattr(second_opinions, "proofs", lambda document: [])  # coqchk reads nothing of the run


@pytest.mark.parametrize("name", RUNS)
def test_each_altered_field_fails_or_is_named(name, in_this_process, tmp_path):
    if name == "proofs" and not installed():
        pytest.skip("Coq with MathComp is not installed")
    construction(tmp_path, "return words[1:]")
    (tmp_path / "guesses.py").write_text(CONJECTURE)
    assert spreadcheck("run", *RUNS[name], "--out=run", cwd=tmp_path).returncode in (0, 1)
    run = tmp_path / "run"
    for telltale in ("journal.jsonl", "report.md", "report.html", "results.csv", "junit.xml"):
        (run / telltale).unlink()  # as a careful forger would
    honest = json.loads((run / "results.json").read_text())
    assert recheck(run, True, Workers(1), SILENT).exit_code == 0

    passed = []
    tried = list(alterations(honest))
    for path, change in tried:
        (run / "results.json").write_text(json.dumps(altered(honest, path, change)))
        try:
            found = recheck(run, True, Workers(1), SILENT)
        except InputError:
            continue
        if found.exit_code == 0 and not is_named(path, found.having(Status.NOT_CONFIRMED)):
            passed.append((path, change))
    assert len(tried) > 50 and passed == []


def test_the_command_names_what_it_cannot_confirm(plain, tmp_path):
    shutil.copytree(plain, tmp_path, dirs_exist_ok=True)
    with (tmp_path / "report.md").open("a") as report:
        report.write("The code is the largest there is.")
    done = spreadcheck("recheck", tmp_path, "--all")
    assert "not confirmed: seconds" in done.stdout and "disagreed: report.md" in done.stdout
    assert done.returncode == 1
