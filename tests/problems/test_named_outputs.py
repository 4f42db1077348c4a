"""Limits on named outputs, and extras."""

import sys

import cloudpickle
import numpy as np
import pytest

import manyfront as mf
from budgets import EVOLVING
from manyfront.cli import main

cloudpickle.register_pickle_by_value(sys.modules[__name__])  # workers cannot import the tests

VARIABLES = {"depth": (1, 3), "width": (1, 3)}
OUTPUTS = {
    "objectives": {"mass": "min", "stiffness": "max"},
    "constraints": {"stress": (None, 250), "ratio": (0.8, 2), "mass": (None, 7)},
    "extras": ["label"],
}


def beam(x):
    depth, width = x["depth"], x["width"]
    outputs = {"mass": depth * width, "stiffness": width * depth**3, "ratio": depth / width}
    return outputs | {"stress": 900 / (width * depth**2), "label": np.char.mod("run-%r", depth)}


def assert_consistent(solutions):
    expected = beam(dict(zip(VARIABLES, solutions.X.T, strict=True)))
    for name in ("stress", "ratio"):
        np.testing.assert_allclose(solutions.extras[name], expected[name], rtol=1e-14)
    assert list(solutions.extras["label"]) == expected["label"].tolist()
    within = (expected["stress"] <= 250) & (abs(expected["ratio"] - 1.4) <= 0.6)
    np.testing.assert_array_equal(solutions.feasible, within & (expected["mass"] <= 7))


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("options", [{}, {"workers": 2}, {"checkpoint": "run"}])
@pytest.mark.parametrize(("algorithm", "budgets"), [(EVOLVING, (200, 400)), (None, (15, 30))])
def test_limits_hold_and_outputs_stay_with_their_designs(
    vectorized, options, algorithm, budgets, example_folder
):
    problem = mf.Problem(beam, VARIABLES, vectorized=vectorized, **OUTPUTS)
    for budget in budgets:
        result = mf.minimize(
            problem, algorithm, max_evals=budget, seed=0, log=True, archive=True, **options
        )
    assert result.feasible
    result.save("result")
    for one in (result, mf.Result.load("result")):
        for solutions in (one.front, one.population, one.log, one.archive):
            assert_consistent(solutions)
    assert list(result.to_dataframe())[2:7] == ["mass", "stiffness", "stress", "ratio", "label"]


def test_each_limit_is_a_column_in_the_outputs_units():
    limits = {"stress": (None, 250), "ratio": (0.8, 3), "mass": (3, 3)}
    problem = mf.Problem(beam, VARIABLES, **OUTPUTS | {"constraints": limits})
    solution = problem.evaluate({"depth": 2, "width": 1})
    assert (solution.G.tolist(), solution.H.tolist()) == ([[-25, -1.2, -1]], [[-1]])


def test_tell_takes_the_outputs_by_name():
    optimizer = mf.Optimizer(problem := mf.Problem(None, VARIABLES, **OUTPUTS), seed=0)
    for _ in range(150):
        X = optimizer.ask()
        optimizer.tell(X, [beam(x) for x in problem.decode(X)])
    assert_consistent(optimizer.result().population)


def test_earlier_results_are_judged_by_todays_limits():
    loose = mf.Problem(
        beam, VARIABLES, **OUTPUTS | {"constraints": {"stress": (0, 1e4), "ratio": (0, 9)}}
    )
    earlier = mf.minimize(loose, EVOLVING, max_evals=150, seed=0, log=True)
    result = mf.minimize(
        mf.Problem(beam, VARIABLES, **OUTPUTS), x0=earlier.log, max_evals=1, seed=0
    )
    assert_consistent(result.population)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"constraints": {"strain": (0, 1)}}, "the output has no 'strain'"),
        ({"constraints": {"stress": (2, 1)}}, "stress"),
        ({"constraints": {"stress": 250}}, "stress"),
        ({"extras": ["depth"]}, "depth"),
        ({"extras": "label"}, "needs a name"),
    ],
)
def test_mistakes_get_a_clear_error(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mf.Problem(beam, VARIABLES, **OUTPUTS | change).evaluate([2, 2])


@pytest.mark.processes
def test_a_problem_file_states_every_kind_and_rule(example_folder):
    (example_folder / "rules.py").write_text("def valid(x): return x['order'][0] != 'weld'")
    (example_folder / "mix.py").write_text(
        "import json, sys\n"
        "x = json.load(open('input.json'))\n"
        "assert sys.argv[1:] == [str(x['blend'][0]), ','.join(x['order'])]\n"
        "print('cost =', x['blend'][0] + x['rate'], '\\nlife =', x['blend'][0] * x['gap'], 'h')\n"
        "print('heat =', x['blend'][1], '\\nfirst =', x['order'][0], '\\nDone.')"
    )
    (example_folder / "mix.toml").write_text(f"""
        extras = ["first"]
        valid = "rules.py"
        [program]
        command = ['{sys.executable}', "mix.py", "{{blend.sand}}", "{{order}}"]
        [variables]
        rate = {{ lower = 1e-6, upper = 1, log = true }}
        gap = {{ lower = 1, upper = 2, step = 0.5 }}
        blend = {{ parts = ["sand", "lime", "water"] }}
        order = {{ items = ["cut", "weld", "paint"] }}
        [objectives]
        cost = "min"
        life = "max"
        [constraints]
        heat = {{ upper = 0.5 }}
        [[linear]]
        weights = {{ blend.water = 1 }}
        lower = 0.3
    """)
    assert main(["run", "mix.toml", "--max-evals", "12", "--seed", "1", "--out", "front.csv"]) == 0
    front = np.atleast_1d(
        np.genfromtxt("front.csv", None, names=True, delimiter=",", encoding="utf-8")
    )
    assert (front["blendwater"] >= 0.3 - 1e-9).all()
    assert front["heat"].tolist() == front["blendlime"].tolist()
    assert front["first"].tolist() == front["order1"].tolist()
    assert "weld" not in front["first"]
