import shutil

import pytest
from playwright.sync_api import sync_playwright

HOSTILE = "<img src=x onerror=window.hit=1>"
STUDY = f"""version: 1
title: "</title><script>window.hit=1</script>"
dataset: edges.csv
measures: [f, agg_deg]
analyses: [top, scatter, shares]
expect: [{{ source: "{HOSTILE}", table: nodes, row: hub, column: agg_deg, value: 3 }}]
"""
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_context(offline=True).new_page()
        problems = []
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda request: request.url.endswith("report.html") or problems.append(request.url))
        yield page
        browser.close()
    assert not problems


def test_the_ranking_can_be_searched_and_sorted_and_labels_stay_text(page, shell, tmp_path):
    (tmp_path / "edges.csv").write_text(f"from,to\nhub,n10\nhub,n9\nhub,{HOSTILE}\nn9,tail\n")
    (tmp_path / "study.yaml").write_text(STUDY)
    shell("plexrank check study.yaml")
    page.goto((tmp_path / "results/report.html").as_uri())
    assert page.locator("h2").first.inner_text() == "Verdicts"
    assert page.locator(".checks tbody td").all_inner_texts()[:3] == ["3", "3.0", "reproduced"]
    assert page.title().startswith("</title>")

    ranking = page.locator("figure:has(table.ranking)").first
    ids = ranking.locator("tbody tr:visible td:first-child")
    assert ids.all_inner_texts()[:2] == ["hub", "n9"]
    ranking.get_by_role("button", name="f rank").click()
    ranking.get_by_role("button", name="f rank").click()
    assert ids.all_inner_texts()[0] == "tail"
    ranking.get_by_role("button", name="id").click()
    assert ids.all_inner_texts() == [HOSTILE, "hub", "n9", "n10", "tail"]
    ranking.get_by_role("searchbox").fill("N1")
    assert ids.all_inner_texts() == ["n10"]
    assert page.evaluate("window.hit") is None


def test_the_committed_report_suits_a_phone_dark_mode_and_print(page, checkout):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto((checkout / "results/report.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.evaluate("document.images.length > 20 && [...document.images].every(image => image.naturalWidth > 0)")
    assert "left out to keep this page small" not in page.content()

    def lightness():
        return page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0])")

    page.emulate_media(color_scheme="dark")
    assert lightness() < 60
    page.emulate_media(media="print", color_scheme="dark")
    assert lightness() == 255
    assert not page.get_by_role("searchbox").first.is_visible()


def test_the_report_on_a_million_nodes_is_small(shell, tmp_path):
    dataset = "{ generate: { nodes: 1000000, layers: 4, edges: 2000000 } }"
    (tmp_path / "big.yaml").write_text(
        f"version: 1\ndataset: {dataset}\nmeasures: [f, agg_deg]\nanalyses: [top, scatter, isim]\n"
    )
    shell("plexrank run big.yaml")
    report = (tmp_path / "results/report.html").read_text()
    assert len(report.encode()) < 10_000_000
    assert report.count("<img") == 2 and "of 1000000 rows" in report
