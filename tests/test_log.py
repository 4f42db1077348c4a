"""The log, the archive and the default's front, as views of all evaluations."""

import csv

import numpy as np
import pytest

import manyfront as mf
from manyfront import _core
from reference.selection import covering_rows

BEAM = mf.Problem(
    lambda x: {"mass": x["depth"] + x["flange"], "stiffness": x["depth"] ** 3},
    {"depth": (1, 2), "flange": (0, 1)},
    objectives={"mass": "min", "stiffness": "max"},
)


def rows(array):
    return set(map(tuple, array))


@pytest.mark.parametrize("budget", [1500, 20_000])
def test_the_front_of_the_default_comes_from_all_evaluations(budget):
    result = mf.minimize(BEAM, mf.algorithms.Auto(budget=10**6), max_evals=budget, seed=1)
    best = result.log.F[mf.is_nondominated(result.log.F, BEAM.maximize)]
    assert (len(result.log), rows(result.archive.F)) == (budget, rows(best))
    assert rows(result.F) <= rows(best)
    assert len(result) == min(len(result.archive), 1000) > 100
    assert (np.ptp(result.F, axis=0) == np.ptp(best, axis=0)).all()


def test_a_named_algorithm_returns_its_population():
    result = mf.minimize(BEAM, "nsga2", generations=20, seed=1)
    assert rows(result.F) <= rows(result.population.F)
    assert len(result.archive) > len(result)


@pytest.mark.parametrize(("n", "m"), [(50, 2), (300, 3), (700, 9)])
def test_the_cover_equals_its_definition(simd, n, m):
    Z = np.random.default_rng(n).integers(0, 2**8, (n, m)) / 2**8  # so distances are exact
    found = _core.covering_rows(Z, np.array([3, 7]), 20)
    assert sorted(found) == sorted(covering_rows(Z.tolist(), [3, 7], 20))


def test_the_log_and_the_archive_know_names_and_directions(tmp_path):
    result = mf.minimize(BEAM, "nsga2", generations=3, seed=1)
    for solutions in result.log, result.archive, result.log[5:]:
        stiffest = solutions.by_weights({"mass": 0, "stiffness": 1})
        assert stiffest.F[0, 1] == solutions.F[:, 1].max()
        solutions.to_csv(tmp_path / "rows.csv")
        points = mf.read_points(tmp_path / "rows.csv")
        assert (points.names, list(points.maximize)) == (("mass", "stiffness"), [False, True])


@pytest.mark.parametrize("name", ["auto", "moead", "gde3"])
def test_a_long_log_drops_its_oldest_dominated_rows(name, monkeypatch, tmp_path):
    def run(**options):
        return mf.minimize(mf.problems.ZDT1(), name, max_evals=12_000, seed=1, **options)

    monkeypatch.setattr("manyfront._loop.memory.LOG_BYTES", 2**20)
    whole, short = run(log=True), run(checkpoint=tmp_path / "run")
    assert len(short.log) < len(whole.log) == 12_000
    assert f"The log lacks {12_000 - len(short.log):,} older" in repr(short)
    assert "lacks" not in repr(whole)
    for part in "front", "archive", "population":
        np.testing.assert_array_equal(getattr(short, part).X, getattr(whole, part).X)
    np.testing.assert_array_equal(short.log.X[-400:], whole.log.X[-400:])
    np.testing.assert_array_equal(run(checkpoint=tmp_path / "run", log=True).log.X, whole.log.X)
    assert run(log=False).log is None


def test_tables_mark_the_start_points(tmp_path):
    best = {"depth": 2, "flange": 0, "mass": 2, "stiffness": 8}
    mf.minimize(BEAM, "nsga2", x0=[best], max_evals=50, seed=1).to_csv(tmp_path / "front.csv")
    with (tmp_path / "front.csv").open(encoding="utf-8-sig") as file:
        marked = [row for row in csv.DictReader(file) if row["status"] == "given"]
    assert [float(row["stiffness"]) for row in marked] == [8]


def test_a_result_or_a_checkpoint_brings_all_of_its_rows(tmp_path):
    problem = mf.Problem(lambda x: (x[0] * 7 % 11, x[0] + x[1]), [mf.Integer(0, 6)] * 2, 2)
    first = mf.minimize(problem, "nsga2", max_evals=30, seed=1, checkpoint=tmp_path / "run")
    for x0 in first, tmp_path / "run":
        second = mf.minimize(problem, "nsga2", max_evals=10, seed=2, x0=x0)
        third = mf.minimize(problem, "nsga2", max_evals=99, seed=2, x0=second)
        assert len(rows((first.log + second.log + third.log).X)) == 40 + third.n_evals == 49


def test_a_cut_front_keeps_the_few_designs_that_span_its_hypervolume():
    rng = np.random.default_rng(0)
    F = rng.dirichlet(np.ones(8), 20_000)
    F[:100] *= 0.9
    F = F[mf.is_nondominated(F)]
    problem = mf.Problem(None, [(0, 1)] * 8, 8)
    front = mf.Optimizer(problem, x0=problem.solutions(F, F)).result().F
    assert len(front) == 1000
    assert (front.sum(axis=1) < 0.95).sum() > 25  # an even cover has about 5
    np.testing.assert_array_equal(front.min(axis=0), F.min(axis=0))
