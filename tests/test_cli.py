import json
import sys

import numpy as np
import pandas as pd
import pytest

import manyfront as mf
from manyfront.cli import main
from manyfront.problems._user_code import UserCode

MODEL = """
import os
import manyfront as mf
from model_limits import LIMIT

def beam(x):
    return (x[0], x[0] ** 2 - x[1]), x[0] - LIMIT

problem = mf.Problem(beam, [(0, 1), (0, 1)], n_obj=2, n_ieq=1, maximize=[False, True])
hopeless = mf.Problem(lambda x: (x, 1), [(0, 1), (0, 1)], n_obj=2, n_ieq=1)

def tiring(x, calls=[]):
    calls.append(os.chdir(".." if not calls else "."))
    if len(calls) == 150:
        raise KeyboardInterrupt
    return x

interrupted = mf.Problem(tiring, [(0, 1), (0, 1)], n_obj=2)
broken = mf.Problem(lambda x: int("one"), [(0, 1)], n_obj=2)
misshapen = mf.Problem(lambda x: x, [(0, 1)], n_obj=2)
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `manyfront run` beside a model; gives the exit code, the summary and the errors."""
    (tmp_path / "my_model.py").write_text(MODEL)
    (tmp_path / "model_limits.py").write_text("LIMIT = 0.5")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def call(line):
        code = main(["run", *line.split()])
        out, err = capsys.readouterr()
        return code, dict(row.split(maxsplit=1) for row in out.splitlines()), err

    return call


def test_a_built_in_problem(run):
    code, summary, err = run("dtlz2 --objectives 5 --seed 1 --max-evals 2e4 --out front.csv")
    assert (code, err) == (0, "")
    problem = mf.problems.DTLZ2(n_obj=5)
    expected = mf.minimize(problem, max_evals=20_000, seed=1)
    table = np.loadtxt("front.csv", delimiter=",", skiprows=1)
    np.testing.assert_array_equal(table, np.hstack([expected.X, expected.F]))
    assert summary["evaluations"] == "20,000"
    assert summary["time"].endswith(" s")
    assert summary["hypervolume"] == f"{mf.hypervolume(expected.F, 1.1):.6g} (reference point 1.1)"
    assert summary["IGD"].startswith(f"{mf.igd(expected.F, problem.pareto_front(5000)):.5g} ")


BEAM = f"""
[program]
command = [{json.dumps(sys.executable)}, "beam.py", "{{depth}}"]
timeout = 60

[variables]
depth = [1, 2]
ribs = {{ type = "integer", lower = 0, upper = 3 }}
"größe" = {{ choices = ["=big", "small"] }}
coated = {{ type = "binary" }}

[objectives]
mass = "min"
strength = "max"

[constraints]
n_ieq = 1
"""


@pytest.mark.processes
def test_a_problem_file_with_workers_a_checkpoint_and_all_outputs(run, tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model/beam.toml").write_text(BEAM, encoding="utf-8")
    (tmp_path / "model/beam.py").write_text(
        "import sys; d = float(sys.argv[1]); print(d, d * d, d - 1.9)"
    )
    line = "model/beam.toml --checkpoint run.mf --out front.csv --log log.csv --save result.mf"
    assert run(f"{line} --pop-size 5 --workers 2 --max-evals 7 --seed 0")[0] == 0
    code, summary, _ = run(f"{line} --max-evals 12 --archive all.csv")
    assert (code, summary["evaluations"]) == (0, "12")
    log = pd.read_csv("log.csv")
    assert list(log) == ["depth", "ribs", "größe", "coated", "mass", "strength", "g1", "cv"]
    assert (len(log), set(log["größe"])) == (12, {"'=big", "small"})
    np.testing.assert_allclose(log.strength, log.depth**2)
    assert (
        len(pd.read_csv("all.csv"))
        >= len(pd.read_csv("front.csv"))
        == len(mf.Result.load("result.mf"))
    )
    assert run("model/beam.toml --start result.mf --max-evals 1")[1]["evaluations"] == "1"


@pytest.mark.processes
def test_workers_get_the_functions_of_a_model_file(run):
    assert run("my_model.py --workers 2 --pop-size 5 --generations 1")[1]["evaluations"] == "10"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_problem_files_as_editors_save_them(tmp_path, encoding, line_end):
    (tmp_path / "beam.toml").write_bytes(BEAM.replace("\n", line_end).encode(encoding))
    assert list(UserCode(tmp_path).problem("beam.toml", {}).variables)[2] == "größe"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("timeout", "timout", "unknown key 'timout'; did you mean 'timeout'"),
        (", upper = 3", "", "variable 'ribs' needs 'upper'"),
        ("[1, 2]", "[2, 1]", "variable 'depth' are reversed"),
        ("[1, 2]", "1.5", "variable 'depth' must be a table or a pair"),
        ("{depth}", "{dept}", "did you mean 'depth'"),
        ('"max"', '"most"', "unknown goal 'most'"),
        ("n_ieq = 1", "n_ieq", "line 17"),
    ],
)
def test_mistakes_in_a_problem_file(run, tmp_path, old, new, message):
    (tmp_path / "beam.toml").write_text(BEAM.replace(old, new), encoding="utf-8")
    code, _, err = run("beam.toml")
    assert (code, err.count("\n")) == (2, 1)
    assert err.startswith("manyfront: error: beam.toml: ")
    assert message in err


def test_settings_reach_the_problem_and_the_algorithm(run):
    _, summary, _ = run(
        "wfg4 --variables 10 --param k=6 --algorithm moeadd --pop-size 12 --set normalize=false "
        "--set theta=2.5 --generations 3 --seed 0 --ref 3,5,7"
    )
    algorithm = mf.algorithms.MOEADD(pop_size=12, normalize=False, theta=2.5)
    expected = mf.minimize(mf.problems.WFG4(n_var=10, k=6), algorithm, generations=3, seed=0)
    assert summary["hypervolume"].startswith(f"{mf.hypervolume(expected.F, (3, 5, 7)):.6g} ")


def test_many_objectives_get_an_estimate(run):
    assert "+/-" in run("dtlz2 --objectives 15 --generations 50 --seed 0")[1]["hypervolume"]


@pytest.mark.parametrize("spec", ["my_model.py:problem", "my_model.py"])
def test_a_users_model(run, tmp_path, spec):
    code, summary, _ = run(f"{spec} --generations 30 --seed 0 --ref 1,0 --out front.csv")
    assert code == 0
    assert "IGD" not in summary
    assert float(summary["hypervolume"].split()[0]) == pytest.approx(1 / 24 + 1 / 8, rel=0.05)
    assert (tmp_path / "front.csv").read_text().startswith("x1,x2,f1,f2,g1,cv\n")


def test_an_infeasible_result_says_so(run):
    summary = run("my_model.py:hopeless --generations 1")[1]
    assert summary["solutions"].startswith("none feasible")
    assert "hypervolume" not in summary


def test_ctrl_c_saves_the_work_so_far_where_it_was_asked_for(run, tmp_path):
    code, summary, _ = run("my_model.py:interrupted --out front.csv")
    assert (code, summary["evaluations"]) == (130, "149")
    assert [path.name for path in tmp_path.glob("*.csv")] == ["front.partial.csv"]


def test_an_exception_in_the_model_keeps_its_traceback_and_the_old_file(run, tmp_path):
    (tmp_path / "front.csv").write_text("precious")
    with pytest.raises(ValueError, match="invalid literal"):
        run("my_model.py:broken --out front.csv")
    assert (tmp_path / "front.csv").read_text() == "precious"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("dltz2", "did you mean 'dtlz2'"),
        ("dtlz2 --algorithm moeaddd", "did you mean 'moeadd'"),
        ("dtlz2 --algorithm moeadd --set thetta=1", "did you mean 'theta'"),
        ("dtlz2 --algorithm moeadd --set theta=high", "theta must be a number"),
        ("wfg4 --param k=3", "k must be a positive multiple"),
        ("dtlz2 --ref 1,2", "--ref must be 1 or 3 numbers"),
        ("dtlz2 --ref x", "--ref must be 1 or 3 numbers"),
        ("my_model.py:broken --out missing/front.csv", "folder missing, which does not exist"),
        ("my_model.py:broken --out .", "names a folder"),
        ("my_model.py --out my_model.py", "names a Python file"),
        ("absent.py:problem", "there is no file absent.py"),
        ("my_model.py:problme", "did you mean 'problem'"),
        ("my_model.py:beam", "beam is no mf.Problem, nor a function that makes one"),
        ("my_model.py:LIMIT", "must be an mf.Problem, got a float"),
        ("my_model.py:misshapen", "must have shape (2,), got (1,)"),
        ("my_model.py --objectives 3", "takes no setting 'n_obj'"),
        ("model_limits.py", "defines no mf.Problem"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    code, summary, err = run(line)
    assert (code, summary) == (2, {})
    assert message in err
    assert err.count("\n") == 1


def test_version(capsys):
    assert main(["--version"]) == 0
    assert mf.__version__ in capsys.readouterr().out
