"""`auto` beside the best of genoxide's and pymoo's algorithms on ten engineering problems.

python bench/auto/engineering.py [--seeds 11] [--ref 1.1] [--cache build/rivals]

Objectives run from 0 to 1 between genoxide's ideal and nadir points. Where it states no nadir, that
of all rivals' non-dominated points is taken.
"""

import argparse
from pathlib import Path
from statistics import median

import numpy as np

import manyfront as mf
from ranks import print_table
from rivals import BUDGET, PROBLEMS, SIZE, Design, front, rivals, seeds_of


def row(name: str, seeds: int, refs: list[float], cache: Path) -> list[str]:
    design = Design(name)
    theirs = {
        f"{title} of {library}": [
            front(cache, name, library, title, seed)
            for seed in seeds_of(name, library, title, seeds)
        ]
        for library, title in rivals(name)
    }
    problem, auto = design.for_manyfront(), mf.algorithms.Auto(pop_size=SIZE)
    ours = [mf.minimize(problem, auto, max_evals=BUDGET, seed=seed).F for seed in range(seeds)]

    ideal, nadir = design.native.ideal_point, design.native.nadir_point
    if nadir is None:
        pooled = np.vstack([F for fronts in theirs.values() for F in fronts])
        nadir = pooled[mf.is_nondominated(pooled)].max(axis=0)

    def volume(fronts: list[np.ndarray], ref: float) -> float:
        return median(mf.hypervolume((F - ideal) / (nadir - ideal), ref) for F in fronts)

    best = max(theirs, key=lambda rival: volume(theirs[rival], refs[0]))
    ratios = [volume(ours, ref) / max(volume(F, ref) for F in theirs.values()) for ref in refs]
    volumes = volume(ours, refs[0]), volume(theirs[best], refs[0])
    half = "tuning" if PROBLEMS.index(name) % 2 == 0 else "held out"
    figures = [*(f"{value:.5f}" for value in volumes), best, *(f"{r:.2%}" for r in ratios)]
    return [name, str(design.n_obj), half, *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=11)
    parser.add_argument("--ref", type=float, nargs="+", default=[1.1, 2])
    parser.add_argument("--cache", type=Path, default=Path("build/rivals"))
    arguments = parser.parse_args()
    head = ["problem", "objectives", "half", "auto", "best rival", "which"]
    head += [f"ratio at {ref:g}" for ref in arguments.ref]
    print_table(
        head, [row(name, arguments.seeds, arguments.ref, arguments.cache) for name in PROBLEMS]
    )


if __name__ == "__main__":
    main()
