import csv
import json
import linecache
import os
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import manyfront as mf

STORED = Path(__file__).parents[1] / "stored"


def study(**changes):
    plan = {
        "problems": [{"name": "dtlz2", "n_obj": 3}, "welded-beam"],
        "algorithms": ["nsga2", {"name": "moead", "normalize": False}],
        "seeds": 3,
        "max_evals": 200,
        "pop_size": 20,
        "indicators": [{"name": "igd", "points": 100}, {"name": "hv", "points": 100}],
    }
    return mf.Study(**plan | changes)


def rows(folder):
    with (folder / "runs.csv").open() as file:
        return list(csv.DictReader(file))


def figures(folder):
    return [{key: text for key, text in row.items() if key != "seconds"} for row in rows(folder)]


def line(function=lambda x: (x[0], 1 - x[0] + x[1]), **options):
    return mf.Problem(function, [(0, 1)] * 2, n_obj=2, **options)


def test_rows_are_those_of_single_runs(tmp_path):
    result = study().run(tmp_path)
    table = rows(tmp_path)
    assert list(table[0]) == [
        "problem",
        "n_obj",
        "algorithm",
        "seed",
        "evaluations",
        "seconds",
        "igd",
        "hv",
    ]
    assert len(table) == len(result.runs) == result.n_new == 12

    problem = mf.problems.DTLZ2()
    alone = mf.minimize(
        problem, mf.algorithms.MOEAD(pop_size=20, normalize=False), max_evals=200, seed=2
    )
    assert list(table[5].values())[:5] == ["dtlz2", "3", "moead(normalize=false)", "2", "200"]
    assert float(table[5]["igd"]) == mf.igd(alone.F, problem.pareto_front(100))
    assert float(table[5]["hv"]) == pytest.approx(mf.hypervolume(alone.F, 1.1))
    np.testing.assert_array_equal(result.decisions("dtlz2", "moead(normalize=false)", 2), alone.X)
    [file] = tmp_path.glob("fronts/dtlz2_3_moead*/2.csv")
    np.testing.assert_array_equal(mf.read_points(file), alone.F)
    [versions] = json.loads((tmp_path / "versions.json").read_text())
    assert (versions["manyfront"], versions["numpy"], versions["runs"]) == (
        mf.__version__,
        np.__version__,
        12,
    )
    assert result.to_dataframe().shape == (12, 8)


def test_curves_are_those_of_shorter_runs(tmp_path):
    evals, values = study(snapshots=4).run(tmp_path).curve("igd", "dtlz2", "nsga2", 1)
    assert evals.tolist() == [20, 60, 100, 160, 200]
    shorter = mf.minimize(
        mf.problems.DTLZ2(), mf.algorithms.NSGA2(pop_size=20), max_evals=100, seed=1
    )
    assert values[2] == mf.igd(shorter.F, mf.problems.DTLZ2().pareto_front(100))


def test_a_grown_plan_runs_only_what_is_new(tmp_path):
    study(seeds=2, algorithms=["nsga2"], indicators=["gd"]).run(tmp_path / "grown")
    assert study().run(tmp_path / "grown").n_new == 8
    study().run(tmp_path / "straight")
    assert figures(tmp_path / "grown") == figures(tmp_path / "straight")
    relabelled = study(algorithms={"new name": mf.algorithms.NSGA2()}).run(tmp_path / "grown")
    assert (relabelled.n_new, len(rows(tmp_path / "grown"))) == (0, 6)
    assert study(max_evals=100).run(tmp_path / "grown").n_new == 12
    assert len(study().collect(tmp_path / "grown").runs) == 12
    assert study().run(tmp_path / "grown").n_new == 0


def test_without_a_true_front_the_best_of_all_runs_stands_in(tmp_path):
    problem = line(lambda x: (x[0], 1e6 * (x[0] - x[1])), maximize=[False, True])
    result = study(problems={"own": problem}).run(tmp_path)
    fronts = [result.front("own", name, seed) for name in result.algorithms for seed in range(3)]
    pooled = np.unique(np.vstack(fronts), axis=0)
    pooled = pooled[mf.is_nondominated(pooled, problem.maximize)]
    low, ranges = pooled.min(axis=0), np.ptp(pooled, axis=0)
    assert result.values("igd")[0, 0, 0] == pytest.approx(
        mf.igd(fronts[0] / ranges, pooled / ranges)
    )
    volume = mf.hypervolume((fronts[0] - low) / ranges, [1.1, -0.1], problem.maximize)
    assert result.values("hv")[0, 0, 0] == pytest.approx(volume / 1.1**2)


def test_a_failed_run_is_reported_and_tried_again(tmp_path):
    broken = {1}

    def moody(problem, seed, max_evals, pop_size):
        if seed in broken:
            raise OSError("no licence")
        return problem.pareto_front(pop_size)

    plan = study(problems=["dtlz2"], algorithms=["nsga2", {"run": moody}])
    result = plan.run(tmp_path)
    [failure] = result.failures
    assert (failure.algorithm, failure.seed, failure.error) == ("moody", 1, "OSError: no licence")
    assert [row["igd"] == "" for row in rows(tmp_path)] == [False] * 4 + [True, False]
    assert "no licence" in (tmp_path / "failures.csv").read_text()
    with pytest.raises(ValueError, match="no front: OSError"):
        result.front("dtlz2", "moody", 1)
    broken.clear()
    assert (plan.run(tmp_path).n_new, (tmp_path / "failures.csv").exists()) == (1, False)


def test_a_failing_indicator_loses_no_run(tmp_path):
    assert len(study(indicators=[lambda F, problem: 1 / 0]).run(tmp_path).failures) == 12
    result = study().run(tmp_path)
    assert (result.n_new, result.failures) == (0, [])


def test_nothing_feasible_is_the_worst_result(tmp_path):
    problem = line(lambda x: (x, 1), n_ieq=1)
    result = study(
        problems=[
            {"name": problem, "reference": [(0, 1), (1, 0)]},
            {"name": problem, "label": "pooled"},
        ]
    ).run(tmp_path)
    assert not result.failures
    assert (result.values("hv") == 0).all()
    assert np.isinf(result.values("igd")).all()


def test_ctrl_c_keeps_what_is_done(tmp_path):
    calls = []

    def tiring(x):
        calls.append(x)
        if len(calls) == 700:
            raise KeyboardInterrupt
        return x

    plan = study(problems=[{"name": line(tiring), "ref": 2}], indicators="hv")
    with pytest.raises(KeyboardInterrupt):
        plan.run(tmp_path)
    assert len(rows(tmp_path)) == len(mf.StudyResult.load(tmp_path).runs) == 3
    assert plan.run(tmp_path).n_new == 3
    assert len(calls) == 700 + 3 * 200 + 1  # the list is part of the model, which is checked


def test_damage_costs_only_the_runs_that_it_touches(tmp_path):
    study().run(tmp_path)
    before = figures(tmp_path)
    next(tmp_path.glob("fronts/*/0.npz")).write_bytes(b"PK")
    next(tmp_path.glob("fronts/*/1.csv")).unlink()
    with (tmp_path / "journal.jsonl").open("ab") as file:
        file.write(b'{"run":"torn')
    assert study().run(tmp_path).n_new == 2
    assert figures(tmp_path) == before
    (tmp_path / "journal.jsonl").write_bytes(b"?\n" + (tmp_path / "journal.jsonl").read_bytes())
    with pytest.raises(ValueError, match="damaged: line 1"):
        study().run(tmp_path)


def test_changed_settings_of_ones_own_parts_are_never_reused(tmp_path):
    def scaled(load):
        return line(lambda x: load * x)

    def corner(problem, cross, **_):
        return [(cross.scale, 0)]

    def highest(F, problem, share):
        return share * F.max()

    def value(problem, scale=0.5, share=1):
        cross = mf.operators.DifferentialEvolution(scale=scale)
        algorithms = {"a": "nsga2", "b": {"run": corner, "cross": cross}}
        indicators = {"top": partial(highest, share=share)}
        plan = study(problems={"p": problem}, algorithms=algorithms, indicators=indicators, seeds=1)
        return plan.run(tmp_path).values("top").ravel()

    first = value({"name": scaled, "load": 1})
    np.testing.assert_allclose(value({"name": scaled, "load": 4}), first * [4, 1])
    np.testing.assert_allclose(value(scaled(1), scale=1, share=3), first * [3, 6])
    np.testing.assert_allclose(value(scaled(2)), first * [2, 1])


def test_a_deleted_run_that_fails_has_no_values(tmp_path):
    fronts = [[(0, 0, 1)]]
    plan = study(problems="dtlz2", algorithms=[{"run": lambda problem, **_: fronts.pop()}], seeds=1)
    assert not plan.run(tmp_path).failures
    shutil.rmtree(tmp_path / "fronts")
    assert len(plan.run(tmp_path).failures) == 1
    assert rows(tmp_path)[0]["igd"] == ""


def test_collecting_a_part_measures_it_against_its_own_pool(tmp_path):
    study().run(tmp_path / "all")
    part = study(algorithms="nsga2")
    np.testing.assert_array_equal(
        part.collect(tmp_path / "all").values("hv"), part.run(tmp_path / "part").values("hv")
    )


def test_a_changed_model_is_refused(tmp_path):
    def run(func, algorithm="nsga2", **options):
        problem = mf.Problem(func, [(0, 1)] * 2, 2, n_ieq=1)
        return study(problems={"own": problem}, algorithms=algorithm).run(tmp_path, **options)

    assert run(lambda x: (x, -x[0])).n_new == 3
    assert run(lambda x: (x + 0, -x[0])).n_new == 0
    with pytest.raises(ValueError, match=r"model of own .* has changed .* f1 was"):
        run(lambda x: (2 * x, -x[0]))
    with pytest.raises(ValueError, match="g1 was"):  # also for another algorithm
        run(lambda x: (x, -x[0] - 1), "gde3")
    assert run(lambda x: (2 * x, -x[0]), same_model=True).n_new == 0


@pytest.mark.parametrize("name", ["auto", "bayes"])
def test_fronts_are_compared_at_equal_size(tmp_path, name):
    problem = mf.Problem(lambda x: (x[0], 1 - x[0]), [(0, 1)], 2)
    result = mf.Study({"own": problem}, [name, "nsga2"], seeds=1, max_evals=130).run(tmp_path)
    assert len(result.front("own", name, 0)) == len(result.front("own", "nsga2", 0)) == 100


def test_other_peoples_folders_are_left_alone(tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(FileExistsError, match=r"has runs\.csv but no study"):
        study().run(tmp_path)
    with pytest.raises(FileNotFoundError, match="holds no study"):
        mf.StudyResult.load(tmp_path)
    (tmp_path / "study.json").write_text('{"format": 4}')
    with pytest.raises(ValueError, match="upgrade Manyfront"):
        study().run(tmp_path)
    assert (tmp_path / "runs.csv").read_text() == "mine"


@pytest.mark.skipif(sys.platform == "win32", reason="no locks")
def test_a_folder_takes_one_study_at_a_time(tmp_path):
    nested = study(algorithms=[{"run": lambda problem, **_: study().run(tmp_path)}], seeds=1)
    assert "in use by another run" in nested.run(tmp_path).failures[0].error


def test_threads_need_no_pickles(tmp_path):
    lock = threading.Lock()
    plan = study(problems=[line(lambda x: (lock.locked(), x[0]))])
    with pytest.raises(TypeError, match="cannot be sent to workers"):
        plan.run(tmp_path, workers=2)
    with ThreadPoolExecutor(2) as threads:
        assert not plan.run(tmp_path, executor=threads).failures


@pytest.mark.processes
def test_workers_and_dask_give_the_same_figures(tmp_path):
    from distributed import Client

    plan = study(problems=["dtlz2", line(lambda x: (x[0], 1 - x[0] + x[1]))])
    plan.run(tmp_path / "serial")
    plan.run(tmp_path / "workers", workers=2)
    with Client(processes=False, n_workers=2, dashboard_address=None) as client:
        plan.run(tmp_path / "dask", executor=client)
    assert (
        figures(tmp_path / "serial") == figures(tmp_path / "workers") == figures(tmp_path / "dask")
    )


@pytest.mark.processes
def test_a_crashed_worker_fails_one_run(tmp_path):
    def crashing(problem, seed, **_):
        return os._exit(1) if seed == 0 else [(0, 0, 1)]

    result = study(problems=["dtlz2"], algorithms=[{"run": crashing}]).run(tmp_path, workers=1)
    assert [run.error for run in result.runs] == ["the worker died", None, None]


@pytest.mark.processes
@pytest.mark.skipif(sys.platform == "win32", reason="no SIGKILL")
def test_a_killed_study_resumes(tmp_path):
    script = f"""
import os, manyfront as mf
def size(F, problem):
    journal = open("journal.jsonl").readlines()
    return os.kill(os.getpid(), {signal.SIGKILL}) if len(journal) == 2 else len(F)
mf.Study("dtlz2", "nsga2", seeds=3, max_evals=200, pop_size=20, indicators=size).run(".")
"""
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == -signal.SIGKILL
    )
    assert study(problems="dtlz2", algorithms="nsga2").run(tmp_path).n_new == 1


@pytest.mark.filterwarnings("ignore:.*by Manyfront")
def test_a_study_of_format_1_opens_and_resumes(tmp_path):
    shutil.copytree(STORED / "format1.study", tmp_path / "study")
    result = mf.StudyResult.load(tmp_path / "study")
    assert [run.values["hv"] for run in result.runs] == [
        float(row["hv"]) for row in rows(result.path)
    ]
    assert result.decisions("zdt1(n_var=3)", "nsga2", 1).shape[1] == 3
    assert len(result.curve("hv", "zdt1(n_var=3)", "nsga2", 1)[0]) == 3
    plan = {"seeds": 2, "max_evals": 12, "pop_size": 4, "indicators": "hv", "snapshots": 2}
    assert mf.Study({"name": "zdt1", "n_var": 3}, "nsga2", **plan).run(result.path).n_new == 0


def test_a_step_that_was_changed_in_a_notebook_is_refused(tmp_path, monkeypatch):
    def run(cell, body):
        text = f"class Steps(mf.algorithms.MOEADDSearch):\n def mating(self, region): {body}\n"
        text += "class Mine(mf.algorithms.MOEADD): search_type = Steps\n"
        monkeypatch.setitem(linecache.cache, cell, (len(text), None, text.splitlines(True), cell))
        exec(compile(text, cell, "exec"), names := {"mf": mf, "__name__": "notebook"})
        plan = {"seeds": 1, "max_evals": 20, "pop_size": 10, "indicators": "igd"}
        return mf.Study("dtlz2", names["Mine"], **plan).run(tmp_path / cell[:6])

    run("first 1", "return 0, 1")
    assert run("first 2", "return 0, 1").n_new == 0
    with pytest.raises(ValueError, match="a run of Mine, was made before its code"):
        run("first 3", "return 0, 2")
    assert run("second", "return 1 / 0").failures[0].error.endswith("in mating, at second:2")
    with pytest.raises(TypeError, match="is a search; give an algorithm"):
        mf.Study("dtlz2", mf.algorithms.MOEADDSearch)
