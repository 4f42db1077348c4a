"""Outputs that are known by a formula."""

import numpy as np
import pytest

import manyfront as mf

BOX = {"a": (0, 1), "b": (0, 1)}


def price(x):
    return x["a"] + 2 * x["b"]


def loss(x):
    return (x["a"] - 1) ** 2 + (x["b"] - 1) ** 2


@pytest.mark.parametrize("algorithm", ["auto", "nsga2"])
@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("func", [loss, lambda x: {"loss": loss(x)}])
def test_the_formula_fills_its_column_and_its_limit_costs_no_evaluation(
    algorithm, vectorized, func
):
    options = {"constraints": {"price": (None, 1.5)}, "known": {"price": price}}
    problem = mf.Problem(func, BOX, objectives=["price", "loss"], vectorized=vectorized, **options)
    log = mf.minimize(problem, algorithm, max_evals=130, seed=1).log
    assert np.allclose(log.F, [[price(x), loss(x)] for x in log.designs])
    assert len(log) == 130
    assert log.F[:, 0].max() <= 1.5


def test_tell_and_start_tables_need_only_the_measured_outputs():
    problem = mf.Problem(None, BOX, objectives=["price", "loss"], known={"price": price})
    optimizer = mf.Optimizer(problem, seed=1, x0=[{"a": 0.5, "b": 0.25, "loss": 3}])
    assert optimizer.result().F.tolist() == [[1, 3]]
    designs = problem.decode(optimizer.ask(2))
    optimizer.tell([x | {"loss": loss(x)} for x in designs])
    assert optimizer.result().log.F.tolist() == [[price(x), loss(x)] for x in designs]


def test_a_formula_that_no_model_could_learn_is_searched_exactly():
    def needle(x):
        return float(np.cos(40 * x["a"]) + x["a"])

    problem = mf.Problem(lambda x: x["b"], BOX, objectives=["f", "g"], known={"f": needle})
    assert max(mf.minimize(problem, max_evals=14, seed=s).F[:, 0].min() for s in range(3)) < -0.9


def test_a_failed_evaluation_stays_failed():
    problem = mf.Problem(
        lambda x: np.nan if x["a"] > 0.5 else loss(x),
        BOX,
        objectives=["price", "loss"],
        known={"price": price},
    )
    result = mf.minimize(problem, max_evals=20, seed=1)
    assert result.n_failed == np.count_nonzero(result.log.X[:, 0] > 0.5) > 0


@pytest.mark.parametrize(
    ("known", "error", "message"),
    [
        ({"prize": price}, ValueError, "output in known"),
        ({"price": 3}, TypeError, "known must be a dict"),
        ({"price": lambda x: x["a"] < 1}, ValueError, "not True or False"),
    ],
)
def test_bad_formulas_are_refused(known, error, message):
    with pytest.raises(error, match=message):
        mf.Problem(loss, BOX, objectives=["price", "loss"], known=known).evaluate([0.5, 0.5])
