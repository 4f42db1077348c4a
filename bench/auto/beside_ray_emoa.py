"""The default beside that of release 0.1, on the problems for which that one was made.

python bench/auto/beside_ray_emoa.py

Both get 10,000 evaluations, 100 points and 11 seeds. The objectives are normalised to the true
front, or for genoxide's engineering problems to the front of all runs.
"""

from collections.abc import Iterator

import numpy as np
from genoxide.problems import multi_engineering
from scipy.stats import mannwhitneyu

import manyfront as mf
from families import solver
from real_world import volume
from stored_runs import print_table


def engineering() -> Iterator[mf.Problem]:
    for name in multi_engineering.__all__:
        source = getattr(multi_engineering, name)()
        bounds = np.broadcast_to(source.genome.bounds, (source.dimensions, 2))
        sizes = len(source.objectives), min(source.constraint_count, 1)
        yield mf.Problem(source.evaluate, bounds, *sizes, vectorized=True)


def dtlz_and_wfg(n_obj: int) -> Iterator[mf.Problem]:
    for name in [f"dtlz{i}" for i in range(1, 8)] + [f"wfg{i}" for i in range(1, 10)]:
        for inverted in False, True:
            yield mf.problems.get(name, n_obj=n_obj, inverted=inverted)


def compared(task: mf.Problem) -> tuple[float, int]:
    """The ratio of the median hypervolumes, and 1, 0 or -1 for a win, a tie or a loss."""
    fronts = [solver(one, 10_000, seed)(task) for one in ("auto", "ray-emoa") for seed in range(11)]
    is_known = isinstance(task, mf.problems.Benchmark)
    best = task.pareto_front(2000) if is_known else np.vstack(fronts)
    best = best[mf.is_nondominated(best)]
    volumes = [volume(F, best.min(axis=0), best.max(axis=0)) for F in fronts]
    new, old = np.reshape(volumes, (2, -1)) + 1e-9
    ratio = np.median(new) / np.median(old)
    return ratio, int(np.sign(ratio - 1)) * (mannwhitneyu(new, old).pvalue < 0.05)


def row(title: str, tasks: Iterator[mf.Problem]) -> list[object]:
    ratios, verdicts = np.array(list(map(compared, tasks))).T
    counts = (int((verdicts == one).sum()) for one in (1, 0, -1))
    return [title, *counts, f"{np.median(ratios):.4f}", f"{ratios.min():.4f}"]


if __name__ == "__main__":
    mf.set_threads(1)
    groups = {"engineering": engineering()}
    groups["F1 to F9"] = (mf.problems.get(f"rmmeda-f{i}") for i in range(1, 10))
    groups |= {f"DTLZ and WFG, {m} objectives": dtlz_and_wfg(m) for m in (2, 3, 5, 10)}
    head = ["problems", "wins", "ties", "losses", "median ratio", "least ratio"]
    print_table("auto over ray-emoa", head, [row(*group) for group in groups.items()])
