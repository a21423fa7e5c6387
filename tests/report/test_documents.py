"""Every format says what the results say, and keeps users' text as text."""

import csv
import io
import json
import re
import shlex
import shutil
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from tests.support import ROOT, construction, records, spreadcheck, timeless
from verify.records import document
from verify.records.case import Case
from verify.report import terminal
from verify.report.formulas import typeset
from verify.report.publish import FORMATS
from verify.report.summary import Summary
from verify.report.wording import coverage
from verify.runner.papers import all_claims

NAME = "=<b>x*y*[l](u)|$&_%`\\input{a}.py"
MESSAGE = '</pre><img src=x onerror="1"> **bold** ![i](u)\n# heading ]]> \x1b[31m'


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def rendered(folder, kind):
    return FORMATS[kind](Summary(document.load(folder)))


def test_markup_stays_text_in_every_format(tmp_path):
    pages, message = {}, MESSAGE.replace("\n", r"\n").replace("\x1b", r"\x1b")
    for out, name, text in (("marked", NAME, MESSAGE), ("tame", "mine.py", "fault")):
        construction(tmp_path, f"raise ValueError({text!r})", name)
        done = spreadcheck("run", "--claim=size", "--case=2,2,4", "--construction", name, "--out", out, cwd=tmp_path)
        assert done.returncode == 3 and "\x1b" not in done.stdout
        markdown = MarkdownIt().enable("table").render((tmp_path / out / "report.md").read_text())
        pages[out] = Page(markdown), Page((tmp_path / out / "report.html").read_text())
    whole, folder = f"{NAME}, line 5: ValueError: {message}", tmp_path / "marked"
    for marked, tame in zip(pages["marked"], pages["tame"], strict=True):
        assert marked.tags == tame.tags and whole in marked.text
    assert whole in ElementTree.parse(folder / "junit.xml").find(".//error").get("message")
    assert next(csv.DictReader(io.StringIO((folder / "results.csv").read_text())))["message"] == f"'{whole}"
    escaped = r"=\textless{}b\textgreater{}x*y*[l](u)\textbar{}\$\&\_\%`\textbackslash{}input\{a\}.py"
    assert escaped in rendered(folder, "latex")


def test_the_reports_are_a_function_of_results_json(failing, tmp_path):
    shutil.copy(failing / "results.json", tmp_path)
    assert spreadcheck("report", tmp_path).returncode == 0
    for name in ("report.md", "report.html", "results.csv", "junit.xml"):
        assert (tmp_path / name).read_text() == (failing / name).read_text()


def test_the_tables_have_a_row_for_each_record(failing):
    stored = records(failing)
    rows = csv.DictReader(io.StringIO(rendered(failing, "csv")))
    assert [(r["claim"], r["verdict"], int(r["checked"])) for r in rows] == [
        (r["claim"], r["verdict"], r["checked"]) for r in stored
    ]
    suites = ElementTree.fromstring(rendered(failing, "junit").encode())
    assert len(suites.findall(".//testcase")) == len(stored)
    assert len(suites.findall(".//failure")) == sum(r["verdict"] != r["expected"] for r in stored) > 0


@pytest.mark.parametrize("verdict", ["not-run", "unknown", "vacuous", "error"])
def test_one_undecided_case_keeps_its_claim_from_being_verified(verdict, plain):
    stored = document.load(plain)
    summary = Summary(replace(stored, results=(replace(stored.results[0], verdict=verdict), *stored.results[1:])))
    assert summary.headline.startswith("No answer yet") and summary.selected[0].verdict == verdict
    assert ("1 of" in summary.partial) == (verdict == "not-run")


def test_the_smallest_failure_comes_first_with_a_command_that_reruns_it(failing, tmp_path):
    text = rendered(failing, "markdown")
    assert re.search("^### .*", text, re.MULTILINE)[0].startswith("### trivial-intersection at (2,2,4)")
    assert "common vector" in text
    command = shlex.split(re.search("spreadcheck (run --claim .*)", text)[1])
    assert spreadcheck(*command, cwd=tmp_path).returncode == 1
    (again,) = records(tmp_path / "reports" / "rerun")
    assert again["witness"] == records(failing)[0]["witness"]


def test_evidence_counts_each_triple_once_and_points_apart():
    cases = [Case(2, 2, 7, (1, 1, 1), p_prime) for p_prime in [(1, 1, 0, 1), (1, 0, 1, 1)]]
    assert coverage([*cases, Case(2, 2, 4), Case(3, 1, 2)]) == "2 triples (1 with r > 0) and 1 with k = 1"
    assert coverage([Case(3, 1, 2)]) == "1 triple with k = 1"


def test_the_footnote_is_a_caveat_and_no_erratum(plain):
    assert Summary(document.load(plain)).headline == "Nothing that was checked fails, apart from 1 caveat."


def test_the_grid_shows_only_what_stands(tmp_path):
    claims = [f"--claim={name}" for name in ("certificates", "derived-bound", "lifted-planes")]
    assert spreadcheck("run", "--profile=quick", *claims, "--out", tmp_path).returncode == 0
    text = (tmp_path / "report.md").read_text()
    assert "| k = 3 | largest | largest | beaten by 1 |" in text and "| largest | within 3 |" in text
    stored = json.loads((tmp_path / "results.json").read_text())
    next(record for record in stored["results"] if record["claim"] == "derived-bound")["verdict"] = "error"
    (tmp_path / "results.json").write_text(json.dumps(stored))
    assert "| largest |" not in spreadcheck("report", tmp_path, "--format=markdown").stdout


@pytest.mark.parametrize("latex", [r"\sqrt{q}", r"\overline{x}", r"a \not\in B", r"\frac{a}{b} % c"])
def test_a_formula_that_cannot_be_set_is_shown_as_its_source(latex):
    assert latex in Page(typeset(f"It is ${latex}$.")).text


def test_the_main_claims_come_first_with_each_method(plain):
    summary = Summary(document.load(plain))
    heading, size, block_rank = (re.split("  +", line) for line in terminal.render(summary).splitlines()[:3])
    assert heading == ["claim", "Coq", "exhaustive", "z3"]
    assert size[:3] == ["size", "not run", "verified on 4 triples (2 with r > 0)"]
    assert block_rank[0] == "block-rank (Lemma 9)"
    for kind in ("markdown", "html"):
        text = rendered(plain, kind)
        assert text.index("Lemma 9") < text.index("Errata and caveats") < text.index("The code has")


def test_a_theorem_and_a_few_cases_differ_in_word_and_look():
    summary = Summary(document.load(ROOT / "tests" / "stored" / "format-1-457a7a2" / "paper"))
    standing = {claim.id: (claim.sign, claim.verdict, claim.look) for claim in summary.selected}
    assert standing["size"] == ("∎", "proved", "verified proved")
    assert standing["coq-tie"] == ("✓", "verified on cases", "verified")


def test_the_head_and_the_places_of_the_checkers(plain, tmp_path):
    summary = Summary(document.load(plain))
    origin = dict(summary.origin)
    assert re.fullmatch(r"\d{4}-\d\d-\d\d", origin["Date"]) and "numba" in origin["Versions"]
    assert spreadcheck(*shlex.split(origin["Command"])[1:], cwd=tmp_path).returncode == 0
    assert timeless(tmp_path / "reports" / "latest") == timeless(plain)
    for claim in summary.claims:
        assert set(claim.claim.checkers) == set(all_claims()[claim.id].checkers)
        for place in claim.claim.checkers.values():
            file, line = place.split(":")
            assert re.search(r"checker\(|symbolic\(|^Theorem", (ROOT / file).read_text().splitlines()[int(line) - 1])
    assert "claims/paper/size.py:" in rendered(plain, "html") and "size_statement" in rendered(plain, "html")


def test_a_report_on_a_construction_is_not_headed_as_the_papers(failing):
    assert rendered(failing, "markdown").startswith("# Report on the code of ")
    page = rendered(failing, "html")
    assert "not about this code" in page and "The paper's codewords" not in page and "size_statement" not in page
