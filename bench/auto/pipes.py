"""Pipe sizing with 34, 58 and 317 ordered integers.

python bench/auto/pipes.py FOLDER [NETWORK ...]

The problems and their best known fronts are those of Wang, Guidolin, Savic and Kapelan (2015), as
in MOEAFramework/RealWorldBenchmarks on GitHub. FOLDER holds NAME.inp, NAME.front, and limits.json
with the sizes, costs and limits of each network. It needs the package owa-epanet. HAN and FOS were
used for tuning. In the second figure, half of the variables count their sizes downwards.
"""

import ctypes
import json
import os
import sys
import warnings
from pathlib import Path

import numpy as np
from epanet import toolkit as en

import manyfront as mf
from real_world import volume
from stored_runs import print_table


class Network:
    """It gives the cost in millions, the negated resilience, and the sum of all violations."""

    def __init__(self, folder: Path, name: str) -> None:
        self.limits = json.loads((folder / "limits.json").read_text())[name]
        self.front, self._project = np.loadtxt(folder / f"{name}.front"), en.createproject()
        project = self._project
        en.open(project, str(folder / f"{name}.inp"), os.devnull, "")
        en.openH(project)
        self.n_pipes, n_nodes = (
            en.getcount(project, kind) for kind in (en.LINKCOUNT, en.NODECOUNT)
        )
        self._buffer, self._n_nodes = en.doubleArray(max(self.n_pipes, n_nodes)), n_nodes
        self._ends = np.array([en.getlinknodes(project, i + 1) for i in range(self.n_pipes)]) - 1
        kinds = np.array([en.getnodetype(project, i + 1) for i in range(n_nodes)])
        self._is_junction, self._sizes = kinds == en.JUNCTION, np.zeros(self.n_pipes)
        self._lengths, self._elevations = self._of_pipes(en.LENGTH), self._of_nodes(en.ELEVATION)

    def __call__(self, levels: np.ndarray) -> tuple[tuple[float, float], float]:
        limits, inner, levels = self.limits, self._is_junction, levels.astype(int)
        sizes = np.take(limits["diameters_mm"], levels)
        for pipe in np.flatnonzero(sizes != self._sizes).tolist():
            en.setlinkvalue(self._project, pipe + 1, en.DIAMETER, sizes[pipe])
        self._sizes = sizes
        with warnings.catch_warnings(action="ignore"):  # of negative pressures
            en.initH(self._project, 10)
            en.runH(self._project)
        heads, demands = self._of_nodes(en.HEAD), self._of_nodes(en.DEMAND)
        pressures = (heads - self._elevations)[inner]
        surplus = pressures - limits["least_pressure_m"]
        excess = (-surplus).clip(0).sum()
        excess += (pressures - limits.get("most_pressure_m", np.inf)).clip(0).sum()
        if "most_velocity_m_s" in limits:
            excess += (self._of_pipes(en.VELOCITY) - limits["most_velocity_m_s"]).clip(0).sum()
        ends, both, greatest = self._ends.ravel(), sizes.repeat(2), np.zeros(len(heads))
        np.maximum.at(greatest, ends, both)
        uniformity = (np.bincount(ends, both) / np.bincount(ends) / greatest)[inner]
        spare = -demands[~inner] @ heads[~inner] - demands[inner] @ (heads[inner] - surplus)
        cost = self._lengths @ np.take(limits["cost_per_m"], levels) / 1e6
        return (cost, -(uniformity * demands[inner]) @ surplus / spare), excess

    def problem(self, flipped: np.ndarray | bool = False) -> mf.Problem:
        top = len(self.limits["diameters_mm"]) - 1
        variables = [mf.Integer(0, top)] * self.n_pipes
        return mf.Problem(lambda x: self(np.where(flipped, top - x, x)), variables, 2, 1)

    def share(self, F: np.ndarray) -> float:
        corners = self.front.min(axis=0), self.front.max(axis=0)
        return volume(F, *corners) / volume(self.front, *corners)

    def _of_nodes(self, figure: int) -> np.ndarray:
        en.getnodevalues(self._project, figure, self._buffer)
        return self._read(self._n_nodes)

    def _of_pipes(self, figure: int) -> np.ndarray:
        en.getlinkvalues(self._project, figure, self._buffer)
        return self._read(self.n_pipes)

    def _read(self, count: int) -> np.ndarray:
        memory = (ctypes.c_double * count).from_address(int(self._buffer.cast()))
        return np.array(memory)


def shares(network: Network, seed: int, flips: bool, budget: int = 20_000) -> float:
    flipped = np.random.default_rng(seed).random(network.n_pipes) < 0.5 * flips
    result = mf.minimize(network.problem(flipped), max_evals=budget, seed=seed, progress=False)
    return network.share(result.F) * result.feasible


if __name__ == "__main__":
    mf.set_threads(1)
    rows = []
    for name in sys.argv[2:] or ("HAN", "FOS", "MOD"):
        network = Network(Path(sys.argv[1]), name)
        both = [[shares(network, seed, flips) for seed in range(11)] for flips in (False, True)]
        rows.append([name, network.n_pipes, *np.median(both, axis=1), np.min(both)])
    print_table("Median share", ["network", "pipes", "as given", "flipped", "least of all"], rows)
