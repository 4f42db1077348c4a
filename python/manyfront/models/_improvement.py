"""Expected hypervolume improvement."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, as_point, as_points, as_vector
from .._base.checks import as_bool, as_int
from .._base.seeds import Seed, to_seed


class ExpectedImprovement:
    """The hypervolume that a new solution is expected to add to a front, with minimised objectives.

    The solution's objectives are independent and normal, or log-normal. The region that the front
    does not dominate is cut into boxes, over which the expectation is exact (Emmerich 2005; Lacour,
    Klamroth and Fonseca 2017). For n points that takes n + 1 boxes in 2 objectives and 2n + 1 in 3.
    If it takes too many, the region is sampled along 256 rays from the reference point instead.
    That costs time linear in the objectives, and gives an estimate that suits ranking solutions.

    Args:
        front: The objectives reached so far, one point per row.
        ref: The reference point, or one number for all objectives.
        lower: A value below which each objective gains nothing.
        most_boxes: The number of boxes beyond which the region is sampled.
        seed: A whole number or a NumPy `Generator` that fixes the rays.

    Raises:
        ValueError: If the shapes do not match, or a value is not finite.

    Examples:
        >>> import numpy as np
        >>> import manyfront as mf
        >>> gain = mf.models.ExpectedImprovement([[1, 3], [3, 1]], ref=4)
        >>> logs = gain.log(mean=[[2, 2], [9, 9]], std=[[0, 0], [0.1, 0.1]])
        >>> np.exp(logs).round(6).tolist(), int(logs[1])
        ([1.0, 0.0], -3622)
    """

    def __init__(
        self,
        front: ArrayLike,
        ref: ArrayLike,
        *,
        lower: ArrayLike = -np.inf,
        most_boxes: int = 2000,
        seed: Seed = 0,
    ) -> None:
        front = as_points(front, "front", np.size(ref))
        self._n_obj = front.shape[1]
        self._region = _core.OpenRegion(
            front,
            as_point(ref, "ref", self._n_obj),
            as_vector(lower, "lower", self._n_obj),
            as_int(most_boxes, "most_boxes"),
            to_seed(seed),
        )

    @property
    def is_exact(self) -> bool:
        """Whether the region was cut into boxes, and not sampled."""
        return self._region.is_exact()

    def log(
        self, mean: ArrayLike, std: ArrayLike, *, origins: ArrayLike = -np.inf, tails: bool = True
    ) -> Floats:
        """The logarithm of the expected improvement, for each of many solutions.

        Unlike the improvement itself, it still ranks solutions that have next to no chance of
        improving the front (Ament et al. 2023).

        Args:
            mean: The means of the objectives, with a row per solution.
            std: Their standard deviations.
            origins: A number per objective. Where it is finite, `mean` and `std` describe
                log(objective - origin).
            tails: Whether to compute results below about -200, relative to the front's volume.
                Otherwise they are -inf, which saves time.

        Returns:
            A number per solution.

        Raises:
            ValueError: If the shapes do not match, a value is not finite, or `std` is negative.
        """
        return self._region.log_improvement(
            as_points(mean, "mean", self._n_obj),
            as_points(std, "std", self._n_obj),
            as_vector(origins, "origins", self._n_obj),
            as_bool(tails, "tails"),
        )
