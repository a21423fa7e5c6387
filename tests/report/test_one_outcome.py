"""The exit code, the terminal and every report show one outcome."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import ROOT, construction, spreadcheck
from verify.records import document
from verify.records.comparison import compared
from verify.records.outcome import outcome_of
from verify.records.schema import CodeFacts, Purpose, UsersFile, Verdict
from verify.report import terminal
from verify.report.publish import FORMATS, reports
from verify.report.summary import Summary

SIGNS = {0: ("verified", "✓"), 1: ("unexpected", "✗"), 3: ("undecided", "?")}
VERDICTS = ["verified", "refuted", "vacuous", "unknown", "error", "not-run"]
UNDECIDED = set(VERDICTS[2:])


def shown_by(files):
    """The exit code that the reports show, if they all show one; and the headline."""
    colour, sign, headline = re.search(r'<h1 class="(\w+)">(.) (.*?)</h1>', files["report.html"].decode()).groups()
    (status,) = (status for status, look in SIGNS.items() if look == (colour, sign))
    headline = unescape(headline)
    first_paragraph = files["report.md"].decode().split("\n\n")[1].replace("\\", "")
    assert first_paragraph.startswith(f"**{sign} {headline}**")
    junit = ElementTree.fromstring(files["junit.xml"])
    assert (1 if junit.findall(".//failure") else 3 if junit.findall(".//error") else 0) == status
    return status, headline


def in_the_folder(folder):
    return shown_by({name: (folder / name).read_bytes() for name in ("report.html", "report.md", "junit.xml")})


def right_status(purpose, old, new):
    """From the documented meaning of the exit codes. None stands for a record that is absent."""
    present = [verdict for verdict in new if verdict]
    if purpose == "accept":
        return 3 if not present or {"unknown", "error", "not-run"} & set(present) else 0
    if purpose != "regress":
        return 1 if "refuted" in present else 3 if not present or UNDECIDED & set(present) else 0
    pairs = [(None if before == "not-run" else before, after) for before, after in zip(old, new, strict=True)]
    for before, after in pairs:
        both_undecided = {before, after} <= UNDECIDED
        if (before and after != "not-run" and before != after and not both_undecided) or (
            not before and after == "refuted"
        ):
            return 1
    return 3 if UNDECIDED & set(present) or not any(before and after for before, after in pairs) else 0


three_verdicts = st.lists(st.sampled_from([*VERDICTS, "verified", "verified", None]), min_size=3, max_size=3)


@settings(max_examples=300)
@given(three_verdicts, three_verdicts, st.sampled_from([None, *Purpose]), st.sampled_from([None, True, False]))
def test_all_parts_agree_for_every_mix_of_verdicts(plain, old, new, purpose, is_a_partial_spread):
    run = document.load(plain)
    some = [record for record in run.results if record.claim == "size" and record.method == "exhaustive"][:3]

    def with_verdicts(verdicts):
        facts = None if is_a_partial_spread is None else CodeFacts(5, is_a_partial_spread, is_a_partial_spread or None)
        changed = zip(some, verdicts, strict=True)
        return tuple(replace(record, verdict=Verdict(verdict), code=facts) for record, verdict in changed if verdict)

    results = with_verdicts(new)
    own = None if is_a_partial_spread is None else UsersFile("mine.py", "0")
    made = replace(run, results=results, run=replace(run.run, planned=len(results), construction=own))
    if purpose:
        made = replace(made, baseline=compared(with_verdicts(old), results).as_stored("baseline.json", purpose))
    status, headline = shown_by(reports(made))
    assert status == outcome_of(made).exit_code == right_status(purpose, old, new)
    assert headline in terminal.render(Summary(made))


@pytest.mark.parametrize(
    ("returned", "truth", "status"), [("words", "False", 1), ("words + words", "True", 0), ("words", "1 / 0", 3)]
)
def test_the_headline_is_about_the_conjecture_that_was_asked(returned, truth, status, tmp_path):
    construction(tmp_path, f"return {returned}")
    (tmp_path / "g.py").write_text(f"def conjecture_mine(code):\n    yield {truth}")
    done = spreadcheck("run", "--construction=mine.py", "--conjectures=g.py", "--case=2,2,4", "--out=.", cwd=tmp_path)
    shown, headline = in_the_folder(tmp_path)
    assert done.returncode == shown == status and headline in done.stdout
    for text in (done.stdout, (tmp_path / "report.md").read_text()):
        assert re.search(r"\bmine\b(?!\.py)", text).start() < len(text.partition("partial spread")[0])


@pytest.mark.slow
def test_regress_and_its_report_and_the_other_comparisons_agree(tmp_path):
    regress = ["regress", "--construction=mine.py", "--general", "-j1", "--out=out"]
    baseline = tmp_path / "mine.baseline.json"

    def agreed(*arguments):
        done = spreadcheck(*regress, *arguments, cwd=tmp_path)
        status, headline = in_the_folder(tmp_path / "out")
        assert done.returncode == status and headline in done.stdout
        return done

    construction(tmp_path, "return words[n == 5 :]")
    assert agreed("--case=2,2,4", "--case=2,2,5", "--accept").returncode == 0
    assert agreed("--case=2,2,4", "--case=2,2,5").returncode == 0
    assert spreadcheck("recheck", "out", cwd=tmp_path).returncode == 0

    construction(tmp_path, "return [[row[::-1] for row in word] for word in words]")
    suggested = agreed("--case=2,2,5").stdout.splitlines()[-1]
    assert suggested.endswith("--case 2,2,5 --out out -j 1 --accept")
    assert "Kept from the old baseline" in agreed("--case=2,2,5", "--accept").stdout
    assert {record["case"]["n"] for record in json.loads(baseline.read_text())["results"]} == {4, 5}

    stored = json.loads(baseline.read_text())
    stored["results"] = [record for record in stored["results"] if record["case"]["n"] == 5]
    stored["results"].append(stored["results"][-1] | {"method": "sampled"})  # a record that will vanish
    baseline.write_text(json.dumps(stored))
    assert agreed("--case=2,2,5").returncode == spreadcheck("diff", baseline, "out", cwd=tmp_path).returncode == 1
    run = ["run", "--construction=mine.py", "--general", "--baseline", baseline]
    assert "1 regression" in spreadcheck(*run, "--case=2,2,5", cwd=tmp_path).stdout
    assert "nothing could be compared" in spreadcheck(*run, "--case=3,2,4", cwd=tmp_path).stdout
    assert "dropped" in agreed("--case=2,2,5", "--accept").stdout


def test_a_code_that_changes_from_call_to_call_is_not_called_maximal(failing):
    run = document.load(failing)
    good = CodeFacts(9, True, True)
    first, second = [record for record in run.results if record.case.n == 5][:2]
    records = (replace(first, code=replace(good, maximal=False), fingerprint="a"), replace(second, code=good))
    assert "is a maximal" not in terminal.render(Summary(replace(run, results=records)))


def test_a_report_on_a_users_code_says_which_it_is_and_leaves_out_the_paper(tmp_path):
    file = construction(tmp_path, "return words")
    file.write_text('"""Attempt <7>."""\n' + file.read_text())
    (tmp_path / "g.py").write_text("def conjecture_mine(code):\n    yield True")
    own = ["--construction=mine.py", "--case=2,2,5", "--method=exhaustive", "--out=."]
    assert spreadcheck("run", *own, cwd=tmp_path).returncode == 0
    stored = json.loads((tmp_path / "results.json").read_text())
    fingerprint = next(record["fingerprint"] for record in stored["results"] if record["fingerprint"])
    about_the_code = {claim["id"] for claim in stored["claims"] if claim["about_code"] and not claim["correction"]}
    count = len(about_the_code & {record["claim"] for record in stored["results"]})
    for name in ("report.md", "report.html"):
        text = (tmp_path / name).read_text()
        assert all(part in text for part in ("Attempt", stored["run"]["construction"]["digest"], fingerprint))
        assert "Errata" not in text and "subspace-metric" not in text and f"{count} verified on cases" in text
    rows = [row.claim.id for row in Summary(document.load(tmp_path)).main_rows]
    assert rows == ["trivial-intersection", "size", "maximality", "block-rank", "embedding", "decoding"]
    done = spreadcheck("run", *own, "--general", "--conjectures=g.py", cwd=tmp_path)
    assert "it keeps to the conjectures and the general claims" in done.stdout


def test_an_edited_report_fails_a_recheck(failing, tmp_path):
    out = shutil.copytree(failing, tmp_path / "out")
    page = out / "report.html"
    page.write_text(page.read_text().replace('<h1 class="unexpected">✗', '<h1 class="verified">✓'))
    done = spreadcheck("recheck", out)
    assert done.returncode == 1 and "disagreed: report.html" in done.stdout


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_of_a_whole_run_fits_its_pages(plain, tmp_path):
    whole = replace(document.load(plain), results=document.load(ROOT / "reports" / "baseline.json").results)
    latex = FORMATS["latex"](Summary(whole))
    (tmp_path / "p.tex").write_text(f"\\documentclass{{article}}\\begin{{document}}\n{latex}\\end{{document}}")
    subprocess.run(["pdflatex", "-halt-on-error", "p.tex"], cwd=tmp_path, capture_output=True, check=True)
    assert latex.count("\\begin{table}") > 1 and "Float too large" not in (tmp_path / "p.log").read_text()
