"""Peak memory, each figure from a new process (Linux).

python bench/peers/memory.py [PATTERN]
"""

import re
import subprocess
import sys
from pathlib import Path

import manyfront as mf
from manyfront._base.markdown import markdown_lines, markdown_row

RUN = (
    "mf.minimize(DTLZ2(5), mf.algorithms.get({!r}, pop_size={}), generations={}, seed=0,"
    " log=False, archive=False)"
)
# Name: setup, work.
WORK = {
    f"MOEA/DD, DTLZ2, 5 objectives, {generations:,} generations": (
        RUN.format("moeadd", 210, 1),
        RUN.format("moeadd", 210, generations),
    )
    for generations in (100, 1000, 30_000)
}
# Ten times the sizes that are timed beside the peers.
VOLUMES = [(10**6, 2), (10**6, 3), (50_000, 4), (10_000, 5), (3000, 6), (1560, 8), (1000, 10)]
CONTRIBUTIONS = [(100_000, 3), (10_000, 4), (2100, 5), (1000, 8)]
WORK |= {
    f"{name}, {n:,} x {m}": (f"F = points({shape!r}, {n}, {m})", call)
    for name, shape, call, sizes in [
        ("hypervolume", "spherical", "mf.hypervolume(F, 1.1)", VOLUMES),
        ("contributions", "spherical", "mf.hv_contributions(F, 1.1)", CONTRIBUTIONS),
        ("estimate", "spherical", "mf.hypervolume_estimate(F, 1.1, seed=0)", [(1350, 15)]),
        ("ranks", "uniform", "mf.pareto_rank(F)", [(10**6, 3), (100_000, 10)]),
        ("IGD of 2,750 points", "spherical", "mf.igd(F[:2750], F)", [(100_000, 10)]),
        ("IGD of 50,000 points", "spherical", "mf.igd(F[:50_000], F)", [(10**6, 3)]),
    ]
    for n, m in sizes
}
WORK |= {
    f"{name}, 3 generations of 10,000, 5 objectives": (
        RUN.format(name, 20, 1),
        RUN.format(name, 10_000, 3),
    )
    for name in mf.algorithms.names()
    if name != "bayes"  # it is for a thousand evaluations in all
}

SCRIPT = """
import time, manyfront as mf
from fronts import points
from manyfront.problems import DTLZ2

def megabytes(field):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if field in line) / 1024

mf.set_threads(1)
{}
open("/proc/self/clear_refs", "w").write("5")  # forgets the peak so far
before, began = megabytes("VmRSS"), time.perf_counter()
{}
print(f"{{time.perf_counter() - began:.3g}} s | {{megabytes('VmHWM') - before:.1f}} MB")
"""

if __name__ == "__main__":
    print(*markdown_lines(["work", "time", "added peak memory"], []), sep="\n")
    for name, (setup, work) in WORK.items():
        if not re.search("".join(sys.argv[1:]), name):
            continue
        figures = subprocess.check_output(
            [sys.executable, "-c", SCRIPT.format(setup, work)], cwd=Path(__file__).parent
        )
        print(markdown_row([name, *figures.decode().strip().split(" | ")]), flush=True)
