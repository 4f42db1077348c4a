"""Start files, logs with failures, metadata, and columns that pass through."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

import manyfront as mf
from manyfront.cli import main

MODEL = """
import manyfront as mf

def beam(x):
    if x["depth"] > 1.8:
        raise mf.EvaluationFailed("no mesh")
    return (x["depth"] * x["ribs"], x["depth"] ** 3 + x["ribs"]), 1.2 - x["depth"]

variables = {"depth": (1, 2), "ribs": mf.Integer(1, 5)}
problem = mf.Problem(beam, variables, objectives={"mass": "MIN", "life": "Maximise"}, n_ieq=1)
"""


@pytest.fixture
def problem(example_folder):
    (example_folder / "beam.py").write_text(MODEL)
    exec(MODEL, names := {})
    return names["problem"]


@pytest.fixture
def command(example_folder, capsys):
    def run(line, code=0, **files):
        for name, text in files.items():
            (example_folder / f"{name}.csv").write_text(text, "utf-8")
        assert main(line.split()) == code
        return capsys.readouterr()

    return run


def test_rows_with_outputs_cost_nothing_and_others_are_evaluated(problem, example_folder):
    text = "Tests in May\nRibs;Depth [m];by;mass;life;g1\n2;1,5;A;$30;40;-1\n3;1,25;B;;;\n2;1,5;C\n"
    (example_folder / "past.csv").write_text(text)
    result = mf.minimize(problem, x0="past.csv", max_evals=1, log=True)
    assert result.log.X.tolist() == [[1.25, 3]]
    assert result.population.F.tolist() == [[30, 40], [3.75, 4.953125]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "ribs,depth\n1,1\n\n2,2.5\n9,1\n",
            "line 4: 'depth' is 2.5, outside .* line 5: 'ribs' is 9",
        ),
        ("ribs,depth\n1,\n", "line 2: the design has no value for 'depth'"),
        ("ribs,depth,mass\n1,1,1\n", "has no 'life', 'g1'"),
        ("ribs,height\n1,1\n", "has no 'depth'"),
        ("ribs,depth,mass,life,g1\n1,1,heavy,1,1\n", "line 2: column 'mass' has 'heavy'"),
        ("1,1,1\n", "3 columns and no header"),
    ],
)
def test_faults_in_a_start_file_are_named(problem, example_folder, text, message):
    (example_folder / "past.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        mf.Optimizer(problem, x0="past.csv")


@pytest.mark.parametrize("log", ["log.csv", "log.xlsx"])
def test_every_command_takes_a_log_with_failed_rows(problem, command, log):
    command(f"run beam.py --max-evals 60 --seed 1 --log {log} --out front.csv")
    table = (pd.read_csv if log == "log.csv" else pd.read_excel)(log)
    has_failed = table["depth"] > 1.8
    assert table["failure"].fillna("").tolist() == np.where(has_failed, "no mesh", "").tolist()
    lines = (
        "hv",
        "igd --reference front.csv",
        "rank",
        "pick",
        "estimate",
        "plot",
        "report",
        "run beam.py --max-evals 5 --seed 1 --start",
    )
    for line in lines:
        assert f"left out {has_failed.sum()} failed rows" in command(f"{line} {log}").err
    picked = json.loads(command(f"pick {log} --json").out)[0]
    assert table["mass"][picked["row"] - 1] == pytest.approx(picked["mass"], rel=1e-14)
    with pytest.raises(ValueError, match="skip_failed"):
        mf.read_points(log)


def test_metadata_holds_only_while_the_columns_match(problem, command, example_folder):
    command("run beam.py --max-evals 60 --seed 1 --out front.csv")
    command("rank front.csv --out ranked.csv")
    points = mf.read_points("ranked.csv")
    assert (points.names, points.maximize.tolist()) == (("mass", "life"), [False, True])
    assert (
        "metadata is not used" in command("rank front.csv --out ranked.csv", front="a,b\n1,2\n").err
    )
    assert not (example_folder / "ranked.csv-metadata.json").exists()


def test_other_columns_pass_through_as_typed(command):
    parts = "part,shift,cost,mass\n12345678,-5,1,4\n1.10,+2.50,2,3\n"
    printed = command("rank parts.csv --columns cost,mass", parts=parts).out
    assert printed.splitlines()[1:] == ["12345678,-5,1.0,4.0,0", "1.10,+2.50,2.0,3.0,0"]
    assert json.loads(command("rank parts.csv --columns 3,4 --json").out)[1]["part"] == "1.10"


def test_a_row_without_a_cv_is_never_picked(command):
    printed = command("rank a.csv", a="a,b,CV\n1,1,0.5\n0,0,\n2,2,0\n")
    assert printed.out.splitlines()[1:] == ["2.0,2.0,0,0"]
    assert "line 3" in printed.err
    assert "line 2: column 'cv' has 'ok'" in command("pick a.csv", 2, a="a,b,cv\n1,1,ok\n").err


def test_a_row_of_formulas_without_values_is_an_error(tmp_path):
    book = openpyxl.Workbook()
    for row in (["a", "b"], [1, 2], ["=A2+1", "=B2-1"], [5, 0]):
        book.active.append(row)
    book.save(tmp_path / "front.xlsx")
    with pytest.raises(ValueError, match=r"cell A3 .* no stored value"):
        mf.read_points(tmp_path / "front.xlsx")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ('cost,loss\n"$1,200.50",12.3%\n-$3,7%\n', [[1200.5, 0.123], [-3, 0.07]]),
        ("cost;loss [%]\n1.200,5 €;12,3 %\n-3 €;7 %\n", [[1200.5, 12.3], [-3, 7]]),
    ],
)
def test_one_sign_throughout_a_column_is_read(tmp_path, text, values):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    assert mf.read_points(tmp_path / "a.csv").values.tolist() == values


def test_plots_mark_infeasible_rows_and_leave_out_failed_ones(problem):
    log = mf.minimize(problem, max_evals=100, seed=1, log=True).log
    with pytest.warns(mf.LabelWarning, match="failed rows"):
        pictures = mf.plot.front(log), mf.plot.scatter_matrix(log)[0][1], mf.plot.parallel(log)
    for axes in pictures:
        (marked,) = (one for one in axes.collections if one.get_label() == "infeasible")
        assert max(len(marked.get_offsets()), len(marked.get_paths())) == (log.cv > 0).sum() > 0


@pytest.mark.usefixtures("example_folder")
def test_each_row_of_the_scatter_matrix_has_its_scale_on_its_first_panel():
    grid = mf.plot.scatter_matrix(np.random.default_rng(0).random((50, 3)) + np.array([10, 20, 30]))
    for row, start in zip(grid, (10, 20, 30), strict=True):
        assert [bool(axes.get_yticklabels()) for axes in row] == [True, False, False]
        assert row[0].get_ylim() == pytest.approx((start, start + 1), abs=0.15)


@pytest.mark.filterwarnings("default")
def test_a_warning_of_manyfront_is_a_note(problem, command, example_folder):
    (example_folder / "broken.py").write_text(MODEL.replace("> 1.8", "> 0"))
    past = "depth,ribs,mass,life,g1\n1.5,1,1.5,4.375,-0.3\n"
    printed = command("run broken.py --max-evals 10 --seed 1 --start past.csv", 1, past=past).err
    assert printed.startswith("manyfront: note: the result holds only the start points, because")
