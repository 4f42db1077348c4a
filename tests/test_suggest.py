"""Campaigns whose whole state is a spreadsheet, and `tell` by the same rules."""

import csv
import io
import os
import subprocess
import sys
import time
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import PatternFill
from openpyxl.worksheet.table import Table
from scipy.optimize import LinearConstraint

import manyfront as mf
from manyfront.cli import main

VARIABLES = {"heat": (30, 110), "share": (0, 1), "base": mf.Categorical(["KOH", "=DBU", "K\u00f6"])}
LAB = mf.Problem(None, VARIABLES, objectives={"yield": "max", "cost": "min"})
TOML = """
[variables]
heat = [30, 110]
share = [0, 1]
base = { choices = ["KOH", "=DBU", "K\u00f6"] }
[objectives]
yield = "max"
cost = "min"
"""
HEAD = "heat,share,base,yield,cost\n"

pytestmark = pytest.mark.usefixtures("example_folder")


def measured(x):
    gain = x["heat"] * (1 - 3 * (x["share"] - 0.3) ** 2) * (1 if x["base"] == "KOH" else 0.6)
    return {"yield": round(gain, 2), "cost": round(x["heat"] / 10, 2)}


def fill_in(path):
    """As a person would: with rounded settings, and sorted."""
    book = openpyxl.load_workbook(path)
    rows = [dict(zip(HEAD[:-1].split(","), row, strict=False)) for row in book.active.values][1:]
    for row in rows:
        row |= {"heat": round(row["heat"]), "share": round(row["share"], 2)}
        row |= measured(row)
    for line, row in enumerate(sorted(rows, key=lambda row: row["cost"]), 2):
        for column, value in enumerate(row.values(), 1):
            book.active.cell(line, column, value).data_type = "s" if column == 3 else "n"
    book.save(path)


def test_a_campaign_from_an_empty_folder_to_a_chosen_design(example_folder, capsys):
    (example_folder / "lab.toml").write_text(TOML, "utf-8")
    for done in range(6):
        assert main(["suggest", "lab.toml", "sheet.xlsx", "-n", "4", "--seed", "1"]) == 0
        frame = pd.read_excel("sheet.xlsx")
        assert (len(frame), frame["yield"].count()) == (4 * done + 4, 4 * done)
        fill_in("sheet.xlsx")
    last = pd.read_excel("sheet.xlsx")
    assert ((last["base"] == "KOH") & ((last["share"] - 0.3).abs() < 0.1)).sum() >= 8
    capsys.readouterr()
    assert main(["pick", "sheet.xlsx", "--problem", "lab.toml", "--weights", "1,0"]) == 0
    (best,) = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert last["yield"][int(best["row"]) - 1] == float(best["yield"]) == last["yield"].max()
    assert main(["explain", "sheet.xlsx", "--problem", "lab.toml"]) == 0
    assert "heat 1.00" in capsys.readouterr().out
    assert main(["report", "sheet.xlsx", "--problem", "lab.toml"]) == 0
    assert sorted(os.listdir()) == ["lab.toml", "report.html", "sheet.xlsx"]


@pytest.mark.parametrize("name", ["sheet.csv", "sheet.xlsx"])
def test_rows_that_are_still_to_be_run_are_not_suggested_again(name):
    designs = [one for _ in range(5) for one in mf.suggest(LAB, name, 3, seed=1)]
    assert len({tuple(one.values()) for one in designs}) == 15
    optimizer = mf.Optimizer(LAB, x0=name, seed=1)
    assert LAB.decode(optimizer.ask(15)) == designs


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEAD, "utf-8"),
        (f"\ufeff{HEAD}40,0.5,KOH,3,4", "utf-8"),
        (
            "My runs\r\n\r\nnote;cost;base;share;heat;yield\r\nk\u00f6;4,5;KOH;0,5;40;3\r\n",
            "cp1252",
        ),
        (f"{HEAD}40,50%,KOH,$3,4\n".replace(",", "\t"), "utf-16"),
        (f"{HEAD}40,0.5,KOH,failed,\n50,0.5,KOH,,2\n,,,,\n# to do\n", "utf-8"),
    ],
)
def test_a_text_file_keeps_its_bytes_and_its_style(example_folder, text, encoding):
    (path := example_folder / "sheet.csv").write_bytes(before := text.encode(encoding))
    designs = mf.suggest(LAB, path, 6, seed=1)
    assert path.read_bytes().startswith(before)
    assert os.listdir() == ["sheet.csv"]
    with pytest.warns(mf.LabelWarning) if "failed" in text else np.errstate():
        optimizer = mf.Optimizer(LAB, x0=path, seed=1)
    assert LAB.decode(optimizer.ask(6 + ("failed" in text)))[-6:] == designs
    assert ",=DBU" not in path.read_text(encoding)


def test_a_workbook_keeps_its_formulas_formats_charts_and_other_sheets(example_folder):
    book = openpyxl.Workbook()
    book.active.append(["Read me", 1])
    sheet = book.create_sheet("runs")
    sheet["C2"] = "Campaign 7"
    for line, row in enumerate([[*HEAD[:-1].split(","), "double"], [40, 0.5, "KOH", 3, 4]], 4):
        for column, value in enumerate(row, 3):
            sheet.cell(line, column, value)
    sheet["H5"], sheet["H6"], sheet["F7"] = "=2*F5", "=2*F6", "=AVERAGE(F5:F6)"
    sheet["D5"].number_format, sheet["F5"].fill = "0%", PatternFill("solid", fgColor="FFFF00")
    sheet.add_table(Table(displayName="runs", ref="C4:H5"))
    (chart := BarChart()).add_data(Reference(sheet, min_col=6, min_row=5, max_row=9))
    sheet.add_chart(chart, "K2")
    book.save("sheet.xlsx")
    with zipfile.ZipFile("sheet.xlsx") as old:
        before = {name: old.read(name) for name in old.namelist()}

    designs = mf.suggest(LAB, "sheet.xlsx", 3, seed=1)
    with zipfile.ZipFile("sheet.xlsx") as new:
        changed = {name for name in before if new.read(name) != before[name]}
    assert changed == {"xl/worksheets/sheet2.xml", "xl/tables/table1.xml"}
    sheet = openpyxl.load_workbook("sheet.xlsx")["runs"]
    assert [[sheet.cell(i, j).value for j in (3, 4, 5)] for i in (6, 8, 9)] == [
        list(one.values()) for one in designs
    ]
    assert [sheet[cell].value for cell in ("H6", "F7", "F8")] == ["=2*F6", "=AVERAGE(F5:F6)", None]
    assert (sheet["D9"].number_format, sheet["F9"].fill.fgColor.rgb) == ("0%", "00FFFF00")
    assert sheet.tables["runs"].ref == "C4:H9"


@pytest.mark.parametrize("fault", ["read-only", "json"])
def test_a_file_that_cannot_take_the_rows_is_left_alone(example_folder, fault):
    text = '[{"heat": 40, "share": 0.5, "base": "KOH", "yield": 3, "cost": 4}]'
    (path := example_folder / "sheet.csv").write_text(text if fault == "json" else HEAD)
    path.chmod(0o444 if fault == "read-only" else 0o644)
    before = path.read_bytes()
    for number in 1, 2:
        with pytest.warns(mf.LabelWarning, match=f"left as it was.*sheet-suggested-{number}.csv"):
            mf.suggest(LAB, path, 2)
        assert len(pd.read_csv(f"sheet-suggested-{number}.csv")) == 2
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("heat,share,base,yeld,cost\n40,0.5,KOH,3,4\n", "has no 'yield'"),
        (f"{HEAD}40,0.5,KOH,high,4\n", "line 2: column 'yield' has 'high'"),
        (f"{HEAD}40,,KOH,3,4\n", "line 2: the design has no value for 'share'"),
        (f"{HEAD}400,0.5,KOH,3,4\n", "no row lies within the bounds"),
    ],
)
def test_a_sheet_that_cannot_be_read_is_named_and_untouched(example_folder, text, message):
    (path := example_folder / "sheet.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        mf.suggest(LAB, path)
    assert path.read_text() == text


@pytest.mark.processes
def test_a_kill_leaves_the_sheet_whole():
    code = (
        "import manyfront as mf; problem = mf.Problem(None, {'a': (0, 1)}, objectives=['y'])\n"
        "while True: mf.suggest(problem, 'sheet.xlsx', 2); print(flush=True)"
    )
    for delay in 0.0, 0.013, 0.031:
        with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as process:
            process.stdout.readline()
            time.sleep(delay)
            process.kill()
        assert len(pd.read_excel("sheet.xlsx")) % 2 == 0


BOWL = mf.Problem(None, {"a": (0, 1), "b": (0, 1)}, objectives=["y", "z"])


def bowl_rows(X):
    gap = 5 * (X[:, 1] - 0.3) ** 2
    return pd.DataFrame({"a": X[:, 0], "b": X[:, 1], "y": X[:, 0] + gap, "z": 1 - X[:, 0] + gap})


@pytest.mark.filterwarnings("ignore::manyfront.LabelWarning")
@pytest.mark.parametrize("kind", ["partial", "outside"])
def test_rows_that_are_no_solutions_teach_but_are_never_recommended(kind):
    X = np.random.default_rng(0).random((30, 2))
    X[:2], X[2:, 0] = [[0.5, 0.9], [0.2, 0.8]], X[2:, 0] + (kind == "outside")
    frame = bowl_rows(X)
    if kind == "partial":
        frame.loc[2::2, "y"] = frame.loc[3::2, "z"] = np.nan
    frame.to_csv("sheet.csv", index=False)
    assert all(abs(one["b"] - 0.3) < 0.1 for one in mf.suggest(BOWL, "sheet.csv", 2, seed=1))
    optimizer = mf.Optimizer(BOWL, x0=frame, seed=1)
    optimizer.save("run")
    for result in optimizer.result(), mf.Optimizer.load("run", BOWL).result():
        assert result.X.tolist() == [[0.2, 0.8]]
        assert result.surrogate().predict([0.9, 0.3]).mean[0] == pytest.approx([0.9, 0.1], abs=0.1)
    optimizer.result().save("saved")
    assert len(mf.Optimizer(BOWL, x0="saved").result()._hints) == 28


def test_rules_are_met_up_to_rounding():
    rule = LinearConstraint([[1, 1, 1]], 100, 100)
    problem = mf.Problem(None, dict.fromkeys("abc", (5, 60)), objectives=["y"], linear=rule)
    rows = [(33.3, 33.3, 33.3, 2), (50, 30, 25, 1), (50, 30, 20, 3)]
    with pytest.warns(mf.LabelWarning, match="row 1 of x0: it breaks the rule linear"):
        optimizer = mf.Optimizer(problem, x0=pd.DataFrame(rows, columns=list("abcy")))
    assert optimizer.result().F.tolist() == [[2]]


@pytest.mark.parametrize("algorithm", [mf.algorithms.Auto(budget=50), "nsga2", "moead"])
@pytest.mark.parametrize("digits", [2, 10])
def test_tell_takes_rounded_designs_and_a_checkpoint_keeps_them(algorithm, digits):
    optimizer = mf.Optimizer(BOWL, algorithm, seed=1)
    for _ in range(3):
        X = optimizer.ask(optimizer.pop_size).round(digits)[::-1]
        optimizer.save("run")
        optimizer.tell(bowl_rows(X))
        assert not len(optimizer.pending)
    optimizer.save("run")
    log = mf.Optimizer.load("run", BOWL).result().log
    assert len(log) == 3 * optimizer.pop_size
    assert np.allclose(log.F, bowl_rows(log.X)[["y", "z"]], atol=1e-8)


@pytest.mark.parametrize("form", ["sheet", "records", "frames", "lists"])
def test_tell_knows_words_blanks_and_rows_of_ones_own(form):
    optimizer = mf.Optimizer(BOWL, mf.algorithms.Auto(budget=50), seed=1)
    X = np.vstack([optimizer.ask(4), [0.123, 0.456]])
    outputs = [[1, 2], ["crashed", None], [None, None], [None, 5], [3, 1]]
    frame = pd.DataFrame(X, columns=["a", "b"]).join(pd.DataFrame(outputs, columns=["y", "z"]))
    arguments = {
        "sheet": [frame.assign(note="x")],
        "records": [frame.to_dict("records")],
        "frames": [frame[["a", "b"]], frame[["y", "z"]]],
        "lists": [X, outputs],
    }
    for _ in range(2):  # the second time, all of it is known
        optimizer.tell(*arguments[form])
        result = optimizer.result()
        assert (result.n_evals, result.n_failed, result.F.tolist()) == (4, 1, [[1, 2], [3, 1]])
        assert optimizer.pending.tolist() == [X[2].tolist()]
    assert "lacks" not in repr(result)


def test_nan_from_a_model_is_still_a_failure():
    optimizer = mf.Optimizer(BOWL, seed=1)
    X = optimizer.ask(4)
    optimizer.tell(X[:2], np.array([[np.nan, np.nan], [1, 1]]))
    optimizer.tell(X[2:], [{"y": np.nan, "z": 1}, {"y": None, "z": None}])
    assert (optimizer.result().n_failed, len(optimizer.pending)) == (2, 1)


def test_a_noisy_campaign_repeats_a_few_designs():
    problem, rng = (
        mf.Problem(None, BOWL.variables, objectives=["y", "z"], noisy=True),
        np.random.default_rng(0),
    )
    for _ in range(6):
        mf.suggest(problem, "sheet.csv", 5, seed=1)
        frame = pd.read_csv("sheet.csv")
        noisy = bowl_rows(frame[["a", "b"]].to_numpy()) + rng.normal(0, 0.05, frame.shape)
        frame.fillna(noisy).to_csv("sheet.csv", index=False)
    assert 1 <= frame.duplicated(["a", "b"]).sum() <= 4


def printed(capsys, *words):
    assert main([*words, "sheet.csv", "--problem", "lab.toml"]) == 0
    return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))


@pytest.mark.parametrize("command", [["pick"], ["rank", "--front"]])
@pytest.mark.parametrize(
    "row", ["120,0,KOH,99,1,1%,", "60,0,KOH,99,1,1%,invalid", "60,0,KOH,99,1,10.1%,"]
)
def test_no_command_recommends_a_row_that_is_ruled_out(example_folder, capsys, command, row):
    (example_folder / "lab.toml").write_text(TOML + "[constraints]\nash = { upper = 2 }", "utf-8")
    lines = [HEAD[:-1] + ",ash,status", row, "50,0,KOH,40,2,1.5%,checked"]
    (example_folder / "sheet.csv").write_text("\n".join(lines))
    (found,) = printed(capsys, *command)
    assert [found[key] for key in ("heat", "ash", "status", "line")] == [
        "50.0",
        "1.5",
        "checked",
        "3",
    ]


def test_a_corrected_row_is_refused_and_a_repeat_is_taken():
    table = pd.DataFrame({"heat": [40, 50, 60], "share": 0, "base": "KOH", "cost": [1, 200, 3]})
    table["yield"] = table["heat"]
    optimizer = mf.Optimizer(LAB, seed=1)
    optimizer.tell(table)
    corrected = table.assign(cost=[1, 2, 3])
    with pytest.raises(ValueError, match=r"changes the outputs .*'heat': 50.* as x0"):
        optimizer.tell(corrected)
    assert optimizer.n_evals == 3
    optimizer.tell(pd.concat([table, corrected[1:2]]))
    assert optimizer.n_evals == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TOML + "[constraints]\nash = 2", "ash = { upper = 2 }"),
        (TOML + "[constraints]\nnoisy = true", "move it above the first table"),
        (TOML.replace("[30, 110]", "[30, 50, 110]"), "levels = [...]"),
    ],
)
def test_a_mistake_in_the_description_names_its_cure(example_folder, capsys, text, message):
    (example_folder / "lab.toml").write_text(text, "utf-8")
    assert main(["suggest", "lab.toml", "sheet.csv"]) == 2
    assert message in capsys.readouterr().err
    assert main(["suggest", "sheet.csv", "lab.toml"]) == 2
    assert "give the problem first" in capsys.readouterr().err
