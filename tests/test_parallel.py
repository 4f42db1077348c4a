import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import manyfront as mf

pytestmark = pytest.mark.processes

BATCHES = mf.algorithms.MOEADD(pop_size=10, batch_size=10)


def problem(disturb=lambda x: None, vectorized=False):
    """Its function is a closure, which plain pickle cannot send."""

    def func(x):
        disturb(x)
        return np.stack([x[..., 0], 1 - x[..., 0] + x[..., 1]], axis=-1)

    return mf.Problem(func, [(0, 1)] * 2, 2, vectorized=vectorized)


def run(model, algorithm=BATCHES, **options):
    return mf.minimize(model, algorithm, **{"max_evals": 53, "seed": 0, "log": True} | options)


def assert_equals_serial(result):
    np.testing.assert_array_equal(result.log.X, run(problem()).log.X)
    np.testing.assert_array_equal(result.F, run(problem()).F)


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            **options,
        ) as cluster,
        Client(cluster) as connected,
    ):
        yield connected


@pytest.mark.parametrize("vectorized", [False, True])
def test_workers_and_threads_give_the_serial_result(vectorized):
    uneven = problem(lambda x: time.sleep(0.004 * x.flat[1]), vectorized)
    assert_equals_serial(run(uneven, workers=2))
    with ThreadPoolExecutor(3) as threads:
        assert_equals_serial(run(uneven, mf.algorithms.MOEADD(pop_size=10), executor=threads))
        assert threads.submit(int).result() == 0  # still open


def test_dask_gives_the_serial_result_also_if_a_worker_is_killed(client, tmp_path):
    assert_equals_serial(run(problem(), executor=client))
    fatal, mark = run(problem()).log.X[25], tmp_path / "killed"

    def die_once(x):
        if (x == fatal).all() and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)

    result = run(problem(die_once), executor=client)
    assert mark.exists()
    assert result.n_failed == 0
    assert_equals_serial(result)
    assert run(problem(), executor=client, asynchronous=True).n_evals == 53


def test_a_dead_or_slow_worker_fails_its_own_evaluation_alone():
    def disturb(x):
        if x[0] == 0.25:
            os._exit(1)
        time.sleep(600 * (x[0] == 0.75))

    result = run(problem(disturb), workers=2, timeout=3, x0=[(0.25, 0), (0.75, 0)])
    assert result.failures == {"the worker died": 1, "no result within 3 s": 1}
    assert np.flatnonzero(~result.log.succeeded).tolist() == [0, 1]
    assert result.n_evals == 53


def test_an_overdue_job_of_an_executor_is_given_up():
    released = threading.Event()
    with ThreadPoolExecutor(2) as threads:
        stuck = problem(lambda x: x[0] == 0.75 and released.wait())
        try:
            result = run(stuck, executor=threads, timeout=1, x0=[0.75, 0])
        finally:
            released.set()
    assert result.failures == {"no result within 1 s": 1}


def test_an_exception_in_a_worker_names_the_design_and_keeps_the_rest():
    fatal = run(problem()).log.X[25]
    with pytest.raises(ZeroDivisionError) as caught:
        run(problem(lambda x: 1 / int((x != fatal).any())), workers=2)
    assert caught.value.__notes__ == [f"while evaluating x = {fatal.tolist()}"]
    assert caught.value.partial_result.n_evals >= 24


@pytest.mark.parametrize("name", mf.algorithms.names())
def test_asynchronous_runs_do_not_wait_for_a_straggler(name):
    calls, released = [], threading.Event()

    def straggle(x):
        calls.append(x)
        if len(calls) == 40:
            released.set()
        assert x[0] != 0.75 or released.wait(60)

    with ThreadPoolExecutor(3) as threads:
        algorithm = mf.algorithms.get(name, pop_size=10)
        result = run(
            problem(straggle), algorithm, executor=threads, asynchronous=True, x0=[0.75, 0]
        )
    assert result.n_evals == len(calls) == len(result.log) == 53


def test_a_function_that_cannot_be_sent():
    lock = threading.Lock()
    with pytest.raises(TypeError, match=r"cannot be sent to workers.*ThreadPoolExecutor"):
        run(problem(lambda x: lock.locked()), workers=2)


def test_an_exception_that_cannot_be_sent_back_is_not_lost():
    class Odd(Exception):
        def __init__(self, part, fault):
            super().__init__(f"{part} {fault}")

    def disturb(x):
        raise Odd("mesh", "folded")

    with pytest.raises(RuntimeError, match="Odd: mesh folded\nwhile evaluating x"):
        run(problem(disturb), workers=1)


def test_jobs_that_wait_for_overdue_ones_do_not_time_out():
    with ThreadPoolExecutor(2) as threads:
        slow = problem(lambda x: time.sleep(2.5 * (x[0] == 0.75)))
        result = run(slow, executor=threads, timeout=1, x0=[(0.75, 0), (0.75, 1)])
    assert result.failures == {"no result within 1 s": 2}


def test_a_serial_run_that_resumes_with_workers_uses_them(tmp_path):
    algorithm, pair = mf.algorithms.MOEADD(pop_size=10), threading.Barrier(2, timeout=60)
    run(problem(), algorithm, max_evals=20, checkpoint=tmp_path / "run")
    with ThreadPoolExecutor(2) as threads:
        options = {"max_evals": 40, "checkpoint": tmp_path / "run", "executor": threads}
        assert (
            run(problem(lambda x: pair.wait()), algorithm, same_model=True, **options).n_evals == 40
        )
