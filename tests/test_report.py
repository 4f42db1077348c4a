import json
import re
import shutil

import numpy as np
import pytest

import manyfront as mf

HOSTILE = "</script><img src=x onerror=window.hacked=1>{{data}}<a href='x'>&amp;"


def test_a_results_page_holds_its_designs_as_data(tmp_path):
    variables = {"size": mf.Integer(1, 9), "kind": mf.Categorical([HOSTILE, 2])}
    problem = mf.Problem(
        lambda x: (x["size"], x["size"]), variables, objectives={"a": "min", HOSTILE: "max"}
    )
    result = mf.minimize(problem, generations=2, seed=0)
    mf.write_report(result, tmp_path / "report.html", title=HOSTILE)
    page = (tmp_path / "report.html").read_text("utf-8")
    columns = json.loads(re.search('id="data">(.*?)</script>', page)[1])
    assert [(one["name"], one["goal"]) for one in columns] == [
        ("a", "min"),
        (HOSTILE, "max"),
        ("size", None),
        ("kind", None),
    ]
    assert columns[2]["values"] == result.X[:, 0].tolist()
    assert "<img src=x" not in page


def test_bad_input(tmp_path):
    with pytest.raises(ValueError, match="at most 50,000 designs"):
        mf.write_report(np.ones((50_001, 2)), tmp_path / "report.html")
    with pytest.raises(ValueError, match="column 'a' has 2 values, not 1"):
        mf.write_report([(1, 2)], tmp_path / "report.html", columns={"a": [1, 2]})


@pytest.mark.browser
def test_a_decision_maker_narrows_down_the_designs(tmp_path):
    from playwright.sync_api import sync_playwright

    F = [(cost, cost**2) for cost in range(11)]
    columns = {HOSTILE: [HOSTILE, "=b"] * 5 + ["=b"], "width": [0.5] * 11}
    path = tmp_path / "report.html"
    mf.write_report(
        F, path, title=HOSTILE, names=["cost", HOSTILE], maximize=[False, True], columns=columns
    )
    with sync_playwright() as playwright:
        options = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=options)
        page, requests, errors = browser.new_page(offline=True), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", errors.append)
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")

        def cells(column):
            return page.locator(f"tbody td:nth-child({column})").all_text_contents()

        assert page.title() == page.text_content("h1") == cells(4)[0] == HOSTILE
        assert page.locator(".axis-title").all_text_contents() == ["cost (min)", f"{HOSTILE} (max)"]
        assert page.locator("img, a[href]").count() == 0

        box = page.locator(".axis-brush .background").first.bounding_box()
        x = box["x"] + box["width"] / 2
        page.mouse.move(x, box["y"] + 0.25 * box["height"])
        page.mouse.down()
        page.mouse.move(x, box["y"] + 0.55 * box["height"], steps=4)
        page.mouse.up()
        page.wait_for_selector("#count:text('3 of 11 designs')")
        assert cells(2) == ["5", "6", "7"]

        page.click("th:nth-child(2) button", click_count=2)
        page.click("tbody tr")
        page.check("#variables")
        assert cells(2) == ["7", "6", "5"]
        assert page.text_content("tr.marked td") == "8"
        assert page.locator(".axis-title").count() == 4

        with page.expect_download() as download:
            page.click("#download")
        saved = mf.read_points(download.value.path(), columns="cost")
        assert saved.values.tolist() == [[7], [6], [5]]
        assert '"\'=b"' in download.value.path().read_text("utf-8")

        page.click("#reset")
        assert page.text_content("#count") == "11 of 11 designs"
        assert page.evaluate("window.hacked") is None
        browser.close()
    assert (requests, errors) == ([path.as_uri()], [])
