import ast
import importlib.metadata
import os
import pathlib
import subprocess
import sys

import pytest

import manyfront as mf

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc, fork or signals")


def python(code, **variables):
    """Runs code in a new process, and returns all that it printed."""
    inherited = {key: value for key, value in os.environ.items() if "MANYFRONT" not in key}
    done = subprocess.run(
        [sys.executable, "-c", f"import os, sys, numpy as np, manyfront as mf\n{code}"],
        env=inherited | variables,
        capture_output=True,
        text=True,
        timeout=120,
    )
    return (done.stdout + done.stderr).strip()


@linux_only
def test_the_widest_path_of_the_cpu_is_the_default():
    flags = set(pathlib.Path("/proc/cpuinfo").read_text().split())
    widest = "avx512" if "avx512bw" in flags else "avx2" if {"avx2", "fma"} <= flags else "baseline"
    assert python("print(mf.build_info()['simd'])") == widest


def test_the_version_is_the_packages():
    assert mf.build_info()["version"] == importlib.metadata.version("manyfront")


def test_the_environment_sets_the_path_and_the_threads():
    show = "info = mf.build_info(); print(info['simd'], info['threads'])"
    assert python(show, MANYFRONT_SIMD="baseline", MANYFRONT_THREADS="3") == "baseline 3"
    assert "MANYFRONT_SIMD is 'mmx', but this machine offers" in python(show, MANYFRONT_SIMD="mmx")
    assert "must be a positive whole number, got '2x'" in python(show, MANYFRONT_THREADS="2x")


@linux_only
def test_the_default_threads_respect_affinity():
    pin = "os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])"
    assert python(f"{pin}; print(mf.build_info()['threads'])") == "1"


def test_set_threads(with_threads):
    assert with_threads(lambda: mf.build_info()["threads"]) == [1, 2, 5]
    with pytest.raises(ValueError, match="n must be at least 1"):
        mf.set_threads(0)


@linux_only
def test_threads_work_after_fork():
    code = """
F = np.random.default_rng(0).random((100, 8))
before = mf.hypervolume(F, 1)
child = os.fork()
if child == 0:
    os._exit(mf.hypervolume(F, 1) != before)
print(os.waitpid(child, 0)[1])
"""
    assert python(code, MANYFRONT_THREADS="2").endswith("0")


@linux_only
@pytest.mark.parametrize("threads", ["1", "2"])
def test_ctrl_c_stops_calls_that_would_take_hours(threads):
    code = """
import signal, threading
F = np.random.default_rng(0).dirichlet(np.ones(20), 500)
for call in (
    lambda: mf.hypervolume(F, 1),
    lambda: mf.hypervolume(F, 1, method="wfg"),
    lambda: mf.hv_contributions(F, 1),
    lambda: mf.hv_least_contributor(np.random.default_rng(0).dirichlet([9] * 32, 5000), 1),
    lambda: mf.hv_select(F, 1, 500),
    lambda: mf.riesz_energy(np.zeros((3_000_000, 2))),
    lambda: mf.hypervolume_estimate(F, 1, samples=10**12),
    lambda: mf.minimize(mf.problems.DTLZ2(), generations=10**9),
):
    try:
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        call()
    except KeyboardInterrupt:
        print("stopped")
"""
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    assert python(handler + code, MANYFRONT_THREADS=threads).split() == ["stopped"] * 8


def test_python_can_exit_while_a_daemon_thread_is_in_a_kernel():
    code = """
import threading, time

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

slow = SlowExit()
F = np.random.default_rng(0).dirichlet(np.ones(20), 500)
threading.Thread(target=mf.hypervolume, args=(F, 1), daemon=True).start()
problem = mf.problems.DTLZ2()
threading.Thread(target=mf.minimize, args=[problem], kwargs={"max_time": 99}, daemon=True).start()
time.sleep(0.1)
"""
    assert python(code) == ""


def test_importing_loads_no_heavy_module():
    heavy = "print({'scipy', 'tqdm', 'matplotlib', 'pandas'} & set(sys.modules))"
    assert python(f"from manyfront import *; {heavy}") == "set()"
    assert python("print('manyfront.algorithms' in sys.modules)") == "False"


def test_the_stubs_name_what_the_extension_has():
    def public(owner):
        return {name for name in vars(owner) if not name.startswith("_")}

    def declared(body):
        named = {node.name for node in body if hasattr(node, "name")}
        targets = [node.target for node in body if isinstance(node, ast.AnnAssign)]
        targets += [node.targets[0] for node in body if isinstance(node, ast.Assign)]
        return {name for name in named | {t.id for t in targets} if not name.startswith("_")}

    stubs = ast.parse(pathlib.Path(mf.__file__).with_name("_core.pyi").read_text())
    assert declared(stubs.body) == public(mf._core)
    for node in stubs.body:
        if isinstance(node, ast.ClassDef):
            assert declared(node.body) == public(getattr(mf._core, node.name)), node.name
