"""The problems of the files of format 3, which every release must open. Never write them anew."""

import numpy as np

import manyfront as mf

VARIABLES = {
    "depth": mf.Real(1, 2),
    "bore": mf.Ordered([6, 12, 48]),
    "material": mf.Categorical(["oak", "größe"]),
    "ribs": mf.Integer(0, 8, step=2, when={"material": "oak"}),
    "blend": mf.Shares(["sand", "lime"]),
    "order": mf.Permutation(["cut", "weld", "paint"]),
}
GOALS = {"mass": "min", "load": "max"}


def panel(x):
    if x["blend"][0] > 0.85:
        raise mf.EvaluationFailed("too much sand")
    load = x["depth"] ** 2 + x.get("ribs", 1) + (x["order"][0] == "weld")
    return {"load": load, "heat": x["bore"] * x["depth"], "mesh": f"={x['material']}"}


def mass(x):
    return x["depth"] + x.get("ribs", 0) + x["blend"][0] + 10 / x["bore"]


def beam(x):
    return {"mass": x["depth"], "load": x["depth"] ** 2, "stress": 100 / x["depth"] ** 2}


def measured(x):
    errors = 0.05 * np.random.default_rng().normal(size=2)
    return {"mass": x["depth"] + errors[0], "load": x["depth"] ** 2 + errors[1], "load_se": 0.05}


PROBLEMS = {
    "kinds": mf.Problem(
        panel,
        VARIABLES,
        objectives=GOALS,
        constraints={"heat": (None, 60)},
        extras=["mesh"],
        known={"mass": mass},
    ),
    "tolerances": mf.Problem(
        beam,
        {"depth": mf.Real(0.5, 3, tolerance=0.05)},
        objectives=GOALS,
        constraints={"stress": (None, 100)},
    ),
    "noisy": mf.Problem(
        measured, {"depth": (1, 2)}, objectives=GOALS, extras=["load_se"], noisy=True
    ),
    "nsga2": mf.problems.ZDT1(n_var=3),
}
