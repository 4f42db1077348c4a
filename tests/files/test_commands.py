import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest

import manyfront as mf
from manyfront.cli import main

TABLE = "name,cost,life,year\n=a,1,3,2020\nb,2,2,2021\nc,3,1,2022\nd,3,3,2023\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the output, and for an error the exit code and the message."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("table.csv").write_text(TABLE)
    Path("sets.dat").write_text("1 3\n2 2\n3 1\n\n2 2\n3 3\n")

    def call(line, given=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given.encode("utf-16"))))
        try:
            code = main(line.split())
        except SystemExit as error:
            code = error.code
        out, call.err = capsys.readouterr()
        return (code, call.err) if code else json.loads(out) if "--json" in line else out

    return call


def test_hv(run):
    assert run("hv sets.dat --ref 4") == "6\n4\n"
    assert run("hv --ref 4,4 --columns life,2", TABLE) == "6\n"
    assert run("hv --maximize sets.dat --ref -1,0") == "9\n12\n"
    found = run("hv table.csv --columns 2-3 --maximize life --ref 4,0 --json")
    assert (found["hypervolume"], found["maximize"], found["objectives"]) == (
        9,
        [False, True],
        ["cost", "life"],
    )
    assert run("hv sets.dat --json")["ref"] == [3.2, 3.2]
    assert "reference point is 3.2,3.2" in run.err
    estimate = run("hv sets.dat --ref 4 --estimate --json")["sets"][0]
    assert estimate["hypervolume"] == pytest.approx(6, abs=4 * estimate["stderr"])
    assert run("hv sets.dat --ref 1") == "0\n0\n"
    assert "5 of 5 points lie past --ref" in run.err


def test_igd(run):
    assert (
        run("igd table.csv --columns cost,life --reference -", "Life,Cost\n3,1\n2,5\n")
        == f"{5**0.5 / 2:.15g}\n"
    )
    sets, front = mf.read_points("sets.dat").sets, mf.problems.DTLZ2(2).pareto_front(5000)
    found = run("igd sets.dat --problem dtlz2 --plus --json")["sets"]
    assert [one["igd_plus"] for one in found] == [mf.igd_plus(F, front) for F in sets]


def test_rank(run):
    assert run("rank table.csv --columns cost,life").splitlines()[::4] == [
        "name,cost,life,year,rank",
        "d,3.0,3.0,2023,1",
    ]
    assert run("rank table.csv --columns cost,life --front --out best.csv") == ""
    assert Path("best.csv").read_text().splitlines()[1:2] == ["'=a,1.0,3.0,2020,0"]
    assert mf.read_points("best.csv", columns="cost").others["name"] == ["=a", "b", "c"]
    assert [(row["set"], row["rank"]) for row in run("rank sets.dat --json")][2:] == [
        (1, 0),
        (2, 0),
        (2, 1),
    ]
    assert run("rank --json", "inf 1\n1 1\n")[0] == {"f1": "inf", "f2": 1, "rank": 1}


def test_pick(run):
    def names(options):
        return [row["name"] for row in run(f"pick table.csv --columns cost,life --json {options}")]

    assert names("") == ["b"]
    assert names("--weights 1,10") == names("--near 4,0") == ["c"]
    assert names("--maximize") == ["d"]
    assert names("--representatives 3") == ["=a", "b", "c"]
    assert len(names("--knees 1")) == 1


def test_infeasible_rows_are_left_out(run):
    given = "x1,f1,f2,cv\n0.5,0,0,5\n0,1,2,0\n1,2,1,0\n"
    assert run("hv --ref 3", given) == "3\n"
    assert "1 rows are infeasible" in run.err
    assert [row["x1"] for row in run("rank --front --json", given)] == [0, 1]
    assert run("pick --weights 1,0 --json", given)[0]["row"] == 2


def test_estimate(run):
    problem = mf.problems.DTLZ2(n_obj=2, n_var=4)
    mf.minimize(problem, mf.algorithms.Auto(pop_size=20), seed=0).to_csv("front.csv")
    rows = run("estimate front.csv --problem dtlz2 --points 50 --json")
    X, F = (
        np.array([[row[f"{kind}{j + 1}"] for j in range(n)] for row in rows])
        for kind, n in (("x", 4), ("f", 2))
    )
    assert len(rows) == 50
    np.testing.assert_array_equal(F, problem.evaluate(X).F)
    np.testing.assert_allclose(np.linalg.norm(F, axis=1), 1, atol=1e-3)
    assert run("estimate front.csv --points 5").splitlines()[0] == "x1,x2,x3,x4,target f1,target f2"


def test_estimate_finds_a_problems_own_columns(run):
    result = mf.minimize(mf.problems.DiscBrake(), max_evals=10_000, seed=0)
    result.to_csv("brakes.csv")
    result.save("brakes.result")
    from_text, from_result = (
        run(f"estimate brakes.{end} --problem disc-brake --points 20 --json")
        for end in ("csv", "result")
    )
    assert from_text == from_result
    assert all(isinstance(row["surfaces"], int) for row in from_text)


def test_a_saved_result_brings_its_directions(run):
    problem = mf.Problem(lambda x: x * 1.0, [(0, 1)] * 2, objectives={"up": "max", "down": "min"})
    result = mf.minimize(problem, generations=1, seed=0)
    result.save("own.result")
    assert run("hv own.result --ref 0,1 --json")["hypervolume"] == mf.hypervolume(
        result.F, [0, 1], [True, False]
    )
    assert (
        run("plot own.result --kind convergence --out c.svg") == f"saved {Path.cwd() / 'c.svg'}\n"
    )


PLATE = """
import manyfront as mf

def plate(x):
    print("evaluating")
    return x["depth"] * {"steel": 3, "foam": 1}[x["stuff"]], x["depth"] ** 0.5 + x["ribs"]

print("loading")
variables = {"depth": (1, 2), "ribs": mf.Integer(0, 9), "stuff": mf.Categorical(["steel", "foam"])}
problem = mf.Problem(plate, variables, objectives={"mass": "min", "life": "max"})
"""


@pytest.fixture
def plates(run):
    Path("plate.py").write_text(PLATE)
    run("run plate.py --max-evals 60 --seed 0 --out plates.csv --save plates.result")


@pytest.mark.parametrize("command", ["hv", "rank", "pick"])
def test_the_problem_tells_the_objectives_of_its_csv(run, plates, command):
    expected = run(f"{command} plates.result --json")
    assert run(f"{command} plates.csv --problem plate.py --json") == expected
    assert run(f"{command} plates.csv --columns 4,5 --maximize 5 --json") == expected
    assert "the objectives are" not in run.err
    assert run(f"{command} plates.csv --json") == expected
    Path("plates.csv-metadata.json").unlink()
    run(f"{command} plates.csv")
    assert "the objectives are depth (min), ribs (min), mass (min), life (min);" in run.err


def test_options_may_not_contradict_the_problem(run, plates):
    assert "in the order of" in run("hv plates.csv --problem plate.py --columns life,mass")[1]
    assert "differs from" in run("hv plates.csv --problem plate.py --maximize mass")[1]


@pytest.mark.parametrize("options", ["plates.result", "plates.csv --problem plate.py"])
def test_estimates_keep_the_kinds_of_variables(run, plates, options):
    rows = run(f"estimate {options} --points 5 --json")
    assert rows
    assert all(type(row["ribs"]) is int and row["stuff"] in ("steel", "foam") for row in rows)


def test_sets_pass_through_a_pipe(run):
    ranked = run("rank sets.dat --front")
    assert run("hv --ref 4", ranked) == "6\n4\n"
    assert run("hv --ref 4 --no-sets", ranked) == "6\n"
    assert run("rank", ranked).startswith("f1,f2,set,rank,rank_\n")


@pytest.mark.parametrize(
    "options",
    [
        "sets.dat --problem dtlz2 --title $x",
        "table.csv --kind parallel",
        "table.csv --kind matrix",
        "sets.dat --kind density",
    ],
)
def test_plot(run, options):
    assert run(f"plot {options}") == f"saved {Path.cwd() / 'front.png'}\n"
    assert Path("front.png").read_bytes().startswith(b"\x89PNG")


def test_report(run):
    assert run("report table.csv --columns cost,life --json")["points"] == 4
    assert '{"name": "year", "goal": null, "values": [2020.0,' in Path("report.html").read_text(
        "utf-8"
    )


def test_list(run):
    found = run("list --json")
    assert [item["name"] for item in found["algorithms"]] == mf.algorithms.names()
    assert [item["name"] for item in found["problems"]] == mf.problems.names()
    assert all(item["summary"] for items in found.values() for item in items)
    assert "dtlz2" not in run("list algorithms")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("hv missing.csv", "there is no file missing.csv"),
        ("hv .", "is a folder"),
        ("hv", "holds no numbers"),
        ("hv sets.dat --ref 1,2,3", "--ref must be 1 or 2 numbers"),
        ("hv sets.dat --reff 1", "unrecognized arguments"),
        ("hv sets.dat --columns 0", "counted from 1"),
        ("hv sets.dat --columns 3", "only 2 columns"),
        ("hv sets.dat --maximize f3", "unknown column 'f3'"),
        ("hv sets.dat --encoding nonsense", "unknown encoding"),
        ("hv table.csv --columns 2,3 --maximize 4", "names 'year', but the objectives are"),
        ("hv table.csv --problem welded-beam", "has no 'deflection'"),
        ("rank sets.dat --out a.xls", "would hold CSV"),
        ("run dtlz2 --out a.npy", "would hold CSV"),
        ("igd sets.dat", "give the true front"),
        ("igd sets.dat --reference table.csv", "table.csv has 3 objectives, but sets.dat has 2"),
        ("igd sets.dat --problem welded-beam", "is not known"),
        ("rank sets.dat --out sets.dat", "--out names the input"),
        ("pick sets.dat --weights -1,1", "negative"),
        ("pick sets.dat --knees 1 --near 1", "not allowed with"),
        ("estimate sets.dat", "no columns left for the variables"),
        ("plot sets.dat --out a.txt", "unknown ending of --out"),
        ("plot sets.dat --kind convergence", "needs a result"),
        ("report sets.dat --out nowhere/a.html", "does not exist"),
    ],
)
def test_bad_input_gives_one_line(run, line, message):
    code, error = run(line)
    [complaint] = [text for text in error.splitlines() if not text.startswith("manyfront: note: ")]
    assert code == 2
    assert message in complaint


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "plotly.offline", None)
    assert run("report sets.dat") == (
        2,
        "manyfront: error: a report needs plotly: pip install plotly\n",
    )


def test_a_written_table_keeps_the_objectives_that_were_named(run):
    run("rank table.csv --columns cost,life --maximize life --out ranked.csv")
    found = run("hv ranked.csv --ref 4,0 --json")
    assert (found["objectives"], found["hypervolume"]) == (["cost", "life"], 9)

    points, flags = mf.read_points("ranked.csv"), [False, True]
    for call in (
        lambda F, *up: mf.hypervolume(F, [4, 0], *up),
        lambda F, *up: mf.igd_plus(F, [[0, 4]], *up),
        lambda F, *up: mf.r2(F, [0, 4], None, *up),
        lambda F, *up: mf.pick.by_weights(F, [1, 9], *up),
        lambda F, *up: mf.NonDominatedLevels(F, *up).ranks,
        mf.pareto_rank,
    ):
        np.testing.assert_equal(call(points), call(points.values, flags))
        assert np.any(call(points) != call(points.values))


def test_the_limits_of_a_problem_apply_to_a_table(run):
    Path("model.py").write_text(
        "import manyfront as mf\n"
        "limits = {'heat': (None, 15), 'gap': (1, 1), 'cost': (1, None)}\n"
        "problem = mf.Problem(None, [(0, 1)], objectives=['cost', 'mass'], constraints=limits)\n"
    )
    rows = "1,1,44,1\n0,1,9,1\n1,2,9,2\n1,3,,1\n2,2,15,1.00001\n"
    ranked = run("rank --problem model.py:problem --json", f"cost,mass,Heat,gap\n{rows}")
    assert [(row["cost"], row["mass"]) for row in ranked] == [(2, 2)]
    assert "3 rows are infeasible by the problem's limits" in run.err
    assert "1 rows without a limited output, from line 5" in run.err


def test_the_trials_of_optuna_need_no_columns(run):
    trials = ",number,values_0,values_1,params_x,state\n0,0,1,2,.5,COMPLETE\n1,1,,,.1,FAIL\n"
    assert run("hv --ref 3", f"{trials}2,2,2,1,.7,COMPLETE\n") == "3\n"
    assert "left out 1 failed row" in run.err


def test_a_first_row_that_may_number_two_columns_is_refused(run):
    assert "--header or --no-header" in run("hv --ref 3", "0,1\n0.5,2.0\n")[1]
    assert run("hv --ref 3 --no-header", "0,1\n0.5,2.0\n") == "6\n"
    assert run("hv --ref 3 --header", "0,1\n0.5,2.0\n") == "2.5\n"
    assert (run("hv --ref 3", "0,1\n0.5,0.5\n1,0\n"), run.err) == ("8.25\n", "")
    assert "looks like a total" in run("hv", "n;a;b\nx;1,5;2\ny;2,5;1\nMittelwert;2;1,5\n")[1]
