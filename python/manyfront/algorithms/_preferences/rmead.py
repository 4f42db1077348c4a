"""R-MEAD (Mohammadi, Omidvar and Li 2012) and R-MEAD2 (Mohammadi, Omidvar, Li and Deb 2014)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ..._base.checks import as_float, one_of
from ...dominance import pareto_rank
from ...models._inverse import onto_simplex
from ...weights import generalized, well_spread
from .base import ReferenceAlgorithm, ReferenceSearch, out_of_reach

_LEAST_SIZE = 0.25  # of a normalised objective
_NARROWING = 0.93  # of R-MEAD2's first region, per generation
_PULL_BEGINS = 50  # generations
_STEP = 0.25  # of the way from R-MEAD's worst direction to its best


class RMEAD2Search(ReferenceSearch["_MovingWeights"]):
    """The steps of R-MEAD2 (Mohammadi, Omidvar, Li and Deb 2014, Algorithm 1).

    Member i serves reference point i modulo their number.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RMEAD2(pop_size=10)
        >>> search = mf.algorithms.RMEAD2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    n_proposed = 0

    def steer(self, settings: ReferenceAlgorithm) -> None:
        self.steered_at = self.n_proposed
        super().steer(settings)

    def propose(self, count: int) -> Floats:
        first, self.n_proposed = self.n_proposed, self.n_proposed + count
        return self.variation(np.arange(first, first + count) % len(self.population))

    def variation(self, targets: Ints) -> Floats:
        """A child for each member in `targets`, with mates that serve the same reference point."""
        groups = 1 if self.points is None else len(self.points)
        children = np.empty((len(targets), self.space.n_var))
        for group in range(groups):
            own, mates = targets % groups == group, self.population.X[group::groups]
            children[own] = self.operators.around(mates, targets[own] // groups, self.rng)
        return children

    def survival(self, Z: Floats, aims: Floats, count: int) -> Ints:
        """Aim `count` subproblems at the `aims`, and let each take its best row of `Z`."""
        if self._pull():
            aims = np.array([out_of_reach(aim, Z) for aim in aims])
        rows = _contenders(Z, count)
        Z = Z[rows]
        distances = np.array([np.linalg.norm(Z - aim, axis=1) for aim in aims])
        if self.normalize and self.known is None:
            # The subproblems see the solutions in the middle of the simplex. Near its edge the
            # front can be steeper than PBI's penalty, and they would slide down it.
            Z = Z / np.maximum(np.quantile(Z, 0.9, axis=0), aims.min(axis=0)).clip(_LEAST_SIZE)
        directions = self.directions(onto_simplex(Z[distances.argmin(axis=1)]), count)
        weights = directions if self.algorithm.scalarizing == "pbi" else generalized(directions)
        # In random order, so that no subproblem always chooses last.
        turns, matched = self.rng.permutation(count), np.empty(count, dtype=np.int64)
        matched[turns] = _core.match_to_weights(self.algorithm._scalarizer(), Z, weights[turns])
        self.weight_update(directions, distances[np.arange(count) % len(aims), matched])
        return rows[self.with_nearest(matched, distances)]

    def with_nearest(self, matched: Ints, distances: Floats) -> Ints:
        """Put each point's nearest solutions in place of its farthest ones.

        With many objectives, the subproblems alone hardly pull towards the point. This begins only
        after a while, since an early pull traps the search on a local front.

        Args:
            matched: The row that each subproblem has taken. It is changed in place.
            distances: From each reference point to each row.

        Returns:
            The row that each subproblem keeps.
        """
        if not (share := self._pull()):
            return matched
        for group, gaps in enumerate(distances):
            own = matched[group :: len(distances)]
            nearest = np.argsort(gaps, kind="stable")[: int(share * len(own))]
            missing = nearest[~np.isin(nearest, matched)]
            own[np.argsort(-gaps[own], kind="stable")[: len(missing)]] = missing
        return matched

    def _pull(self) -> float:
        """The share of the population that is now kept for being nearest."""
        has_begun = self._generations() >= _PULL_BEGINS
        return self.algorithm._nearest_share(self.space.n_obj) * has_begun

    def _generations(self) -> float:
        """Since the reference points were set."""
        return (self.n_proposed - self.steered_at) / len(self.population)

    def directions(self, nearest: Floats, count: int) -> Floats:
        """Line 9: `count` directions around those of the solutions `nearest` to each point."""
        m = self.space.n_obj
        # As in the paper, the search begins over the whole simplex; also after a change of aim.
        size = max(
            self.algorithm.region_size or 0.25 / m, 2 / m * _NARROWING ** self._generations()
        )
        offsets = (self.rng.random((count, m)) - 0.5) * size
        return onto_simplex(np.abs(nearest[np.arange(count) % len(nearest)] + offsets))

    def weight_update(self, directions: Floats, distances: Floats) -> None:
        """Learn from the `distances` between these `directions`' solutions and their points."""


def _contenders(Z: Floats, count: int) -> Ints:
    """The first levels that hold `count` rows, without repeats unless there are too few others."""
    order = np.lexsort(Z.T)
    distinct = order[np.append(True, np.diff(Z[order], axis=0).any(axis=1))]
    if len(distinct) < count:
        return order
    ranks = pareto_rank(Z[distinct], enough=count)
    return np.asarray(distinct[ranks <= np.partition(ranks, count - 1)[count - 1]])


class RMEADSearch(RMEAD2Search):
    """The steps of R-MEAD (Mohammadi, Omidvar and Li 2012), which moves a lattice of directions.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RMEAD(pop_size=10)
        >>> search = mf.algorithms.RMEADSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def steer(self, settings: ReferenceAlgorithm) -> None:
        m, size = self.space.n_obj, len(self.population)
        groups = (
            1 if settings.reference_points is None else len(np.asarray(settings.reference_points))
        )
        lattice = well_spread(m, -(-size // groups)) - 1 / m
        self.size = self.algorithm.region_size or 0.1
        self.offsets = self.size * np.repeat(lattice, groups, axis=0)[:size]
        self.centres: Floats | None = None
        super().steer(settings)

    def directions(self, nearest: Floats, count: int) -> Floats:
        if self.centres is None or count < len(self.offsets):
            self.centres = nearest
        # The lattice may not outrun the solutions, whose distances would then mislead it.
        self.centres = np.clip(self.centres, nearest - self.size / 2, nearest + self.size / 2)
        own = self.centres[np.arange(count) % len(nearest)]
        return onto_simplex(np.abs(own + self.offsets[:count]))

    def weight_update(self, directions: Floats, distances: Floats) -> None:
        if self.centres is None or len(directions) < len(self.offsets):
            return
        for group, centre in enumerate(self.centres):
            own = slice(group, None, len(self.centres))
            best, worst = directions[own][[distances[own].argmin(), distances[own].argmax()]]
            centre += _STEP * (best - worst)
        self.centres = onto_simplex(self.centres)


@dataclass(frozen=True, kw_only=True, eq=False)
class _MovingWeights(ReferenceAlgorithm):
    """Decomposition whose subproblems aim into a small region, which moves each generation."""

    _functions: ClassVar[tuple[str, ...]]

    scalarizing: str = "chebyshev"
    region_size: float | None = None
    nearest_share: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of(self.scalarizing, "scalarizing function", self._functions)
        if self.region_size is not None:
            as_float(self.region_size, "region_size", 1e-9)
        if self.nearest_share is not None:
            as_float(self.nearest_share, "nearest_share", 0, 1)

    def _nearest_share(self, n_obj: int) -> float:
        usual = 0.2 if n_obj > 4 and self.scalarizing != "pbi" else 0
        return usual if self.nearest_share is None else self.nearest_share

    def _scalarizer(self) -> _core.Scalarizer:
        return _core.Scalarizer(_core.ScalarizerKind[self.scalarizing], 0)


@dataclass(frozen=True, kw_only=True, eq=False)
class RMEAD2(_MovingWeights):
    """R-MEAD2: decomposition whose weight vectors gather around your reference points.

    Each generation draws new directions in a cube around that of the solution nearest to each point
    (Mohammadi, Omidvar, Li and Deb 2014). Its steps are those of `RMEAD2Search`.

    Args:
        scalarizing: "pbi" or "chebyshev".
        region_size: r, the edge of that cube, on the simplex. By default 0.25 / n_obj.
        nearest_share: The share of the population that is kept for being nearest to its reference
            point, from generation 50 on. By default it is 0.2 with Chebyshev and more than four
            objectives, and otherwise 0, as published.
        theta: The penalty θ of PBI.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RMEAD2(pop_size=20, reference_points=[0.2, 0.2, 1])
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "rmead2"
    search_type = RMEAD2Search
    _functions = ("pbi", "chebyshev")

    scalarizing: str = "pbi"
    theta: float = 5.0

    def __post_init__(self) -> None:
        super().__post_init__()
        as_float(self.theta, "theta")

    def _scalarizer(self) -> _core.Scalarizer:
        return _core.Scalarizer(_core.ScalarizerKind[self.scalarizing], self.theta)


@dataclass(frozen=True, kw_only=True, eq=False)
class RMEAD(_MovingWeights):
    """R-MEAD: decomposition with a small lattice of weight vectors for each reference point.

    The lattice moves as a whole, from its farthest solution towards its nearest (Mohammadi, Omidvar
    and Li 2012). Its steps are those of `RMEADSearch`.

    Args:
        scalarizing: "chebyshev", or "weighted_sum", which suits convex fronts alone.
        region_size: The lattice's size, as a share of the whole simplex. By default 0.1.
        nearest_share: The share of the population that is kept for being nearest to its reference
            point, from generation 50 on. By default it is 0.2 with more than four objectives, and
            otherwise 0, as published.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RMEAD(pop_size=20, reference_points=[0.2, 0.2, 1])
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "rmead"
    search_type = RMEADSearch
    _functions = ("chebyshev", "weighted_sum")
