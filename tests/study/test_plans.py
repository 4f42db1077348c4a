import sys
from pathlib import Path

import pytest

import manyfront as mf
from manyfront.cli import main

ROOT = Path(__file__).parents[2]
PLAN = {
    "problems": '[{name = "dtlz2", n_obj = 3}]',
    "algorithms": '["nsga2", {name = "moead", normalize = false}]',
    "seeds": "2",
    "max_evals": "300",
    "indicators": '["igd", "hv"]',
}
OWN = """
import manyfront as mf

def bowls(n_obj=2, width=1):
    return mf.Problem(lambda x: [(x[0] - j) ** 2 for j in range(n_obj)], [(-width, 3)], n_obj)

problem = bowls()

def sized(problem, factor):
    return mf.algorithms.NSGA2(pop_size=factor * problem.n_obj)

def count(F, problem):
    return len(F)
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)
    Path("plans").mkdir()
    Path("plans/own_parts.py").write_text(OWN)

    def plan(tail="", **changes):
        lines = (f"{key} = {value}\n" for key, value in (PLAN | changes).items() if value)
        Path("plans/plan.toml").write_text("".join(lines) + tail)
        return "plans/plan.toml"

    return plan


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"max_eval": "5"}, "unknown key 'max_eval'; did you mean 'max_evals'"),
        ({"problems": None}, "the plan needs 'problems'"),
        ({"problems": "[]"}, "problems is empty"),
        (
            {"problems": '["dtlz2", "wgf4"]'},
            "problems[1]: unknown problem 'wgf4'; did you mean 'wfg4'",
        ),
        (
            {"problems": '[{name = "dtlz2", nobj = 3}]'},
            "problems[0]: unknown dtlz2 setting 'nobj'; did you mean 'n_obj'",
        ),
        ({"problems": '[{name = "dtlz2", max_eval = 3}]'}, "'max_eval'; did you mean 'max_evals'"),
        ({"problems": '[{nam = "dtlz2"}]'}, "problems[0]: it needs the key 'name', but has nam"),
        ({"problems": '["dtlz2", {name = "DTLZ2", n_obj = 3}]'}, "dtlz2 with 3 objectives 2 times"),
        ({"problems": '["own_parts.py:problems"]'}, "did you mean 'problem'"),
        ({"problems": '["missing.py"]'}, "problems[0]: there is no file"),
        ({"algorithms": '["nsga4"]'}, "algorithms[0]: unknown algorithm 'nsga4'; did you mean"),
        ({"algorithms": '[{name = "moead", normalise = false}]'}, "did you mean 'normalize'"),
        (
            {"algorithms": '[{name = "nsga3", weights = [[1, 0], [0, 1]]}]'},
            "algorithms[0] on dtlz2 with 3 objectives: ",
        ),
        ({"algorithms": '[{name = "own_parts.py:sized", factr = 2}]'}, "did you mean 'factor'"),
        ({"algorithms": '[{run = "own_parts.py:count"}]'}, "unknown count setting"),
        (
            {"algorithms": '[{name = "gde3", crossover = {operator = "DE"}}]'},
            "unknown operator 'DE'",
        ),
        ({"algorithms": "[3]"}, "algorithms[0]: it must be a name"),
        ({"indicators": '["idg"]'}, "indicators[0]: unknown indicator 'idg'; did you mean"),
        ({"indicators": '[{name = "hv", ref = [1, 2]}]'}, "ref has 2 values, but there are 3"),
        ({"indicators": '[{name = "igd", ref = 2}]'}, "unknown key 'ref'"),
        ({"indicators": '[{name = "hv", label = "seed"}]'}, "runs.csv has seed 2 times"),
        ({"seeds": "0"}, "seeds must be at least 1"),
        ({"seeds": "[1, 1]"}, "the same one twice"),
        ({"max_evals": '"many"'}, "max_evals must be a whole number"),
        ({"correction": '"holms"'}, "did you mean 'holm'"),
        (
            {"only": '{algorithms = ["nsga"]}'},
            "only.algorithms: unknown value 'nsga'; did you mean 'nsga2'",
        ),
        (
            {"tail": "[presets.quick]\nseed = 1"},
            "in presets.quick, unknown key 'seed'; did you mean 'seeds'",
        ),
        ({"seeds": "[1"}, "line 4"),
    ],
)
def test_a_mistake_is_reported_before_any_run(write, capsys, changes, message):
    assert main(["study", write(**changes), "--out", "out"]) == 2
    error = capsys.readouterr().err
    assert message in error
    assert error.startswith("manyfront: error: plans/plan.toml: ")
    assert error.count("\n") == 1
    assert not Path("out").exists()


def test_a_users_files_count_from_the_plan(write):
    Path("plans/truth.csv").write_text("f1;f2\n0;1\n0,25;0,25\n1;0\n")
    plan = write(
        problems='[{name = "own_parts.py", reference = "truth.csv"},'
        ' {name = "own_parts.py:bowls", n_obj = [2, 3], width = 2}]',
        algorithms='[{name = "own_parts.py:sized", factor = 3}]',
        indicators='["igd", {name = "own_parts.py:count", maximize = true}]',
    )
    result = mf.Study.from_toml(plan).run("out")
    assert result.problems == [("own_parts", 2), ("bowls(width=2)", 2), ("bowls(width=2)", 3)]
    assert result.values("count")[:, 0, 0].tolist() == [6, 6, 9]
    front = result.front("own_parts", "sized(factor=3)", 1)
    assert result.values("igd")[0, 0, 1] == mf.igd(front, [(0, 1), (0.25, 0.25), (1, 0)])


def test_presets_and_filters(write):
    plan = write(
        "[presets.wide]\nproblems = [{name = ['dtlz1', 'wfg4'], n_obj = [2, 3, 5]}]\n"
        "only = {n_obj = [2, 3]}"
    )
    assert len(mf.Study.from_toml(plan)) == 4
    assert len(mf.Study.from_toml(plan, "wide")) == 16
    assert len(mf.Study.from_toml(plan, "wide", seeds=1, only={"problems": ["wfg4"]})) == 4
    with pytest.raises(ValueError, match="unknown preset 'quick'"):
        mf.Study.from_toml(plan, "quick")


@pytest.mark.processes
def test_the_command(write, capsys):
    command = ["study", write(), "--out", "out", "--workers", "2"]
    assert main(command) == 0
    out = capsys.readouterr().out
    assert "mean rank" in out
    assert out.endswith("4 runs, 4 of them new, in out\n")
    written = {path.name for path in Path("out").glob("[pt]*/hv.*")}
    assert written == {
        f"hv.{end}"
        for end in ("txt", "md", "csv", "tex", "pairs.csv", "boxes.1.png", "curves.1.png")
    }
    assert main([*command, "--seeds", "3", "--algorithms", "nsga2", "--no-plots"]) == 0
    assert capsys.readouterr().out.endswith("3 runs, 1 of them new, in out\n")


@pytest.mark.parametrize(
    "plan", sorted(ROOT.glob("bench/papers/*.toml")), ids=lambda path: path.stem
)
def test_the_papers_plans_are_in_order(plan, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    assert 0 < len(mf.Study.from_toml(plan, "quick")) < 400


def test_a_problem_called_problem_is_labelled_by_its_file(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", list(sys.path))
    for stem in ("can", "jar"):
        code = "import manyfront as mf\nproblem = mf.Problem(lambda x: x, [(0, 1)] * 2, 2)"
        (tmp_path / f"{stem}.py").write_text(code)
    study = mf.Study(["can.py:problem", "jar.py"], "random", seeds=1, generations=0, base=tmp_path)
    assert study.run(tmp_path / "out").problems == [("can", 2), ("jar", 2)]
