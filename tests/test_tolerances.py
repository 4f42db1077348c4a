"""Variables whose builds scatter."""

import sys

import numpy as np
import pytest

import manyfront as mf
from manyfront.cli import main

VARIABLES = {"a": mf.Real(0, 1, tolerance=0.05), "b": mf.Real(0, 1, tolerance=0.1)}


def problem(model=None, **options):
    def ledge(x):
        return {"f": x["a"] + x["b"] ** 2, "g": 1 - x["a"] + x["b"], "height": x["b"]}

    limits = {"height": (0.3, None)}
    return mf.Problem(
        model or ledge, VARIABLES, objectives=["f", "g"], constraints=limits, **options
    )


@pytest.mark.parametrize("reliability", [0.7, 0.95, 0.995])
@pytest.mark.parametrize(("algorithm", "budget"), [("auto", 100), ("nsga2", 2000)])
def test_the_front_has_means_and_the_wanted_share(algorithm, budget, reliability):
    result = mf.minimize(problem(reliability=reliability), algorithm, max_evals=budget, seed=1)
    a, b = result.X.T
    shares = ((b + 0.1 - 0.3) / 0.2).clip(0, 1)
    assert result.n_evals == len(result.log) == budget
    assert shares.min() > reliability - 0.02
    assert np.median(b) < 0.2 + 0.2 * reliability + 0.04
    assert np.allclose(result.extras["reliability"], shares, atol=0.02)
    assert np.allclose(result.F[:, 0], a + b**2 + 0.01 / 3, atol=2e-3)
    assert 0.05 <= a.min() < 0.1 < 0.9 < a.max() <= 0.95
    assert 0 <= result.log.X.min() <= result.log.X.max() <= 1


def test_no_design_on_its_limit_is_chosen_from_a_log(tmp_path, capsys):
    result = mf.minimize(problem(), max_evals=40, seed=1)
    result.log.to_csv(tmp_path / "log.csv")
    result.to_csv(tmp_path / "front.csv")
    assert main(["pick", str(tmp_path / "log.csv")]) != 0
    assert "noise or tolerances" in capsys.readouterr().err
    assert main(["pick", str(tmp_path / "front.csv")]) == 0


@pytest.mark.parametrize("algorithm", ["auto", "moeadd", "moead", "nsga2"])
def test_a_rule_may_move_first_designs_near_a_bound(algorithm):
    ruled = problem(valid=lambda x: abs(x["a"] - 0.5) > 0.3)
    result = mf.minimize(ruled, algorithm, max_evals=250, seed=1)
    assert 0.05 <= result.X[:, 0].min() <= result.X[:, 0].max() <= 0.95


def test_the_limits_hold_together():
    variables = [mf.Real(0, 1, tolerance=0.1)] * 3
    corner = mf.Problem(lambda x: (x.sum(), 0.3 - x), variables, 1, 3, reliability=0.8)
    (x,) = mf.minimize(corner, max_evals=150, seed=1).X
    assert 0.77 < ((x - 0.2) / 0.2).clip(0, 1).prod() < 0.9


def test_a_broad_optimum_beats_a_deeper_narrow_one():
    def depth(x):
        return -1.5 * np.exp(-(((x[0] - 0.25) / 0.02) ** 2)) - np.exp(-(((x[0] - 0.7) / 0.2) ** 2))

    wells = mf.Problem(depth, [mf.Real(0, 1, tolerance=0.08)], 1)
    assert mf.minimize(wells, max_evals=120, seed=1, x0=[[0.25]]).X[0, 0] == pytest.approx(
        0.7, 0.05
    )


def test_builds_that_fail_count_against_a_design():
    cliff = mf.Problem(lambda x: x[0] if x[0] > 0.4 else np.nan, [mf.Real(0, 1, tolerance=0.1)], 1)
    assert 0.46 < mf.minimize(cliff, max_evals=100, seed=1).X[0, 0] < 0.6


BORDERS = {
    "failure": lambda g, rng: np.where(g > 0, np.nan, -1),
    "flag": lambda g, rng: 1.0 * (g > 0),
    "clipped": lambda g, rng: g.clip(0),
    "infinite": lambda g, rng: np.where(g > 0, np.inf, g),
    "crashes": lambda g, rng: np.where(rng.random(len(g)) < 0.15, np.nan, g),
}


@pytest.mark.parametrize("kind", BORDERS)
def test_builds_keep_off_a_border_that_no_smooth_output_shows(kind):
    rng = np.random.default_rng(0)

    def model(X):
        F = np.column_stack([X[:, 0], 1 - X[:, 0]]) + X[:, 1:].sum(axis=1, keepdims=True)
        return F, BORDERS[kind](0.8 - X[:, 1:].sum(axis=1), rng)

    variables = [mf.Real(0, 1, tolerance=0.03)] * 3
    bordered = mf.Problem(model, variables, 2, 1, vectorized=True)
    results = [mf.minimize(bordered, max_evals=150, seed=seed) for seed in range(3)]
    room = np.vstack([result.X for result in results])[:, 1:].sum(axis=1) - 0.8
    assert all(result.feasible for result in results)
    assert len(room) > 15
    shares = 1 - ((0.06 - room).clip(0) / 0.06) ** 2 / 2  # of a sum of two uniform offsets
    assert shares.mean() > 0.95
    assert np.median(room) < 0.15


def test_a_count_may_stand_exactly_at_its_limit():
    def ribbed(x):
        return {"f": x["a"] - x["n"], "ribs": x["n"]}

    variables, limits = {"a": VARIABLES["a"], "n": mf.Integer(1, 6)}, {"ribs": (None, 4)}
    ribs = mf.Problem(ribbed, variables, objectives=["f"], constraints=limits)
    result = mf.minimize(ribs, max_evals=60, seed=1)
    assert result.feasible
    assert result.designs[0]["n"] == 4


def test_a_tolerance_may_fill_its_bounds():
    variables = [mf.Real(0.1, 0.3, tolerance=0.1), (0, 1)]
    result = mf.minimize(mf.Problem(lambda x: x.sum(), variables, 1), max_evals=30, seed=1)
    assert result.X[0, 0] == pytest.approx(0.2)


def test_noise_and_tolerances_together():
    rng = np.random.default_rng(0)

    def model(x):
        values = np.array([x["a"] + x["b"], 1 - x["a"] + x["b"], x["b"]]) + 0.02 * rng.normal(
            size=3
        )
        return dict(zip(["f", "g", "height"], values, strict=True))

    result = mf.minimize(problem(model, noisy=True), max_evals=200, seed=1)
    assert 0.38 < result.X[:, 1].min() < 0.45
    assert result.standard_errors.all()


def test_other_kinds_of_variables_and_a_checkpoint(tmp_path):
    variables = {
        "on": mf.Binary(),
        "rate": mf.Real(0.01, 10, log=True, tolerance=0.05, when={"on": True}),
        "size": mf.Real(0, 5, step=0.5, tolerance=0.1),
    }
    mixed = mf.Problem(lambda x: (x.get("rate", 3) + x["size"], -x["size"]), variables, 2)
    whole = mf.minimize(mixed, max_evals=80, seed=1)
    assert all(x["rate"] >= 0.06 - 1e-9 and 0.5 <= x["size"] <= 4.5 for x in whole.designs)
    for budget in 35, 80:
        parts = mf.minimize(mixed, max_evals=budget, seed=1, checkpoint=tmp_path / "run")
    assert np.array_equal(parts.F, whole.F)
    whole.save(tmp_path / "saved")
    assert mf.Result.load(tmp_path / "saved").variables == mixed.variables


@pytest.mark.parametrize("tolerance", [-0.1, np.nan, np.inf, 0.6, "5%", [0.1]])
def test_bad_tolerances_are_refused(tolerance):
    with pytest.raises((ValueError, TypeError), match="tolerance"):
        mf.Real(0, 1, tolerance=tolerance)


@pytest.mark.parametrize("reliability", [0, 1, 95, -1, np.nan, "high"])
def test_bad_reliabilities_are_refused(reliability):
    with pytest.raises((ValueError, TypeError), match="reliability"):
        problem(reliability=reliability)


@pytest.mark.processes
def test_a_file_declares_them(tmp_path, capsys):
    (tmp_path / "solver.py").write_text("import sys; [print(k, '=', sys.argv[1]) for k in 'fh']")
    (tmp_path / "job.toml").write_text(f"""
        reliability = 0.9
        [program]
        command = [{sys.executable!r}, "-S", "solver.py", "{{a}}"]
        [variables]
        a = {{ lower = 0, upper = 1, tolerance = 0.1 }}
        [objectives]
        f = "min"
        [constraints]
        h = {{ lower = 0.3 }}
    """)
    arguments = ["--max-evals", "40", "--workers", "2", "--seed", "1"]
    assert main(["run", str(tmp_path / "job.toml"), *arguments, "--save", str(tmp_path / "r")]) == 0
    assert 0.375 < mf.Result.load(tmp_path / "r").X[0, 0] < 0.42
