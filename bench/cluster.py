"""A Dask cluster of local processes: growing and shrinking, how busy it is kept, and the most
evaluations that one run can drive.

python bench/cluster.py
"""

import threading
import time
from typing import Any

import numpy as np
from distributed import Client, LocalCluster

import manyfront as mf


def run(client: Client, mean: float, count: int, **options: Any) -> tuple[mf.Result, np.ndarray]:
    """Evaluations sleep for a time that varies tenfold. Also returns their starts and ends."""

    def sleeper(x: np.ndarray) -> dict[str, float]:
        began = time.time()
        time.sleep(mean * 2 * (1 + 9 * (x.sum() * 1e6 % 1)) / 11)
        return {"a": x[0] + x[1], "b": 1 - x[0] + x[2], "began": began, "ended": time.time()}

    problem = mf.Problem(sleeper, [(0, 1)] * 4, objectives=["a", "b"], extras=["began", "ended"])
    result = mf.minimize(
        problem, max_evals=count, seed=0, executor=client, asynchronous=True, log=True, **options
    )
    return result, np.array([result.log.extras[name] for name in ("began", "ended")])


def cluster_of(n_workers: int, threads: int) -> LocalCluster:
    quiet = {"dashboard_address": None, "worker_dashboard_address": None, "silence_logs": 100}
    return LocalCluster(n_workers=n_workers, threads_per_worker=threads, host="127.0.0.1", **quiet)


def elastic() -> None:
    with cluster_of(0, 1) as cluster, Client(cluster) as client:
        for delay, size in [(12, 2), (18, 8), (40, 2)]:
            threading.Timer(delay, cluster.scale, [size]).start()
        result, (began, ended) = run(client, 0.3, 650, timeout=3)
        most = max(((began <= moment) & (ended > moment)).sum() for moment in began)
        print(f"0, 2, 8, 2 workers: {result.n_failed} failed, at most {most} ran at once")


def large() -> None:
    with cluster_of(8, 32) as cluster, Client(cluster) as client:
        for mean in (3, 10):
            result, (began, ended) = run(client, mean, 256 * 30)
            busy = (ended - began).sum() / 256 / result.seconds
            print(f"256 slots, evaluations of {mean} s on average: {busy:.1%} busy")
        start = time.perf_counter()
        client.gather([client.submit(abs, number) for number in range(5000)])
        print(f"Dask alone: {5000 / (time.perf_counter() - start):.0f} empty tasks a second")
        driver = time.thread_time()
        result, _ = run(client, 0, 5000)
        print(f"without sleeping: {5000 / result.seconds:.0f} evaluations a second")
        print(f"the run's own thread: {(time.thread_time() - driver) / 5:.2f} ms each")


if __name__ == "__main__":
    elastic()
    large()
