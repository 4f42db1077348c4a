"""Reading text files, beside np.loadtxt. Memory is the peak that tracemalloc sees."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import manyfront as mf
from timing import Case

SHAPES = [(10**4, 5), (10**5, 5), (10**6, 5), (10**5, 50)]


def peak(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most / 1e6


def compared(calls: list[Callable[[], object]], mine: mf.Points, theirs: np.ndarray) -> str:
    np.testing.assert_array_equal(mine.values, theirs)
    return "{:.0f} MB against {:.0f} MB".format(*map(peak, calls))


def cases() -> Iterator[Case]:
    with tempfile.TemporaryDirectory() as folder:
        for rows, columns in SHAPES:
            values = np.random.default_rng(0).random((rows, columns))
            np.savetxt(path := Path(folder, "front.csv"), values, "%.17g", ",")
            calls = [
                partial(mf.read_points, path),
                partial(np.loadtxt, path, delimiter=",", ndmin=2),
            ]
            size = f"{rows:,} x {columns:,}"
            yield Case(
                "reading", size, calls[0], {"np.loadtxt": calls[1]}, partial(compared, calls)
            )
