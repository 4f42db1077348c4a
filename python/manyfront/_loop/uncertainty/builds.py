"""What the builds of a design give, which scatter within the tolerances of its variables."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._encoding import Encoding
from ...algorithms._bayes.candidates import Cube
from ...algorithms._bayes.data import nearest
from ...algorithms._bayes.output_model import Effort, Hyperparameters, OutputModel
from ...problems import Problem
from ..fronts import spread_rows
from .borders import border_between

_N_FITTED, _MOST_MODELS = 140, 6  # designs in a model, and local models of an output
_CAUTION = 1.5  # a factor on the models' deviations
_INFINITE = 1e99  # outputs have been cut just above this


class Outcome(NamedTuple):
    """A row for each design.

    Attributes:
        means: Those of the outputs, over the builds.
        errors: Their standard errors.
        excess: For each of `Outputs.excess`, what the builds exceed but for a few. None is above 0
            if enough builds meet all limits together.
        shares: Of the builds that meet all limits.
    """

    means: Floats
    errors: Floats
    excess: Floats
    shares: Floats


class Builds:
    """Simulates builds on local models of the outputs. It remembers their hyperparameters."""

    def __init__(self, problem: Problem, encoding: Encoding, cube: Cube) -> None:
        self._problem, self._encoding, self._cube = problem, encoding, cube
        self._known = [Hyperparameters() for _ in problem._outputs.numeric]
        self._models: list[list[OutputModel]] = []

    def fit(self, X: Floats, Y: Floats, leading: Floats, failed: Floats, iterations: int) -> None:
        """From designs and their outputs. The models lie around the `leading` designs."""
        U, centres = self._points(X), self._points(leading)
        self._find_borders(U, Y, self._points(failed))
        if (is_finite := (np.abs(Y) < _INFINITE).all(axis=1)).any():
            U, Y = U[is_finite], Y[is_finite]
        count = min(-(-len(U) // (2 * _N_FITTED)), _MOST_MODELS)
        self._centres, self._seed = centres[spread_rows(centres, count)], len(X)
        self._models = []
        for centre in self._centres:
            rows = nearest(U, centre, max(2 * len(U) // (count + 1), _N_FITTED))
            rows = rows[spread_rows(U[rows], _N_FITTED)]
            effort = Effort(iterations, None if self._models else iterations)
            settings = effort, self._cube.unordered, self._problem.noisy
            pairs = zip(Y[rows].T, self._known, strict=True)
            self._models.append([OutputModel(U[rows], y, known, *settings) for y, known in pairs])

    def outcome(self, X: Floats, Y: Floats, margins: Floats, is_final: bool) -> Outcome:
        """The designs' own outputs `Y` set the level. The `margins` add to each build's excess.

        Unless it `is_final`, it has fewer builds and asks for a little more room. So a search ends
        on the safe side of a limit.
        """
        rarity = 1 / (1 - self._problem.reliability)
        few, many = np.clip(1.6 * rarity, 32, 256), np.clip(15 * rarity, 256, 4096)
        count = 2 * round(many if is_final else np.clip(3000 / len(X), few, many))
        n_parts = min(len(X) * count * X.shape[1] // 2**20 + 1, len(X))
        parts = zip(*(np.array_split(one, n_parts) for one in (X, Y, margins)), strict=True)
        outcomes = (self._simulated(x, y, z, count, 1 if is_final else 1.05) for x, y, z in parts)
        return Outcome(*map(np.concatenate, zip(*outcomes, strict=True)))

    def _simulated(self, X: Floats, Y: Floats, margins: Floats, count: int, room: float) -> Outcome:
        rng, outputs = np.random.default_rng(self._seed), self._problem._outputs
        steps = _latin(count // 2, X.shape[1], rng) * self._problem._designs.tolerances
        builds = X[:, None] + np.vstack([0 * steps[:1], steps, -steps])
        U = self._points(builds.reshape(-1, X.shape[1])).reshape(len(X), count + 1, -1)
        owners = np.square(U[:, :1] - self._centres).sum(axis=2).argmin(axis=1)
        normal = _CAUTION * rng.normal(size=(Y.shape[1], count))
        draws, means, errors = np.empty((len(X), count, Y.shape[1])), Y.copy(), 0 * Y
        for owner in np.unique(owners):
            own = owners == owner
            for j, model in enumerate(self._models[owner]):
                mean, std = model.predict(U[own].reshape(-1, U.shape[2])).reshape(2, -1, count + 1)
                values = model.values(mean)
                # The measured value takes away the uncertainty that a build shares with its design.
                std = np.sqrt(np.abs(std[:, 1:] ** 2 - std[:, :1] ** 2) + model.noise**2)
                shift, std = Y[own, j, None] - values[:, :1], std * (not model.is_constant)
                draws[own, :, j] = model.values(mean[:, 1:] + std * normal[j]) + shift
                # A lucky dip that the models have not resolved will not recur in the builds.
                sign = self._problem._signs[j] if j < self._problem.n_obj else 0
                kept = np.where(sign * shift < 0, 0, shift)[:, 0]
                means[own, j] = values[:, 1:].mean(axis=1) + kept
                spread = (model.values(mean[:, 1:] + std) - values[:, 1:]).mean(axis=1)
                errors[own, j] = np.hypot(spread, shift[:, 0])
        excess = outputs.excess(draws, self._problem._tolerances) + margins[:, None]
        excess = np.concatenate([excess, np.full((len(X), count, 1), -1.0)], axis=2)
        for j, border in self._borders.items():
            excess[..., j] = [border.excess(points) for points in U[:, 1:]]
        shares = (excess <= 0).all(axis=2).mean(axis=1)
        return Outcome(means, errors, _joint(excess, self._problem.reliability, room), shares)

    def _find_borders(self, U: Floats, Y: Floats, failed: Floats) -> None:
        """By the column of the excess, of which the last is for failures.

        No smooth model can tell where an output leaves its limit, if it is exactly at that limit
        in a whole region, or infinite beyond it. Flags, counts and clipped violations are such.
        """
        borders = {-1: border_between(U[-3000:], failed[-1000:], True)}
        for j, excess in enumerate(self._problem._outputs.excess(Y, self._problem._tolerances).T):
            is_flat = np.count_nonzero(excess == 0) > max(np.count_nonzero(excess < 0) / 10, 2)
            if is_flat or excess.max() > _INFINITE:
                borders[j] = border_between(U[excess <= 0][-3000:], U[excess > 0][-1000:], False)
        self._borders = {j: border for j, border in borders.items() if border}

    def _points(self, X: Floats) -> Floats:
        inside = self._problem._designs.encoding.deactivate(X.clip(*self._problem.bounds.T))
        return self._cube.of(self._encoding.points(inside))


def _joint(excess: Floats, reliability: float, room: float) -> Floats:
    """Each limit's quantile over the builds. The most critical one stands for all together."""
    level = min(reliability, 1 - 3 / excess.shape[1])
    # Too few builds show no far quantile, so it is extrapolated as for a normal distribution.
    wanted, seen = map(NormalDist().inv_cdf, (reliability, level))
    stretch = 1 if level == reliability else wanted / seen
    spreads = excess.std(axis=1) + 1e-9 * np.abs(excess[:, 0]) + 1e-300
    scores = np.concatenate([excess, (excess / spreads[:, None]).max(axis=2, keepdims=True)], 2)
    middle, far = np.quantile(scores, [0.5, level], axis=1, method="higher")
    own, joint = np.hsplit(middle + (far - middle) * stretch * room, [-1])
    critical = np.arange(len(own)), (own / spreads).argmax(axis=1)
    own[critical] = np.maximum(own[critical], joint[:, 0] * spreads[critical])
    return own


def _latin(count: int, n_var: int, rng: np.random.Generator) -> Floats:
    """A Latin hypercube from -1 to 1."""
    cells = rng.permuted(np.tile(np.arange(count), (n_var, 1)), axis=1).T
    return np.asarray(2 * (cells + rng.random(cells.shape)) / count - 1)
