"""Labelled data goes by name, and choices by value, at every entrance."""

import json
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import manyfront as mf
from manyfront.cli import main

GOALS = {"cost": "min", "life [h]": "max", "mass": "min"}
DENSITY = {"steel": 7.8, "zinc": 7.1, "tin": 7.3}
SPELLINGS = [str, str.upper, str.title, lambda name: f" {name.replace(' ', '_')} "]


def model(x):
    mass = DENSITY[x["metal"]] * x["wall size"] * x["m"]
    cost = x["blend"][0] + x["order"].index("b") + 1 / x["wall size"] + x["coated"]
    return {"cost": cost, "life [h]": x["m"] * x["blend"][0], "mass": mass, "heat": 9 - mass}


def problem_of(func=model, random=None):
    def mixed(items):
        return random.sample(items, len(items)) if random else items

    variables = {
        "wall size": (1, 2),
        "m": mf.Categorical(mixed([1, 2, 4, 8])),
        "metal": mf.Categorical(mixed(list(DENSITY))),
        "coated": mf.Binary(),
        "blend": mf.Shares(["sand", "lime"]),
        "order": mf.Permutation(mixed(["a", "b", "c"])),
    }
    variables, goals = (dict(mixed(list(one.items()))) for one in (variables, GOALS))
    return mf.Problem(func, variables, objectives=goals, constraints={"heat": (None, 0)})


RESULT = mf.minimize(problem_of(), max_evals=40, seed=0, log=True)
LOG, FRONT = RESULT.to_dataframe(RESULT.log), RESULT.to_dataframe()


def scrambled(table, random):
    names = random.sample(list(table.keys()), len(table.keys()))
    spelled = {name: random.choice(SPELLINGS)(name) for name in names}
    spelled |= {"life [h]": "Life", "mass": "Mass (kg)"} if random.random() < 0.5 else {}
    return type(table)({spelled[name]: table[name] for name in names})


def assert_true_to_the_model(problem, solutions, count):
    assert len(solutions) == count
    for x, f, cv in zip(problem.decode(solutions.X), solutions.F, solutions.cv, strict=True):
        assert f.tolist() == [model(x)[name] for name in problem.objectives]
        assert cv == max(model(x)["heat"], 0)


shuffles = given(st.randoms(use_true_random=True))


@settings(max_examples=15)
@shuffles
def test_no_order_or_spelling_changes_a_result_in_python(random):
    form = random.choice([dict, pd.Series])
    problem = problem_of(lambda x: scrambled(form(model(x)), random), random)
    table = scrambled(LOG, random)
    X = problem.encode(table)
    assert_true_to_the_model(problem, problem.evaluate(table), 40)
    assert_true_to_the_model(problem, problem.solutions(table), 40)
    assert_true_to_the_model(
        problem, problem.solutions(table, table.sample(frac=1, random_state=0)), 40
    )
    np.testing.assert_array_equal(problem.encode(table.to_dict("records")), X)
    np.testing.assert_array_equal(problem.encode(table.iloc[3]), X[3:4])
    for start, count in [
        (table, 40),
        (RESULT, 40),
        (RESULT.front, len(RESULT)),
        (RESULT.log[5:], 35),
    ]:
        optimizer = mf.Optimizer(problem, x0=start, seed=0)
        assert_true_to_the_model(problem, optimizer.population, count)
    designs = optimizer.problem.decode(optimizer.ask(6))
    optimizer.tell(
        scrambled(pd.DataFrame(designs), random),
        scrambled(pd.DataFrame(map(model, designs)), random),
    )
    assert_true_to_the_model(problem, optimizer.result().population, 41)


@settings(max_examples=15)
@shuffles
def test_no_order_or_spelling_changes_weights_or_reference_points(random):
    F, flags = FRONT[list(GOALS)], dict(zip(GOALS, [False, True, False], strict=True))
    values, signs = [5.0, 0.1, 70.0], list(flags.values())
    point, other = (
        scrambled(dict(zip(GOALS, values, strict=True)), random),
        scrambled(F + 1, random),
    )
    assert mf.hypervolume(F, point, scrambled(flags, random)) == mf.hypervolume(
        RESULT.F, values, signs
    )
    assert mf.igd_plus(F, other, signs) == mf.igd_plus(RESULT.F, RESULT.F + 1, signs)
    assert mf.pick.by_weights(F, pd.Series(point), signs) == mf.pick.by_weights(
        RESULT.F, values, signs
    )
    assert RESULT.nearest(point).F.tolist() == RESULT.nearest(values).F.tolist()
    assert RESULT.by_weights(point).F.tolist() == RESULT.by_weights(values).F.tolist()
    optimizer = mf.Optimizer(problem_of(), mf.algorithms.RNSGA2(reference_points=[point]))
    assert optimizer.reference_points.tolist() == [values]
    optimizer.reference_points = other[:2]
    assert optimizer.reference_points.tolist() == (RESULT.F[:2] + 1).tolist()


@settings(max_examples=8)
@shuffles
def test_no_order_or_spelling_changes_a_command(example_folder, capsys, random):
    def printed(line):
        assert main(line.split()) == 0
        return capsys.readouterr().out

    (example_folder / "parts.py").write_text(
        f"import manyfront as mf\nproblem = mf.Problem(None, [(0, 1)], objectives={GOALS})"
    )
    RESULT.save("result")
    RESULT.to_csv("front.csv")
    RESULT.to_excel("front.xlsx")
    scrambled(FRONT, random).to_csv("front.csv", index=False)  # its metadata still fits
    scrambled(LOG, random).to_csv("log.csv", index=False, sep=";", decimal=",")
    for command in ("hv {} --ref mass=70,COST=5,life=0.1", "igd {} --plus --reference log.csv"):
        sources = ("result", "front.csv", "front.xlsx", "log.csv --problem parts.py")
        first, *others = (float(printed(command.format(source))) for source in sources)
        assert others == pytest.approx([first] * 3, rel=1e-13)
    rows = {
        json.loads(printed(f"pick {source} --json --weights 1,2,3"))[0]["row"]
        for source in sources[:3]
    }
    assert rows == {1 + mf.pick.by_weights(RESULT.F, [1, 2, 3], RESULT.maximize)}
    problem = problem_of(random=random)
    for start, count in [("log.csv", 40), ("front.xlsx", len(RESULT)), ("result", 40)]:
        assert_true_to_the_model(problem, mf.Optimizer(problem, x0=start).population, count)


@pytest.mark.parametrize(
    "output",
    [
        pd.Series({"mass": 5, "cost": 1}),
        pd.DataFrame({"mass": [5], "cost": [1]}),
        namedtuple("Output", "mass cost")(5, 1),
        np.array([(5, 1)], dtype=[("mass", float), ("cost", float)]),
        {"Mass [kg]": 5, "note": "fine", "COST": 1},
        pd.Series([1, 5]),
    ],
)
@pytest.mark.parametrize("vectorized", [False, True])
def test_a_models_output_goes_by_name(output, vectorized):
    if vectorized and isinstance(output, pd.Series) and output.index[0] == 0:
        output = output.to_frame().T
    problem = mf.Problem(
        lambda x: output, [(0, 1)], objectives=["cost", "mass"], vectorized=vectorized
    )
    assert problem.evaluate([0]).F.tolist() == [[1, 5]]


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["a [mm]", "c"], "has no 'b'"),
        (["a [m]", "b"], "not in the unit"),
        (["a", "B", "B "], "cannot tell"),
        (["p", "q", "r"], "has no 'a \\[mm]', 'b'"),
    ],
)
def test_names_that_match_in_part_get_an_error(labels, message):
    problem = mf.Problem(None, {"a [mm]": (0, 9), "b": (0, 9)}, 1)
    with pytest.raises(ValueError, match=message):
        problem.encode(pd.DataFrame([range(len(labels))], columns=labels))


def test_only_default_names_go_by_position():
    problem = mf.Problem(None, {"a": (0, 9), "m": mf.Categorical([1, 2, 4, 8])}, 1)
    with pytest.warns(mf.LabelWarning, match="by position: 'x1', 'x2' as 'a', 'm'"):
        assert problem.encode(pd.DataFrame({"x1": [3], "x2": [2]})).tolist() == [[3, 1]]
    for labels in ("p", "q"), ("x2", "x1"):
        with pytest.raises(ValueError, match=r"has no 'a', 'm'.*rename them"):
            problem.encode(pd.DataFrame([[3, 2]], columns=labels))
    counted_from_0 = pd.DataFrame({"x1": [7], "x0": [3]})
    assert mf.Problem(None, [(0, 9)] * 2, 1).encode(counted_from_0).tolist() == [[3, 7]]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_awkward_choices_come_back_from_a_file(tmp_path, ending):
    choices = [
        "a\r=1+1",
        "=2",
        "#4",
        "1.10",
        "1.1",
        None,
        (2, 3),
        'x;"y"',
        "mean",
        "-5",
        "007",
        2.5,
    ]
    problem = mf.Problem(lambda x: [choices.index(x["c"]), 1], {"c": mf.Categorical(choices)}, 2)
    result, path = mf.minimize(problem, seed=0, log=True), tmp_path / f"log.{ending}"
    (result.to_csv if ending == "csv" else result.to_excel)(path, result.log)
    assert len((pd.read_csv if ending == "csv" else pd.read_excel)(path)) == len(choices)
    assert len(mf.read_points(path)) == len(choices)
    known = mf.Optimizer(problem, x0=path).population
    assert known.X[:, 0].tolist() == known.F[:, 0].tolist() == result.log.X[:, 0].tolist()
