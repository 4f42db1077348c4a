"""The files of formats 2 and 3 in stored/, which the releases 0.2.0 and 0.3.0 wrote."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import manyfront as mf
from stored import model3
from stored.model2 import PROBLEM
from stored.model2_more import PROBLEMS, Gears

STORED = Path(__file__).parent / "stored"
RESULT = STORED / "format2.result"


def assert_same_solutions(ours, theirs):
    for name in ("X", "F", "G", "cv", "extras"):
        np.testing.assert_equal(getattr(ours, name), getattr(theirs, name))


def assert_values_of_the_model(solutions):
    again = PROBLEM.evaluate(solutions.X)
    np.testing.assert_allclose(solutions.F, again.F, rtol=1e-14)
    np.testing.assert_equal(solutions.extras["mesh"], again.extras["mesh"])


def test_a_result_opens_whole():
    result = mf.Result.load(RESULT)
    assert (result.algorithm, result.seed, result.n_evals, len(result)) == ("auto", 1, 32, 11)
    assert (result.objectives, result.failures) == (("mass", "load"), {"too many ribs": 2})
    assert result.variables == PROBLEM.variables
    assert (len(result.log), result.history.n_evals[-1]) == (32, 32)
    assert_values_of_the_model(result.front)
    assert_values_of_the_model(result.archive)


def test_a_checkpoint_of_bayes_has_its_past_results_and_pending_designs():
    optimizer = mf.Optimizer.load(STORED / "format2.checkpoint", PROBLEM)
    resumed, saved = optimizer.result(), mf.Result.load(RESULT)
    for name in ("front", "log", "archive"):
        assert_same_solutions(getattr(resumed, name), getattr(saved, name))
    assert (resumed.failures, len(optimizer.pending)) == (saved.failures, 2)
    pending = optimizer.pending
    optimizer.step()
    np.testing.assert_array_equal(optimizer.result().log.X[32:34], pending)


def test_a_checkpoint_of_asynchronous_workers_goes_on(tmp_path):
    path = shutil.copy(STORED / "format2.workers.checkpoint", tmp_path)
    stored = mf.minimize(PROBLEM, max_evals=30, checkpoint=path, log=True)
    assert (stored.algorithm, len(stored.log), stored.n_failed) == ("nsga2", 30, 2)
    assert_values_of_the_model(stored.log[np.isfinite(stored.log.cv)])
    longer = mf.minimize(PROBLEM, max_evals=50, checkpoint=path, log=True)
    assert len(longer.log) == 50
    assert_same_solutions(longer.log[:30], stored.log)


def test_a_checkpoint_with_the_snapshot_of_another_build_goes_on(tmp_path):
    problem = mf.problems.ZDT1(n_var=3)
    path = shutil.copy(STORED / "format2.snapshot.checkpoint", tmp_path)
    result = mf.minimize(problem, max_evals=2050, checkpoint=path, log=True)
    assert (result.algorithm, len(result.log), len(result.population)) == ("auto", 2050, 10)
    np.testing.assert_allclose(
        result.log.F[:2010].sum(axis=0), [837.22519751, 1620.018249], rtol=1e-9
    )
    assert mf.gd(result.F, problem.pareto_front()) < 0.01


@pytest.mark.filterwarnings("ignore::manyfront.InfeasibleWarning")
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_checkpoint_holds_what_its_run_returned_and_goes_on(name, tmp_path):
    path = shutil.copy(STORED / f"format2.{name}.checkpoint", tmp_path)
    saved = mf.Result.load(STORED / f"format2.{name}.result")
    optimizer = mf.Optimizer.load(path, PROBLEMS[name])
    stored = optimizer.result()
    for key in ("n_evals", "generations", "failures", "seed", "algorithm"):
        assert getattr(stored, key) == getattr(saved, key)
    assert_same_solutions(stored.log, saved.log)
    if name != "noisy":  # whose archive now holds estimates
        assert set(map(tuple, stored.archive.F)) == set(map(tuple, saved.archive.F))
    assert len(optimizer.pending) == (7 if name == "pending" else 0)
    longer = mf.minimize(PROBLEMS[name], max_evals=saved.n_evals + 12, checkpoint=path)
    assert len(longer.log) == saved.n_evals + 12
    assert_same_solutions(longer.log[: saved.n_evals], saved.log)
    assert_same_solutions(mf.Optimizer.load(path, PROBLEMS[name]).result().log, longer.log)


def test_a_checkpoint_of_format_1_with_the_integers_of_pymoo_goes_on(tmp_path):
    path = shutil.copy(STORED / "format1.pymoo.checkpoint", tmp_path)
    assert mf.Optimizer.load(path, Gears(np.int64)).n_evals == 20
    assert len(mf.minimize(Gears(np.int64), max_evals=30, checkpoint=path).log) == 30


@pytest.mark.filterwarnings("ignore:.*left out 2 failed rows")
@pytest.mark.parametrize(("name", "part"), [("format2.csv", "log"), ("format2.xlsx", "front")])
def test_a_table_describes_itself_and_starts_a_run(name, part):
    saved = getattr(mf.Result.load(RESULT), part)
    points = mf.read_points(STORED / name, skip_failed=True)
    assert (points.names, list(points.maximize)) == (("mass", "load"), [False, True])
    np.testing.assert_array_equal(points.values, saved.F[np.isfinite(saved.cv)])
    started = mf.minimize(PROBLEM, x0=STORED / name, max_evals=1, seed=1, archive=True)
    best = saved.F[saved.feasible]
    assert mf.coverage(started.archive.F, best, maximize=[False, True]) == 1


@pytest.mark.filterwarnings("ignore:.*made by Manyfront")
@pytest.mark.parametrize(
    ("name", "volumes"),
    [
        ("format2.study", [0.72667179887, 0.003965987398]),
        ("format3.study", [0.7186873521, 0.025464940744]),
    ],
)
def test_a_study_opens_whole_and_repeats_nothing(name, volumes, tmp_path):
    folder = shutil.copytree(STORED / name, tmp_path / "study")
    result = mf.StudyResult.load(folder)
    np.testing.assert_allclose(result.values("hv").ravel(), volumes, rtol=1e-9)
    designs = result.decisions("zdt1(n_var=3)", "auto", 0)
    front = result.front("zdt1(n_var=3)", "auto", 0)
    np.testing.assert_allclose(mf.problems.ZDT1(n_var=3).evaluate(designs).F, front)
    plan = {"seeds": 1, "max_evals": 16, "pop_size": 4, "indicators": "hv", "snapshots": 2}
    study = mf.Study({"name": "zdt1", "n_var": 3}, ["auto", "nsga2"], **plan)
    assert study.run(folder).n_new == 0


@pytest.mark.parametrize("name", model3.PROBLEMS)
def test_a_checkpoint_of_format_3_holds_its_run_and_goes_on(name, tmp_path):
    path, problem = (
        shutil.copy(STORED / f"format3.{name}.checkpoint", tmp_path),
        model3.PROBLEMS[name],
    )
    saved = mf.Result.load(STORED / f"format3.{name}.result")
    optimizer = mf.Optimizer.load(path, problem)
    stored = optimizer.result()
    for key in ("n_evals", "failures", "seed", "algorithm", "variables", "constraints"):
        assert getattr(stored, key) == getattr(saved, key)
    assert_same_solutions(stored.log, saved.log)
    assert len(optimizer.pending) == (2 if name == "kinds" else 0)
    longer = mf.minimize(problem, max_evals=saved.n_evals + 12, checkpoint=path, same_model=True)
    assert len(longer.log) == saved.n_evals + 12
    assert_same_solutions(longer.log[: saved.n_evals], saved.log)


def test_results_of_format_3_keep_their_estimates_and_past_rows():
    noisy, built, kinds = (
        mf.Result.load(STORED / f"format3.{name}.result")
        for name in ("noisy", "tolerances", "kinds")
    )
    assert np.median(noisy.standard_errors, axis=0) == pytest.approx([0.033, 0.042], abs=5e-4)
    assert set(noisy.to_dataframe()["status"]) == {"estimated"}
    assert (len(built), built.extras["reliability"].min() >= 0.95) == (22, True)
    assert kinds.variables == model3.VARIABLES
    assert (len(kinds), len(kinds._start_points), kinds._hints.X[0, 0]) == (14, 4, 2.5)


@pytest.mark.filterwarnings("ignore:.*left out 2 failed rows")
@pytest.mark.parametrize(("name", "part"), [("format3.csv", "log"), ("format3.xlsx", "front")])
def test_a_table_of_format_3_gives_its_designs_back(name, part):
    saved = getattr(mf.Result.load(STORED / "format3.kinds.result"), part)
    saved = saved[saved.feasible]
    front = mf.Optimizer(model3.PROBLEMS["kinds"], x0=STORED / name).result().front
    best = saved[mf.is_nondominated(saved.F, maximize=[False, True])]
    np.testing.assert_allclose(front.X, best.X[best.F[:, 0].argsort()], rtol=1e-15)
