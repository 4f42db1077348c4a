"""What a design promises, according to the models of its outputs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats
from ..dominance import is_nondominated
from ..models import ExpectedImprovement
from ._surrogate import Surrogate

_HOPELESS = -1e30
_MOST_BOXES = 1500
_MARGINS = 0.1, 3.0  # of the reference point, in extents of the front


class Limit(NamedTuple):
    """An output that must lie from `lower` to `upper`. `doubt` adds to the model's deviation."""

    model: Surrogate
    lower: float
    upper: float
    doubt: float = 0.0

    def log_probability(self, X: Floats) -> Floats:
        mean, std = self.model.predict(X)
        std = np.hypot(std, self.doubt + 1e-100)
        upper = (self.model.warped(self.upper) - mean) / std
        if self.lower == -np.inf:
            return _core.log_normal_cdf(upper)
        lower = (self.model.warped(self.lower) - mean) / std
        # Mirrored into the lower tail, where the logarithms keep their digits.
        near = _core.log_normal_cdf(np.minimum(upper, -lower))
        far = _core.log_normal_cdf(np.minimum(lower, -upper))
        return np.asarray(near + np.log(np.maximum(-np.expm1(np.minimum(far - near, 0)), 1e-12)))


class Success(NamedTuple):
    """That an evaluation does not fail. The `model` is fitted to 1 for a failure, and else to 0.

    The objectives' models never learn that a failing region gives nothing, so it keeps its promise
    while the rest of the space loses it. The model's chance therefore counts twice. Between the
    failures it is too hopeful, so the distances to the nearest of each kind count too.
    """

    model: Surrogate
    succeeded: Floats
    failed: Floats

    def log_probability(self, X: Floats) -> Floats:
        by_model = Limit(self.model, -np.inf, 0.5, doubt=0.1).log_probability(X)
        good, bad = (squared_gaps(X, known).min(axis=1) + 1e-18 for known in self[1:])
        return np.asarray(2 * by_model - np.log1p((good / bad) ** 2))


def squared_gaps(X: Floats, points: Floats) -> Floats:
    """From each row of `X` to each of the points. Different choices lie 1 apart."""
    total = np.zeros((len(X), len(points)))
    for own, others in zip(X.T, points.T, strict=True):
        total += np.minimum(np.subtract.outer(own, others) ** 2, 1)
    return total


class Outlook(NamedTuple):
    """The models, and the scaled objectives that feasible solutions have `reached`. An objective is
    taken not to go below its entry in `floors`."""

    objectives: list[Surrogate]
    limits: list[Limit | Success]
    reached: Floats
    floors: Floats

    def believing(self, X: Floats) -> Outlook:
        """As if those designs had given what the models predict."""
        if not len(X):
            return self
        chances = sum((limit.log_probability(X) for limit in self.limits), np.zeros(len(X)))
        F = np.column_stack([model.median(X) for model in self.objectives])
        return Outlook(
            [model.believing(X) for model in self.objectives],
            [limit._replace(model=limit.model.believing(X)) for limit in self.limits],
            np.vstack([self.reached, F[chances > -2]]),
            self.floors,
        )

    def doubt(self, X: Floats) -> float:
        """The share of the objectives' spread at those designs that the models cannot explain."""
        predictions = (model.predict(X) for model in self.objectives)
        spreads = np.array([(np.mean(std * std), mean.var()) for mean, std in predictions])
        return float(np.sqrt(spreads[:, 0] / (spreads.sum(axis=1) + 1e-300)).mean())

    def onto_equalities(self, X: Floats, top: Floats) -> Floats:
        """After Newton's steps to where the models predict that the equalities hold. Each row uses
        the slopes at the nearest of a few of them."""
        limits = (limit for limit in self.limits if isinstance(limit, Limit))
        models = [limit.model for limit in limits if limit.lower > -np.inf]
        if not models:
            return X

        def residuals(points: Floats) -> Floats:
            return np.column_stack([one.predict(points)[0] - one.warped(0) for one in models])

        anchors, d = X[:: -(-len(X) // 8)], X.shape[1]
        probes = anchors[:, None] + 1e-3 * np.vstack([np.zeros(d), np.diag(top == 1)])
        values = residuals(probes.reshape(-1, d)).reshape(len(anchors), d + 1, -1)
        inverses = np.linalg.pinv((values[:, 1:] - values[:, :1]) / 1e-3, 1e-6)
        own = inverses[((X[:, None] - anchors) ** 2).sum(axis=2).argmin(axis=1)]
        for _ in range(5):
            X = np.clip(X - np.einsum("ik,ikj->ij", residuals(X), own), 0, top)
        return X


class Acquisition:
    """The logarithm of the expected hypervolume improvement times the chance of being feasible."""

    def __init__(self, outlook: Outlook, rng: np.random.Generator) -> None:
        self._outlook, (objectives, _, reached, floors) = outlook, outlook
        self._origins = np.array([model.origin for model in objectives])
        self._gain: ExpectedImprovement | None = None
        if len(reached):
            front = reached[is_nondominated(reached)]
            ref = _reference_point(front, reached, rng)
            lower = np.where(floors < ref, floors, -np.inf)
            self._gain = ExpectedImprovement(
                front, ref, lower=lower, most_boxes=_MOST_BOXES, seed=rng
            )

    def __call__(self, X: Floats) -> Floats:
        score = np.zeros(len(X))
        if self._gain is not None:
            predictions = [model.predict(X) for model in self._outlook.objectives]
            mean, std = np.transpose(predictions, (1, 2, 0))
            score = self._gain.log(mean, std, origins=self._origins, tails=False)
            if not np.isfinite(score).any():
                score = self._gain.log(mean, std, origins=self._origins)
        for limit in self._outlook.limits:
            score += limit.log_probability(X)
        return np.fmax(score, _HOPELESS)


def _reference_point(front: Floats, reached: Floats, rng: np.random.Generator) -> Floats:
    """Past the front by a random margin. A near one fills the front, and a far one extends it."""
    ideal, nadir = front.min(axis=0), front.max(axis=0)
    extent = nadir - ideal
    if not extent.all():
        typical = np.median(reached, axis=0) - ideal
        extent = np.where(extent > 0, extent, np.where(typical > 0, typical, 1))
    margin = _MARGINS[0] * (_MARGINS[1] / _MARGINS[0]) ** rng.random()
    return np.asarray(np.maximum(nadir + margin * extent, np.nextafter(nadir, np.inf)))
