"""Predictions and the importance of variables."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest

import manyfront as mf
from manyfront.cli import main


def ishigami(X):
    return np.sin(X[:, 0]) * (1 + 0.1 * X[:, 2] ** 4) + 7 * np.sin(X[:, 1]) ** 2


def sampled(func, bounds, count, **options):
    problem = mf.Problem(func, bounds, 1, vectorized=True, **options)
    return mf.minimize(problem, "random", max_evals=count, seed=1)


def test_importance_is_the_total_index_and_intervals_cover():
    model = sampled(ishigami, [(-np.pi, np.pi)] * 4, 250).surrogate()
    shares = model.importance()["f1"]
    assert list(shares) == ["x1", "x2", "x3", "x4"]
    assert list(shares.values()) == pytest.approx([0.558, 0.442, 0.244, 0], abs=0.06)
    X = np.random.default_rng(0).uniform(-np.pi, np.pi, (2000, 4))
    found, truth = model.predict(X)["f1"], ishigami(X)
    assert 0.9 <= ((found.low <= truth) & (truth <= found.high)).mean() <= 0.99
    explained = 1 - np.square(found.mean - truth).mean() / truth.var()
    assert model.accuracy()["f1"] == pytest.approx(explained, abs=0.06)


def test_a_short_length_scale_is_no_importance():
    model = sampled(lambda X: X[:, 0] + 0.03 * np.sin(20 * X[:, 1]), [(0, 1)] * 2, 60).surrogate()
    assert model.importance()["f1"]["x2"] < 0.02


@pytest.mark.parametrize("count", [20, 60, 150])
def test_a_poor_model_says_so_and_ranks_nothing(count):
    rng = np.random.default_rng(0)
    model = sampled(lambda X: rng.normal(size=len(X)), [(0, 1)] * 8, count).surrogate()
    assert model.accuracy()["f1"] < 0.3
    assert "too poor" in repr(model)
    with pytest.warns(mf.LabelWarning, match="predicts f1 badly"):
        assert model.importance() == {"f1": {}}


def test_noise_is_not_part_of_the_interval():
    rng, X = np.random.default_rng(0), np.linspace(0, 1, 50)[:, None]
    func = lambda X: 3 * X[:, 0] + rng.normal(size=len(X))  # noqa: E731
    found = sampled(func, [(0, 1)], 200, noisy=True).surrogate().predict(X)
    assert ((found.low <= 3 * X) & (found.high >= 3 * X)).mean() > 0.85
    assert (found.high - found.low).max() < 1.5


@pytest.fixture(scope="module")
def result():
    def model(x):
        gain = np.log10(x["rate"]) + 4 * (x["kind"] == "b")
        return {"gain": gain, "sand": x["mix"][0], "load": 5 * x["mix"][1], "flat": 1}

    variables = {
        "rate": mf.Real(1e-3, 1, log=True),
        "kind": mf.Categorical([*"ab"]),
        "mix": mf.Shares(3),
    }
    goals, limits = {"gain": "max", "sand": "min"}, {"load": (None, 4), "flat": (0, None)}
    problem = mf.Problem(model, variables, objectives=goals, constraints=limits)
    return mf.minimize(problem, "random", max_evals=40, seed=1)


def test_kinds_of_variables_and_limited_outputs(result):
    model = result.surrogate()
    found = model.predict({"rate": 0.01, "kind": "b", "mix": [0.2, 0.3, 0.5]})
    assert found.mean[0] == pytest.approx([2, 0.2], abs=0.03)
    assert (found["load"].mean[0], found["flat"].low[0]) == pytest.approx((1.5, 1), abs=0.03)
    shares = model.importance()
    assert shares["gain"] == pytest.approx(
        {"kind": 4 / 4.75, "rate": 0.75 / 4.75, "mix": 0}, abs=0.02
    )
    assert shares["flat"] == {}
    with pytest.raises(KeyError, match="laod"):
        found["laod"]
    with pytest.raises(ValueError, match="outside its bounds"):
        model.predict({"rate": 5, "kind": "b", "mix": [0.2, 0.3, 0.5]})


def test_too_few_designs_are_refused():
    with pytest.raises(ValueError, match="needs 5 designs with 'f1', got 3"):
        sampled(lambda X: X[:, 0], [(0, 1)], 3).surrogate()


def test_the_command_gives_the_same_from_a_result_and_from_tables(result, example_folder, capsys):
    result.save("run.result")
    result.log.to_csv("log.csv")
    for name in "run.result", "log.csv":
        assert main(["explain", name, "--json"]) == 0
        found = json.loads(capsys.readouterr().out)["importance"]
        assert found["gain"] == result.surrogate().importance()["gain"]
    pd.DataFrame([{"rate": 0.01, "kind": "b", "mix.1": 0.2, "mix.2": 0.3, "mix.3": 0.5}]).to_csv(
        "new.csv"
    )
    assert main(["explain", "run.result", "--predict", "new.csv"]) == 0
    (row,) = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert float(row["load_low"]) < float(row["load"]) == pytest.approx(1.5, abs=0.03)
    result.log.to_dataframe()[["rate", "kind", "gain"]].assign(run=range(40)).to_csv(
        "plain.csv", index=False
    )
    assert main(["explain", "plain.csv", "--columns", "gain"]) == 0
    assert "the variables are rate, kind;" in capsys.readouterr().err


@pytest.mark.parametrize("size", [mf.Ordered([10, 12, 20, 50]), mf.Integer(10, 50, step=20)])
def test_predictions_rise_steadily_between_levels(size):
    problem = mf.Problem(lambda x: x["size"] * (1 + x["b"]), {"size": size, "b": (0, 1)}, 1)
    model = mf.minimize(problem, "random", max_evals=40, seed=1).surrogate()
    sizes = np.linspace(10, 50, 401)
    means = model.predict([{"size": one, "b": 0.5} for one in sizes]).mean[:, 0]
    assert 0 < np.diff(means).min() < np.diff(means).max() < 0.5
    with pytest.raises(ValueError, match="'b' in row 0 of designs is 2, outside"):
        model.predict([{"size": 10, "b": 2}])
