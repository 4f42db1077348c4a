"""Noisy problems: estimated means, honest errors, and repeats."""

import csv
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import manyfront as mf
from manyfront import _core
from manyfront.cli import main

BOX = {"a": (0, 1), "b": (0, 1), "c": (0, 1)}


def smooth(X):
    gap = 2 * ((X[:, 1:] - 0.4) ** 2).sum(axis=1)
    return np.column_stack([X[:, 0] + gap, 1 - np.sqrt(X[:, 0]) + gap])


def rugged(X):
    return smooth(X) + 0.2 * np.sin(900 * X @ [[1, 2], [3, 1], [2, 5]])


def noisy(truth=smooth, draw=lambda rng, X: rng.normal(size=(len(X), 2)), size=0.1):
    rng = np.random.default_rng(0)
    return mf.Problem(
        lambda X: truth(X) + size * draw(rng, X), [(0, 1)] * 3, 2, vectorized=True, noisy=True
    )


def gaps_and_errors(problem, truth, algorithm, budget):
    runs = [mf.minimize(problem, algorithm, max_evals=budget, seed=seed) for seed in range(3)]
    gaps = np.vstack([truth(run.X) - run.F for run in runs])
    return gaps, np.vstack([run.standard_errors for run in runs])


@pytest.mark.parametrize(
    ("algorithm", "budget"), [("auto", 150), ("auto", 2000), ("nsga2", 2000), ("moead", 600)]
)
def test_the_front_holds_means_without_luck(algorithm, budget):
    gaps, errors = gaps_and_errors(noisy(), smooth, algorithm, budget)
    assert abs(gaps.mean()) < 0.025
    assert (abs(gaps) <= 2 * errors).mean() > 0.9
    assert np.median(errors) < 0.06


@pytest.mark.parametrize(
    ("truth", "draw"),
    [
        (rugged, lambda rng, X: rng.normal(size=(len(X), 2))),
        (smooth, lambda rng, X: rng.exponential(size=(len(X), 2)) - 1),
        (smooth, lambda rng, X: rng.standard_t(3, (len(X), 2)) / 2),
        (smooth, lambda rng, X: rng.normal(size=(len(X), 2)) * 2 * X[:, :1]),
    ],
    ids=["rugged", "skewed", "outliers", "uneven"],
)
def test_errors_stay_honest(truth, draw):
    gaps, errors = gaps_and_errors(noisy(truth, draw), truth, "auto", 600)
    assert abs(gaps.mean()) < 0.025
    assert (abs(gaps) <= 2 * errors).mean() > 0.88


def test_a_rugged_problem_gets_more_repeats_and_an_exact_one_hardly_any():
    problems = noisy(rugged), noisy(), noisy(size=0)
    runs = [mf.minimize(one, max_evals=400, seed=1) for one in problems]
    most, some, few = (400 - len(np.unique(run.log.X, axis=0)) for run in runs)
    assert most > 2 * some > 2 * few > 0
    assert few < 10
    assert np.array_equal(runs[2].F, smooth(runs[2].X))
    assert not runs[2].standard_errors.any()


def limited(**options):
    rng = np.random.default_rng(0)

    def model(x):
        cost, loss = smooth(np.array([[x["a"], x["b"], x["c"]]]))[0] + 0.05 * rng.normal(size=2)
        return {"cost": cost, "gain": -loss, "load": x["b"] + 0.1 * rng.normal()}

    goals, limits = {"cost": "min", "gain": "max"}, {"load": (0.5, None)}
    return mf.Problem(model, BOX, objectives=goals, constraints=limits, noisy=True, **options)


@pytest.fixture(scope="module")
def result():
    return mf.minimize(limited(), max_evals=200, seed=1)


def test_limits_hold_with_confidence(result):
    assert len(result) > 10
    assert (result.X[:, 1] >= 0.5).mean() > 0.9
    assert (result.extras["load"] - 1.5 * result.extras["load_se"] > 0.5).all()
    assert np.allclose(result.G[:, 0], 0.5 - result.extras["load"])
    assert (result.log.extras["load"] - result.log.X[:, 1]).std() > 0.08  # the measurements


def test_errors_are_printed_written_drawn_and_saved(result, example_folder, capsys):
    assert "typical error" in repr(result)
    result.to_csv("front.csv")
    rows = csv.DictReader((example_folder / "front.csv").read_text().splitlines())
    assert [float(row["gain_se"]) for row in rows] == result.standard_errors[:, 1].tolist()
    assert mf.read_points("front.csv").names == ("cost", "gain")
    assert len(result.plot().containers) == 1  # the error bars
    assert "\u00b1" in mf.plot.parallel(result).get_xticklabels()[0].get_text()
    result.save("run.result")
    assert np.array_equal(mf.Result.load("run.result").standard_errors, result.standard_errors)
    assert result.knees().standard_errors.all()


def test_a_result_as_start_brings_its_measurements_and_no_estimates(result):
    again = mf.Optimizer(limited(), x0=result).result()
    assert np.array_equal(again.F, result.F)


@pytest.mark.parametrize("form", ["file", "frame", "population"])
def test_estimates_are_never_taken_for_measurements(form, tmp_path):
    problem = noisy()
    first = mf.minimize(problem, max_evals=60, seed=1)
    first.to_csv(tmp_path / "front.csv")
    x0 = {"file": tmp_path / "front.csv", "frame": first.to_dataframe(), "population": first.front}
    with pytest.warns(mf.LabelWarning, match="holds estimates"):
        second = mf.minimize(problem, x0=x0[form], max_evals=len(first), seed=1)
    np.testing.assert_array_equal(second.log.X, first.X)
    assert second.standard_errors.min() > first.standard_errors.min()


def test_pick_keeps_the_estimates_of_a_table(example_folder, capsys):
    first = mf.minimize(noisy(), max_evals=60, seed=1)
    first.to_csv("front.csv")
    text = "import manyfront as mf; problem = mf.Problem(None, [(0, 1)] * 3, 2, noisy=True)"
    (example_folder / "bare_noisy.py").write_text(text)
    assert main(["pick", "front.csv", "--problem", "bare_noisy.py"]) == 0
    (row,) = csv.DictReader(capsys.readouterr().out.splitlines())
    assert float(row["f1_se"]) == first.standard_errors[int(row["row"]) - 1, 0]


@pytest.mark.parametrize("command", [["pick"], ["rank", "--front"], ["report"]])
@pytest.mark.parametrize("log", ["log.csv", "log.xlsx"])
def test_no_lucky_draw_is_chosen_from_a_log(command, log, example_folder, capsys):
    first = mf.minimize(noisy(), max_evals=30, seed=1)
    (first.log.to_csv if log.endswith("csv") else first.log.to_excel)(log)
    first.save("saved")
    mf.Result.load("saved").to_csv("front.csv")
    text = "import manyfront as mf; problem = mf.Problem(None, [(0, 1)] * 3, 2, noisy=True)"
    (example_folder / "bare_noisy.py").write_text(text)
    assert main([*command, log]) != 0
    assert "holds single evaluations" in capsys.readouterr().err
    for source in [log, "--problem", "bare_noisy.py"], ["front.csv"], ["saved"]:
        assert main([*command, *source]) == 0


def test_a_checkpoint_resumes_and_shows_the_same_estimates(tmp_path, capsys):
    def seeded(X):  # the same noise for the same place in the run
        calls.extend(X)
        first = len(calls) - len(X)
        return smooth(X) + errors[first : len(calls)]

    errors, calls = 0.1 * np.random.default_rng(0).normal(size=(1500, 2)), []
    problem = mf.Problem(seeded, [(0, 1)] * 3, 2, vectorized=True, noisy=True)
    whole = mf.minimize(problem, max_evals=1500, seed=1)
    calls.clear()
    options = {"seed": 1, "checkpoint": tmp_path / "run", "same_model": True}
    mf.minimize(problem, max_evals=1500, callback=lambda run: run.n_evals > 1100, **options)
    assert np.array_equal(mf.minimize(problem, max_evals=1500, **options).F, whole.F)
    assert np.array_equal(mf.Optimizer(problem, x0=tmp_path / "run").result().F, whole.F)
    assert main(["rank", str(tmp_path / "run")]) == 0
    assert "f1_se" in capsys.readouterr().out


@pytest.mark.parametrize("asynchronous", [False, True])
def test_workers(asynchronous):
    with ThreadPoolExecutor(3) as pool:
        options = {"executor": pool, "workers": 3, "asynchronous": asynchronous}
        found = mf.minimize(limited(), max_evals=120, seed=1, **options)
    assert found.n_evals == 120
    assert found.standard_errors.all()


def test_a_small_space_goes_on_with_repeats_of_its_best():
    rng, truth = np.random.default_rng(0), [0, 0.1, 3, 4, 5]
    model = lambda x: truth[int(x[0])] + rng.normal()  # noqa: E731
    problem = mf.Problem(model, [mf.Categorical(list("abcde"))], 1, noisy=True)
    found = mf.minimize(problem, max_evals=300, seed=1)
    assert found.n_evals == 300
    assert (found.log.X < 2).mean() > 0.8
    assert abs(found.F[0, 0] - truth[int(found.X[0, 0])]) < 3 * found.standard_errors[0, 0] < 0.6


def test_a_tail_that_gains_only_noise_gets_few_evaluations():
    def hinge(X):
        return np.column_stack([10 * X[:, 0], (1 - 10 * X[:, 0]).clip(0) ** 2 + X[:, 1] ** 2])

    runs = [mf.minimize(noisy(hinge), max_evals=60, seed=seed) for seed in range(5)]
    assert np.mean([run.log.X[:, 0] < 0.15 for run in runs]) > 0.55


def test_stated_errors_weigh_the_measurements():
    problem = mf.Problem(None, {"a": (0, 1)}, objectives=["y"], extras=["y_se"], noisy=True)
    rows = [{"a": 0.5, "y": 1, "y_se": 0.01}, {"a": 0.5, "y": -5, "y_se": 10}]
    found = mf.Optimizer(problem, x0=rows).result()
    assert found.F[0, 0] == pytest.approx(1, abs=1e-4)
    assert found.standard_errors[0, 0] == pytest.approx(0.01, rel=1e-3)
    out_of_range = "'y_se' must be 0 or more"
    faults = {
        -1: out_of_range,
        np.inf: out_of_range,
        "wide": "'y_se' has 'wide', which is no number",
    }
    for bad, fault in faults.items():
        with pytest.raises(ValueError, match=fault):
            mf.Optimizer(problem, x0=[{"a": 0.5, "y": 1, "y_se": bad}])


def with_stated_errors(model=None):
    extras = ["y_se", "heat"]
    return mf.Problem(model, {"a": (0, 1)}, objectives=["y"], extras=extras, noisy=True)


@pytest.mark.parametrize(
    "text",
    [
        "a,y,y_se,heat\n0.5,0.8,0.01,2.5\n0.5,0.2,0.5,3\n0.7,nan,nan,nan\n0.9,0.95,,nan\n",
        "a;y;y_se;heat\n0,5;0,8;0,01;2,5\n0,5;0,2;0,5;3\n0,7;failed;failed;\n0,9;0,95;n/a;\n",
        "a,y,y_se,heat\n0.5,80%,1%,2.5\n0.5,20%,50%,3\n0.9,95%,-,\n",
        "a,y,y_se,heat\n0.5,$0.8,$0.01,2.5\n0.5,$0.2,$0.5,3\n0.9,$0.95,#DIV/0!,\n",
    ],
)
def test_stated_errors_are_read_as_their_outputs_are(tmp_path, text):
    (path := tmp_path / "sheet.csv").write_text(text)
    with warnings.catch_warnings(action="ignore", category=mf.LabelWarning):
        found = mf.Optimizer(with_stated_errors(), x0=path).result()
    assert found.F[0, 0] == pytest.approx((0.8e4 + 0.2 * 4) / (1e4 + 4))
    assert found.standard_errors[0, 0] == pytest.approx(0.01, rel=1e-3)
    assert found.extras["heat"].tolist() == [2.5]


@pytest.mark.parametrize("row", ["80%,2", "80,2%"])
def test_an_error_is_in_percent_only_with_its_output(tmp_path, row):
    (path := tmp_path / "sheet.csv").write_text(f"a,y,y_se\n0.5,{row}\n")
    with pytest.raises(ValueError, match="only one of 'y' and 'y_se' is in percent"):
        mf.Optimizer(with_stated_errors(), x0=path)
    path.write_text(f"a,y [%],y_se\n0.5,{row}\n")
    found = mf.Optimizer(with_stated_errors(), x0=path).result()
    assert (found.F[0, 0], found.standard_errors[0, 0]) == (80, 2)


@pytest.mark.parametrize(("text", "error"), [("0.05 kg", 0.05), ("5.D-2", 0.05), ("NaN", np.nan)])
def test_a_program_writes_an_error_as_it_writes_an_output(text, error):
    program = mf.Program([sys.executable, "-c", f"print('y = 1 kg'); print('y_se = {text}')"])
    found = with_stated_errors(program).evaluate({"a": 0.5})
    assert np.array_equal(found.extras["y_se"], [error], equal_nan=True)


def test_a_front_of_one_exact_design_may_have_large_values():
    problem = mf.Problem(lambda x: 1e12 * (1 + x[0]), [(0, 1)], 1, noisy=True)
    assert mf.minimize(problem, max_evals=60, seed=1).F[0, 0] == pytest.approx(1e12, rel=1e-3)


@pytest.mark.parametrize("algorithm", ["auto", "nsga2"])
def test_repeats_that_disagree_are_averaged_without_the_flag(algorithm):
    problem = mf.Problem(None, {"a": (0, 1)}, objectives=["y", "z"])
    rows = [(0.2, 1, 1), (0.2, 9, 9), (0.7, 4, 6), (0.9, 7, 7)]
    x0 = [dict(zip("ayz", row, strict=True)) for row in rows]
    found = mf.Optimizer(problem, algorithm, x0=x0).result()
    assert found.F.tolist() == [[4, 6], [5, 5]]
    assert found.standard_errors.tolist() == [[0, 0], [4, 4]]


@pytest.mark.parametrize("budget", [1, 2, 5, 12])
def test_tiny_budgets_and_failures(budget):
    rng = np.random.default_rng(0)
    model = lambda x: [np.nan, 0] if x[0] > 0.8 else [x[0] + rng.normal(), 5]  # noqa: E731
    found = mf.minimize(mf.Problem(model, [(0, 1)], 2, noisy=True), max_evals=budget, seed=1)
    assert np.isfinite(found.standard_errors).all()
    assert (found.F[:, 1] == 5).all()


def test_leaving_one_out_and_known_errors_match_the_definition(simd):
    rng = np.random.default_rng(0)
    X, errors = rng.random((30, 2)), rng.uniform(0, 0.1, 30)
    y = np.sin(4 * X[:, 0]) + np.sqrt(errors) * rng.normal(size=30)

    def process(scales, noise, signal, iterations):
        settings = np.inf, np.zeros(0, int), (1, 1e3, 1e3, 1e-3, 1e3), iterations
        return _core.GaussianProcess(X, y, scales, noise, *settings, errors, signal)

    K = 2 * (np.exp(-np.square((X[:, None] - X) / [0.5, 3]).sum(axis=2) / 2) + 1e-3 * np.eye(30))
    inverse = np.linalg.inv(np.block([[K + np.diag(errors), np.ones((30, 1))], [np.ones(30), 0]]))
    gaps, variances = process(np.array([0.5, 3]), 1e-3, 2, 0).leave_one_out()
    assert np.allclose(variances, 1 / np.diag(inverse)[:30])
    assert np.allclose(gaps, inverse[:30, :30] @ y * variances)
    best = process(np.ones(2), 1e-3, 0.02, 50)
    for factor in 0.2, 5:
        other = process(best.length_scales(), best.noise(), factor * best.deviation() ** 2, 0)
        assert other.log_likelihood() < best.log_likelihood()
