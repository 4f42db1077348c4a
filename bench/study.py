"""The wall time of one study with one worker and with two, tables included.

python bench/study.py [ROUNDS]
"""

import sys
import tempfile
import time

import numpy as np
from scipy import stats  # noqa: F401 (so that neither run pays for the import)

import manyfront as mf

STUDY = mf.Study(
    problems=[{"name": "dtlz2", "n_obj": 5}, {"name": "wfg4", "n_obj": 8}],
    algorithms=["moeadd", "nsga3", {"name": "moead", "normalize": False}],
    seeds=20,
    max_evals=50_000,
)


def timed(workers: int) -> tuple[float, float, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        result = STUDY.run(folder, workers=workers, progress=False)
        seconds = time.perf_counter() - began
    values = np.stack([result.values(name) for name in result.indicators])
    return seconds, sum(run.seconds for run in result.runs), values


for _ in range(int(sys.argv[1]) if len(sys.argv) > 1 else 1):
    (one, alone, first), (two, together, second) = timed(1), timed(2)
    np.testing.assert_array_equal(first, second)
    print(
        f"1 worker {one:.1f} s, 2 workers {two:.1f} s: {one / two:.2f} times as fast, equal figures"
    )
    print(f"a run takes {together / alone:.2f} times as long beside another", flush=True)
