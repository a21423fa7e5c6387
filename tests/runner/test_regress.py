"""`regress`, as a user has it: outside the checkout, on a copy of examples/paper.py."""

import json
import shutil

import pytest

from tests.support import ROOT, case, refusal, spreadcheck, theorem_13
from verify.algebra import GF, Subspace
from verify.runner.user_files import Construction

PAPER = ROOT / "examples" / "paper.py"
CASES = ["--case=2,2,5", "--case=3,2,4"]
REVERSED_COLUMNS = "[[row[::-1] for row in word] for word in words]"


@pytest.fixture(scope="session")
def accepted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("accepted")
    shutil.copy(PAPER, folder / "mine.py")
    assert "--accept" in refusal(regress(folder, *CASES))
    assert regress(folder, *CASES, "--accept").returncode == 0
    return folder


def regress(folder, *arguments):
    own = ["--construction=mine.py", "--construction-timeout=9999", "--seconds=9999", "-j1"]
    return spreadcheck("regress", *own, *arguments, cwd=folder)


@pytest.fixture
def edited(accepted, tmp_path):
    """Run the command after making the construction return something else."""
    shutil.copy(accepted / "mine.baseline.json", tmp_path)

    def run(returned, *arguments):
        start, end = PAPER.read_text().split("    return codewords\n")
        (tmp_path / "mine.py").write_text(f"{start}    words = codewords\n    return {returned}\n{end}")
        return regress(tmp_path, *arguments)

    return run


@pytest.mark.parametrize("triple", [(2, 2, 7), (3, 2, 6), (4, 2, 5), (2, 3, 8), (5, 1, 3)])
def test_the_example_is_the_code_of_theorem_13(triple):
    where = case(*triple)
    words = Construction.read(PAPER, 9999).built(where).matrices.tolist()
    expected = theorem_13(*triple, where.p, where.p_prime)
    assert len(words) == len(expected) and {Subspace(GF(where.q), word) for word in words} == expected


def test_another_order_is_no_change_and_gives_the_same_baseline(edited, accepted, tmp_path):
    done = edited("words[::-1]", *CASES)
    assert done.returncode == 0 and done.stdout.startswith("No change")
    assert edited("words[::-1]", *CASES, "--accept").returncode == 0
    assert (tmp_path / "mine.baseline.json").read_bytes() == (accepted / "mine.baseline.json").read_bytes()


def test_other_coordinates_are_an_equivalent_code(edited):
    done = edited(REVERSED_COLUMNS, CASES[0], "--general", "--json")
    answer = json.loads(done.stdout)
    (changed,) = answer["changed"]
    assert (done.returncode, answer["broken"]) == (1, [])
    assert (changed["case"], changed["equivalent"]) == ({"q": 2, "k": 2, "n": 5}, True)
    papers = theorem_13(2, 2, 5, (1, 1, 1), (1, 1, 0, 1))
    assert Subspace(2, changed["left"]) in papers and Subspace(2, changed["came"]) not in papers


def test_a_dropped_word_breaks_maximality_until_it_is_accepted_and_is_then_mended(edited):
    done = edited("words[1:]", *CASES, "--general")
    assert done.returncode == 1 and "maximality at (2,2,5)" in done.stdout and "no word came" in done.stdout
    assert done.stdout.splitlines()[-1].endswith("--seconds 9999 -j 1 --construction-timeout 9999 --accept")
    assert "--general --case 2,2,5 --case 3,2,4" in done.stdout.splitlines()[-1]
    assert edited("words[1:]", *CASES, "--general", "--accept").returncode == 0
    done = edited("words[1:]", *CASES, "--general")
    assert done.returncode == 0 and "Still failing, as in the baseline: maximality" in done.stdout
    done = edited("words", *CASES, "--general", "--json")
    assert (done.returncode, json.loads(done.stdout)["mended"]) == (1, ["maximality"])


def test_a_repeated_word_fits_one_screen(edited):
    done = edited("words + words[:1]", *CASES)
    assert done.returncode == 1 and "trivial-intersection" in done.stdout and len(done.stdout.splitlines()) < 30


def test_a_case_that_the_baseline_lacks_is_new(edited):
    done = edited("words", "--general", "--case=2,2,6")
    assert done.returncode == 3 and "New, so compared with nothing" in done.stdout and "(2,2,6)" in done.stdout


def test_a_construction_that_fails_is_neither_passed_nor_stored(edited, accepted, tmp_path):
    done = edited("1 / 0", *CASES, "--general")
    assert done.returncode == 1 and "ZeroDivisionError" in done.stdout and "--accept" not in done.stdout
    assert edited("1 / 0", *CASES, "--general", "--accept").returncode == 3
    assert (tmp_path / "mine.baseline.json").read_bytes() == (accepted / "mine.baseline.json").read_bytes()
    assert "is no baseline" in refusal(edited("words", "--accept", "--baseline=mine.py"))


def test_a_baseline_of_an_earlier_release_has_no_words_but_the_papers_are_known(edited):
    earlier = ROOT / "tests" / "stored" / "format-1-457a7a2" / "baseline.json"
    done = edited(REVERSED_COLUMNS, CASES[0], "--general", "--baseline", earlier, "--json")
    assert [each["equivalent"] for each in json.loads(done.stdout)["changed"]] == [True]


@pytest.mark.slow
def test_without_the_old_words_or_the_time_equivalence_is_undecided(edited, tmp_path):
    done = edited(REVERSED_COLUMNS, CASES[0], "--general", "--seconds=0.000001")
    assert done.returncode == 1 and "equivalence undecided, since the time ran out" in done.stdout
    baseline = tmp_path / "mine.baseline.json"
    baseline.write_text(baseline.read_text().replace('"words": "', '"words": "1,2 '))
    assert "does not hold the old codewords" in edited(REVERSED_COLUMNS, CASES[0], "--general").stdout
