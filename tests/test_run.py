import dataclasses
import threading

import numpy as np
import pytest

import manyfront as mf

SMALL = mf.algorithms.MOEADD(pop_size=10)


def schaffer(x):
    return x[0] ** 2, (x[0] - 2) ** 2


def problem(func=schaffer, **options):
    return mf.Problem(func, **{"bounds": [(-5, 5)], "n_obj": 2} | options)


@pytest.mark.parametrize(
    ("limits", "n_evals", "reason"),
    [
        ({}, 2510, "generations"),
        ({"generations": 0}, 10, "generations"),
        ({"generations": 3, "max_evals": 1e3}, 40, "generations"),
        ({"generations": 300, "max_evals": 1003}, 1003, "max_evals"),
        ({"max_time": 0}, 10, "max_time"),
    ],
)
def test_the_first_limit_ends_the_run(limits, n_evals, reason):
    result = mf.minimize(mf.problems.ZDT1(), SMALL, **limits)
    assert (result.n_evals, result.stopped_by) == (n_evals, reason)


def test_a_time_limit_can_end_the_first_population():
    assert mf.minimize(problem(), max_time=0).n_evals == 1


def test_a_fresh_seed_is_reported_and_repeats_the_run():
    first = mf.minimize(mf.problems.WFG4(), generations=3)
    again = mf.minimize(mf.problems.WFG4(), generations=3, seed=first.seed)
    np.testing.assert_array_equal(first.X, again.X)


def test_the_callback_sees_each_generation_and_can_stop_the_run():
    seen = []

    def callback(optimizer):
        seen.append((optimizer.generation, optimizer.n_evals))
        optimizer.population.F[:] = np.nan  # only a copy
        return optimizer.result().generations == 2

    result = mf.minimize(problem(), SMALL, callback=callback, seed=0)
    assert seen == [(0, 10), (1, 20), (2, 30)]
    assert result.stopped_by == "callback"
    np.testing.assert_array_equal(result.F, mf.minimize(problem(), SMALL, generations=2, seed=0).F)


def test_the_result_is_distinct_sorted_and_nondominated():
    result = mf.minimize(problem(bounds=[(-5.5, 5.5)], integer=[0]), generations=5, seed=0)
    assert result.X.tolist() == [[0], [1], [2]]
    assert result.F.tolist() == [[0, 4], [1, 1], [4, 0]]
    assert set(result.population.X.flat) <= set(range(-5, 6))


def test_maximised_objectives_keep_the_users_signs():
    flipped = problem(lambda x: np.multiply(schaffer(x), [1, -1]), maximize=[False, True])
    a, b = (mf.minimize(p, SMALL, generations=20, seed=0) for p in (problem(), flipped))
    np.testing.assert_array_equal(a.F * [1, -1], b.F)
    np.testing.assert_array_equal(a.history.best * [1, -1], b.history.best)


def test_nothing_feasible_gives_the_least_infeasible():
    never = problem(lambda x: (schaffer(x), 1 + abs(x[0] - 4)), n_ieq=1)
    with pytest.warns(mf.InfeasibleWarning, match="no feasible solution") as caught:
        result = mf.minimize(never, SMALL, seed=0)
    assert caught[0].filename == __file__
    assert not result.feasible
    assert result.cv[0] == result.population.cv.min() == pytest.approx(1, abs=0.01)
    assert "INFEASIBLE" in repr(result)


@pytest.mark.parametrize("count", [1, 25])
def test_start_points_are_evaluated_first_and_none_is_ignored(count):
    seen = []
    x0 = np.linspace(-4, 0, count + 1)[1:, None]
    recorded = problem(lambda x: seen.append(x) or schaffer(x))
    result = mf.minimize(recorded, SMALL, x0=x0, generations=0, seed=0)
    np.testing.assert_array_equal(seen[:count], x0)
    assert 0 in result.X


@pytest.mark.parametrize("value", [151, np.nan])
def test_a_bad_start_names_the_variable(value):
    with pytest.raises(ValueError, match=rf"variable 1 in row 0 of x0 is {value}.*\(174, 200\)"):
        mf.minimize(problem(bounds=[(0, 1), (174, 200)]), x0=[0.5, value])


def test_a_run_in_which_everything_fails_stops_early():
    with pytest.raises(mf.EvaluationError, match="all 100 evaluations failed"):
        mf.minimize(problem(lambda x: (np.nan, 0)), SMALL, max_evals=10**6)


@pytest.mark.parametrize("algorithm", ["auto", "nsga2"])
def test_a_short_run_from_past_results_warns_if_it_adds_nothing(algorithm):
    def unlicensed(x):
        raise mf.EvaluationFailed("no licence")

    past = mf.minimize(problem(), SMALL, max_evals=20, seed=1)
    with pytest.warns(
        RuntimeWarning, match="start points, because all 10 .*: no licence"
    ) as caught:
        result = mf.minimize(problem(unlicensed), algorithm, x0=past, max_evals=10, seed=1)
    assert caught[0].filename == __file__
    assert sorted(result.F.tolist()) == sorted(past.F.tolist())


def test_a_run_stops_when_its_evaluations_begin_to_fail():
    calls = []

    def licensed(x):
        calls.append(x)
        if len(calls) > 50:
            raise mf.EvaluationFailed("no licence")
        return schaffer(x)

    with pytest.raises(mf.EvaluationError, match=r"the last 200 .*: no licence") as caught:
        mf.minimize(problem(licensed), SMALL, max_evals=10**6)
    assert caught.value.partial_result.failures == {"no licence": 200}


@pytest.mark.parametrize("vectorized", [False, True])
def test_exceptions_can_be_skipped_but_wrong_shapes_cannot(vectorized):
    def picky(x):
        return np.transpose(schaffer(x.T)) if x.min() > -2 else 1 / 0

    options = {"generations": 5, "seed": 0, "on_error": "skip", "log": True}
    result = mf.minimize(problem(picky, vectorized=vectorized), SMALL, **options)
    count = np.count_nonzero(result.log.X <= -2)
    assert result.failures == {"ZeroDivisionError: division by zero": count}
    with pytest.raises(ValueError, match="the objectives must have shape"):
        mf.minimize(problem(lambda x: x, vectorized=vectorized), SMALL, **options)


def test_evaluated_start_points_cost_nothing():
    first = mf.minimize(problem(), SMALL, generations=20, seed=0)
    known = problem().solutions([[0], [2], [9 / 8]], [(0, 4), (4, 0), (np.nan, 0)])
    for x0, n_evals in (first.population, 0), (known, 8):
        result = mf.minimize(problem(), SMALL, x0=x0, generations=0, seed=1)
        assert result.n_evals == n_evals
        assert mf.coverage(result.F, x0.F[x0.succeeded]) == 1
    assert mf.minimize(problem(), SMALL, x0=first, max_evals=7, seed=1).n_evals == 7


@pytest.mark.parametrize("name", ["moeadd", "nsga2"])
def test_the_log_and_the_archive_change_nothing_and_miss_nothing(name):
    constrained, algorithm = mf.problems.C2DTLZ2(), mf.algorithms.get(name, pop_size=20)
    plain, kept = (
        mf.minimize(constrained, algorithm, max_evals=2503, seed=0, log=on, archive=on)
        for on in (False, True)
    )
    np.testing.assert_array_equal(plain.X, kept.X)
    assert (plain.log, plain.archive, len(kept.log)) == (None, None, 2503)
    F = constrained.evaluate(kept.log.X).F[kept.log.feasible]
    np.testing.assert_array_equal(
        np.unique(kept.archive.F, axis=0), np.unique(F[mf.is_nondominated(F)], axis=0)
    )


@pytest.mark.parametrize("name", ["moeadd", "nsga2", "rmmeda"])
def test_stagnation_ends_a_run_only_after_it_has_converged(name):
    zdt = mf.problems.ZDT1(n_var=8)
    result = mf.minimize(zdt, mf.algorithms.get(name, pop_size=50), stagnation=20, seed=0)
    assert result.stopped_by == "stagnation"
    assert result.generations < 1000
    assert mf.igd(result.F, zdt.pareto_front()) < 0.02


def test_a_run_in_which_most_fails_goes_on():
    rare = problem(lambda x: (schaffer(x), -1 if 0 < x[0] < 0.5 else np.nan), n_ieq=1)
    result = mf.minimize(rare, SMALL, max_evals=1000, seed=0)
    assert len(result.population) == 10
    assert ((result.X > 0) & (result.X < 0.5)).all()
    assert f"({result.n_failed} failed)" in repr(result)


@pytest.mark.parametrize("kind", [KeyboardInterrupt, OSError])
def test_an_exception_carries_the_work_so_far(kind):
    def stop(optimizer):
        if optimizer.generation == 3:
            raise kind

    with pytest.raises(kind) as caught:
        mf.minimize(problem(), SMALL, callback=stop, seed=0)
    expected = mf.minimize(problem(), SMALL, generations=3, seed=0)
    np.testing.assert_array_equal(caught.value.partial_result.X, expected.X)


def test_a_bare_nan_is_a_failed_evaluation():
    fragile = problem(lambda x: (schaffer(x), -1) if x[0] > 0 else np.nan, n_ieq=1)
    assert mf.minimize(fragile, SMALL, generations=5, seed=0).n_failed > 0


def test_the_function_is_never_copied():
    class Model:
        lock, calls = threading.Lock(), 0

        def __call__(self, x):
            with self.lock:
                self.calls += 1
            return schaffer(x)

    model = Model()
    model.lock = threading.Lock()
    assert len(mf.minimize(problem(model), SMALL, generations=4).history) == 5
    assert model.calls == 50


def test_a_subclass_of_a_built_in_problem_is_really_called():
    class Inverted(mf.problems.DTLZ2):
        def evaluate(self, X):
            values = super().evaluate(X)
            return dataclasses.replace(values, F=-values.F)

    assert mf.minimize(Inverted(), SMALL, generations=5).population.F.max() <= 0


def test_the_history_stays_short_and_ends_with_the_result():
    result = mf.minimize(mf.problems.ZDT1(n_var=3), SMALL, max_evals=100_005, seed=0)
    history = result.history
    assert history.generation[:21].tolist() == list(range(21))
    assert len(history) < 100
    assert (np.diff(history.n_evals) > 0).all()
    assert history.n_evals[-1] == 100_005
    np.testing.assert_array_equal(history.best[-1], result.F.min(axis=0))


def test_the_result_prints_well():
    result = mf.minimize(problem(bounds=[(0, 2)], integer=[0], noisy=True), generations=10, seed=4)
    assert repr(dataclasses.replace(result, seconds=0.25)).splitlines() == [
        "Result of auto, seed 4: 3 non-dominated solutions",
        "1,003 evaluations in 0.25 s",
        "             min      median         max",
        "f1             0           1           4",
        "f2             0           1           4",
    ]


def test_the_progress_bar_shows_on_request_or_on_a_terminal(capsys, monkeypatch):
    def shown(**options):
        mf.minimize(problem(), SMALL, generations=4, **options)
        return capsys.readouterr().err

    monkeypatch.setattr("manyfront._base.progress._DELAY", 0)
    assert "100%" in shown(progress=True)
    assert shown() == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "evals" in shown()
    assert shown(progress=False) == ""


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"problem": schaffer}, TypeError, "problem must be an mf.Problem"),
        ({"problem": problem(n_obj=1), "algorithm": "moead"}, ValueError, "at least 2"),
        ({"algorithm": "moeaddd"}, ValueError, "unknown algorithm 'moeaddd'; did you mean"),
        ({"algorithm": mf.algorithms.MOEADD}, TypeError, "algorithm must be a name or settings"),
        ({"max_evals": 0}, ValueError, "max_evals must be at least 1"),
        ({"max_evals": np.inf}, ValueError, "max_evals must be a whole number"),
        ({"generations": -1}, ValueError, "generations must be at least 0"),
        ({"max_time": "1h"}, TypeError, "max_time must be a number"),
        ({"seed": 1.5}, ValueError, "seed must be a whole number"),
        ({"callback": 1}, TypeError, "callback must be a function"),
        ({"workers": 0}, ValueError, "workers must be at least 1"),
        ({"executor": 4}, TypeError, "executor must be an Executor or a Dask Client"),
        ({"asynchronous": True}, ValueError, "asynchronous needs workers"),
        ({"on_error": "ignore"}, ValueError, "unknown on_error 'ignore'"),
        ({"n_gen": 10}, TypeError, "n_gen"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        mf.minimize(**{"problem": problem()} | options)


def test_a_log_that_was_not_kept_is_not_replaced_by_the_front(tmp_path):
    result = mf.minimize(mf.problems.ZDT1(), generations=1, seed=0, log=False)
    with pytest.raises(ValueError, match="kept no such solutions"):
        result.to_csv(tmp_path / "log.csv", result.log)
    with pytest.raises(TypeError, match=r"got a Result: pass its \.F"):
        mf.hypervolume(result, 2)
