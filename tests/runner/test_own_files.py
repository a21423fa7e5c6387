"""The examples, `--general` and `--conjectures`, through the command."""

import pytest

from tests.support import ROOT, case, construction, records, refusal, spreadcheck
from verify.checking.code import Code
from verify.runner.user_files import Conjectures, Construction, UserFileError

EXAMPLES = ROOT / "examples"
CASES = ["--case=3,2,4", "--case=4,2,5", "--case=2,2,7", "--method=exhaustive"]


@pytest.mark.parametrize("name", ["etzion_vardy.py", "andre.py"])
def test_an_example_passes_and_fails_with_a_word_removed(name, tmp_path):
    done = spreadcheck("run", "--construction", EXAMPLES / name, "--general", *CASES, "--out", tmp_path)
    assert done.returncode == 0 and "is a maximal partial spread in all 3 cases" in done.stdout.splitlines()[0]
    assert {record["claim"] for record in records(tmp_path)} == {
        "channel-correction",
        "trivial-intersection",
        "maximality",
    }
    shorter = (
        EXAMPLES / name
    ).read_text() + "\nwhole = codewords\ndef codewords(*case): return list(whole(*case))[1:]\n"
    (tmp_path / name).write_text(shorter)
    done = spreadcheck("run", "--construction", tmp_path / name, "--general", *CASES, "--out", tmp_path)
    assert done.returncode == 1 and "is not maximal in all 3 cases" in done.stdout.splitlines()[0]


def test_the_papers_shape_comes_after_and_keeps_the_exit_code(tmp_path):
    claims = ["--claim=spread-special-case", "--claim=maximality", "--case=3,2,4"]
    done = spreadcheck("run", "--construction", EXAMPLES / "andre.py", *claims, "--out", tmp_path)
    assert done.returncode == 1
    for text in (done.stdout, (tmp_path / "report.md").read_text(), (tmp_path / "report.html").read_text()):
        assert text.index("is a maximal partial spread") < text.index("own shape")


def test_words_may_be_galois_arrays_over_the_right_field(tmp_path):
    body = (
        "import galois\nF = galois.GF({}, compile='python-calculate')\nreturn [[F(w[0]), list(F(w[1]))] for w in words]"
    )
    assert len(Construction.read(construction(tmp_path, body.format("q")), 9999).built(case(3, 2, 4)).matrices) == 10
    with pytest.raises(UserFileError, match=r"another field than the GF\(3\)"):
        Construction.read(construction(tmp_path, body.format(5)), 9999).built(case(3, 2, 4))


def test_the_example_conjectures(tmp_path):
    cases = ["--case=2,2,7", "--case=2,2,4", "--case=2,2,5"]
    done = spreadcheck("run", "--conjectures", EXAMPLES / "conjectures.py", "--claim=size", *cases, "--out", tmp_path)
    assert done.returncode == 1 and done.stdout.startswith("sums-are-spanned at (2,2,5)")
    verdicts = [(r["claim"], r["verdict"]) for r in records(tmp_path) if r["method"] == "exhaustive"]
    assert verdicts == [
        *[("holes-are-few", "verified")] * 3,
        *(("sums-are-spanned", verdict) for verdict in ("verified", "refuted", "refuted")),
        *[("size", "verified")] * 3,
    ]
    done = spreadcheck("recheck", tmp_path, "--all", "-j1")
    assert done.returncode == 0 and "Not confirmed: 6 of" in done.stdout


MISBEHAVING = {
    "nothing": ("yield from ()", "vacuous", ""),
    "silent": ("pass", "vacuous", ""),
    "returns": ("return True", "error", "it should yield"),
    "truthy": ("yield [False], 1", "error", "not True or False"),
    "raises": ("yield 1 / 0, 1", "error", "ZeroDivisionError"),
    "exits": ("import os; os._exit(0)", "error", "ended its process"),
    "sees": ("yield len(code) == 4 and (code.h, code.r, code[0].dim) == (2, 0, 2), 1", "verified", ""),
    "markup": ("yield False, {'kind': '<b>', 'says': code[0]}", "refuted", ""),
}


def test_a_conjecture_is_isolated_and_sees_a_construction(tmp_path):
    file = tmp_path / "guesses.py"
    file.write_text(
        "".join(f"def conjecture_{name}(code):\n    {body}\n" for name, (body, _, _) in MISBEHAVING.items())
    )
    own = ["--construction", construction(tmp_path, "return words[1:]"), "--construction-timeout=9999"]
    assert spreadcheck("run", "--conjectures", file, *own, "--case=2,2,4", "--out", tmp_path).returncode == 1
    for record, (name, (_, verdict, cause)) in zip(records(tmp_path), MISBEHAVING.items(), strict=True):
        assert (record["claim"], record["verdict"]) == (name, verdict) and cause in record["message"]
    assert "kind = <b>" not in (tmp_path / "report.html").read_text()


def test_a_conjecture_that_never_ends_is_stopped(tmp_path):
    (tmp_path / "guesses.py").write_text("def conjecture_hangs(code):\n    while True: yield True, 1\n")
    words = Code(case(2, 2, 4)).codewords.matrices()
    with pytest.raises(UserFileError, match="still running"):
        Conjectures.read(tmp_path / "guesses.py", 0.5).tried("hangs", case(2, 2, 4), words)


@pytest.mark.parametrize(("text", "cause"), [("def conjecture_size(code): pass", "built-in"), ("x = 1", "no function")])
def test_a_file_without_usable_conjectures_is_refused(text, cause, tmp_path):
    (tmp_path / "guesses.py").write_text(text)
    assert cause in refusal(spreadcheck("run", "--conjectures", tmp_path / "guesses.py", "--out", tmp_path))
