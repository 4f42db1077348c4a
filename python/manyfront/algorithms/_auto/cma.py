"""CMA-ES on one weighted sum of the objectives, for rugged problems whose variables interact."""

import math

import numpy as np

from ..._base.arrays import Floats, Ints
from ...population import Population
from .variables import UnitBox

_FIRST_STEP = 0.15  # of the bounds
_LEVEL = 0.005  # of the front's extent: a run ends if the better half differs by less


class WeightedCMA:
    """One run of CMA-ES, with the equations and constants of Hansen's tutorial (2016).

    It changes the `reals` of the design `base`, and ranks by violation and then by `weights`. A
    generation is all that has come back once there are `size` solutions.

    Attributes:
        has_ended: Whether its generations no longer differ enough to matter.
    """

    def __init__(
        self,
        base: Floats,
        reals: UnitBox,
        weights: Floats,
        size: int,
        rng: np.random.Generator,
    ) -> None:
        self._base, self._reals, self._weights, self._size = base, reals, weights, size
        d = len(reals)
        self._mean, self._step = reals.of(base[None])[0], _FIRST_STEP
        self._covariance, self._root, self._inverse_root = np.eye(d), np.eye(d), np.eye(d)
        self._step_path, self._covariance_path = np.zeros((2, d))
        self._waiting: list[Population] = []
        self._medians: list[float] = []
        self._rng, self.has_ended = rng, False

    def propose(self, count: int) -> tuple[Floats, None]:
        normal = self._rng.normal(size=(count, len(self._reals)))
        U = self._mean + self._step * normal @ self._root
        return self._reals.put(U, np.tile(self._base, (count, 1))), None

    def learn(self, own: Population, operators: Ints) -> None:
        self._waiting.append(own)
        if sum(map(len, self._waiting)) < self._size:
            return
        own, self._waiting = Population.joined(self._waiting), []
        values = own.F.clip(-1e100, 1e100) @ self._weights
        order = np.lexsort([values, own.cv])[: len(own) // 2]
        self._update((self._reals.of(own.X[order]) - self._mean) / self._step)
        self._medians.append(values[order[-1]] + own.cv[order[-1]])
        is_level = own.cv[order[-1]] == 0 and values[order[-1]] - values[order[0]] < _LEVEL
        is_stuck = len(self._medians) > 30 and min(self._medians[-20:]) > min(self._medians[:-20])
        self.has_ended = is_level or is_stuck or not 1e-9 < self._step < 10

    def _update(self, steps: Floats) -> None:
        """From the steps of the better half, the best first."""
        n, d = steps.shape
        weights = math.log(n + 0.5) - np.log(np.arange(1, n + 1))
        weights /= weights.sum()
        mu = 1 / (weights @ weights)
        c_s, c_c = (mu + 2) / (d + mu + 5), (4 + mu / d) / (d + 4 + 2 * mu / d)
        c_1 = 2 / ((d + 1.3) ** 2 + mu)
        c_mu = min(1 - c_1, 2 * (mu - 1.75 + 1 / mu) / ((d + 2) ** 2 + mu))
        damping = 1 + c_s + 2 * max(math.sqrt((mu - 1) / (d + 1)) - 1, 0)
        # Rules may have moved a design, and a late one comes from an older distribution.
        lengths = np.linalg.norm(steps @ self._inverse_root, axis=1, keepdims=True)
        steps = steps / np.maximum(lengths / (math.sqrt(d) + 2), 1)
        shift = weights @ steps
        self._mean = self._mean + self._step * shift
        self._step_path *= 1 - c_s
        self._step_path += math.sqrt(c_s * (2 - c_s) * mu) * shift @ self._inverse_root
        self._covariance_path *= 1 - c_c
        self._covariance_path += math.sqrt(c_c * (2 - c_c) * mu) * shift
        self._covariance *= 1 - c_1 - c_mu
        self._covariance += c_1 * np.outer(self._covariance_path, self._covariance_path)
        self._covariance += c_mu * (steps.T * weights) @ steps
        usual = math.sqrt(d) * (1 - 1 / (4 * d) + 1 / (21 * d * d))
        self._step *= math.exp(c_s / damping * (np.linalg.norm(self._step_path) / usual - 1))
        variances, axes = np.linalg.eigh(self._covariance)
        deviations = np.sqrt(np.maximum(variances, 1e-14 * variances[-1] + 1e-100))
        self._root, self._inverse_root = axes * deviations @ axes.T, axes / deviations @ axes.T
