import copy

import numpy as np
import pytest

import manyfront as mf

SMALL = mf.algorithms.MOEADD(pop_size=10)


def values(X):
    return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])


def external(**options):
    return mf.Optimizer(mf.Problem(None, [(0, 1)] * 2, 2, **options), SMALL, seed=0)


def asked_sizes(optimizer, requests):
    sizes = []
    for n in requests:
        X = optimizer.ask(n)
        optimizer.tell(X, values(X))
        sizes.append(len(X))
    return sizes


def test_batch_sizes():
    assert asked_sizes(external(), [None, None, 25]) == [10, 1, 25]
    assert asked_sizes(external(vectorized=True), [6, 6, 3, None, None]) == [6, 4, 3, 7, 10]


def test_one_design_may_be_told_as_vectors():
    optimizer = external(n_ieq=1)
    (x,) = optimizer.ask(1)
    optimizer.tell(x, (1, 2), -1)
    assert optimizer.result().F.tolist() == [[1, 2]]


def test_steps_equal_minimize():
    problem = mf.problems.WFG6()
    optimizer = mf.Optimizer(problem, SMALL, seed=2)
    for _ in range(4):
        optimizer.step()
    assert (optimizer.generation, optimizer.n_evals) == (3, 40)
    expected = mf.minimize(problem, SMALL, generations=3, seed=2)
    np.testing.assert_array_equal(optimizer.result().X, expected.X)


def test_mistakes_lose_nothing():
    optimizer = external(n_ieq=1)
    with pytest.raises(RuntimeError, match="nothing has been evaluated"):
        optimizer.result()
    X = optimizer.ask()
    F, G = values(X), -np.ones(10)
    for arguments, message in [
        ((X[:, :1], F, G), r"X has shape \(10, 1\), but ask gave 2 columns"),
        ((X, F.T, G), r"must have shape \(10, 2\), got \(2, 10\)"),
        ((X, F), r"G must have shape \(10, 1\), got None"),
    ]:
        with pytest.raises(ValueError, match=message):
            optimizer.tell(*arguments)
    optimizer.tell(X, F, G)
    np.testing.assert_array_equal(optimizer.population.F, F)


@pytest.mark.parametrize("name", ["moead", "gde3"])
def test_telling_in_parts_and_out_of_order_changes_nothing(name):
    problem, algorithm = mf.Problem(None, [(0, 1)] * 2, 2), mf.algorithms.get(name, pop_size=10)
    whole, parts = (mf.Optimizer(problem, algorithm, seed=0) for _ in "ab")
    for _ in range(5):
        X = whole.ask(10)
        whole.tell(X, values(X))
        for some in np.split(np.random.default_rng(0).permutation(parts.ask(10)), [1, 4]):
            parts.tell(some, values(some))
    np.testing.assert_array_equal(whole.population.X, parts.population.X)


@pytest.mark.parametrize("name", mf.algorithms.names())
def test_asks_may_overlap(name):
    problem, rng = mf.Problem(None, [(0, 1)] * 2, 2), np.random.default_rng(0)
    optimizer = mf.Optimizer(problem, mf.algorithms.get(name, pop_size=10), seed=0, log=True)
    for _ in range(80):
        while len(optimizer.pending) < 15:
            optimizer.ask(3)
        X = rng.permutation(optimizer.pending)[:4]
        optimizer.tell(X, values(X))
    result = optimizer.result()
    assert result.n_evals == len(result.log) == 320
    np.testing.assert_array_equal(result.population.F, values(result.population.X))
    assert np.median(result.population.X[:, 1]) < 0.3


def test_a_step_can_be_repeated_after_an_exception():
    calls = []

    def flaky(X):
        calls.append(len(X))
        if len(calls) == 3:
            raise ConnectionError
        return values(X)

    problem = mf.Problem(flaky, [(0, 1)] * 2, 2, vectorized=True)
    optimizer = mf.Optimizer(problem, SMALL, seed=0)
    optimizer.step()
    optimizer.step()
    with pytest.raises(ConnectionError):
        optimizer.step()
    assert optimizer.result().n_evals == 20
    optimizer.step()
    expected = mf.minimize(problem, SMALL, generations=2, seed=0)
    np.testing.assert_array_equal(optimizer.result().X, expected.X)


def test_finished_rows_are_kept_and_not_evaluated_again():
    calls = []

    def flaky(x):
        calls.append(x)
        if len(calls) == 18:
            raise ConnectionError
        return values(x[None])[0]

    problem, algorithm = mf.Problem(flaky, [(0, 1)] * 2, 2), mf.algorithms.NSGA2(pop_size=10)
    optimizer = mf.Optimizer(problem, algorithm, seed=0)
    optimizer.step()
    with pytest.raises(ConnectionError):
        optimizer.step()
    result = optimizer.result()
    assert result.n_evals == 17
    assert mf.coverage(result.F, values(np.array(calls[:17]))) == 1
    optimizer.step()
    assert (optimizer.n_evals, len(calls)) == (20, 21)


def test_a_step_evaluates_what_was_asked_and_no_more():
    optimizer = mf.Optimizer(mf.problems.DTLZ2(), SMALL, seed=0)
    X = optimizer.ask()
    np.testing.assert_array_equal(optimizer.pending, X)
    optimizer.step()
    np.testing.assert_array_equal(optimizer.population.X, X)
    assert (optimizer.n_evals, len(optimizer.pending)) == (10, 0)


def test_a_copy_is_refused_rather_than_shared():
    with pytest.raises(TypeError, match="cannot be pickled or copied"):
        copy.copy(external())


class Walk(mf.algorithms.Search):
    def __init__(self, space, population, rng):
        self.space, self.population, self.rng = space, population, rng

    def propose(self, count):
        return mf.operators.PolynomialMutation()(
            self.population.X[:count], self.space.bounds, self.rng
        )

    def accept(self, offspring):
        merged = offspring + self.population
        self.population = merged[np.argsort(mf.pareto_rank(merged.F))[: len(self.population)]]


class Walking(mf.algorithms.Algorithm):
    def start(self, space, population, rng):
        return Walk(space, population, rng)


def test_an_algorithm_in_pure_python_joins_the_loop():
    problem = mf.Problem(values, [(0, 1)] * 2, 2, vectorized=True)
    result = mf.minimize(problem, Walking(pop_size=30), max_evals=3010, seed=0)
    assert result.n_evals == 3010
    assert np.median(result.X[:, 1]) < 0.02


def test_a_wrong_number_of_proposals_is_an_error():
    optimizer = mf.Optimizer(mf.problems.ZDT1(), Walking(pop_size=5))
    optimizer.step()
    with pytest.raises(ValueError, match=r"Walk.propose\(8\) must return the shape \(8, 30\)"):
        optimizer.ask(8)


@pytest.mark.parametrize("n_asks", [5, 12])
def test_designs_that_are_still_out_are_not_failures(n_asks, tmp_path):
    problem = mf.Problem(None, [(0, 1)] * 2, 2)
    optimizer = mf.Optimizer(problem, seed=0)
    asked = [optimizer.ask() for _ in range(n_asks)]
    optimizer.tell(asked[0][:1], values(asked[0][:1]))
    X = optimizer.ask()
    assert len(optimizer.population) == 1
    optimizer.tell(X, values(X))
    assert len(np.unique(optimizer.population.X, axis=0)) == optimizer.pop_size
    optimizer.save(tmp_path / "run")
    np.testing.assert_array_equal(
        mf.Optimizer.load(tmp_path / "run", problem).ask(), optimizer.ask()
    )


def test_quick_failures_do_not_outrun_slow_successes():
    optimizer = external()
    slow = optimizer.ask()
    optimizer.tell(slow[:1], values(slow[:1]))
    for _ in range(20):
        X = optimizer.ask()
        optimizer.tell(X, values(X) * np.nan)
    optimizer.tell(slow[1:], values(slow[1:]))
    np.testing.assert_array_equal(optimizer.population.X, slow)
