"""What the default algorithm adds for problems with constraints."""

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats, Ints
from ...dominance import is_nondominated
from ...population import Population
from ...weights import well_spread
from .._base import Space
from .pools import NO_ROWS, Breeder, Sectors, Violations
from .variables import UnitBox, free_reals

_SHRINKING = 0.93  # of the extent, at most, in a generation
_LEAST_RECENT = 400  # solutions to which linear models are fitted
_MOST_FITTED = 30, 1000  # real variables, for slopes at each step and for shared slopes


class AuxiliaryPools:
    """Two more mating pools, each with half as many sectors as the population has members.

    Attributes:
        relaxed: It ignores the constraints, and so crosses infeasible regions (Tian et al. 2021).
        boundary: Infeasible solutions just past the front.
        extent: That of the relaxed and the feasible front together. It shrinks only slowly, so
            that the sectors outlast an early collapse of the front.
        front: The objectives of the feasible members.
    """

    def __init__(self, first: Population, breeder: Breeder) -> None:
        size, n_obj = first.F.shape
        directions = well_spread(n_obj, max(size // 2, n_obj)) if n_obj > 1 else np.ones((1, 1))
        self.relaxed, self.boundary = (Sectors(first[:0], breeder, directions) for _ in "rb")
        self._ideal = first.F.min(axis=0)
        self.extent = np.median(first.F, axis=0) - self._ideal
        self._unit = np.where(self.extent > 1e-100, self.extent, 1)

    def update(self, new: Population, members: Population) -> tuple[Floats, Floats]:
        """Returns what each new solution has gained in the relaxed and in the boundary pool."""
        self.front = members.F[members.cv == 0]
        self._ideal = np.minimum(self._ideal, new.F.min(axis=0, initial=np.inf))
        relaxed = self.relaxed.solutions.F if len(self.relaxed.solutions) else new.F
        nadir = _nadir(self.front) if len(self.front) else np.median(members.F, axis=0)
        # A point that gains a little for a great loss would stretch the sectors far off the front.
        Z = ((relaxed - self._ideal) / self._unit).clip(max=1e100)
        relaxed = relaxed[is_nondominated(Z + 0.1 * Z.sum(axis=1, keepdims=True))]
        extent = np.maximum(nadir, relaxed.max(axis=0)) - self._ideal
        extent = np.maximum(extent, self.extent * _SHRINKING ** (len(new) / len(members)))
        self.extent = np.where(extent > 1e-100, extent, 1)
        relaxed_gains = self.relaxed.update(new, self._ideal, self.extent)
        return relaxed_gains, self.boundary.update(new, self._ideal, self.extent, self.front)

    def starts(self) -> Population:
        """The members of the boundary pool, or those of them that lie far from the front."""
        pool = self.boundary.solutions
        return pool[self.is_far(pool.F)] if len(self.front) and len(pool) else pool

    def is_far(self, F: Floats) -> Bools:
        """Whether each point lies far from all feasible members."""
        return _core.least_squared_gaps(F / self.extent, self.front / self.extent) > 0.01**2

    def breed(
        self, count: int, is_relaxed: bool, members: Population, rng: np.random.Generator
    ) -> tuple[Floats, Ints]:
        """Children of one pool. The boundary pool mates with as many feasible members."""
        pool = self.relaxed if is_relaxed else self.boundary
        if len(pool.X) < 2:
            return pool.X[:0], NO_ROWS
        if not is_relaxed:
            rows = rng.permutation(np.flatnonzero(members.cv == 0))[: len(pool.X)]
            Z = (members.F.take(rows, axis=0) - self._ideal) / self.extent
            pool.X = np.concatenate([pool.X, members.X.take(rows, axis=0)])
            pool.Z, pool.merits = np.concatenate([pool.Z, Z]), np.zeros(len(pool.X))
        return pool.breed(count)


def _nadir(F: Floats) -> Floats:
    return np.asarray(F[is_nondominated(F)].max(axis=0))


class Repair:
    """Newton steps from the latest infeasible solutions that would improve the front.

    A solution that is itself the result of a step, and has halved its violation, goes first. A fit
    of slopes costs the cube of the variables, so with many of those the steps share rare fits.
    """

    def __init__(self, space: Space, violations: Violations, rng: np.random.Generator) -> None:
        self._reals = UnitBox(space, free_reals(space))
        d, self._n_ieq, self._rng = len(self._reals), violations.n_ieq, rng
        self.is_possible = not space.noisy and d > 0
        self._recent: list[tuple[Floats, Floats]] = []  # points and constraints, the newest first
        self._most = max(_LEAST_RECENT, 3 * d * (d <= _MOST_FITTED[1]))
        self._slopes = np.zeros((violations.count * (d > _MOST_FITTED[0]), d))
        self._n_seen, self._next_fit = 0, d + 10 if d <= _MOST_FITTED[1] else np.inf
        self._violations = np.zeros(0)  # of the solutions from which the last steps began

    def learn(self, new: Population, is_step: Bools, is_probe: Bools) -> None:
        """The probes of a line search are left out: they would crowd out all other neighbours."""
        self._latest, self._is_step = new, is_step
        if is_probe.any():
            rows = np.flatnonzero(~is_probe)
            self._latest, self._is_step = new[rows], is_step[rows]
        newest = self._reals.of(self._latest.X), self._latest.G[:, :-1]
        self._recent = [newest, *self._newest(self._most)]
        self._n_seen += len(self._latest)

    def propose(self, count: int, front: Floats) -> Floats:
        """At most `count` steps. Until a solution is feasible, the least infeasible go first."""
        latest, is_faster = self._latest, self._is_step.copy()
        if np.count_nonzero(is_faster) == len(self._violations):
            is_faster[is_faster] = latest.cv[is_faster] < self._violations / 2
        rows = np.flatnonzero((latest.cv > 0) & (_core.leads_over(latest.F, front) > 0))
        order = self._rng.random(len(rows)) if len(front) else latest.cv[rows]
        rows = rows[np.lexsort([order, ~is_faster[rows]])[:count]]
        X, self._violations = latest.X[rows], latest.cv[rows]
        if not len(rows):
            return X
        used = self._newest(200) if len(self._slopes) else self._recent
        if len(self._slopes) and self._n_seen >= self._next_fit:
            self._slopes = _core.fitted_slopes(*_joined(self._recent), rows[0])
            self._next_fit = self._n_seen + min(self._n_seen, len(self._reals) ** 2 // 30)
        moved = _core.newton_steps(*_joined(used), self._n_ieq, rows, self._slopes)
        return self._reals.put(moved, X)

    def _newest(self, count: int) -> list[tuple[Floats, Floats]]:
        """The fewest recent parts that have `count` rows."""
        totals = np.cumsum([len(points) for points, _ in self._recent])
        return self._recent[: totals.searchsorted(count) + 1]


def _joined(parts: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    points, values = zip(*parts, strict=True)
    return np.concatenate(points), np.concatenate(values)
