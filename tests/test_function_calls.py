"""A plain function, which C++ calls: its argument, its output, and what ends a stretch of calls."""

import gc
import operator
import signal
import sys
import time
from collections import OrderedDict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf

BOX = [(0, 1)] * 3
SWEEPING = ["ray-emoa", "moead", "moeadd", "nsga2", "nsga3", "mace", "maea-gd-rd"]
NAMED = {"a": (0, 1), "n": mf.Integer(-2, 3), "on": mf.Binary(), "k": mf.Categorical([3, 1, 2])}


def plain(x):
    return x[0], 1 - x[0] + x[1] * x[1]


def named(x):
    if x["a"] > 0.9:
        return np.nan
    return {"up": x["a"] + x["on"], "down": x["a"] * x["k"] + x["n"] ** 2}, x["n"] - 1.5


def read(output, **options):
    problem = mf.Problem(lambda x: output, BOX, **{"objectives": ["a", "b"]} | options)
    return problem.evaluate([0, 0, 0])


def run(problem, name="moead", size=10, **options):
    algorithm = mf.algorithms.get(name, pop_size=size)
    return mf.minimize(problem, algorithm, **{"max_evals": 203, "seed": 0} | options)


@pytest.mark.parametrize("name", SWEEPING)
def test_a_sweep_equals_ask_and_tell(name):
    problem = mf.Problem(named, NAMED, n_ieq=1, objectives={"down": "min", "up": "max"})
    optimizer = mf.Optimizer(problem, mf.algorithms.get(name, pop_size=10), seed=0, log=True)
    while optimizer.generation < 25:
        values = problem.evaluate(optimizer.ask())
        optimizer.tell(values.X, values.F, values.G)
    expected = optimizer.result()
    assert expected.n_failed > 0
    for log in (False, True):
        result = run(problem, name, max_evals=None, generations=25, log=log)
        np.testing.assert_equal(vars(result.population), vars(expected.population))
        assert (result.n_evals, result.failures) == (expected.n_evals, expected.failures)
    np.testing.assert_equal(vars(result.log), vars(expected.log))


@pytest.mark.parametrize("name", SWEEPING)
def test_where_the_clock_cuts_a_sweep_changes_nothing(name, monkeypatch):
    problem = mf.Problem(named, NAMED, n_ieq=1, objectives=["down", "up"])
    expected = run(problem, name, log=True)
    monkeypatch.setattr("manyfront._loop.driver._STRETCH", 0)
    result = run(problem, name, log=True)
    np.testing.assert_equal(vars(result.log), vars(expected.log))
    np.testing.assert_equal(vars(result.population), vars(expected.population))
    np.testing.assert_equal(result.history.n_evals, expected.history.n_evals)


@pytest.mark.parametrize("algorithm", ["ray-emoa", mf.algorithms.Auto(pop_size=500)])
def test_the_function_runs_without_python_frames_per_evaluation(algorithm):
    calls, limit = [], {"max_evals": 50_000} if algorithm == "ray-emoa" else {"generations": 99}
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code))
    try:
        mf.minimize(mf.Problem(plain, BOX, 2), algorithm, **limit, seed=0)
    finally:
        sys.setprofile(None)
    assert calls.count(plain.__code__) == 50_000
    assert len(calls) < 75_000


def test_each_design_is_a_new_object_of_plain_values():
    arrays, dicts = [], []
    result = run(mf.Problem(lambda x: arrays.append(x) or plain(x), BOX, 2), log=True)
    np.testing.assert_array_equal(arrays, result.log.X)
    problem = mf.Problem(lambda x: dicts.append(x) or (x["a"], -x["a"]), NAMED, 2)
    assert problem.decode(run(problem, log=True).log.X) == dicts
    assert {tuple(map(type, x.values())) for x in dicts} == {(float, int, bool, int)}


def test_no_reference_is_leaked():
    output, choice, error = [1.0, 2.0], object(), mf.EvaluationFailed("no")

    def model(x):
        if x["a"] > 0.8:
            raise error.with_traceback(None)
        return output

    problem = mf.Problem(model, {"a": (0, 1), "c": mf.Categorical([choice])}, 2)
    before = [sys.getrefcount(one) for one in (output, choice, error)]
    assert run(problem).n_failed > 0
    gc.collect()
    error.with_traceback(None)
    gc.collect()
    assert [sys.getrefcount(one) for one in (output, choice, error)] == before


@pytest.mark.parametrize(
    "output",
    [
        (1, 2),
        [np.float32(1), np.int64(2)],
        (True, np.uint8(2)),
        (Fraction(1), 2.0),
        np.array([1, 2]),
        np.array([1, 2], dtype=np.float32),
        np.array([1, 2], dtype=">f8"),
        np.array([2.0, 9.0, 1.0])[::-2],
        np.array([[1.0, 2.0]]),
        np.array([[1], [2]]),
        [np.array([1.0]), 2.0],
        [np.array([[1]]), np.array(2)],
        [[1], 2],
        [[1, 2]],
        {"b": 2, "a": 1.0, "note": "unused"},
        {"b": np.array([2]), "a": 1.0},
        OrderedDict(b=np.array([[2.0]]), a=1),
    ],
    ids=repr,
)
def test_forms_of_one_designs_objectives(output):
    assert read(output).F.tolist() == [[1, 2]]
    assert read((output, -1), n_ieq=1).F.tolist() == [[1, 2]]
    if not isinstance(output, dict) and output[0] is not True:
        assert read(((0, 0), output), n_ieq=2).G.tolist() == [[1, 2]]
        known = mf.Problem(None, BOX, 2).solutions([0, 0, 0], output)
        assert known.F.tolist() == [[1, 2]]


@given(st.lists(st.floats(width=32) | st.integers(-(2**70), 2**70), min_size=5, max_size=5))
def test_the_quick_and_the_careful_reading_agree(values):
    class Other(list):
        pass

    quick, careful = (
        read(kind([kind(values[:2]), kind(values[2:4]), values[4]]), n_ieq=2, n_eq=1)
        for kind in (list, Other)
    )
    np.testing.assert_equal(vars(quick), vars(careful))


@pytest.mark.parametrize("count", [1, 7, 8, 23, 129, 300])
def test_the_violation_adds_as_numpy_does(count):
    G, H = np.random.default_rng(count).normal(size=(2, 20, count))
    problem = mf.Problem(None, BOX, 1, count, count, tolerance=0.1)
    expected = np.maximum(G, 0).sum(axis=1) + np.maximum(np.abs(H) - 0.1, 0).sum(axis=1)
    cv = problem.solutions(np.zeros((20, 3)), np.zeros(20), G, H).cv
    np.testing.assert_allclose(cv, expected, rtol=1e-15)


@pytest.mark.parametrize(
    ("output", "names_n_ieq"),
    [
        (((1, 2), 3), True),
        ((np.array([1.0, 2.0]), np.array([3.0, 4.0])), True),
        (([1, 2], [3], [4]), True),
        (({"a": 1, "b": 2}, 3), True),
        ((1, 2, 3), True),
        ([1, [2, 3]], False),
        (np.ones((2, 2)), False),
        ({"a": [1, 2], "b": []}, False),
        ({"a": 1}, False),
        (1.0, False),
    ],
    ids=repr,
)
def test_a_wrong_shape_stops_the_run_at_its_first_evaluation(output, names_n_ieq):
    calls = []
    problem = mf.Problem(lambda x: calls.append(x) or output, BOX, objectives=["a", "b"])
    with pytest.raises(ValueError, match=r"must have shape|has no objective") as caught:
        run(problem, on_error="skip")
    assert len(calls) == 1
    assert ("n_ieq" in str(caught.value)) == names_n_ieq


@pytest.mark.parametrize("size", [1, 2, 3, 10])
@pytest.mark.parametrize(
    ("func", "message"),
    [
        (lambda X: (X[:, 0], X[:, 1]), "give a row per solution"),
        (lambda X: X[:, :2].T, "give a row per solution"),
        (lambda X: (X[:, :2], X[:, 2]), "n_ieq"),
        (lambda X: {"f1": X[:, 0], "f2": X[:, :2]}, "objective 'f2' must have shape"),
    ],
)
def test_a_wrong_shape_stops_a_vectorized_run_at_any_batch_size(func, message, size):
    problem = mf.Problem(func, BOX, 2, vectorized=True)
    with pytest.raises(ValueError, match=message):
        run(problem, max_evals=size, on_error="skip")


def test_a_square_batch_is_evaluated_once_per_row():
    sizes = []
    problem = mf.Problem(lambda X: sizes.append(len(X)) or X.copy(), BOX, 3, vectorized=True)
    X = np.random.default_rng(0).random((3, 3))
    np.testing.assert_array_equal([problem.evaluate(X).F for _ in "ab"], [X, X])
    assert sizes == [1, 2, 3]


@pytest.mark.parametrize(
    ("func", "sizes", "options"),
    [
        (lambda x: (plain(x), x[0] < 0.5), {"n_ieq": 1}, {}),
        (lambda x: (plain(x), [x[1] - 2, bool(x[0] < 0.5)]), {"n_ieq": 2}, {"on_error": "skip"}),
        (lambda x: (plain(x), x[:2] < 0.5), {"n_ieq": 2}, {"executor": ThreadPoolExecutor(1)}),
        (lambda x: (plain(x), x[0] < 0.5), {"n_eq": 1}, {}),
        (lambda X: (X[:, :2], X[:, 0] < 0.5), {"n_ieq": 1, "vectorized": True}, {}),
        pytest.param(
            lambda x: (x[:2], x[0] < 0.5), {"n_ieq": 1}, {"workers": 1}, marks=pytest.mark.processes
        ),
    ],
)
def test_a_condition_as_a_constraint_is_refused(func, sizes, options):
    with pytest.raises(ValueError, match=r"is a number that is .*0 when it is met"):
        run(mf.Problem(func, BOX, 2, **sizes), **options | {"on_error": "skip"})


def test_a_condition_is_refused_at_every_entrance(tmp_path):
    optimizer = mf.Optimizer(problem := mf.Problem(None, [(0, 1)], 2, 1))
    X = optimizer.ask(4)
    (tmp_path / "past.csv").write_text("x1,f1,f2,g1\n0.5,1,2,TRUE\n")
    for call in (
        lambda: optimizer.tell(X, np.c_[X, X], X[:, 0] < 0.5),
        lambda: mf.Optimizer(problem, x0=[{"x1": 0.5, "f1": 1, "f2": 2, "g1": True}]),
        lambda: mf.Optimizer(problem, x0=tmp_path / "past.csv"),
    ):
        with pytest.raises(ValueError, match="holds True or False"):
            call()


@pytest.mark.parametrize("name", ["moead", "nsga2", "gde3"])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, SystemExit])
def test_an_exception_keeps_its_traceback_and_every_finished_evaluation(name, kind):
    calls = []

    def model(x):
        if len(calls) == 47:
            raise kind
        return calls.append(x) or plain(x)

    with pytest.raises(kind) as caught:
        run(mf.Problem(model, BOX, 2), name, log=True)
    assert caught.traceback[-1].name == "model"
    if kind is not SystemExit:
        np.testing.assert_array_equal(caught.value.partial_result.log.X, calls)
    if issubclass(kind, Exception):
        assert caught.value.__notes__[0].startswith("while evaluating x = [")


@pytest.mark.parametrize("name", ["moead", "nsga2", "gde3"])
def test_no_evaluation_begins_after_the_time_limit(name):
    calls = []

    def model(x):
        calls.append(x)
        time.sleep(1.0 * (len(calls) == 25))
        return plain(x)

    result = run(mf.Problem(model, BOX, 2), name, max_time=1.0)
    assert result.stopped_by == "max_time"
    assert result.n_evals == len(calls) <= 25


@pytest.mark.skipif(sys.platform == "win32", reason="has no such timer")
def test_ctrl_c_reaches_a_function_that_runs_no_python():
    before = signal.signal(signal.SIGALRM, lambda *_: signal.raise_signal(signal.SIGINT))
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    problem = mf.Problem(operator.itemgetter(0, 1), BOX, 2)

    def start_timer(optimizer):
        if optimizer.generation == 0:
            signal.setitimer(signal.ITIMER_REAL, 0.02)

    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            run(problem, size=1000, max_evals=10**9, log=True, callback=start_timer)
    finally:
        signal.signal(signal.SIGALRM, before)
        signal.signal(signal.SIGINT, usual)
    assert len(caught.value.partial_result.log) == caught.value.partial_result.n_evals
