"""Problems whose designs come from a list."""

import numpy as np
import pandas as pd
import pytest

import manyfront as mf

RNG = np.random.default_rng(0)
LISTED = pd.DataFrame(
    {"name": range(150), "a": RNG.random(150), "b": RNG.random(150), "c": RNG.choice([*"pq"], 150)}
)
VARIABLES = {"a": (0, 1), "b": (0, 1), "c": mf.Categorical([*"pq"])}
ROWS = set(LISTED[["a", "b", "c"]].itertuples(index=False, name=None))


def model(x):
    gap = (x["b"] - 0.3) ** 2 + (x["c"] == "q")
    return x["a"] + gap, 1 - x["a"] + gap


def problem(candidates=LISTED, variables=VARIABLES, **options):
    return mf.Problem(model, variables, 2, candidates=candidates, **options)


def tried(result):
    return [tuple(one.values()) for one in result.log.designs]


@pytest.mark.parametrize(
    "name", [one for one in mf.algorithms.names() if "rmead" not in one and one != "rnsga2"]
)
def test_every_algorithm_tries_each_candidate_once_and_no_other(name):
    result = mf.minimize(problem(), name, max_evals=500, seed=1)
    assert (result.n_evals, result.stopped_by) == (150, "exhausted")
    assert set(tried(result)) == ROWS


def test_models_find_the_good_ones_first():
    designs = tried(mf.minimize(problem(), max_evals=30, seed=1))
    assert sum(abs(b - 0.3) < 0.2 and c == "p" for _, b, c in designs[8:]) >= 17


def test_files_frames_and_dicts_give_the_same_run(tmp_path):
    LISTED.to_csv(tmp_path / "list.csv", sep=";", decimal=",", index=False)
    forms = LISTED, LISTED.to_dict("records"), tmp_path / "list.csv"
    first, *others = (tried(mf.minimize(problem(one), max_evals=15, seed=1)) for one in forms)
    assert others == [first, first]


def test_bounds_and_rules_select_from_the_list():
    narrow = problem(variables=VARIABLES | {"a": (0, 0.5)}, valid=lambda x: x["c"] == "p")
    found = tried(mf.minimize(narrow, "nsga2", max_evals=500, seed=1))
    assert sorted(found) == sorted(row for row in ROWS if row[0] <= 0.5 and row[2] == "p")


def test_a_noisy_problem_repeats_them():
    result = mf.minimize(problem(LISTED[:5], noisy=True), max_evals=30, seed=1)
    assert (result.n_evals, len(set(tried(result)))) == (30, 5)


def test_a_rounded_row_stands_for_its_candidate_and_another_only_teaches():
    past = LISTED[:20].round(3).assign(f1=1.0, f2=1.0)
    past.loc[20] = [0, 0.5, 0.3001, "p", 0, 0]
    with pytest.warns(mf.LabelWarning, match="none of the candidates"):
        result = mf.minimize(problem(), max_evals=500, seed=1, x0=past)
    assert result.n_evals == 130
    assert {tuple(one.values()) for one in result.designs} <= ROWS


def test_a_checkpoint_goes_on(tmp_path):
    for budget in 20, 45:
        parts = mf.minimize(problem(), max_evals=budget, seed=1, checkpoint=tmp_path / "run")
    assert tried(parts) == tried(mf.minimize(problem(), max_evals=45, seed=1))


def test_a_sheet_runs_out(tmp_path):
    few = problem(LISTED[:7])
    assert len(mf.suggest(few, tmp_path / "sheet.csv")) == 5
    for count in 2, 0:
        with pytest.warns(mf.LabelWarning, match=f"only {count} of 5"):
            assert len(mf.suggest(few, tmp_path / "sheet.csv")) == count


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        ([], "no design within the bounds"),
        (LISTED.assign(a=7), "no design within the bounds"),
        (LISTED[["a", "c"]], "has no 'b'"),
        (LISTED.assign(c="r"), "row 0 of candidates"),
        (LISTED.assign(b=np.nan), "needs 3 numbers"),
    ],
)
def test_bad_lists_are_refused(candidates, message):
    with pytest.raises(ValueError, match=message):
        problem(candidates)
