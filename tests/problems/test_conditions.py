"""Conditional variables and ordered levels, from the declaration to every kind of file."""

import csv
import sqlite3
import sys
from contextlib import closing

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

import manyfront as mf
from manyfront.cli import main

VARIABLES = {
    "family": mf.Categorical(["linear", "svm", "tree"]),
    "C": mf.Real(1e-3, 1e3, log=True, when={"family": "svm"}),
    "kernel": mf.Categorical(["rbf", "poly"], when={"family": "svm"}),
    "degree": mf.Integer(2, 4, when={"kernel": "poly"}),
    "scaled": mf.Binary(when={"family": ["linear", "svm"]}),
    "size": mf.Ordered([6, 12, 48]),
}


def active_in(x):
    names = {"family", "size"} | ({"scaled"} if x["family"] != "tree" else set())
    names |= {"C", "kernel"} if x["family"] == "svm" else set()
    return names | ({"degree"} if x.get("kernel") == "poly" else set())


def model(x):
    assert set(x) == active_in(x)
    assert x["size"] in (6, 12, 48)
    error = np.log10(x["C"]) ** 2 + x.get("degree", 0) if "C" in x else 2 + len(x["family"])
    return error + 12 / x["size"], x["size"] + x.get("scaled", 0)


PROBLEM = mf.Problem(model, VARIABLES, objectives=["error", "cost"])


@pytest.fixture(scope="module")
def result():
    return mf.minimize(PROBLEM, max_evals=40, seed=1)


@pytest.mark.parametrize("algorithm", ["auto", "nsga2", "moead", "rmmeda", "random"])
def test_the_model_gets_only_active_variables_and_no_design_twice(algorithm):
    designs = mf.minimize(PROBLEM, algorithm, max_evals=220, seed=1).log.designs
    assert len({tuple(one.items()) for one in designs}) == 220
    assert all(set(one) == active_in(one) for one in designs)


def test_designs_that_differ_only_where_inactive_count_once():
    variables = {"on": mf.Binary(), "level": mf.Integer(1, 5, when={"on": True})}
    problem = mf.Problem(lambda x: (x.get("level", 0), -x.get("level", 0)), variables, 2)
    found = mf.minimize(problem, max_evals=50, seed=1)
    assert (found.n_evals, found.stopped_by) == (6, "exhausted")


def test_a_branch_that_starts_poorly_gets_a_fair_trial():
    variables = {"kind": mf.Categorical(["plain", "tuned"]), "x": (0, 1)}
    variables |= {name: mf.Real(0, 1, when={"kind": "tuned"}) for name in "ab"}

    def loss(x):
        return 1 + x["x"] if x["kind"] == "plain" else 3 + x["a"] + x["b"]

    for seed in range(3):
        log = mf.minimize(mf.Problem(loss, variables, 1), max_evals=80, seed=seed).log
        assert 8 <= np.count_nonzero(log.X[:, 0]) < 40


def test_a_vectorized_model_gets_gaps():
    seen = []
    problem = mf.Problem(
        lambda x: (seen.append(x), np.ones((len(x["C"]), 1)))[1], VARIABLES, 1, vectorized=True
    )
    problem.evaluate([{"family": "tree", "size": 6}])
    assert np.isnan([seen[0][name][0] for name in ("C", "degree", "scaled")]).all()
    assert seen[0]["kernel"].tolist() == [None]


@pytest.mark.parametrize("name", ["log.csv", "log.xlsx"])
def test_tables_leave_inactive_cells_empty_and_read_back(result, tmp_path, name):
    (result.log.to_csv if name == "log.csv" else result.log.to_excel)(tmp_path / name)
    if name == "log.csv":
        for row in csv.DictReader((tmp_path / name).read_text().splitlines()):
            assert {key for key in VARIABLES if row[key]} == active_in(row)
    again = mf.Optimizer(PROBLEM, x0=tmp_path / name).result()
    assert again.designs == result.designs
    assert mf.Optimizer(PROBLEM, x0=result.log.to_dataframe()).result().designs == result.designs


def test_a_command_prints_inactive_cells_empty(result, tmp_path, capsys):
    result.save(tmp_path / "run.result")
    assert main(["rank", str(tmp_path / "run.result")]) == 0
    assert "nan" not in capsys.readouterr().out.lower()


def test_results_and_checkpoints_keep_the_conditions(result, tmp_path):
    result.save(tmp_path / "run.result")
    assert mf.Result.load(tmp_path / "run.result").log.designs == result.log.designs
    for budget in 25, 40:
        resumed = mf.minimize(PROBLEM, max_evals=budget, seed=1, checkpoint=tmp_path / "run")
    assert resumed.log.designs == result.log.designs
    with closing(sqlite3.connect(tmp_path / "run")) as database:
        rows = database.execute("SELECT family, C FROM evaluations").fetchall()
    assert all((value is None) == (family != "svm") for family, value in rows)


def test_a_value_for_an_inactive_variable_is_ignored_and_a_missing_one_refused():
    plain, filled = {"family": "tree", "size": 6}, {"family": "tree", "size": 6, "C": 5}
    assert PROBLEM.encode(plain).tolist() == PROBLEM.encode(filled).tolist()
    with pytest.raises(ValueError, match="no value for 'scaled'"):
        PROBLEM.encode({"family": "linear", "size": 6})


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"a": mf.Binary(when={"b": True})}, "variable in when of 'a'"),
        ({"a": mf.Binary(when={"b": True}), "b": mf.Binary(when={"a": True})}, "themselves"),
        ({"a": (0, 1), "b": mf.Binary(when={"a": 0.5})}, "must be a choice"),
        ({"a": mf.Integer(0, 3), "b": mf.Binary(when={"a": 7})}, "never 7"),
        ({"a": mf.Categorical(["p", "q"]), "b": mf.Binary(when={"a": "r"})}, "in when of 'b'"),
    ],
)
def test_bad_conditions_are_refused(variables, message):
    with pytest.raises(ValueError, match=message):
        mf.Problem(None, variables, 2)


@pytest.mark.parametrize("levels", [[], "abc", {1, 2}, [1, 1], [1, 3, 2], [1, np.nan]])
def test_bad_levels_are_refused(levels):
    with pytest.raises(ValueError, match="levels"):
        mf.Ordered(levels)


def test_linear_rules_weigh_numeric_levels():
    variables = {name: mf.Ordered([6, 12, 24, 48]) for name in "abc"}
    rule = LinearConstraint([[1, 1, 1]], 42, 60)
    problem = mf.Problem(lambda x: (x["a"], -x["b"]), variables, 2, linear=rule)
    X = mf.minimize(problem, max_evals=100, seed=1).log.X
    sums = np.add.outer(np.add.outer(*[[6, 12, 24, 48]] * 2), [6, 12, 24, 48])
    assert len(X) == np.count_nonzero((sums >= 42) & (sums <= 60))
    assert set(X.sum(axis=1)) <= {42, 48, 54, 60}


@pytest.mark.processes
def test_a_file_declares_conditions_levels_and_formulas(tmp_path):
    (tmp_path / "solver.py").write_text("import sys; print('loss =', len(sys.argv[1]))")
    (tmp_path / "formulas.py").write_text("def cost(x): return ['low', 'high'].index(x['grade'])")
    (tmp_path / "job.toml").write_text(f"""
        [program]
        command = [{sys.executable!r}, "solver.py", "{{rate}}"]
        [variables]
        grade = {{ levels = ["low", "high"] }}
        rate = {{ levels = [5, 25], when = {{ grade = "high" }} }}
        [objectives]
        loss = "max"
        cost = "min"
        [known]
        cost = "formulas.py:cost"
    """)
    assert main(["run", str(tmp_path / "job.toml"), "--save", str(tmp_path / "r")]) == 0
    found = mf.Result.load(tmp_path / "r")
    assert found.designs == [{"grade": "low"}, {"grade": "high", "rate": 25}]
    assert found.F.tolist() == [[0, 0], [2, 1]]
