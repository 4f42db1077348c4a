import json
import re
import shutil
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest

import manyfront as mf
from manyfront.cli import main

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


@contextmanager
def opened(path, **settings):
    """The page in Chromium, which must ask for nothing else and meet no error."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        options = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=options)
        page, requests, errors = browser.new_page(offline=True, **settings), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        yield page
        browser.close()
    assert (requests, errors) == ([path.as_uri()], [])


@pytest.mark.browser
def test_a_decision_maker_narrows_down_the_designs(tmp_path):
    F = [(cost, cost**2) for cost in range(11)]
    columns = {HOSTILE: [HOSTILE, "=b"] * 5 + ["=b"], "width": [0.5] * 11}
    path = tmp_path / "report.html"
    mf.write_report(
        F, path, title=HOSTILE, names=["cost", HOSTILE], maximize=[False, True], columns=columns
    )
    with opened(path) as page:

        def cells(column):
            return page.locator(f"tbody td:nth-child({column})").all_text_contents()

        assert page.title() == page.text_content("h1") == cells(4)[0] == HOSTILE
        assert page.locator(".axis-title").all_text_contents() == ["cost (min)", f"{HOSTILE} (max)"]
        assert page.locator("img, a[href]").count() == 0

        page.locator("#chart").scroll_into_view_if_needed()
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


def limited_run():
    def model(x):
        cost = x["a"] + x.get("b", 0)
        return {"cost": cost, "life": x["a"] ** 0.5, "load": x["a"]} if x["a"] < 0.95 else np.nan

    variables = {"a": (0, 1), "on": mf.Binary(), "b": mf.Real(0, 1, when={"on": True})}
    goals, limits = {"cost": "min", "life": "max"}, {"load": (None, 0.8)}
    problem = mf.Problem(model, variables, objectives=goals, constraints=limits)
    return mf.minimize(problem, "random", max_evals=80, seed=1)


def test_a_results_page_has_the_rest_of_the_run(tmp_path):
    mf.write_report(result := limited_run(), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    run = json.loads(re.search('id="run">(.*?)</script>', page)[1])
    log = result.log[result.log.succeeded]
    counts = [len(result), log.feasible.sum() - len(result), (~log.feasible).sum()]
    assert np.bincount(run["kinds"]).tolist() == counts
    assert run["limits"] == {"load": [0.8]}
    assert ["Failures", str(result.n_failed)] in run["summary"]
    assert run["importance"][1]["shares"][0] == ["a", pytest.approx(1, abs=0.02)]
    assert run["progress"]["shares"] == sorted(run["progress"]["shares"])
    assert None in run["background"][4]  # an inactive variable


def test_watch_waits_for_a_checkpoint_and_follows_it(example_folder, monkeypatch, capsys):
    budgets = iter([20, 20, 30])

    def sleep(_):
        if (budget := next(budgets, None)) is None:
            raise KeyboardInterrupt
        mf.minimize(mf.problems.ZDT1(n_var=2), max_evals=budget, seed=1, checkpoint="run")

    monkeypatch.setattr(
        "manyfront.cli._show.time", SimpleNamespace(sleep=sleep, perf_counter=float)
    )
    assert main(["report", "run", "--watch"]) == 0
    assert "waiting" in capsys.readouterr().err
    assert '["Evaluations", "30"]' in (example_folder / "report.html").read_text("utf-8")


@pytest.mark.browser
@pytest.mark.parametrize("width", [420, 1400])
def test_weights_boxes_and_clicks_lead_to_a_choice(tmp_path, width):
    mf.write_report(result := limited_run(), path := tmp_path / "report.html")
    with opened(path, viewport={"width": width, "height": 900}) as page:
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        for weights in [5, 5], [1, 8], [10, 0]:
            for slider, weight in zip(page.locator("#weights input").all(), weights, strict=True):
                slider.fill(str(weight))
            wanted = mf.pick.by_weights(result, weights) + 1
            assert page.text_content("#verdict") == f"Recommended: design {wanted}"
        assert page.locator("#scatter .shapelayer path").count() == 0
        page.select_option("#up", "load")
        assert page.locator("#scatter .shapelayer path").count() == 1

        page.locator("#scatter").scroll_into_view_if_needed()
        box = page.locator("#scatter .nsewdrag").bounding_box()
        page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 2)
        page.mouse.down()
        page.mouse.move(box["x"] + 0.99 * box["width"], box["y"] + 0.9 * box["height"], steps=5)
        page.mouse.up()
        page.wait_for_selector("#scatter .legendtext:text('filtered out')", timeout=5000)
        costs = page.locator("tbody td:nth-child(2)").all_text_contents()
        assert 0 < len(costs) < len(result)
        assert page.text_content("tr.recommended td:nth-child(2)") == min(costs, key=float)
        page.click("tbody tr:last-child")
        assert page.locator("#comparison .strong").count() == 3
        page.click("#reset")
        page.check("#others")
        assert page.locator("tbody tr").count() == 80 - result.n_failed
