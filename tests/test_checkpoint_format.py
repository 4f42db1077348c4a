"""Format 3: its SQL, resuming on any build, migration, and looking into a running file."""

import dataclasses
import json
import shutil
import sqlite3
from contextlib import closing
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

import manyfront as mf
from manyfront.cli import main
from stored.model import PROBLEM

STORED = Path(__file__).parent / "stored"


def awkward(x):
    if x[3] > 0.97:
        raise mf.EvaluationFailed("no mesh")
    return {
        "a": x[0],
        "b": 1 - x[0] + x[1],
        "c": x[2] + x[4],
        "heat": x[1] + x[3],
        "tag": str(x[0]),
    }


PROBLEMS = {
    "built in": mf.problems.C3DTLZ4(),
    "own": mf.Problem(
        awkward,
        [*[(0, 1)] * 11, mf.Real(1e-3, 1, log=True)],
        objectives=["a", "b", "c"],
        constraints={"heat": (0.5, None)},
        extras=["tag"],
    ),
}


def assert_same(a, b):
    for name in ("population", "log"):
        ours, theirs = getattr(a, name), getattr(b, name)
        np.testing.assert_equal(
            ours and (vars(ours), ours.extras), theirs and (vars(theirs), theirs.extras)
        )
    np.testing.assert_equal(
        (a.history.best, a.stats, a.failures), (b.history.best, b.stats, b.failures)
    )


@pytest.mark.parametrize("title", PROBLEMS)
@pytest.mark.parametrize("name", ["auto", "moeadd", "moead", "nsga2", "nsga3", "grea", "mace"])
def test_a_run_resumes_with_the_same_bits(name, title, tmp_path):
    algorithm = mf.algorithms.get(name, pop_size=10)
    run = partial(mf.minimize, PROBLEMS[title], algorithm, seed=0, stagnation=999)
    run(generations=40, checkpoint=tmp_path / "run")
    assert_same(run(generations=60, checkpoint=tmp_path / "run"), run(generations=60))


def test_another_build_goes_on_from_the_stored_rows_and_population(tmp_path):
    run = partial(mf.minimize, PROBLEMS["own"], "nsga2", seed=0, checkpoint=tmp_path / "run")
    before = run(max_evals=450)
    with mock.patch.object(
        mf.algorithms.NSGA2, "initial", lambda _, s, n, rng: s.sample(n, rng) / 2
    ):
        assert_same(run(max_evals=450), before)
        after = run(max_evals=700)
    np.testing.assert_equal(vars(after.log[:450]), vars(before.log))
    assert len(np.unique(after.log.X, axis=0)) == 700
    assert_same(run(max_evals=700), after)


def query(path, text):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(text).fetchall()


def test_sql_has_the_names_signs_and_choices_of_the_user(tmp_path):
    odd = 'a"); DROP TABLE run; --'
    variables = {"id": mf.Integer(1, 9), odd: (0, 1), "wood": mf.Categorical(["oak", "007", 7])}
    problem = mf.Problem(
        lambda x: {"ID": x["id"], "select": x[odd], "note": [2**70, np.nan, "1e5"][x["id"] % 3]},
        variables,
        objectives={"ID": "min", "select": "max"},
        extras=["note"],
    )
    log = mf.minimize(problem, "nsga2", max_evals=30, checkpoint=tmp_path / "run", seed=0).log
    rows = query(tmp_path / "run", 'SELECT id, wood, "select" FROM evaluations ORDER BY rowid')
    assert rows == [(x["id"], x["wood"], x[odd]) for x in problem.decode(log.X)]
    stored = mf.Optimizer.load(tmp_path / "run", problem).result().log
    assert repr(stored.extras) == repr(log.extras)


def test_there_may_be_more_variables_than_sqlite_has_columns(tmp_path):
    run = partial(mf.minimize, mf.problems.ZDT1(n_var=2100), "nsga2", seed=0)
    run(max_evals=20, checkpoint=tmp_path / "run")
    assert_same(run(max_evals=120, checkpoint=tmp_path / "run"), run(max_evals=120))


@pytest.mark.parametrize(
    "change",
    [
        "UPDATE evaluations SET a = a + 1e-9 WHERE id = 5",
        "UPDATE evaluations SET tag = 'x' WHERE id = 5",
        "DELETE FROM evaluations WHERE id = 29",
        "DELETE FROM run WHERE id = 3",
        "ALTER TABLE evaluations ADD COLUMN more",
        "CREATE TRIGGER t AFTER INSERT ON run BEGIN DELETE FROM evaluations; END",
    ],
)
def test_a_change_in_sql_is_noticed(change, tmp_path):
    run = partial(mf.minimize, PROBLEMS["own"], "nsga2", seed=0, checkpoint=tmp_path / "run")
    run(max_evals=30)
    query(tmp_path / "run", change)
    with pytest.raises(ValueError, match="is damaged"):
        run(max_evals=40)


def test_reading_builds_no_algorithm(example_folder):
    result = mf.minimize(PROBLEMS["own"], "nsga2", max_evals=300, seed=0, checkpoint="run")
    with mock.patch.object(mf.algorithms.NSGA2, "__post_init__", side_effect=AssertionError):
        assert main(["rank", "run"]) == 0
        assert len(mf.Optimizer(PROBLEMS["own"], "gde3", x0="run").result().archive) == len(
            result.archive
        )


@pytest.mark.parametrize(
    ("file", "problem"),
    [("format1.checkpoint", PROBLEM), ("format1.sweeps.checkpoint", mf.problems.ZDT1(n_var=3))],
)
def test_format_1_is_migrated_when_its_run_goes_on(file, problem, tmp_path):
    shutil.copy(STORED / file, path := tmp_path / "run")
    optimizer = mf.Optimizer.load(path, problem)
    before = optimizer.result()
    assert_same(
        mf.minimize(problem, max_evals=1, checkpoint=path, log=before.log is not None), before
    )
    assert query(path, "PRAGMA user_version") == [(3,)]
    assert_same(mf.Optimizer.load(path, problem).result(), before)
    assert main(["hv", str(STORED / file)]) == 0


@pytest.mark.parametrize(("old", "new"), [({"k": 1}, {"k": 2}), (Path("a/m"), Path("b/m"))])
def test_changed_settings_are_refused(tmp_path, old, new):
    @dataclasses.dataclass(frozen=True, kw_only=True)
    class Own(mf.algorithms.NSGA2):
        extra: object = None

    def resume(of_model, of_algorithm):
        problem = mf.Problem(partial(lambda x, mesh: (x[0], -x[0]), mesh=of_model), [(0, 1)], 2)
        mf.minimize(problem, Own(extra=of_algorithm), max_evals=5, checkpoint=tmp_path / "run")

    resume(old, old), resume(old, old)
    assert main(["rank", str(tmp_path / "run")]) == 0
    with pytest.raises(ValueError, match=r"another problem \(mesh"):
        resume(new, old)
    with pytest.raises(ValueError, match=r"another algorithm \(extra"):
        resume(old, new)


def test_commands_read_a_checkpoint_while_its_run_goes_on(example_folder, capsys):
    def look(optimizer):
        assert main(["rank", "run", "--json"]) == 0
        rows = json.loads(capsys.readouterr().out)
        assert [[row[name] for name in "abc"] for row in rows] == optimizer.result().F.tolist()
        assert [row["tag"] for row in rows] == optimizer.result().extras["tag"].tolist()

    result = mf.minimize(PROBLEMS["own"], generations=3, seed=0, checkpoint="run", callback=look)
    assert len(mf.Optimizer(PROBLEMS["own"], x0="run").result().archive) == len(result.archive)
