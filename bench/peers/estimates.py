"""Monte Carlo hypervolume: the time to the error that moocore's default of 262,144 samples has."""

from collections.abc import Callable, Iterator
from functools import partial

import moocore
import numpy as np

import manyfront as mf
from fronts import SHAPES, points
from timing import Case

SIZES = [(100, 10), (60, 15)]  # small enough for the exact value
FRONTS = 8  # moocore's best methods have no seed, so errors are averaged over fronts
METHODS = ("Rphi-FWE+", "DZ2019-HW", "DZ2019-MC")

Estimator = Callable[[np.ndarray, int], float]


def ours(samples: int, F: np.ndarray, seed: int) -> float:
    return mf.hypervolume_estimate(F, 1.1, samples, seed).value


def theirs(method: str, F: np.ndarray, seed: int) -> float:
    return moocore.hv_approx(F, ref=1.1, method=method, seed=seed)


class Trial:
    def __init__(self, shape: str, n: int, m: int) -> None:
        self.fronts = [points(shape, n, m, seed) for seed in range(FRONTS)]
        self.exact = np.array([mf.hypervolume(F, 1.1) for F in self.fronts])

    def error(self, estimator: Estimator, seeds: int = 1) -> float:
        """The root mean square of the relative errors."""
        values = [[estimator(F, seed) for F in self.fronts] for seed in range(seeds)]
        return float(np.sqrt(np.mean((values / self.exact - 1) ** 2)))

    def case(self, work: str, shape: str) -> Case:
        """Against moocore's most accurate method, with the first power of two that matches it."""
        error, method = min((self.error(partial(theirs, method)), method) for method in METHODS)
        samples = 32
        while (reached := self.error(partial(ours, samples), seeds=5)) > error:
            samples *= 2
        remark = f"error {reached:.1e} from {samples:,} samples, against {error:.1e}"
        peers = {f"moocore {method}": partial(theirs, method, self.fronts[0], 0)}
        mine = partial(ours, samples, self.fronts[0], 0)
        return Case(work, shape, mine, peers, 5, lambda *answers: remark)


def cases() -> Iterator[Case]:
    for n, m in SIZES:
        for shape in SHAPES:
            yield Trial(shape, n, m).case(f"estimate, {n} x {m}", shape)
