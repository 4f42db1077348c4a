"""What the default algorithm adds for problems with many ordered variables."""

import numpy as np

from ..._base.arrays import Floats, Ints
from ...population import Population
from .._base import Space
from .variables import UnitBox, ordered_columns

_LEAST_VARIABLES, _MOST_VARIABLES = 15, 3000
_MOST_FITTED = 1000  # rows


def with_diagonal(space: Space, X: Floats, rng: np.random.Generator) -> Floats:
    """With many variables, it moves up to half of the designs near the diagonal of the bounds.

    Random designs then all lie at a middling size, while the front runs from small to large.
    """
    columns, _ = ordered_columns(space)
    count = int((len(X) - 1) * np.interp(len(columns), (10, 30), (0, 0.5)))
    if count > 1:
        scatter = rng.normal(size=(count, len(columns))) * rng.uniform(0, 0.06, (count, 1))
        UnitBox(space, columns).put(np.linspace(0.02, 0.98, count)[:, None] + scatter, X[-count:])
    return X


class Effects:
    """Learns what each variable does to the outputs, and changes those that promise most.

    The model is a sum of one parabola for each variable. It is fitted to the differences between
    recent children and their nearest members, for one part of the front at a time.
    """

    def __init__(self, space: Space, rng: np.random.Generator) -> None:
        columns, self._cells = ordered_columns(space)
        self._box, d, self._rng = UnitBox(space, columns), len(columns), rng
        self.is_possible = _LEAST_VARIABLES <= d <= _MOST_VARIABLES
        self._n_fitted = min(4 * d + 50, _MOST_FITTED)
        self._size = 3 * self._n_fitted * self.is_possible
        self._bases, self._steps = np.zeros((2, self._size, d), np.float32)
        self._places, self._changes = np.zeros((2, self._size, space.n_obj + 1))
        diagonal = with_diagonal(space, space.sample(100 * self.is_possible, rng), rng)[51:]
        self._n_seen, self._queue = 0, diagonal  # the first sample may have been too small for it

    def learn(self, new: Population, members: Population) -> None:
        """The `members` are those from which the `new` solutions were bred."""
        U, bases = self._scaled(new.X), self._scaled(members.X)
        nearest = ((bases * bases).sum(axis=1) - 2 * U @ bases.T).argmin(axis=1)
        rows = np.arange(self._n_seen, self._n_seen + len(U)) % self._size
        self._bases[rows], self._steps[rows] = bases[nearest], U - bases[nearest]
        self._places[rows] = places = _outputs(members)[nearest]
        self._changes[rows] = _outputs(new) - places
        self._n_seen += len(U)

    def propose(self, count: int, members: Population) -> Floats:
        if len(self._queue) < count and self._n_seen > 20:
            batch = max(count, self._n_fitted // 15)
            self._queue = np.concatenate([self._queue, self._children(batch, members)])
        X, self._queue = self._queue[:count], self._queue[count:]
        return X

    def common_steps(self, count: int, parents: Floats) -> Floats:
        """Children in which a share of the variables grows or shrinks together, or evens out."""
        rng, X = self._rng, parents[self._rng.integers(len(parents), size=count)]
        U, shape = self._scaled(X), (count, 1)
        is_moved = rng.random(U.shape) < 2 * 30 ** -rng.random(shape)
        steps = rng.normal(size=shape) * np.maximum(0.3 * 20 ** -rng.random(shape), self._cells)
        evening = rng.random(shape) * (U.mean(axis=1, keepdims=True) - U)
        evening += steps * (rng.random(shape) < 0.3)
        steps = np.where(rng.random(shape) < 0.35, evening, steps)
        return self._box.move(is_moved * steps, X)

    def _children(self, count: int, members: Population) -> Floats:
        """They come from the members near one of them, which is often an end of the front."""
        rng, F, n = self._rng, members.F, min(self._n_seen, self._size)
        anchor, extent = int(rng.integers(len(F))), np.ptp(F, axis=0) + 1e-300
        if is_end := (objective := rng.integers(3 * F.shape[1])) < F.shape[1]:
            anchor = int(np.lexsort([F[:, objective], members.cv])[0])
        gaps = np.square((self._places[:n, :-1] - F[anchor]) / extent).sum(axis=1)
        centre = self._scaled(members.X[anchor, None])
        slopes, bends = self._fitted(np.argsort(gaps, kind="stable")[: self._n_fitted], centre)

        near = np.square((F - F[anchor]) / extent).sum(axis=1).argsort(kind="stable")
        X = members.X[near[rng.integers(max(len(F) // 6, 1), size=count)]]
        U, spread = self._scaled(X), rng.choice([0.1, 0.3, 0.9], (count, 1))
        weights = np.exp(spread * rng.normal(size=(count, slopes.shape[1])))
        if is_end:
            weights[:, objective] *= 10 ** rng.random(count)
        weights /= np.linalg.norm(slopes, axis=0) + 1e-300
        weights[:, -1] *= rng.choice([0, 0.3, 1], count)  # that of the violation
        bend = weights[:, :-1] @ bends[:, :-1].T
        slope = weights[:, :-1] @ slopes[:, :-1].T + 2 * bend * (U - centre)
        risk = weights[:, -1:] * (slopes[:, -1] + 2 * bends[:, -1] * (U - centre))
        return self._box.move(self._best_steps(U, slope, bend, risk), X)

    def _best_steps(self, U: Floats, slope: Floats, bend: Floats, risk: Floats) -> Floats:
        """Each row moves its most promising variables, from one to all, down their parabolas.

        The `risk` is the slope of the violation, which counts only where that rises.
        """
        rng, cells, (count, d) = self._rng, self._cells, U.shape
        uncertainty = 0.5 * rng.random((count, 1)) * np.abs(slope).mean(axis=1, keepdims=True)
        slope = slope + uncertainty * rng.normal(size=U.shape)
        reach = 0.2 * 60 ** -rng.random((count, 1))
        sizes = np.minimum(np.abs(slope) / np.maximum(2 * bend, 1e-300), reach)
        whole = np.maximum(np.round(sizes / (cells + 1e-300)), 1) * cells
        moved = U - np.copysign(np.where(cells > 0, whole, sizes), slope)
        steps = moved.clip(cells / 2, 1 - cells / 2) - U
        gains = -steps * (slope + bend * steps) - np.maximum(steps * risk, 0)
        gains[np.abs(steps) < 1e-6] = -np.inf
        ordered, n_changed = np.sort(gains, axis=1), (d ** rng.random(count) ** 0.7).astype(int)
        cutoffs = ordered[np.arange(count), -n_changed, None].clip(1e-300)
        return np.asarray(steps * (gains >= np.minimum(cutoffs, ordered[:, -1:])))

    def _fitted(self, rows: Ints, centre: Floats) -> tuple[Floats, Floats]:
        """The slopes at the `centre` and half the curvatures, by ridge regression."""
        steps, changes = self._steps[rows], self._changes[rows].clip(-1e100, 1e100)
        A = np.hstack([steps, steps * (2 * (self._bases[rows] - centre) + steps)]).astype(float)
        lengths = np.linalg.norm(steps, axis=1, keepdims=True)
        factors = 1 / (lengths + 0.1 * np.median(lengths) + 1e-30)
        A, changes = A * factors, changes * factors
        limit = 5 * np.quantile(np.abs(changes), 0.8, axis=0)
        changes, ridge = changes.clip(-limit, limit), 0.05
        if len(A) < A.shape[1]:
            found = A.T @ np.linalg.solve(A @ A.T + ridge * np.eye(len(A)), changes)
        else:
            found = np.linalg.solve(A.T @ A + ridge * np.eye(A.shape[1]), A.T @ changes)
        slopes, bends = np.split(found, 2)
        return slopes, bends

    def _scaled(self, X: Floats) -> Floats:
        """From 0 to 1, with each integer at the centre of its cell."""
        U = self._box.of(X)
        if self._cells.any():
            cells = self._cells + 1e-12
            U = np.minimum((np.floor(U / cells) + 0.5) * cells, 1 - self._cells / 2)
        return np.asarray(U)


def _outputs(some: Population) -> Floats:
    return np.column_stack([some.F, some.cv])
