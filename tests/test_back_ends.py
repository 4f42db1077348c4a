"""What every back end promises; see the life of a job in _execution/evaluators.py."""

import contextlib
import gc
import os
import signal
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import psutil
import pytest
from distributed import Client

import chaos
import manyfront as mf
from manyfront._base.processes import has_ended, wait_until
from manyfront._base.tracebacks import is_from_manyfront
from manyfront.cli import main

pytestmark = [pytest.mark.processes, pytest.mark.skipif(sys.platform == "win32", reason="POSIX")]


@pytest.fixture(scope="module")
def client():
    with chaos.local_cluster(2) as cluster, Client(cluster) as connected:
        yield connected


@pytest.fixture(params=chaos.BACK_ENDS)
def back_end(request):
    """The arguments of `minimize`, for two evaluations at once."""
    if request.param.startswith("dask"):
        client = request.getfixturevalue("client")
        yield {"executor": client if request.param == "dask" else client.get_executor()}
    elif request.param in ("serial", "workers"):
        yield {"workers": 2} if request.param == "workers" else {}
    else:
        is_local = request.param == "threads"
        with (
            ThreadPoolExecutor(2)
            if is_local
            else ProcessPoolExecutor(2, get_context("spawn")) as pool
        ):
            yield {"executor": pool}


def run(disturb, **options):
    def func(x):
        disturb(x)
        return x[0], 1 - x[0] + x[1]

    options = {"max_evals": 16, "seed": 0, "log": True} | options
    return mf.minimize(
        mf.Problem(func, [(0, 1)] * 2, 2), mf.algorithms.NSGA2(pop_size=8), **options
    )


def test_failures_are_counted_once_by_kind_and_the_run_is_the_serial_one(back_end):
    def disturb(x):
        if x[1] > 0.7:
            raise mf.EvaluationFailed(f"mesh failed at element {int(x[0] * 1e6)}")

    result = run(disturb, **back_end)
    np.testing.assert_equal(result.log.F, run(disturb).log.F)
    ((reason, count),) = result.failures.items()
    assert reason.startswith("mesh failed at element N (for example: mesh failed at element ")
    assert count == (result.log.X[:, 1] > 0.7).sum() > 1


def test_a_timeout_counts_only_the_time_of_the_evaluation(back_end):
    """The others take longer than the timeout together, and wait behind the slow one."""
    result = run(
        lambda x: time.sleep(2.2 if x[0] == 0.5 else 0.15),
        x0=[0.5, 0],
        timeout=1.2,
        max_evals=10,
        **back_end,
    )
    assert result.failures == {"no result within 1.2 s": 1}
    assert result.log.X[~result.log.succeeded].tolist() == [[0.5, 0]]


def test_at_the_time_limit_what_runs_is_kept_and_the_rest_is_cancelled(back_end, tmp_path):
    def disturb(x):
        (tmp_path / str(x[0])).touch()
        time.sleep(0.4)

    result = run(disturb, max_time=0.1, **back_end)
    assert result.n_evals == len(list(tmp_path.iterdir())) < 8
    assert (result.stopped_by, result.n_failed) == ("max_time", 0)


def test_an_exception_keeps_its_type_its_design_and_its_traceback(back_end):
    def solver(x):
        raise ValueError("bad mesh")

    with pytest.raises(ValueError, match="bad mesh\nwhile evaluating x") as caught:
        run(solver, **back_end)
    text = str(caught.value.__cause__ or caught.getrepr(style="native"))
    assert 'in solver\n    raise ValueError("bad mesh")' in text
    assert not is_from_manyfront(caught.value)


@pytest.mark.parametrize("ending", ["Ctrl-C", "timeout"])
def test_no_program_or_folder_outlives_the_run(back_end, tmp_path, ending):
    (tmp_path / "solver.sh").write_text('sleep 600 & echo $! > "$1/$$.pid"; wait')
    program = mf.Program(["sh", "solver.sh", "{base}"], base=tmp_path, folder="work")

    def interrupt():
        while not any(file.read_text() for file in tmp_path.glob("*.pid")):
            time.sleep(0.01)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    if ending == "Ctrl-C":
        threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt if ending == "Ctrl-C" else mf.EvaluationError):
        mf.minimize(
            mf.Problem(program, [(0, 1)], 2),
            max_evals=2,
            timeout=0.5 if ending == "timeout" else None,
            **back_end,
        )
    signal.signal(signal.SIGINT, before)
    assert not list((tmp_path / "work").iterdir())
    for pid in filter(None, (file.read_text() for file in tmp_path.glob("*.pid"))):
        with contextlib.suppress(psutil.NoSuchProcess):  # a killed process takes a moment to go
            wait_until(partial(has_ended, process := psutil.Process(int(pid))), 5)
            assert has_ended(process)


@pytest.mark.parametrize("seed", range(0, 42, 8))
def test_a_run_survives_a_fault_at_a_random_moment(seed, tmp_path, request):
    is_dask = chaos.case_of(seed)[0].startswith("dask")
    chaos.check(seed, tmp_path, request.getfixturevalue("client") if is_dask else None)


def test_a_run_waits_for_dasks_workers_and_uses_those_that_join(capsys, tmp_path):
    def disturb(x):
        (tmp_path / f"{os.getpid()}").touch()
        while x[0] == 0.5 and len(list(tmp_path.iterdir())) < 2:
            time.sleep(0.05)

    with chaos.local_cluster(0) as cluster, Client(cluster) as client:
        with pytest.raises(mf.EvaluationError, match="no worker has joined"):
            run(disturb, executor=client, max_time=0)
        threading.Timer(1.8, cluster.scale, [2]).start()
        assert run(disturb, executor=client, asynchronous=True, x0=[0.5, 0]).n_failed == 0
    assert "waiting for workers" in capsys.readouterr().err
    with pytest.raises(mf.EvaluationError, match="was closed"):
        run(disturb, executor=client)


def test_on_dask_a_design_that_crashes_fails_alone():
    def disturb(x):
        time.sleep(0.1)
        if x[0] == 0.5:
            os._exit(1)

    with chaos.local_cluster(1, 2, allowed_failures=0) as cluster, Client(cluster) as client:
        result = run(disturb, executor=client, x0=[0.5, 0], max_evals=3)
    assert result.failures == {"the worker died": 1}
    assert result.log.X[~result.log.succeeded].tolist() == [[0.5, 0]]


def test_dask_keeps_no_finished_evaluation_which_it_would_repeat_for_a_lost_worker(client):
    of_other_tests = set(client.who_has())

    def none_is_kept(_):
        assert wait_until(lambda: set(client.who_has()) <= of_other_tests, 5)

    gc.disable()  # a cycle of references would keep them until its next pass
    try:
        assert run(lambda x: None, executor=client, callback=none_is_kept).n_evals == 16
    finally:
        gc.enable()


def test_the_command_sends_a_model_file_to_dask_by_value(client, example_folder, capsys):
    model = (
        "import manyfront as mf\ndef f(x): return x[0], -x[0]\nproblem = mf.Problem(f, [(0, 1)], 2)"
    )
    (example_folder / "only_here.py").write_text(model)
    assert main(f"run only_here.py --max-evals 4 --dask {client.scheduler.address}".split()) == 0
    assert main(["run", "only_here.py", "--dask", "nonsense://"]) == 2
    assert "found no scheduler" in capsys.readouterr().err
