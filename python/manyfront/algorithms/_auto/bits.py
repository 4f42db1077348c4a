"""What the default algorithm adds for problems with many binary variables."""

import numpy as np

from ..._base.arrays import Bools, Floats, Ints
from ...population import Population
from .._base import Space
from .variables import many_bits

_MOST_MODELLED = 2000  # bits
_PRICE_ROUNDS = 20


def with_all_densities(space: Space, X: Floats, rng: np.random.Generator) -> Floats:
    """Redraws the bits, so that few are set in some designs and most in others."""
    if len(bits := many_bits(space)):
        is_sparse, draws = rng.random((2, len(X), 1))
        densities = np.where(is_sparse < 0.5, float(len(bits)) ** -draws, draws)
        X[:, bits] = _cells(space, bits, rng.random((len(X), len(bits))) < densities)
    return X


def _cells(space: Space, bits: Ints, is_set: Bools) -> Floats:
    lower, upper = space.bounds[bits].T
    return np.asarray(lower + (upper - lower) * np.where(is_set, 0.75, 0.25))


class AdditiveModel:
    """Fits what each bit adds to each objective and inequality, and proposes that model's optima.

    It is fitted to the latest solutions, whenever their total number has grown by half.

    Attributes:
        is_possible: Whether the problem has enough bits, and not too many.
    """

    def __init__(self, space: Space, n_ieq: int, rng: np.random.Generator) -> None:
        self._space, self._bits, self._rng = space, many_bits(space), rng
        self.is_possible = 0 < len(self._bits) <= _MOST_MODELLED
        self._n_ieq, n_bits = n_ieq, len(self._bits) * self.is_possible
        self._middles = space.bounds[self._bits].mean(axis=1)
        self._designs = np.zeros((0, -(-n_bits // 8)), np.uint8)
        self._values = np.zeros((0, space.n_obj + n_ieq))
        self._effects = np.zeros((n_bits + 1, space.n_obj + n_ieq))  # the last row is the constant
        self._n_seen, self._next_fit = 0, n_bits + 20

    def learn(self, new: Population) -> None:
        kept = slice(max(3 * len(self._bits), 600))
        designs = np.packbits(new.X[:, self._bits] > self._middles, axis=1)
        values = np.hstack([new.F, new.G[:, : self._n_ieq]]).clip(-1e100, 1e100)
        self._designs = np.concatenate([designs, self._designs])[kept]
        self._values = np.concatenate([values, self._values])[kept]
        self._n_seen += len(new)
        if self._n_seen >= self._next_fit:
            self._fit()
            self._next_fit = self._n_seen * 3 // 2

    def propose(self, count: int, members: Floats) -> Floats:
        """`count` of the `members`, with all or a tenth of their bits taken from an optimum."""
        m, rng = self._space.n_obj, self._rng
        if not self._effects.any():
            return members[:0]
        effects = self._effects[:-1] / (np.abs(self._effects[:-1]).sum(axis=0) + 1e-300)
        costs = rng.dirichlet(np.full(m, 0.7), count) @ effects[:, :m].T
        typical = np.abs(costs).mean(axis=1, keepdims=True)
        noise = typical * 10 ** rng.uniform(-2.2, -0.4, (count, 1))
        costs += noise * (2 * rng.random(costs.shape) - 1)
        is_set = self._priced(costs, effects[:, m:]) if self._n_ieq else costs < 0
        X = members[rng.integers(len(members), size=count)]
        is_taken = (rng.random((count, 1)) < 0.7) | (rng.random(costs.shape) < 0.1)
        cells = _cells(self._space, self._bits, is_set)
        X[:, self._bits] = np.where(is_taken, cells, X[:, self._bits])
        return X

    def _fit(self) -> None:
        """A bit that no longer varies keeps its earlier effect."""
        A = np.ones((len(self._designs), len(self._effects)))
        A[:, :-1] = np.unpackbits(self._designs, axis=1, count=len(self._bits))
        normal = A.T @ A + 1e-4 * np.eye(A.shape[1])
        errors = self._values - A @ self._effects
        self._effects = self._effects + np.linalg.solve(normal, A.T @ errors)

    def _priced(self, costs: Floats, uses: Floats) -> Bools:
        """Lagrangian relaxation: the price of a constraint rises while its model is violated."""
        limits = self._effects[:, self._space.n_obj :]
        prices, last = np.zeros((2, len(costs), self._n_ieq))
        steps, found, least = np.full(prices.shape, 0.3), costs < 0, np.full(len(costs), np.inf)
        for _ in range(_PRICE_ROUNDS):
            is_set = costs < -prices @ uses.T
            signs = np.sign(is_set @ limits[:-1] + limits[-1])
            totals = np.where(signs.max(axis=1) > 0, np.inf, np.einsum("ij,ij->i", costs, is_set))
            is_better = totals <= least
            found[is_better], least = is_set[is_better], np.minimum(totals, least)
            steps *= np.where(signs * last < 0, 0.5, 1.1)
            prices, last = np.maximum(prices + steps * signs, 0), signs
        return found
