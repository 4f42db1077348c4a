"""Data that looks like syntax, workbooks, other tools' tables, and outputs that must be safe."""

import io
import json
import os
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import manyfront as mf
from manyfront.cli import main

BEAM = mf.Problem(None, {"a": (2**0.5, 90)}, objectives=["cost", "mass"])
MODEL = "import manyfront as mf\nproblem = mf.Problem(lambda x: {}, {{'a': (0, 9)}}, 2)"


def read(text, **options):
    return mf.read_points(io.StringIO(text), **options)


def start(problem, x0):
    return mf.Optimizer(problem, x0=x0, seed=1).result()


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "label",
    [
        "3;1;4;2;5;6",
        "1|2|3|4",
        "# 4",
        "#ff7f0e",
        "%b",
        "!x",
        "//a",
        "1 2 3",
        " a ",
        "[1, 2]",
        "a\r\n#b",
    ],
)
def test_a_label_is_no_syntax(label, delimiter):
    table = pd.DataFrame({"label": [label, label], "cost": [1, 2], "mass": [4, 3]})
    quoting = 2 if label == " a " else 0
    points = read(table.to_csv(sep=delimiter, index=False, quoting=quoting))
    assert (points.values.tolist(), points.others) == ([[1, 4], [2, 3]], {"label": [label] * 2})


@pytest.mark.parametrize("cell", ["#N/D", "#¡DIV/0!", "#WERT!", "#ЗНАЧ!", "#bad"])
def test_an_error_value_is_no_comment(cell):
    with pytest.raises(ValueError, match="line 3"):
        read(f"a;b\n1,5;4\n{cell};3\n2,5;2\n")


@pytest.mark.parametrize(
    ("table", "best"),
    [
        ("a,b,status\n0,0,failed\n1,2,no errors", 1),
        ("a,b,Converged\n0,0,False\n1,2,True", 1),
        ("a,b,failure\n0,0,no mesh\n1,2,", 1),
        ("a,b,failure\n0,0,shear\n1,2,buckling", 0),
        ("a,b,g1,g2\n0,0,-1,0.1\n1,2,0,-3", 1),
        ("a,b,is_feasible\n0,0,False\n1,2,True", 1),
        ("number,values_0,values_1,state\n0,0,0,PRUNED\n1,1,2,COMPLETE", 1),
        ('number,values_0,values_1,system_attrs_constraints\n0,0,0,"[-1, 2]"\n1,1,2,"[0, 0]"', 1),
    ],
)
def test_statuses_and_constraints_count(example_folder, capsys, table, best):
    Path("t.csv").write_text(table)
    assert main(["pick", "t.csv", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)[0]["row"] == best + 1


@pytest.mark.parametrize(
    "header", ["x1,x2,x3", "x1,x2,cost", "trial_index,cost,depth", "NAME,heat,yield"]
)
def test_names_that_leave_the_objectives_open_are_refused(header):
    with pytest.raises(ValueError, match="--columns"):
        read(f"{header}\n1,2,3\n2,1,0\n")


@pytest.mark.parametrize("second", ["TYPE,DATA,DATA", "m,EUR,kg", "[m],-,-", "depth,min,min"])
def test_a_second_header_is_skipped(second, tmp_path):
    (path := tmp_path / "t.csv").write_text(f"a,cost,mass\n{second}\n2,1,4\n3,2,3\n")
    assert mf.read_points(path, columns=["cost", "mass"]).values.tolist() == [[1, 4], [2, 3]]
    assert start(BEAM, path).F.tolist() == [[1, 4], [2, 3]]


def test_the_fields_of_numpys_records(tmp_path):
    array = np.zeros(2, [("X", float, 3), ("F", float, 2), ("CV", float), ("name", "U3")])
    array["F"] = [[1, 3], [2, 2]]
    np.save(tmp_path / "a.npy", array)
    for columns in None, "F":
        assert mf.read_points(tmp_path / "a.npy", columns=columns).values.tolist() == [
            [1, 3],
            [2, 2],
        ]


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "past.xlsx"
    rows = [["#part", "a", "cost", "mass"], ["# 4", 0.2, 1, 5], [None, 0.6, 2, 3], [7, 0.7, 3, 1]]
    for row in [*rows, ["a_x000D_", 0.8, 4, 0]]:
        book.active.append(row)
    for cell in book.active["B"]:
        cell.number_format = "0.0%"
    book.active["A4"].number_format, book.active["XFD1"] = "000", "far"
    book.active.merge_cells("A2:A3")
    book.create_sheet("old").append([1, 2])
    book["old"].sheet_state = "hidden"
    book.save(path)
    points = mf.read_points(path, decimal=",")
    assert points.others["#part"] == ["# 4", "# 4", "007", "a\r"]
    assert points.values[:, 0].tolist() == [0.2, 0.6, 0.7, 0.8]
    assert start(BEAM, path).X.ravel().tolist() == [20, 60, 70, 80]


@pytest.mark.parametrize("source", ["file", "frame", "model"])
def test_flags_and_missing_values_mean_the_same_everywhere(source, tmp_path):
    rows = [
        {"a": 0.0, "f1": 1, "ok": True, "tag": pd.NA},
        {"a": 1.0, "f1": 0, "ok": False, "tag": True},
    ]
    outputs = {"constraints": {"ok": (1, None)}, "extras": ["tag"]}
    problem = mf.Problem(lambda x: rows[int(x["a"])], {"a": (0, 1)}, 1, **outputs)
    pd.DataFrame(rows).to_csv(tmp_path / "t.csv", index=False)
    x0 = {"file": tmp_path / "t.csv", "frame": pd.DataFrame(rows)}.get(source)
    found = problem.evaluate([[0], [1]]) if x0 is None else start(problem, x0).population
    assert (found.cv.tolist(), found.extras["tag"].tolist()) == ([0, 1], [None, True])
    assert not mf.Problem(lambda x: (1, pd.NA), [(0, 1)], 2).evaluate([0]).succeeded.any()


@pytest.mark.parametrize("value", [1.414, 1.41421356, float(np.float32(2**0.5)), 90 + 1e-13])
def test_a_rounded_bound_is_the_bound(value):
    assert start(BEAM, [{"a": value, "cost": 1, "mass": 1}]).X[0, 0] in (2**0.5, 90)
    with pytest.raises(ValueError, match="outside its bounds"):
        start(BEAM, [{"a": 1.4, "cost": 1, "mass": 1}])


def test_added_columns_keep_the_directions(tmp_path):
    problem = mf.Problem(lambda x: (x[0], x[0]), [(0, 1)], objectives={"a": "min", "b": "max"})
    mf.minimize(problem, "nsga2", max_evals=9).to_csv(path := tmp_path / "front.csv")
    pd.read_csv(path).assign(year=2020).to_csv(path, sep=";", decimal=",", index=False)
    assert mf.read_points(path).maximize.tolist() == [False, True]


@pytest.mark.skipif(os.name != "posix", reason="has no modes")
def test_a_rewritten_file_keeps_its_mode_and_a_read_only_one_is_refused(tmp_path):
    result, path = mf.minimize(mf.problems.ZDT1(), "nsga2", max_evals=9), tmp_path / "a.csv"
    path.touch(0o600)
    result.to_csv(path)
    assert {one.stat().st_mode & 0o777 for one in tmp_path.iterdir()} == {0o600}
    path.chmod(0o400)
    for write in result.to_csv, result.save:
        with pytest.raises(PermissionError, match="read-only"):
            write(path)


@pytest.mark.parametrize("option", ["--out", "--log", "--archive", "--save"])
def test_no_output_names_an_input(example_folder, option):
    Path("model.py").write_text(MODEL.format("(1, 2)"))
    Path("past.csv").write_text("a\n1\n")
    os.link("past.csv", "same.csv")
    assert main(["run", "model.py", "--start", "past.csv", option, "same.csv"]) == 2
    assert Path("same.csv").read_text() == "a\n1\n"


def test_an_output_that_fails_costs_no_other(example_folder):
    Path("model.py").write_text(
        MODEL.format("__import__('os').makedirs('a.csv', 0o777, 1) or (1, 2)")
    )
    assert main(["run", "model.py", "--max-evals", "3", "--out", "a.csv", "--log", "b.csv"]) == 2
    assert len(mf.read_points("b.csv")) == 3


def test_a_deep_dotted_key_is_refused_before_it_is_parsed(tmp_path):
    (tmp_path / "a.toml").write_text("a" + '."a"' * 50_000 + " = 1")
    with pytest.raises(ValueError, match="50 levels"):
        mf.Study.from_toml(tmp_path / "a.toml")
