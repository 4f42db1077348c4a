"""What a design promises, according to the models of its outputs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from .failures import Failures
from .output_model import Formula, OutputModel

_HOPELESS = -1e30
_MOST_BOXES = 1500
_MARGINS = 0.1, 3.0  # of the reference point, in extents of the front


class Limit(NamedTuple):
    """An output that must lie from `lower` to `upper`."""

    model: OutputModel
    lower: float
    upper: float


class Models(NamedTuple):
    """The models, and the scaled objectives that feasible solutions have `reached`.

    An objective is taken not to go below its entry in `floors`. `X` has the models' designs.
    """

    X: Floats
    objectives: list[OutputModel]
    limits: list[Limit]
    failures: Failures | None
    reached: Floats
    floors: Floats

    def log_chances(self, X: Floats) -> Floats:
        """That a design succeeds and is feasible."""
        total = self.failures.log_chance(X) if self.failures else np.zeros(len(X))
        if not self.limits:
            return total
        mean, std = _predictions([limit.model for limit in self.limits], X)
        ends = np.array([[one.model.warped(end) for end in one[1:]] for one in self.limits])
        lower, upper = (ends.T[:, :, None] - mean) / (std + 1e-100)
        if (is_open := np.array([one.lower == -np.inf for one in self.limits])).all():
            return np.asarray(total + _log_normal_cdf(upper).sum(axis=0))
        lower[is_open] = -np.inf
        # Mirrored into the lower tail, where the logarithms keep their digits.
        near, far = map(_log_normal_cdf, (np.minimum(upper, -lower), np.minimum(lower, -upper)))
        inside = np.log(np.maximum(-np.expm1(np.minimum(far - near, 0)), 1e-12))
        return np.asarray(total + (near + inside).sum(axis=0))

    def believing(self, X: Floats) -> Models:
        """As if those designs had given what the models predict."""
        if not len(X):
            return self
        F = np.column_stack([model.median(X) for model in self.objectives])
        return self._replace(
            objectives=[model.believing(X) for model in self.objectives],
            limits=[limit._replace(model=limit.model.believing(X)) for limit in self.limits],
            failures=self.failures
            and self.failures._replace(model=self.failures.model.believing(X)),
            reached=np.vstack([self.reached, F[self.log_chances(X) > -2]]),
        )

    def descents(self, X: Floats, count: int, rng: np.random.Generator) -> Floats:
        """For each row, `count` directions in which random mixtures of the outputs fall."""
        outputs = self.objectives + [one.model for one in self.limits if one.lower == -np.inf]
        slopes = np.stack([model.slopes(X) for model in outputs], axis=1)
        slopes /= np.linalg.norm(slopes, axis=2, keepdims=True) + 1e-300
        weights = rng.exponential(size=(len(X), count, len(outputs))) ** 2
        of_limits = weights[..., len(self.objectives) :]
        of_limits *= rng.random(of_limits.shape) < 0.4
        return np.asarray(-weights @ slopes)

    def doubt(self, X: Floats) -> float:
        """The share of the objectives' spread at those designs that the models cannot explain."""
        mean, std = _predictions(self.objectives, X)
        unexplained = (std * std).mean(axis=1)
        return float(np.sqrt(unexplained / (unexplained + mean.var(axis=1) + 1e-300)).mean())


class Equalities:
    """Newton's steps to where the models predict that the equalities hold.

    Each point uses the slopes at the nearest of a few of the `first` candidates.
    """

    def __init__(self, limits: list[Limit], first: Floats, top: Floats) -> None:
        self._models, self._top = [one.model for one in limits if one.lower > -np.inf], top
        if self._models:
            self._zeros, d = np.array([one.warped(0) for one in self._models]), len(top)
            self._anchors = first[:: -(-len(first) // min(max(200 // d, 1), 8))]
            probes = self._anchors[:, None] + 1e-3 * np.vstack([np.zeros(d), np.diag(top == 1)])
            values = self._residuals(probes.reshape(-1, d)).reshape(len(probes), d + 1, -1)
            self._inverses = np.linalg.pinv((values[:, 1:] - values[:, :1]) / 1e-3, 1e-6)

    def projected(self, X: Floats, n_steps: int) -> Floats:
        if self._models:
            own = self._inverses[((X[:, None] - self._anchors) ** 2).sum(axis=2).argmin(axis=1)]
            for _ in range(n_steps):
                X = np.clip(X - (self._residuals(X)[:, None] @ own)[:, 0], 0, self._top)
        return X

    def _residuals(self, X: Floats) -> Floats:
        return np.asarray(_predictions(self._models, X)[0].T - self._zeros)


class Acquisition:
    """The logarithm of the expected hypervolume improvement times the chance of being feasible.

    It keeps a table of candidates. A row has the score, the log chance, the means and deviations of
    the objectives, and the design. If it `is_rough`, as for choosing several designs at once, it
    takes all objectives to be normal, and looks only at the front near the `first` candidates.
    """

    def __init__(
        self, models: Models, first: Floats, is_rough: bool, rng: np.random.Generator
    ) -> None:
        self._models, self._is_rough, m = models, is_rough, len(models.objectives)
        self._mean, self._std = slice(2, 2 + m), slice(2 + m, 2 + 2 * m)
        self._origins = np.array([-np.inf if is_rough else one.origin for one in models.objectives])
        self._region: _core.OpenRegion | None = None
        self._rows = self._predicted(first)
        if len(front := models.reached):
            ref = _reference_point(front, np.array([one.error for one in models.objectives]), rng)
            lower = np.where(models.floors < ref, models.floors, -np.inf)
            if is_rough:
                mean, std = self._rows[:, self._mean], self._rows[:, self._std]
                hopes = (mean - 2 * std).min(axis=0) - 0.1 * np.ptp(mean, axis=0)
                lower = np.minimum(np.maximum(lower, hopes), np.nextafter(ref, -np.inf))
            front = np.maximum(front, lower)
            front, seed = front[_core.is_nondominated(front)], int(rng.integers(2**63))
            self._region = _core.OpenRegion(front, ref, lower, _MOST_BOXES, seed)
        self._score(self._rows)

    def add(self, X: Floats) -> None:
        if len(X):
            self._score(rows := self._predicted(X))
            self._rows = np.concatenate([self._rows, rows])

    def best(self, count: int, as_set: bool) -> Floats:
        """The best designs. All others are dropped.

        In a set, each is the best if those before it give what they promise.
        """
        rows = self._rows
        if as_set and self._region is not None:
            parts = rows[:, self._std.stop :], rows[:, self._mean], rows[:, self._std]
            chosen: Ints = self._region.choose(
                *parts, rows[:, 1], rows[:, 0], self._models.X, count
            )
        else:
            chosen = np.argsort(-rows[:, 0], kind="stable")[:count]
        self._rows = rows.take(chosen, axis=0)
        return self._rows[:, self._std.stop :]

    def _predicted(self, X: Floats) -> Floats:
        mean, std = _predictions(self._models.objectives, X)
        for j, model in enumerate(self._models.objectives):
            if model.is_mirrored or model.origin != self._origins[j]:
                # A normal distribution stands for the better half of the true one.
                hope, mean[j] = model.unwarped(mean[j] - std[j]), model.unwarped(mean[j])
                std[j] = mean[j] - hope
        chances = self._models.log_chances(X)[None]
        return np.concatenate([chances, chances, mean, std, X.T]).T

    def _score(self, rows: Floats) -> None:
        if (region := self._region) is not None:
            parts = rows[:, self._mean], rows[:, self._std]
            if self._is_rough:
                gains = region.rough_log_improvement(*parts)
            else:
                gains = region.log_improvement(*parts, self._origins, False)
            if gains.max() == -np.inf:
                gains = region.log_improvement(*parts, self._origins, True)
            rows[:, 0] += gains
        rows[:, 0] = np.fmax(rows[:, 0], _HOPELESS)


def _predictions(models: list[OutputModel], X: Floats) -> tuple[Floats, Floats]:
    """The means and the deviations of the warped values, with a row for each model."""
    if any(isinstance(model, Formula) for model in models):
        mean, std = np.stack([model.predict(X) for model in models], axis=1)
        return mean, std
    both = _core.predictions([model.process for model in models], X)
    return both[: len(models)], both[len(models) :]


def _log_normal_cdf(z: Floats) -> Floats:
    return _core.log_normal_cdf(z.ravel()).reshape(z.shape)


def _reference_point(front: Floats, errors: Floats, rng: np.random.Generator) -> Floats:
    """Past the front by a random margin. A near one fills the front, and a far one extends it.

    An end of the front that gains no more than the objectives' `errors` does not count, since it
    may lie far out by chance. Nor is a front taken to be narrower than a few errors.
    """
    columns = np.ascontiguousarray(front.T)
    ideal, nadir = columns.min(axis=1), columns.max(axis=1)
    if errors.any():
        blurred = np.maximum(front, ideal + 1.5 * errors)
        nadir = np.maximum(blurred[_core.is_nondominated(blurred)].max(axis=0), ideal + 6 * errors)
    extent = np.where(nadir > ideal, nadir - ideal, 1)
    margin = _MARGINS[0] * (_MARGINS[1] / _MARGINS[0]) ** rng.random()
    return np.asarray(np.maximum(nadir + margin * extent, np.nextafter(nadir, np.inf)))
