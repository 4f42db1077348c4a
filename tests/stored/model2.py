"""The problem of the files of format 2, which every release must open. Never write them anew."""

import numpy as np
from scipy.optimize import LinearConstraint

import manyfront as mf

VARIABLES = {
    "depth": mf.Real(1, 2, step=0.125),
    "rate": mf.Real(1e-3, 1, log=True),
    "ribs": mf.Integer(0, 8, step=2),
    "material": mf.Categorical(["oak", "größe"]),
    "blend": mf.Shares(["sand", "lime"]),
    "order": mf.Permutation(["cut", "weld", "paint"]),
}


def panel(x):
    if x["ribs"] == 8:
        raise mf.EvaluationFailed("too many ribs")
    return {
        "mass": x["depth"] + x["ribs"] + x["blend"][0] + (x["order"][0] == "weld"),
        "load": x["depth"] ** 2 + x["ribs"] * x["rate"] + (x["material"] == "oak"),
        "heat": 100 * x["rate"],
        "mesh": f"{x['ribs']} ribs, {x['material']}",
    }


PROBLEM = mf.Problem(
    panel,
    VARIABLES,
    objectives={"mass": "min", "load": "max"},
    constraints={"heat": (None, 60)},
    extras=["mesh"],
    linear=LinearConstraint(np.eye(9)[4], ub=0.75),
)
