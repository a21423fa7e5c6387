"""The report in a real browser."""

import re
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import ROOT
from verify.records import document
from verify.report import html
from verify.report.summary import Summary

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


@pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")
def test_filters_and_counterexamples_work_offline_and_on_a_phone(failing):
    address, requests, errors = (failing / "report.html").as_uri(), [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_page(viewport={"width": 360, "height": 700})
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        expect(page.locator("h1")).to_contain_text("did not come out as expected")
        expect(page.locator("header")).to_contain_text("is no partial spread")

        page.click("#statements a[href='#claim-trivial-intersection']")
        claim = page.locator("#claim-trivial-intersection")
        expect(claim.locator(".cases tbody tr:visible")).to_have_count(6)
        claim.locator("input").fill("(2,2, z3")
        expect(claim.locator(".cases tbody tr:visible")).to_have_count(2)

        counterexample = claim.locator(".result").first
        expect(counterexample.get_by_text("common vector")).to_be_hidden()
        counterexample.locator("summary").click()
        expect(counterexample.get_by_text("common vector")).to_be_visible()
        expect(counterexample.locator(".marked")).to_have_count(4)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        browser.close()
    assert (requests, errors) == ([address], [])


@pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")
def test_printed_a_report_on_every_claim_has_at_most_five_pages(plain, tmp_path):
    """The records are those of the committed baseline, under the head and the statements of a run."""
    run = document.load(plain)
    records = document.load(ROOT / "reports" / "baseline.json").results
    (tmp_path / "report.html").write_text(html.render(Summary(replace(run, results=records + run.results[-3:]))))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_page()
        page.goto((tmp_path / "report.html").as_uri())
        printed = page.pdf(format="A4")
        browser.close()
    assert 2 <= len(re.findall(rb"/Type /Page\b", printed)) <= 5
