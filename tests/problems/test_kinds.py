"""Logarithmic scales, steps, shares and permutations."""

import csv
import json
import sys

import cloudpickle
import numpy as np
import pytest

import manyfront as mf
from budgets import budget_for, distinct_algorithm

cloudpickle.register_pickle_by_value(sys.modules[__name__])  # workers cannot import the tests

CITIES = ["Oslo", "Bern", "Rome", "Riga", "Graz"]
VARIABLES = {
    "rate": mf.Real(1e-9, 1, log=True),
    "gap": mf.Real(0.1, 1.05, step=0.1),
    "batch": mf.Integer(1, 4096, log=True),
    "ribs": mf.Integer(2, 13, step=3),
    "blend": mf.Shares(["sand", "cement", "water"], total=100),
    "route": mf.Permutation(CITIES),
    "coated": mf.Binary(),
}
GOALS = {"cost": "min", "life": "max"}


def model(x):
    detour = sum(abs(CITIES.index(city) - place) for place, city in enumerate(x["route"]))
    cost = x["blend"][1] / 100 + abs(np.log10(x["rate"]) + 6) + detour + x["ribs"] / 10
    return {"cost": cost, "life": x["blend"][1] * x["gap"] + x["coated"] - np.log(x["batch"])}


def recorded(algorithm=None, **options):
    seen = []
    problem = mf.Problem(lambda x: seen.append(x) or model(x), VARIABLES, objectives=GOALS)
    return mf.minimize(problem, algorithm, seed=1, **options), seen


@pytest.mark.parametrize("name", mf.algorithms.names())
def test_every_algorithm_gives_the_model_values_of_their_kinds(name):
    budget = budget_for(name, 400)
    result, seen = recorded(distinct_algorithm(name, pop_size=16), max_evals=budget)
    for x in seen:
        assert 1e-9 <= x["rate"] <= 1
        assert x["gap"] in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
        assert type(x["batch"]) is int
        assert x["ribs"] in (2, 5, 8, 11)
        assert x["blend"].min() >= 0
        assert x["blend"].sum() == pytest.approx(100, abs=1e-11)
        assert sorted(x["route"]) == sorted(CITIES)
    assert len({repr(x) for x in seen}) == budget
    assert [list(model(x).values()) for x in result.designs] == result.F.tolist()


def test_a_logarithmic_variable_spends_as_much_on_each_decade():
    _, seen = recorded("random", max_evals=3000)
    counts, _ = np.histogram(np.log10([x["rate"] for x in seen]), 9, (-9, 0))
    assert counts.min() > 270
    assert np.mean([x["batch"] <= 45 for x in seen]) == pytest.approx(0.5, abs=0.03)  # from 0.5 up


def test_the_default_algorithm_finds_the_best_value_of_each_kind():
    for x in recorded(max_evals=8000)[0].population.designs:
        assert (x["route"], x["ribs"], x["coated"], x["gap"]) == (CITIES, 2, True, 1)


def test_a_sole_order_comes_as_its_items_also_in_batches():
    def displaced(orders):
        return np.stack([abs(orders - np.arange(8)).sum(axis=-1), orders[..., 0]], axis=-1)

    single, batched = (
        mf.minimize(
            mf.Problem(displaced, mf.Permutation(8), 2, vectorized=flag), max_evals=3000, seed=0
        )
        for flag in (False, True)
    )
    assert single.X.tolist() == batched.X.tolist() == [list(range(8))]


def test_workers_ask_and_tell_and_a_resumed_run_agree(tmp_path):
    problem, nsga2 = (
        mf.Problem(model, VARIABLES, objectives=GOALS),
        mf.algorithms.NSGA2(pop_size=12),
    )
    straight = mf.minimize(problem, nsga2, max_evals=96, seed=3)
    mf.minimize(problem, nsga2, max_evals=48, seed=3, checkpoint=tmp_path / "run", workers=2)
    resumed = mf.minimize(problem, max_evals=96, checkpoint=tmp_path / "run")
    optimizer = mf.Optimizer(problem, nsga2, seed=3)
    while optimizer.n_evals < 96:
        designs = problem.decode(optimizer.ask())
        optimizer.tell(designs, [model(x) for x in designs])
    for other in (resumed, optimizer.result()):
        np.testing.assert_equal(vars(other.population), vars(straight.population))


@pytest.mark.usefixtures("example_folder")
def test_results_keep_the_kinds_in_files_tables_and_pictures(tmp_path):
    result, _ = recorded(max_evals=300)
    result.save("result")
    loaded = mf.Result.load("result")
    assert loaded.variables == VARIABLES
    np.testing.assert_equal(loaded.designs, result.designs)
    result.to_csv("front.csv")
    with open("front.csv", encoding="utf-8") as file:
        row = next(csv.DictReader(file))
    assert [row[f"route.{place}"] for place in range(1, 6)] == result.designs[0]["route"]
    assert float(row["blend.cement"]) == result.designs[0]["blend"][1]
    mf.write_report(result, "front.html")
    assert json.dumps("blend.sand") in (tmp_path / "front.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: mf.Real(0, 1, log=True), "positive lower bound"),
        (lambda: mf.Real(0, 1, step=0), "step must be positive"),
        (lambda: mf.Integer(0, 9, step=0.5), "step"),
        (lambda: mf.Shares(["a", "a"]), "two shares are named 'a'"),
        (lambda: mf.Shares(3, total=0), "total must be positive"),
        (lambda: mf.Permutation("abc"), "a number or a list"),
        (lambda: mf.Problem(sum, mf.Shares(2), 1).evaluate([0.5, 0.6]), "add up to 1"),
        (lambda: mf.Problem(sum, mf.Permutation(3), 1).evaluate([0, 1, 1]), "each of 0 to 2 once"),
    ],
)
def test_mistakes_get_a_clear_error(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()
