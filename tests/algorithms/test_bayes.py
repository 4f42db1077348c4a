import itertools
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

import manyfront as mf
from manyfront.algorithms import Auto, Bayes, BayesSearch
from stored.model import PROBLEM as BEAM

STORED = Path(__file__).parents[1] / "stored"
BOX = [(-2, 3)] * 3


def bowls(x):
    """Its front is that of x[0] from 0 to 1, with a hypervolume of 5/6 below (1, 1)."""
    rest = x[1] ** 2 + x[2] ** 2
    return x[0] ** 2 + rest, (x[0] - 1) ** 2 + rest


def share(result):
    return mf.hypervolume(result.F[:, :2], 1) * 6 / 5


def run(problem, max_evals=50, algorithm="bayes", **options):
    return mf.minimize(
        problem, algorithm, max_evals=max_evals, **{"seed": 0, "log": True} | options
    )


def test_a_small_budget_gets_it_by_default():
    problem = mf.Problem(bowls, BOX, 2)
    result = run(problem, algorithm=None)
    assert (result.algorithm, result.stats["children"]["bayes"]) == ("auto", 42)
    assert result.stats["children"]["sbx"] == 0
    np.testing.assert_array_equal(result.log.X, run(problem).log.X)
    assert len(result) == mf.is_nondominated(result.log.F).sum()
    assert share(result) > 0.9 > 0.7 > share(run(problem, algorithm="nsga2"))


def test_a_seed_fixes_it_under_ask_and_tell_and_any_threads(simd, with_threads):
    problem = mf.Problem(bowls, BOX, 2)
    optimizer = mf.Optimizer(problem, Auto(budget=20), seed=0, log=True)
    while optimizer.n_evals < 20:
        optimizer.tell(X := optimizer.ask(), problem.evaluate(X).F)
    for result in with_threads(lambda: run(problem, 20, None)):
        np.testing.assert_array_equal(result.log.X, optimizer.result().log.X)


@pytest.mark.parametrize("n_obj", [1, 5, 15])
def test_any_number_of_objectives(n_obj):
    aims = np.random.default_rng(0).uniform(0.6, 0.9, (n_obj, 4))
    problem = mf.Problem(lambda x: ((x - aims) ** 2).sum(axis=1), [(-2, 2)] * 4, n_obj)
    assert (
        run(problem, 45).F.mean(axis=1).min() < problem.evaluate(aims.mean(axis=0)).F.mean() + 0.03
    )


def test_every_kind_of_variable():
    def model(x):
        errors = np.log10(x["rate"]) + 6, (x["count"] - 12) / 4, 3 * (x["blend"][0] - 0.7)
        return sum(np.square(errors)) + (x["kind"] != "c") + x["flag"] + (x["order"][0] != 2)

    variables = {
        "rate": mf.Real(1e-8, 1, log=True),
        "count": mf.Integer(0, 20, step=2),
        "blend": mf.Shares(3),
        "kind": mf.Categorical(["a", "b", "c", "d"]),
        "flag": mf.Binary(),
        "order": mf.Permutation(3),
    }
    result = run(mf.Problem(model, variables, 1), 120)
    assert result.F.min() < 0.2
    assert len(np.unique(result.log.X, axis=0)) == 120


def test_rules():
    def repair(x):
        return [x[0], x[1], round(x[2], 1)]

    rules = {"linear": LinearConstraint([[1, -1, 0]], -np.inf, 0.8), "repair": repair}
    result = run(mf.Problem(bowls, BOX, 2, valid=lambda x: abs(x[0] - 0.3) > 0.05, **rules))
    X = result.log.X
    assert (X[:, 0] - X[:, 1] <= 0.8 + 1e-9).all()
    assert (abs(X[:, 0] - 0.3) > 0.05).all()
    np.testing.assert_array_equal(X[:, 2], X[:, 2].round(1))
    assert share(result) > 0.9


def test_a_small_space_is_searched_to_its_end():
    result = run(mf.Problem(bowls, [mf.Integer(0, 2)] * 3, 2))
    assert (result.n_evals, result.stopped_by) == (27, "exhausted")


def test_it_finds_a_small_feasible_region():
    problem = mf.Problem(lambda x: (bowls(x), [((x - [2, 2, -1]) ** 2).sum() - 0.05]), BOX, 2, 1)
    result = run(problem)  # one design in 2,700 is feasible
    assert result.log.feasible.sum() > 10


def test_it_meets_an_equality():
    problem = mf.Problem(lambda x: (bowls(x), [], [x[1] - x[0] ** 2]), BOX, 2, 0, 1, tolerance=1e-3)
    result = run(problem, 70)
    assert result.feasible
    assert len(result) >= 5


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_it_learns_where_evaluations_fail(value):
    result = run(mf.Problem(lambda x: (value, 0) if x[1] > 0.3 else bowls(x), BOX, 2), 70)
    assert (~result.log.succeeded[30:]).mean() < 0.2
    assert share(result) > 0.9


@pytest.mark.parametrize("seed", range(3))
def test_it_follows_a_front_at_the_edge_of_a_failing_region(seed):
    problem = mf.Problem(lambda x: bowls(x) if x[1] > 0.5 else (np.nan, 0), BOX, 2)
    result = run(problem, 100, seed=seed)
    assert mf.hypervolume(result.F - 0.25, 1) * 6 / 5 > 0.9
    assert result.n_failed < 38


def test_random_failures_do_not_hold_it_back():
    rng = np.random.default_rng(0)
    problem = mf.Problem(lambda x: bowls(x) if rng.random() > 0.3 else (np.nan, 0), BOX, 2)
    assert share(run(problem, 120)) > 0.96


@pytest.mark.parametrize("seed", range(3))
def test_it_gives_up_a_failing_region_that_would_extend_the_front(seed):
    def model(x):
        return (x[0], 1 / x[0] + x[1]) if x[0] > 0.5 else (np.nan, 0)

    assert run(mf.Problem(model, [(0.1, 1), (0, 1)], 2), 60, seed=seed).n_failed < 20


def test_noise_does_not_mislead_it():
    rng = np.random.default_rng(0)
    result = run(mf.Problem(lambda x: bowls(x) + rng.normal(0, 0.2, 2), BOX, 2, noisy=True), 70)
    assert np.median(np.hypot(*result.log.X[40:, 1:].T)) < 0.3


def test_past_results_are_its_data():
    problem = mf.Problem(bowls, BOX, 2)
    past = problem.evaluate(np.random.default_rng(1).uniform(-2, 3, (40, 3)))
    result = run(problem, 10, None, x0=past)
    assert result.n_evals == 10
    assert share(result) > 0.8


def test_designs_that_run_at_once_differ():
    problem = mf.Problem(bowls, BOX, 2)
    optimizer = mf.Optimizer(problem, "bayes", seed=0)
    while optimizer.n_evals < 30:
        optimizer.tell(X := optimizer.ask(), problem.evaluate(X).F)
    X = np.vstack([optimizer.ask(4), *(optimizer.ask() for _ in range(4))])
    assert np.sort(np.linalg.norm(X[:, None] - X, axis=2))[:, 1].min() > 0.01


@pytest.mark.parametrize("asynchronous", [False, True])
def test_workers(asynchronous):
    with ThreadPoolExecutor(4) as pool:
        options = {"executor": pool, "asynchronous": asynchronous}
        assert share(run(mf.Problem(bowls, BOX, 2), 64, None, **options)) > 0.9


@pytest.mark.parametrize(
    "objectives",
    [
        lambda x: (1, 1, 1),
        lambda x: (*bowls(x), 5),
        lambda x: np.floor(x[[0, 0, 0]]),
        lambda x: np.multiply([*bowls(x), x[0] * 1e-320], [1e306, 1e-300, 1]),
        lambda x: np.full(3, 1.7e308) if x[0] > 1 else -x * 5e307,
    ],
    ids=["identical", "constant", "chain", "extreme", "overflowing"],
)
def test_degenerate_objectives(objectives):
    X = run(mf.Problem(objectives, BOX, 3), 30).log.X
    assert len(np.unique(X, axis=0)) == 30
    assert ((X >= -2) & (X <= 3)).all()


def test_awkward_bounds_and_units():
    bounds = [(-2, 3), (0.5, 0.5), (1e9, 1e9 + 1e-6), (-1e-300, 0)]
    problem = mf.Problem(lambda x: (1e-9 * x[0] ** 2, 1e12 * (x[0] - 1) ** 2), bounds, 2)
    result = run(problem, 30)
    assert ((problem.lower <= result.log.X) & (problem.upper >= result.log.X)).all()
    assert mf.hypervolume(result.F / [1e-9, 1e12], 1) > 0.9 * 5 / 6


def test_resuming_gives_the_same_run(tmp_path):
    problem, path = mf.Problem(bowls, BOX, 2), tmp_path / "run"
    straight = run(problem, 230, None)
    for budget in (30, 215):
        run(problem, budget, None, checkpoint=path)
        assert mf.Optimizer.load(path, problem).n_evals == budget
    np.testing.assert_array_equal(run(problem, 230, None, checkpoint=path).log.X, straight.log.X)


def test_models_and_evolution_together_keep_history_callbacks_and_checkpoints(tmp_path):
    problem, seen = mf.Problem(bowls, BOX, 2), []
    options = {"algorithm": Auto(budget=4000), "checkpoint": tmp_path / "run"}
    straight = run(problem, 600, Auto(budget=4000), callback=lambda at: seen.append(at.n_evals))
    children = straight.stats["children"]
    assert 0 < children["bayes"] < sum(children.values())
    assert [*seen, 600] == straight.history.n_evals.tolist()
    assert share(straight) > 0.98
    for budget in (130, 400):
        run(problem, budget, **options)
    np.testing.assert_array_equal(run(problem, 600, **options).log.X, straight.log.X)


def test_a_run_is_the_beginning_of_every_longer_run():
    problem = mf.Problem(bowls, BOX, 2)
    runs = [run(problem, budget, None) for budget in (60, 400, 1001, 4000)]
    for shorter, longer in itertools.pairwise(runs):
        np.testing.assert_array_equal(shorter.log.X, longer.log.X[: shorter.n_evals])
        assert share(longer) > share(shorter)
        assert longer.stats["children"]["bayes"] > shorter.stats["children"]["bayes"]


def test_long_permutations_are_left_to_evolution():
    result = run(mf.Problem(lambda x: (x[0], x[1]), mf.Permutation(20), 2), 200, None)
    assert "bayes" not in result.stats["children"]


@pytest.mark.parametrize("n_var", [30, 31, 120])
def test_evolution_follows_equalities_in_any_number_of_variables(n_var):
    A = np.random.default_rng(0).normal(size=(5, n_var))

    def model(X):
        F = np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1:].var(axis=1)])
        return F, X[:, :0], (X - 0.4) @ A.T

    problem = mf.Problem(model, [(0, 1)] * n_var, 2, 0, 5, vectorized=True)
    result = mf.minimize(problem, generations=40, seed=0)
    assert result.feasible
    assert mf.hypervolume(result.F, 1.1) > 0.6


def test_many_non_dominated_start_rows_all_count():
    problem = mf.problems.DTLZ2(3)
    X = np.random.default_rng(0).random((20_000, problem.n_var))
    X[:, 2:] = 0.5
    result = run(problem, 20, None, x0=problem.evaluate(X))
    assert (len(result), len(result.log)) == (1000, 20)
    assert len(result.archive) >= 20_000


def test_a_step_can_be_changed():
    class Timid(BayesSearch):
        def trust_radius(self, doubt, rng):
            return 0.01

    class Mine(Bayes):
        search_type = Timid

    X = run(mf.Problem(bowls, BOX, 2), 20, Mine()).log.X
    assert all(abs(X[:i] - X[i]).max(axis=1).min() <= 0.05 + 1e-9 for i in range(8, 20))


@pytest.mark.parametrize("algorithm", [None, "auto", Auto()])
@pytest.mark.parametrize(
    ("name", "problem"), [("auto", BEAM), ("auto.sweeps", mf.problems.ZDT1(n_var=3))]
)
def test_a_checkpoint_of_the_first_release_goes_on(tmp_path, algorithm, name, problem):
    path = shutil.copy(STORED / f"format1.{name}.checkpoint", tmp_path)
    assert mf.Optimizer.load(path, problem).n_evals == 130
    for budget in (200, 300):
        result = mf.minimize(problem, algorithm, max_evals=budget, checkpoint=path)
        assert (result.algorithm, result.n_evals, len(result.population)) == ("auto", budget, 100)


def test_a_study_adds_no_runs_to_those_of_another_release(tmp_path):
    folder = shutil.copytree(STORED / "format1.auto.study", tmp_path / "study")
    plan = {"problems": ["zdt1"], "max_evals": 150}
    with pytest.raises(ValueError, match=r"made by Manyfront 0\.1\.0, and runs of two releases"):
        mf.Study(algorithms="auto", seeds=2, **plan).run(folder)
    with pytest.warns(mf.CheckpointWarning, match=r"made by Manyfront 0\.1\.0"):
        assert mf.Study(algorithms=["auto", "nsga2"], seeds=1, **plan).run(folder).n_new == 1
    shutil.rmtree(next(folder.glob("fronts/*auto*")))
    assert mf.Study(algorithms="auto", seeds=2, **plan).run(folder).n_new == 2
