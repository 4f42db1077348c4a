"""Format 2: its size, snapshots, changed models, migration, and looking into a running file."""

import dataclasses
import json
import shutil
import struct
import zlib
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

import manyfront as mf
from manyfront import _core
from manyfront._loop import snapshots
from manyfront._loop.encoding import Encoding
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
def test_a_snapshot_resumes_with_the_same_bits(name, title, tmp_path):
    algorithm = mf.algorithms.get(name, pop_size=10)
    run = partial(
        mf.minimize, PROBLEMS[title], algorithm, seed=0, log=title == "own", stagnation=999
    )
    run(generations=250, checkpoint=tmp_path / "run")  # a shorter file is not worth a snapshot
    with mock.patch.object(snapshots, "restore", wraps=snapshots.restore) as restore:
        resumed = run(generations=300, checkpoint=tmp_path / "run")
    assert restore.call_count == 1
    assert_same(resumed, run(generations=300))
    with mock.patch.object(snapshots, "_build", return_value="another"):
        assert_same(resumed, run(generations=300, checkpoint=tmp_path / "run"))


def test_the_file_holds_all_values_in_little_more_than_their_size(tmp_path):
    problem, path = mf.problems.ZDT1(n_var=5), tmp_path / "run"
    result = mf.minimize(problem, "moeadd", max_evals=3000, seed=0, checkpoint=path)
    assert 1 < path.stat().st_size / (3000 * 7 * 8) < 1.5
    with (
        mock.patch.object(mf.problems.ZDT1, "evaluate", side_effect=AssertionError),
        mock.patch.object(_core, "sweep", side_effect=AssertionError),
    ):
        log = mf.minimize(problem, max_evals=3000, checkpoint=path, log=True).log
    assert len(log) == 3000
    assert set(map(tuple, result.F)) <= set(map(tuple, log.F))


def test_an_entry_has_the_documented_layout():
    recorder = _core.Recorder(Encoding(PROBLEM).compiled, True, None, None)
    recorder.recorded(1, 300, np.array([[1.5, -2.0]]), b"note")
    body = b"V\x01\xac\x02\x01" + struct.pack("<2d", 1.5, -2) + b"\x04note"
    assert (data := recorder.take()) == body + struct.pack("<I", zlib.crc32(body))
    assert [_core.read_entries(data[:end], 1, 2)[1] for end in range(len(data))] == [0] * len(data)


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
    assert path.read_bytes()[24] == 2
    assert_same(mf.Optimizer.load(path, problem).result(), before)
    assert main(["hv", str(STORED / file)]) == 0


def test_a_changed_function_or_constant_gets_a_warning(tmp_path):
    def resume(source):
        exec(source, names := {})
        mf.minimize(mf.Problem(names["f"], [(0, 1)], 1), max_evals=3, checkpoint=tmp_path / "run")

    source = "SOIL = {'E': 5}\ndef g(x): return x * SOIL['E']\ndef f(x): return g(x) + 1"
    resume(source)
    resume(f"# a comment\n\n{source}  # another")
    for old, new, what in [
        ("+ 1", "+ 2", "the function"),
        ("x *", "x /", "the function g"),
        ("5", "6", "the value of SOIL"),
    ]:
        with pytest.warns(mf.CheckpointWarning, match=f"^{what} has changed"):
            resume(source.replace(old, new))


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
    assert len(mf.Optimizer(PROBLEMS["own"], x0="run").population) == len(result)
