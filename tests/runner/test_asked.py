"""Every claim, case, method and conjecture that a user names ends in a record, or is refused by name."""

import textwrap
from dataclasses import replace

import pytest

from tests.support import case, records, refusal, result, spreadcheck
from verify.checking.code import Code
from verify.errors import InputError
from verify.records.schema import Selection
from verify.runner.papers import all_claims
from verify.runner.plan import make_plan
from verify.runner.user_files import Conjectures, UserFileError

ORDINARY = "def conjecture_plain(code):\n    yield True, 1\n"


def conjectures(folder, text):
    """Line 3 is the first of `text`."""
    (folder / "guesses.py").write_text(ORDINARY + textwrap.dedent(text))
    return Conjectures.read(folder / "guesses.py", 600)


@pytest.mark.parametrize("more", [[], ["--case=2,2,4"]])
def test_a_named_claim_that_cannot_run_is_refused(more, tmp_path):
    named = ["--claim=size", "--claim=thirty-four-planes", *more]
    done = spreadcheck("run", *named, "--out", tmp_path / "out", env={"PATH": str(tmp_path)})
    assert "--claim thirty-four-planes" in refusal(done) and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("selection", "name"),
    [
        (Selection(claims=("size", "thirty-four-planes"), cases=((2, 2, 4),), coq=True), "thirty-four-planes"),
        (Selection(claims=("size", "embedding"), cases=((2, 2, 4),)), "--claim embedding"),
        (Selection(claims=("embedding",), cases=((2, 2, 4), (2, 2, 5))), "--case 2,2,4"),
        (Selection(claims=("size",), methods=("exhaustive", "certificate")), "--method certificate"),
        (Selection(claims=("size",), methods=("exhaustive", "proof")), "--method proof"),
        (Selection(claims=("size", "duality"), methods=("z3",)), "--claim duality"),
    ],
)
def test_one_thing_that_cannot_run_is_refused_beside_others_that_can(selection, name):
    with pytest.raises(InputError, match=name):
        make_plan(selection)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("if True:\n    def conjecture_a(code): yield True", ["a"]),
        ("try:\n    def conjecture_a(code): yield True\nfinally: pass", ["a"]),
        ("conjecture_a = lambda code: [(True, 1)]", ["a"]),
        ("for i in 'ab': globals()['conjecture_' + i] = lambda code: [True]", ["a", "b"]),
        ("import functools\nconjecture_a = functools.partial(conjecture_plain)", ["a"]),
        ("import functools\n@functools.cache\ndef conjecture_a(code): return [True]", ["a"]),
    ],
)
def test_a_conjecture_is_found_however_it_is_defined(text, found, tmp_path):
    assert sorted(each.id for each in conjectures(tmp_path, text).stated()) == [*found, "plain"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("async def conjecture_a(code): yield True", "line 3: conjecture_a is async"),
        ("if False or print is None:\n    def conjecture_a(code): yield True", "line 4: conjecture_a would never run"),
        ("class Mine:\n    def conjecture_a(code): yield True", "line 4: conjecture_a would never run"),
        ("def conjecture_plain(code): yield False", "line 3: conjecture_plain is defined a second time"),
        ("conjecture_a = True", "conjecture_a is True, not a function"),
        ("1 / 0", "line 3: ZeroDivisionError"),
    ],
)
def test_a_file_with_a_conjecture_that_would_not_run_is_refused(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        conjectures(tmp_path, text).stated()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("yield True, 1\n    return False", "line 5"),
        ("yield True, 1\n    return False, 'why'", "line 5"),
        ("yield True, 1\n    return [(False, 1)]", "line 5"),
        ("return True, False", "it should yield"),
        ("yield True, False", "line 4"),
        ("yield True, 1, 2", "line 4"),
    ],
)
def test_what_a_conjecture_gives_beyond_the_protocol_is_an_error(body, cause, tmp_path):
    file = conjectures(tmp_path, f"def conjecture_a(code):\n    {body}\n")
    with pytest.raises(UserFileError, match=cause):
        file.tried("a", case(2, 2, 4), Code(case(2, 2, 4)).codewords.matrices())


def test_a_conjecture_that_returns_false_is_never_verified(tmp_path):
    conjectures(tmp_path, "def conjecture_late(code):\n    yield True, 1\n    return False\n")
    done = spreadcheck("run", "--conjectures=guesses.py", "--case=2,2,4", "--out=out", "-j1", cwd=tmp_path)
    late, plain = sorted(records(tmp_path / "out"), key=lambda record: record["claim"])
    assert (done.returncode, late["verdict"], plain["verdict"]) == (3, "error", "verified")
    assert "guesses.py, line 5" in late["message"]


@pytest.mark.parametrize("answer", [None, True, False, "verified", iter(())])
def test_a_built_in_checker_that_breaks_the_protocol_is_an_error(answer, monkeypatch):
    checkers = all_claims()["size"].checkers
    monkeypatch.setitem(checkers, "exhaustive", replace(checkers["exhaustive"], function=lambda code: answer))
    assert result("size", "exhaustive", case(2, 2, 4))["verdict"] == "error"
