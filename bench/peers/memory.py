"""Peak memory, each figure from a new process (Linux).

python bench/peers/memory.py
"""

import subprocess
import sys

RUN = "mf.minimize(mf.problems.DTLZ2(5), {!r}, generations={}, seed=0)"
# Name: setup, work.
WORK = {
    f"MOEA/DD, DTLZ2, 5 objectives, {generations:,} generations": (
        RUN.format("moeadd", 1),
        RUN.format("moeadd", generations),
    )
    for generations in (100, 1000, 30_000)
}

SCRIPT = """
import time, numpy as np, manyfront as mf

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
    print("| work | time | added peak memory |\n|---|---|---|")
    for name, (setup, work) in WORK.items():
        figures = subprocess.check_output([sys.executable, "-c", SCRIPT.format(setup, work)])
        print(f"| {name} | {figures.decode().strip()} |", flush=True)
