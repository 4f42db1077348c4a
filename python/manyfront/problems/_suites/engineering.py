"""Design problems from the engineering literature, in the units of their sources.

Each is written as a user would write it: a vectorized function of named variables.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, TypeAlias

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_int
from ..._base.docstrings import inherit_arguments
from .._declarations import require_objectives
from .._problem import Problem
from .._variables import Integer
from .geometry import candidates, thinned

Columns: TypeAlias = Sequence[Floats]
_ROOT2 = 2**0.5


class EngineeringProblem(Problem):
    """The base class of the built-in engineering design problems.

    Their variables and objectives have names, and the units of their sources. Only `FourBarTruss`
    and `WaterResourcePlanning` have a method `pareto_front`, because the true fronts of the others
    are not known. Create one from a subclass, or with `get`.

    Args:
        n_obj: The number of objectives. It is fixed for each problem, so another is an error.

    Attributes:
        name: The name under which `get` finds the problem.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.get("welded-beam")
        >>> isinstance(problem, mf.problems.EngineeringProblem), hasattr(problem, "pareto_front")
        (True, False)
    """

    name: ClassVar[str]
    _is_built_in = True
    _limits: ClassVar[Mapping[str, Any]]
    _goals: ClassVar[Sequence[str]]
    _n_constraints: ClassVar[int] = 0

    def __init_subclass__(cls) -> None:
        inherit_arguments(cls, Problem)

    def __init__(self, n_obj: int | None = None) -> None:
        super().__init__(
            self._of_columns,
            self._limits,
            n_ieq=self._n_constraints,
            vectorized=True,
            objectives=self._goals,
        )
        self._source = repr(self)
        require_objectives(self.name, self.n_obj, n_obj)

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    def _of_columns(self, columns: Mapping[str, Floats]) -> Any:
        F, G = self._model(list(columns.values()))
        return (np.column_stack(F), np.column_stack(G)) if G else np.column_stack(F)

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        """The objectives, and the constraints G <= 0."""
        raise NotImplementedError


class FourBarTruss(EngineeringProblem):
    """A four-bar truss that should be light and stiff.

    The variables are the cross-sectional areas of the four bars (cm²). The objectives are the
    volume (cm³) and the displacement of the loaded joint (cm). There are no constraints. The
    problem is from Stadler and Dauer (1993).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.FourBarTruss()
        >>> problem.objectives
        ('volume', 'displacement')
        >>> problem.n_var, problem.n_ieq
        (4, 0)
    """

    name = "four-bar-truss"
    _limits: ClassVar = {
        "area1": (1, 3),
        "area2": (_ROOT2, 3),
        "area3": (_ROOT2, 3),
        "area4": (1, 3),
    }
    _goals = ("volume", "displacement")

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        a1, a2, a3, a4 = x
        force, length, modulus = 10, 200, 2e5
        volume = length * (2 * a1 + _ROOT2 * (a2 + a3) + a4)
        compliance = 2 / a1 + 2 * _ROOT2 * (1 / a2 - 1 / a3) + 2 / a4
        return [volume, force * length / modulus * compliance], []

    def pareto_front(self, n_points: int = 1000) -> Floats:
        """Compute points of the true Pareto front, from the lightest truss to the stiffest.

        Args:
            n_points: The number of points.

        Returns:
            The objectives of exactly `n_points` points, one per row.

        Raises:
            ValueError: If `n_points` is less than 1.
        """
        # Setting the gradient of volume + t² compliance to 0 gives the areas in these proportions.
        t = np.linspace(1 / _ROOT2, 3, as_int(n_points, "n_points"))
        return self.evaluate(np.clip(np.outer(t, [1, _ROOT2, 0, _ROOT2]), self.lower, self.upper)).F


class WeldedBeam(EngineeringProblem):
    """A welded beam that should be cheap and stiff.

    The beam is welded to a wall, and carries 6,000 lb at a distance of 14 in. The variables are the
    thickness and length of the weld, and the height and width of the beam (in). The objectives are
    the cost and the deflection of the end (in). Four constraints limit the shear stress, the
    bending stress, the thickness of the weld and buckling. The problem is from Deb, Pratap and
    Moitra (2000).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WeldedBeam()
        >>> problem.objectives
        ('cost', 'deflection')
        >>> problem.n_var, problem.n_ieq
        (4, 4)
    """

    name = "welded-beam"
    _limits: ClassVar = {
        "weld": (0.125, 5),
        "overlap": (0.1, 10),
        "height": (0.1, 10),
        "width": (0.125, 5),
    }
    _goals = ("cost", "deflection")
    _n_constraints = 4

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        weld, overlap, height, width = x
        load, span = 6000, 14
        cost = 1.10471 * weld**2 * overlap + 0.04811 * height * width * (span + overlap)
        deflection = 2.1952 / (height**3 * width)

        radius = np.hypot(overlap, weld + height) / 2
        polar_moment = 2 * 0.707 * weld * overlap * (overlap**2 / 12 + (weld + height) ** 2 / 4)
        direct = load / (_ROOT2 * weld * overlap)
        torsional = load * (span + overlap / 2) * radius / polar_moment
        shear = np.sqrt(direct**2 + torsional**2 + direct * torsional * overlap / radius)
        bending = 6 * load * span / (height**2 * width)
        buckling = 64746.022 * (1 - 0.0282346 * height) * height * width**3
        return [cost, deflection], [shear - 13_600, bending - 30_000, weld - width, load - buckling]


class DiscBrake(EngineeringProblem):
    """A multiple-disc brake that should be light and stop quickly.

    The variables are the inner and outer radius (mm), the engaging force (N) and the number of
    friction surfaces, which is an integer. The objectives are the mass (kg) and the stopping time
    (s). There are five constraints. The problem is from Osyczka and Kundu (1995).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.DiscBrake()
        >>> problem.objectives
        ('mass', 'stopping_time')
        >>> problem.n_var, problem.n_ieq
        (4, 5)
    """

    name = "disc-brake"
    _limits: ClassVar = {
        "inner_radius": (55, 80),
        "outer_radius": (75, 110),
        "force": (1000, 3000),
        "surfaces": Integer(2, 20),
    }
    _goals = ("mass", "stopping_time")
    _n_constraints = 5

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        inner, outer, force, surfaces = x
        squares = outer**2 - inner**2
        arm = (outer**2 + outer * inner + inner**2) / (outer + inner)  # (R³ - r³) / (R² - r²)
        with np.errstate(divide="ignore"):  # equal radii are infeasible
            pressure, heat = force / (3.14 * squares), 2.22e-3 * force * arm / squares
        return [4.9e-5 * squares * (surfaces - 1), 9.82e6 / (force * surfaces * arm)], [
            20 - (outer - inner),
            2.5 * (surfaces + 1) - 30,
            pressure - 0.4,
            heat - 1,
            900 - 0.0266 * force * surfaces * arm,
        ]


class CarSideImpact(EngineeringProblem):
    """A car body that should be light and protect its passengers in a side impact.

    The variables are the thicknesses of seven parts. The objectives are the weight, the pubic force
    on a passenger, and the mean velocity of the B-pillar and the front door. There are ten
    constraints. The response surfaces are from Gu et al. (2001), and the objectives from Jain and
    Deb (2014).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.CarSideImpact()
        >>> problem.objectives
        ('weight', 'pubic_force', 'velocity')
        >>> problem.n_var, problem.n_ieq
        (7, 10)
    """

    name = "car-side-impact"
    _limits: ClassVar = {
        "pillar_inner": (0.5, 1.5),
        "pillar_reinforcement": (0.45, 1.35),
        "floor_side": (0.5, 1.5),
        "cross_members": (0.5, 1.5),
        "door_beam": (0.875, 2.625),
        "door_beltline": (0.4, 1.2),
        "roof_rail": (0.4, 1.2),
    }
    _goals = ("weight", "pubic_force", "velocity")
    _n_constraints = 10

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        x1, x2, x3, x4, x5, x6, x7 = x
        weight = 1.98 + np.dot([4.9, 6.67, 6.98, 4.01, 1.78, 1e-5, 2.73], x)
        pubic = 4.72 - 0.5 * x4 - 0.19 * x2 * x3
        pillar = 10.58 - (0.674 * x1 + 0.67275) * x2
        door = 16.45 - 0.489 * x3 * x7 - 0.843 * x5 * x6
        abdomen = 1.16 - 0.3717 * x2 * x4 - 0.0092928 * x3
        chest = [  # the viscous criterion: upper, middle, lower
            0.261
            - (0.0159 * x2 + 0.06486) * x1
            - 0.019 * x2 * x7
            + 0.0144 * x3 * x5
            + 0.0154464 * x6,
            0.214
            - 0.0587118 * x1
            + (0.03099 * x6 - 0.018 * (x2 + x7)) * x2
            + 0.030408 * x3
            + (0.00817 - 0.00364 * x6) * x5,
            0.74 + (0.227 * x2 - 0.61) * x2 - 0.031296 * x3 - 0.031872 * x7,
        ]
        ribs = [  # the deflections of the ribs
            28.98 - 4.2 * x1 * x2 + 3.818 * x3 + 1.27296 * x6 - 2.68065 * x7,
            35.31728 - (5.057 * x1 + 3.795) * x2 + 2.95 * x3 - 3.4431 * x7,
            46.36 - 4.4505 * x1 - 9.9 * x2,
        ]
        loads = [abdomen, *chest, *ribs, pubic, pillar, door]
        limits = [1, *[0.32] * 3, *[32] * 3, 4, 9.9, 15.7]
        excess = [load - limit for load, limit in zip(loads, limits, strict=True)]
        return [weight, pubic, (pillar + door) / 2], excess


class VehicleCrashworthiness(EngineeringProblem):
    """The front of a car, which should be light and safe in a frontal crash.

    The variables are the thicknesses of five members (mm). The objectives are the mass (kg), the
    deceleration in a full frontal crash, and the intrusion of the toe board in an offset crash.
    There are no constraints. The response surfaces are from Liao, Li, Yang, Zhang and Li (2008).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.VehicleCrashworthiness()
        >>> problem.objectives
        ('mass', 'deceleration', 'intrusion')
        >>> problem.n_var, problem.n_ieq
        (5, 0)
    """

    name = "vehicle-crashworthiness"
    _limits: ClassVar = {f"thickness{number}": (1, 3) for number in range(1, 6)}
    _goals = ("mass", "deceleration", "intrusion")

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        t1, t2, t3, t4, t5 = x
        mass = 1640.2823 + np.dot([2.3573285, 2.3220035, 4.5688768, 7.7213633, 4.4559504], x)
        deceleration = (
            6.5856
            + t1 * (1.15 - 0.1106 * t1 - 0.3695 * t4 + 0.0861 * t5)
            + t2 * (0.3628 * t4 - 1.0427)
            + t3 * (0.9738 - 0.3437 * t3)
            + t4 * (0.8364 + 0.1764 * t4)
        )
        intrusion = (
            -0.0551
            + t1 * (0.0181 - 0.0073 * t2)
            + t2 * (0.1024 - 0.0241 * t2 + 0.024 * t3 - 0.0118 * t4)
            + t3 * (0.0421 - 0.0204 * t4 - 0.008 * t5)
            + 0.0109 * t4**2
        )
        return [mass, deceleration, intrusion], []


class WaterResourcePlanning(EngineeringProblem):
    """A storm drainage system that should be cheap and prevent floods.

    The variables are the storage capacity, the treatment rate and the overflow rate. The five
    objectives are the costs of drainage, storage and treatment, the expected flood damage, and the
    expected economic loss from floods. There are seven constraints. The problem is from Musselman
    and Talavage (1980).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WaterResourcePlanning()
        >>> problem.objectives
        ('drainage_cost', 'storage_cost', 'treatment_cost', 'flood_damage', 'flood_loss')
        >>> problem.n_var, problem.n_ieq
        (3, 7)
    """

    name = "water-resource-planning"
    _limits: ClassVar = {"storage": (0.01, 0.45), "treatment": (0.01, 0.1), "overflow": (0.01, 0.1)}
    _goals = ("drainage_cost", "storage_cost", "treatment_cost", "flood_damage", "flood_loss")
    _n_constraints = 7

    def _model(self, x: Columns) -> tuple[Columns, Columns]:
        storage, treatment, overflow = x
        area, shortage = 2289, 1 / (storage * treatment)
        costs = [
            106780.37 * (treatment + overflow) + 61704.67,
            3000 * storage,
            305_700 * area * treatment / (0.06 * area) ** 0.65,
            250 * area * np.exp(2.74 - 39.75 * treatment + 9.9 * overflow),
            25 * (1.39 * shortage + 4940 * overflow - 80),
        ]
        return costs, [
            0.00139 * shortage + 4.94 * overflow - 0.08 - 1,
            0.000306 * shortage + 1.082 * overflow - 0.0986 - 1,
            12.307 * shortage + 49408.24 * overflow + 4051.02 - 50_000,
            2.098 * shortage + 8046.33 * overflow - 696.71 - 16_000,
            2.138 * shortage + 7883.39 * overflow - 705.04 - 10_000,
            0.417 / shortage + 1721.26 * overflow - 136.54 - 2000,
            0.164 * shortage + 631.13 * overflow - 54.48 - 550,
        ]

    def pareto_front(self, n_points: int = 1000) -> Floats:
        """Compute well-spread points of the true Pareto front. Every call gives the same points.

        Args:
            n_points: The number of points.

        Returns:
            The objectives of exactly `n_points` points, one per row.

        Raises:
            ValueError: If `n_points` is less than 1.
        """
        # Lowering the overflow rate worsens no objective, and at its lower bound every feasible
        # design is Pareto optimal.
        count = as_int(n_points, "n_points")
        shares = np.column_stack([candidates(count, 2), np.zeros(8 * count)])
        designs = self.evaluate(self.lower + shares * (self.upper - self.lower))
        return thinned(designs.F[designs.feasible], count)
