"""Runs of an external program that meet a fault at a random moment, and are then resumed.

python tests/chaos.py [COUNT]

The program notes each evaluation that it finishes, and in half of the runs it fails for a fifth of
the designs. Only an evaluation that finished as the fault struck may be made again, no other may
fail or count twice, and no process or folder may be left. Then runs of a quick Python function are
killed, which may lose at most 50 ms of evaluations. It needs Linux.
"""

import contextlib
import os
import random
import signal
import struct
import subprocess
import sys
import tempfile
import time
import traceback
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import psutil

import manyfront as mf
from manyfront._base.processes import has_ended, wait_until

BACK_ENDS = ["serial", "workers", "threads", "processes", "dask", "dask executor"]
FAULTS = ["KILL", "TERM", "TERM group", "HUP group", "INT group", "lost worker", "full disk"]
BUDGET, IN_FLIGHT = 60, 1.0  # evaluations; seconds in which a finished one must reach the run
SOLVER = 'sleep 0.02; touch scratch "$1/done/$2 $$"; echo "$2" "$3"'
FAILURES = '; case "$2" in *[37]) exit 1; esac'


def local_cluster(n_workers, threads=1, **scheduler):
    from distributed import LocalCluster

    scheduler |= {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    quiet = {"dashboard_address": None, "worker_dashboard_address": None, "silence_logs": 100}
    return LocalCluster(
        n_workers=n_workers,
        threads_per_worker=threads,
        host="127.0.0.1",
        scheduler_kwargs=scheduler,
        **quiet,
    )


def case_of(seed):
    return BACK_ENDS[seed % len(BACK_ENDS)], FAULTS[seed % len(FAULTS)]


def optimise(folder, **options):
    program = mf.Program(["sh", "solver.sh", "{base}", "{x1}", "{x2}"], base=folder, folder="work")
    algorithm = mf.algorithms.NSGA2(
        pop_size=10, mutation=mf.operators.PolynomialMutation(var_prob=1)
    )
    problem, path = mf.Problem(program, [(0, 1)] * 40, 2), folder / "run"
    return mf.minimize(
        problem, algorithm, max_evals=BUDGET, seed=0, checkpoint=path, log=True, **options
    )


def victim(folder, back_end, address, asynchronous):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)  # in case the tests run under nohup
    options = {"asynchronous": asynchronous and back_end != "serial"}
    with contextlib.ExitStack() as stack:
        if back_end == "workers":
            options["workers"] = 2
        elif back_end.startswith("dask"):
            from distributed import Client

            client = stack.enter_context(Client(address))
            options["executor"] = client if back_end == "dask" else client.get_executor()
        elif back_end != "serial":
            pool = (
                ThreadPoolExecutor(2)
                if back_end == "threads"
                else ProcessPoolExecutor(2, get_context("spawn"))
            )
            options["executor"] = stack.enter_context(pool)
        optimise(folder, **options)


def strike(fault, run, folder, client):
    name, _, group = fault.partition(" ")
    if fault == "full disk":
        run.rlimit(psutil.RLIMIT_FSIZE, ((folder / "run").stat().st_size,) * 2)
    elif fault != "lost worker":
        (os.killpg if group else os.kill)(run.pid, signal.Signals[f"SIG{name}"])
    elif client is not None:
        os.kill(min(client.run(os.getpid).values()), signal.SIGKILL)
    else:
        next(filter(is_worker, run.children()), run).kill()


def is_worker(process):
    try:
        return any("spawn_main" in word or "popen_loky" in word for word in process.cmdline())
    except psutil.NoSuchProcess:  # a program that has just ended
        return False


def left_behind(folder):
    found = [*(folder / "work").iterdir(), *(folder / "temporary").glob("manyfront*")]
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error):
            words = [*process.cmdline(), process.cwd(), process.environ().get("TMPDIR", "")]
            found += [process] * (
                any(str(folder) in word for word in words) and not has_ended(process)
            )
    return found


def check(seed, folder, client):
    """Returns how many evaluations were made twice."""
    (back_end, fault), rng = case_of(seed), random.Random(seed)
    for name in ("done", "work", "temporary"):
        (folder / name).mkdir()
    (folder / "solver.sh").write_text(SOLVER + FAILURES * (fails := rng.random() < 0.5))
    arguments = [
        str(folder),
        back_end,
        client.scheduler.address if client else "",
        rng.choice(["", "yes"]),
    ]
    environment = os.environ | {"TMPDIR": str(folder / "temporary")}
    run = psutil.Popen(
        [sys.executable, __file__, *arguments],
        env=environment,
        start_new_session=True,
        stderr=subprocess.DEVNULL,
    )
    moment = rng.randrange(1, BUDGET - 25)
    assert wait_until(lambda: len(os.listdir(folder / "done")) >= moment, 90)
    time.sleep(rng.uniform(0, 0.03))
    struck = time.time()
    strike(fault, run, folder, client)
    code = run.wait(90)
    is_survivable = fault == "lost worker" and back_end in ("workers", "dask", "dask executor")
    assert (code == 0) == is_survivable
    assert wait_until(lambda: not left_behind(folder), 20), left_behind(folder)

    result, times = optimise(folder), defaultdict(list)
    for file in (folder / "done").iterdir():
        times[float(file.name.split()[0])].append(file.stat().st_mtime)
    failed = [fails and repr(x)[-1] in "37" for x in result.log.X[:, 0].tolist()]
    assert (result.n_evals, (~result.log.succeeded).tolist()) == (BUDGET, failed)
    assert (result.log.X[:, :2] == result.log.F)[result.log.succeeded].all()
    assert len({tuple(x) for x in result.log.X}) == BUDGET
    wasted = [min(when) for x, when in times.items() if len(when) > (result.log.X[:, 0] == x).sum()]
    most_out = 1 if back_end == "serial" else 10 if "dask" in back_end else 6  # Dask gets a batch
    assert len(wasted) <= (0 if fault == "full disk" else most_out)
    assert all(when > struck - IN_FLIGHT for when in wasted)
    return len(wasted)


def lost_by_a_kill(seed, folder):
    """The seconds from the first to the last evaluation that the checkpoint lacks."""
    rng, path, log = random.Random(seed), folder / "run", folder / "times"
    pause = 10 ** rng.uniform(-5, -2)

    def model(x):
        time.sleep(pause)
        os.write(times, struct.pack("d", time.monotonic()))
        return (x[0], 1 - x[0] + x[1]) if x[1] < 0.9 else np.nan

    times, problem = os.open(log, os.O_WRONLY | os.O_CREAT), mf.Problem(model, [(0, 1)] * 2, 2)
    run = get_context("fork").Process(
        target=lambda: mf.minimize(problem, "nsga2", max_evals=10**8, checkpoint=path)
    )
    run.start()
    assert wait_until(lambda: log.stat().st_size, 20)
    time.sleep(rng.uniform(0.1, 0.5))
    run.kill(), run.join(), os.close(times)
    lost = np.fromfile(log)[mf.Optimizer.load(path, problem, same_model=True).n_evals :]
    return np.ptp(lost) if len(lost) else 0


def main(count):
    from distributed import Client

    repeated, failed, losses = Counter(), [], []
    for seed in range(count // 4 + 1):
        with tempfile.TemporaryDirectory() as folder:
            losses.append(lost_by_a_kill(seed, Path(folder)))
    print(f"{len(losses)} kills lost at most {1000 * max(losses):.0f} ms of evaluations.")
    assert max(losses) <= 0.05
    with local_cluster(2) as cluster, Client(cluster) as client:
        for seed in range(count):
            back_end, fault = case_of(seed)
            client.wait_for_workers(2)
            print(seed, back_end, fault, sep=", ", flush=True)
            try:
                with tempfile.TemporaryDirectory() as folder:
                    dask = client if "dask" in back_end else None
                    repeated[fault] += check(seed, Path(folder), dask)
            except AssertionError:
                failed.append(seed)
                traceback.print_exc()
    if failed:
        sys.exit(f"These seeds failed: {failed}")
    print(f"{count} runs passed. Evaluations in flight that were made again: {dict(repeated)}")


if __name__ == "__main__":
    if len(sys.argv) > 2:
        victim(Path(sys.argv[1]), sys.argv[2], sys.argv[3], bool(sys.argv[4]))
    else:
        main(int(sys.argv[1]) if sys.argv[1:] else 200)
