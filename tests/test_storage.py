"""Checkpoints and saved results."""

import dataclasses
import os
import signal
import struct
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from pymoo.problems import get_problem

import manyfront as mf
from budgets import budget_for, distinct_algorithm
from stored.model import PROBLEM

STORED = Path(__file__).parent / "stored"
SMALL = mf.algorithms.MOEADD(pop_size=10)


def counting(calls, fail_at=None):
    def func(x):
        calls.append(x)
        if len(calls) == fail_at:
            raise KeyboardInterrupt
        return (x[0], 1 - x[0] + x[1]) if x[1] < 0.9 else np.nan

    return mf.Problem(func, [(0, 1)] * 2, 2)


def assert_same(a, b):
    for name in ("X", "F", "cv"):
        np.testing.assert_array_equal(getattr(a.population, name), getattr(b.population, name))
    np.testing.assert_array_equal(a.history.best, b.history.best)
    assert (a.n_evals, a.failures, a.seed) == (b.n_evals, b.failures, b.seed)


@pytest.mark.processes
@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("name", mf.algorithms.names())
def test_a_run_that_is_killed_at_random_moments_ends_the_same(name, tmp_path):
    algorithm, rng = distinct_algorithm(name, pop_size=10), np.random.default_rng(0)
    budget, path, paid = budget_for(name, 303, 83), tmp_path / "run", tmp_path / "paid"
    options = {"max_evals": budget, "seed": 1, "log": True}
    expected = mf.minimize(counting([]), algorithm, **options)

    class Bill(list):
        def append(self, x):
            with paid.open("ab") as file:
                file.write(struct.pack("d", time.monotonic()))
            time.sleep(1e-4)

    paid.touch()
    options["same_model"], n_repeated = True, 0
    for moment in sorted(rng.integers(1, budget - 23, 4)):
        if not (child := os.fork()):
            try:
                mf.minimize(counting(Bill()), algorithm, checkpoint=path, **options)
            finally:
                os._exit(0)
        deadline = time.monotonic() + 60
        while paid.stat().st_size < 8 * (moment + n_repeated) and time.monotonic() < deadline:
            time.sleep(rng.uniform(0, 0.002))
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        times = np.fromfile(paid)
        lost = times[mf.Optimizer.load(path, counting([]), algorithm).n_evals + n_repeated :]
        assert not len(lost) or np.ptp(lost) < 1  # chaos.py checks the true limit, 50 ms
        n_repeated += len(lost)
    result = mf.minimize(counting(Bill()), algorithm, checkpoint=path, **options)
    assert_same(result, expected)
    np.testing.assert_array_equal(result.log.F, expected.log.F)
    assert len(np.fromfile(paid)) == budget + n_repeated


@pytest.mark.parametrize("name", mf.algorithms.names())
def test_a_loaded_optimizer_goes_on_as_the_saved_one(name, tmp_path):
    problem = mf.problems.C2DTLZ2()
    straight = mf.Optimizer(problem, mf.algorithms.get(name, pop_size=12), seed=0)
    for _ in range(3):
        straight.step()
    told = problem.evaluate(straight.ask(5)[3:])
    straight.tell(told.X, told.F, told.G)
    straight.save(tmp_path / "run")
    loaded = mf.Optimizer.load(tmp_path / "run", problem)
    np.testing.assert_array_equal(loaded.pending, straight.pending)
    for _ in range(budget_for(name, 12, 2)):
        straight.step(), loaded.step()
    loaded.save(tmp_path / "run")
    assert_same(mf.Optimizer.load(tmp_path / "run", problem).result(), straight.result())


def test_ctrl_c_loses_nothing(tmp_path):
    calls, options = [], {"max_evals": 150, "checkpoint": tmp_path / "run", "same_model": True}
    with pytest.raises(KeyboardInterrupt) as caught:
        mf.minimize(counting(calls, fail_at=37), "nsga2", **options)
    assert caught.value.partial_result.n_evals == 36
    result = mf.minimize(counting(calls), **options)
    assert len(calls) == 151
    assert_same(result, mf.minimize(counting([]), "nsga2", max_evals=150, seed=result.seed))
    assert_same(result, mf.minimize(counting(calls), **options))
    assert len(calls) == 151


@pytest.mark.parametrize("log", [False, True])
def test_a_finished_run_can_be_extended(tmp_path, log):
    def run(generations, **options):
        return mf.minimize(mf.problems.WFG4(), SMALL, generations=generations, seed=0, **options)

    run(2, checkpoint=tmp_path / "run")
    extended = run(30, checkpoint=tmp_path / "run", log=log)
    assert_same(extended, run(30))
    assert_same(extended, run(30, checkpoint=tmp_path / "run"))
    assert not log or len(extended.log) == 310


def test_a_run_in_which_all_failed_goes_on_once_the_function_is_mended(tmp_path):
    broken = mf.Problem(lambda x: 1 / 0, [(0, 1)] * 2, 2)
    with pytest.raises(mf.EvaluationError, match="all 30 evaluations failed: ZeroDivisionError"):
        mf.minimize(broken, SMALL, on_error="skip", checkpoint=tmp_path / "run")
    assert mf.minimize(counting([]), SMALL, max_evals=99, checkpoint=tmp_path / "run").n_evals == 99


def test_functions_are_not_stored_and_steering_is(tmp_path):
    lock = threading.Lock()
    algorithm = mf.algorithms.RMEAD2(pop_size=10, mutation=lambda X, *_: X + lock.locked())
    optimizer = mf.Optimizer(counting([lock]), algorithm, seed=0)
    optimizer.step()
    optimizer.reference_points = (0.2, 0.8)
    optimizer.step()
    optimizer.save(tmp_path / "run")
    with pytest.raises(ValueError, match="cannot hold its mutation function"):
        mf.Optimizer.load(tmp_path / "run", counting([]))
    loaded = mf.Optimizer.load(tmp_path / "run", counting([]), algorithm)
    assert loaded.reference_points.tolist() == [[0.2, 0.8]]
    np.testing.assert_array_equal(loaded.ask(), optimizer.ask())


def changed(data, place):
    return data[:place] + bytes([data[place] ^ 2]) + data[place + 1 :]


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda data: b"", {}, "is not a Manyfront checkpoint"),
        (lambda data: b"x1,x2\n" * 50, {}, "is not a Manyfront checkpoint"),
        (lambda data: (STORED / "format1.result").read_bytes(), {}, "checkpoint, but a result"),
        (lambda data: data[:30], {}, "is damaged|is not a Manyfront checkpoint"),
        (lambda data: data[:-1], {}, "is damaged"),
        (lambda data: data[:-4096], {}, "is damaged"),
        (lambda data: changed(data, data.index(b"moeadd")), {}, "is damaged"),
        (lambda data: changed(data, data.index(b"done") + 9), {}, "is damaged"),
        (lambda data: changed(data, 62), {}, "has format 515, but this release reads up to 3"),
        (lambda data: (STORED / "format2.checkpoint").read_bytes()[:-9], {}, "is damaged"),
        (bytes, {"problem": mf.Problem(sum, [(0, 1), (0, 2)], 2)}, r"another problem \(variables"),
        (bytes, {"algorithm": "nsga2"}, r"another algorithm \(name: 'moeadd' there"),
        (bytes, {"algorithm": mf.algorithms.MOEADD(pop_size=9)}, "pop_size: 10 there, 9 here"),
        (bytes, {"seed": 2}, r"another seed \(1 there, 2 here\)"),
    ],
)
def test_a_file_that_does_not_fit_is_refused_and_left_untouched(tmp_path, spoil, options, message):
    call = {"problem": counting([]), "algorithm": SMALL, "seed": 1, "checkpoint": tmp_path / "run"}
    mf.minimize(**call, generations=1)
    (tmp_path / "run").write_bytes(data := spoil((tmp_path / "run").read_bytes()))
    with pytest.raises(ValueError, match=message):
        mf.minimize(**call | options)
    assert (tmp_path / "run").read_bytes() == data


@pytest.mark.skipif(sys.platform == "win32", reason="has no such lock")
def test_two_runs_cannot_share_a_file(tmp_path):
    def run(callback=None):
        return mf.minimize(counting([]), SMALL, checkpoint=tmp_path / "run", callback=callback)

    with pytest.raises(OSError, match="in use by another run"):
        run(lambda optimizer: run())


@pytest.mark.parametrize("name", ["moeadd", "mace"])
def test_a_result_survives_saving(tmp_path, name):
    result = mf.minimize(PROBLEM, name, generations=1, seed=0, log=True)
    result.save(tmp_path / "result")
    loaded = mf.Result.load(tmp_path / "result")
    for key in (field.name for field in dataclasses.fields(result)):
        value = getattr(result, key)
        plain = vars if isinstance(value, mf.Population | mf.History) else lambda same: same
        np.testing.assert_equal(plain(getattr(loaded, key)), plain(value))
    assert loaded.designs == result.designs
    with pytest.raises(ValueError, match="is not a Manyfront result"):
        mf.Result.load(__file__)


def test_files_of_format_1_open_whole():
    result = mf.Result.load(STORED / "format1.result")
    assert (result.algorithm, result.n_evals, result.objectives) == ("rmead2", 27, ("mass", "load"))
    assert result.variables == PROBLEM.variables
    np.testing.assert_array_equal(PROBLEM.evaluate(result.designs).F, result.F)

    optimizer = mf.Optimizer.load(STORED / "format1.checkpoint", PROBLEM)
    resumed = optimizer.result()
    np.testing.assert_equal(vars(resumed.log), vars(result.log))
    np.testing.assert_equal(vars(resumed.archive), vars(result.archive))
    assert resumed.failures == result.failures != {}
    assert (len(optimizer.pending), optimizer.reference_points.tolist()) == (3, [[2, 4]])
    optimizer.step()
    assert optimizer.n_evals > 27


def test_a_checkpoint_of_format_1_for_a_built_in_problem_opens():
    result = mf.Optimizer.load(
        STORED / "format1.sweeps.checkpoint", mf.problems.ZDT1(n_var=3)
    ).result()
    assert (result.algorithm, result.n_evals) == ("moeadd", 310)
    assert mf.gd(result.F, mf.problems.ZDT1().pareto_front()) < 0.1


def test_saving_onto_a_running_checkpoint_loses_nothing(tmp_path):
    def save(optimizer):
        optimizer.save(path)
        with pytest.raises(RuntimeError, match="a callback cannot ask"):
            optimizer.ask()
        return optimizer.generation >= 3

    path = tmp_path / "run"
    for _ in range(2):  # the callback stops the second call at once
        assert (
            mf.minimize(counting([]), SMALL, checkpoint=path, callback=save, seed=1).generations
            == 3
        )
    assert mf.Optimizer.load(path, counting([])).generation == 3


@pytest.mark.parametrize("moment", ["propose", "accept"])
def test_ctrl_c_within_the_algorithm_waits_for_it(moment, monkeypatch):
    straight, interrupted = (mf.Optimizer(counting([]), "gde3", seed=0) for _ in "ab")
    interrupted.step()
    search = interrupted._run.search
    original = getattr(search, moment)
    monkeypatch.setattr(search, moment, lambda x: signal.raise_signal(signal.SIGINT) or original(x))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            interrupted.step()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    monkeypatch.undo()
    for optimizer in straight, interrupted:
        while optimizer.generation < 3:
            optimizer.step()
    assert_same(straight.result(), interrupted.result())


def test_like_problems_of_pymoo_are_told_apart(tmp_path):
    mf.minimize(get_problem("zdt1"), SMALL, generations=0, checkpoint=tmp_path / "run")
    with pytest.raises(ValueError, match="source: 'ZDT1' there, 'ZDT2' here"):
        mf.minimize(get_problem("zdt2"), checkpoint=tmp_path / "run")


def test_a_checkpoint_of_format_1_whose_first_population_was_cut_short_opens_as_it_ran():
    """Release 0.1.0 wrote it after 12 asks, one row told, and 30 more evaluations."""
    path = STORED / "format1.copies.checkpoint"
    optimizer = mf.Optimizer.load(path, mf.Problem(None, [(0, 1)] * 2, 2))
    assert (optimizer.n_evals, optimizer.generation, len(optimizer.pending)) == (31, 3, 119)
