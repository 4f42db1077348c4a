"""The problems of the files format2.*.checkpoint that have a result of the same name beside them,
and of format1.pymoo.checkpoint. Every release must open those. Never write them anew."""

import numpy as np
from pymoo.core.problem import ElementwiseProblem
from scipy.optimize import LinearConstraint

import manyfront as mf

EVERY_KIND = {
    "depth": (1, 2),
    "gap": mf.Real(0, 1, step=0.1),
    "rate": mf.Real(1e-3, 1, log=True),
    "ribs": mf.Integer(1, 64, log=True),
    "coated": mf.Binary(),
    "material": mf.Categorical(["oak", 7, None]),
    "blend": mf.Shares(3),
    "order": mf.Permutation(3),
}


def frame(x):
    if x["gap"] == 0.5:
        raise mf.EvaluationFailed(f"no mesh at depth {x['depth']:.3f}")
    return {
        "mass": x["depth"] + x["ribs"] / 64 + x["blend"][0] + x["order"][0] + x["coated"],
        "load": np.nan if x["gap"] == 0.7 else x["depth"] ** 2 + x["rate"] * x["ribs"],
        "heat": 100 * x["rate"],
        "sealed": x["coated"],
        "label": f"{x['material']}",
    }


def thinner(x):
    return x | {"rate": min(x["rate"], 0.9)}


def curve(x):
    return x[0], 1 - x[0] ** 0.5 + x[1]


def noisy_curve(x):
    return np.add(curve(x), NOISE.normal(0, 0.01, 2))


NOISE = np.random.default_rng(0)
FRAME = mf.Problem(
    frame,
    EVERY_KIND,
    objectives={"mass": "min", "load": "max"},
    constraints={"heat": (1, 60)},
    extras=["sealed", "label"],
    linear=LinearConstraint(np.eye(12)[0] + np.eye(12)[1], ub=2.7),
    repair=thinner,
    valid=lambda x: x["ribs"] != 2,
)
PROBLEMS = {
    "bayes": FRAME,
    "kinds": FRAME,
    "pending": FRAME,
    "midbudget": mf.Problem(curve, [(0, 1)] * 2, 2),
    "noisy": mf.Problem(noisy_curve, [mf.Real(0, 1, step=0.25)] * 2, 2, noisy=True),
    "steered": mf.Problem(lambda x: (curve(x), -x[0], x[1] - 0.1), [(0, 1)] * 2, 2, 1, 1),
}


class Gears(ElementwiseProblem):
    def __init__(self, vtype):
        super().__init__(n_var=2, n_obj=2, xl=0, xu=9, vtype=vtype)

    def _evaluate(self, x, out, *args, **kwargs):
        out["F"] = [x[0], 9 - x[0] + x[1]]
