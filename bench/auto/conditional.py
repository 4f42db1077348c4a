"""Conditional problems and Optuna's pruners beside TPE.

python bench/auto/conditional.py auto sampler tpe    # adds what results/conditional.*.csv lack
python bench/auto/conditional.py tables

"auto" is `minimize` with `when`, and "sampler" is `OptunaSampler`, which must infer the conditions.
It needs scikit-learn and sb-arch-opt. With two objectives, the figure is the share of the box up to
a fixed point that the evaluations leave undominated, so lower is always better.
"""

import itertools
import sys
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import optuna
from sb_arch_opt.problems import hierarchical
from scipy.stats import mannwhitneyu
from sklearn import datasets, linear_model, model_selection, neighbors, svm, tree

import manyfront as mf
from manyfront.integrations import OptunaSampler
from stored_runs import StoredRuns, print_table

Model = Callable[[dict[str, Any]], tuple[Any, Any]]  # gives the objectives and the constraints
Case = tuple[dict[str, Any], Model, Any]  # the variables, the model, and the corners of the box
BUDGETS, SEEDS = (60, 200), range(11)
LEARNERS = {
    "family": mf.Categorical(["linear", "tree", "neighbors", "svm"]),
    "alpha": mf.Real(1e-5, 1e3, log=True, when={"family": "linear"}),
    "depth": mf.Integer(1, 20, when={"family": "tree"}),
    "leaf": mf.Integer(1, 60, log=True, when={"family": "tree"}),
    "k": mf.Integer(1, 60, log=True, when={"family": "neighbors"}),
    "weights": mf.Categorical(["uniform", "distance"], when={"family": "neighbors"}),
    "C": mf.Real(1e-3, 1e2, log=True, when={"family": "svm"}),
    "kernel": mf.Categorical(["rbf", "poly", "sigmoid"], when={"family": "svm"}),
    "gamma": mf.Real(1e-5, 0.3, log=True, when={"family": "svm"}),
    "degree": mf.Integer(2, 4, when={"kernel": "poly"}),
}


def learning(data: Callable[[], tuple[np.ndarray, np.ndarray]], counts_size: bool) -> Case:
    """The unexplained share of the variance, and the logarithm of a model's size."""
    X, y = ((one - one.mean(axis=0)) / one.std(axis=0) for one in data())
    known, new, known_y, new_y = model_selection.train_test_split(X, y, random_state=0)

    def model(x: dict[str, Any]) -> tuple[Any, Any]:
        if x["family"] == "linear":
            fit = linear_model.Lasso(x["alpha"]).fit(known, known_y)
            size = np.count_nonzero(fit.coef_) + 1
        elif x["family"] == "tree":
            settings = {"max_depth": x["depth"], "min_samples_leaf": x["leaf"], "random_state": 0}
            fit = tree.DecisionTreeRegressor(**settings).fit(known, known_y)
            size = 2 * fit.tree_.node_count
        else:
            fit = (
                neighbors.KNeighborsRegressor(x["k"], weights=x["weights"])
                if x["family"] == "neighbors"
                else svm.SVR(**{key: x[key] for key in x if key != "family"}, max_iter=20_000)
            ).fit(known, known_y)
            size = getattr(fit, "support_vectors_", known).size + 1
        return [1 - fit.score(new, new_y), np.log10(size)][: 1 + counts_size], []

    return LEARNERS, model, ([0, 0], [1, 4]) if counts_size else None


def architecture(name: str, box: Any = None) -> Case:
    """A problem of sb-arch-opt, whose conditions are found by trying all its choices."""
    source = getattr(hierarchical, name)()
    parents = np.flatnonzero(source.is_cat_mask)
    choices = [range(int(source.xu[j]) + 1) for j in parents]
    X = np.tile(source.xl, (np.prod(list(map(len, choices))), 1))
    X[:, parents] = list(itertools.product(*choices))
    variables, active = {}, source.correct_x(X.copy())[1]
    for j, (lower, upper) in enumerate(zip(source.xl, source.xu, strict=True)):
        when = {f"x{k}": sorted(set(X[active[:, j], k].astype(int).tolist())) for k in parents}
        when = {key: one for key, one in when.items() if len(one) <= source.xu[int(key[1:])]}
        kind = mf.Integer if source.is_int_mask[j] else mf.Real
        variables[f"x{j}"] = (
            mf.Categorical(list(range(int(upper) + 1)), when=when)
            if j in parents
            else kind(lower, upper, when=when)
        )

    def model(x: dict[str, Any]) -> tuple[Any, Any]:
        row = np.array([[x.get(f"x{j}", lower) for j, lower in enumerate(source.xl)]], float)
        found = source.evaluate(row, return_as_dictionary=True)
        return found["F"][0], found["G"][0] if source.n_ieq_constr else []

    return variables, model, box


CASES: dict[str, Callable[[], Case]] = {
    "friedman": partial(learning, partial(datasets.make_friedman1, 400, random_state=0), False),
    "diabetes": partial(learning, partial(datasets.load_diabetes, return_X_y=True), True),
    "jenatton": partial(architecture, "Jenatton"),
    "goldstein": partial(architecture, "HierarchicalGoldstein"),
    "goldstein-2": partial(architecture, "MOHierarchicalGoldstein", ([0, 0], [70, 70])),
    "rosenbrock": partial(architecture, "HierarchicalRosenbrock"),
}
PRUNERS: dict[str, Callable[[], Any]] = {
    "median": optuna.pruners.MedianPruner,
    "percentile": partial(optuna.pruners.PercentilePruner, 25),
    "halving": optuna.pruners.SuccessiveHalvingPruner,
    "hyperband": partial(optuna.pruners.HyperbandPruner, max_resource=27),
    "patient": lambda: optuna.pruners.PatientPruner(optuna.pruners.MedianPruner(), 2, 0.01),
    "threshold": partial(optuna.pruners.ThresholdPruner, upper=1.5, n_warmup_steps=3),
    "wilcoxon": optuna.pruners.WilcoxonPruner,
}


def suggested(trial: optuna.Trial, variables: dict[str, Any]) -> dict[str, Any]:
    x: dict[str, Any] = {}
    for name, one in sorted(variables.items(), key=lambda item: len(item[1].when or ())):
        if not all(x.get(parent) in values for parent, values in (one.when or {}).items()):
            continue
        if isinstance(one, mf.Categorical):
            x[name] = trial.suggest_categorical(name, one.choices)
        else:
            suggest = trial.suggest_int if isinstance(one, mf.Integer) else trial.suggest_float
            x[name] = suggest(name, one.lower, one.upper, log=one.log)
    return x


def sampler_of(method: str, seed: int) -> Any:
    return optuna.samplers.TPESampler(seed=seed) if method == "tpe" else OptunaSampler(seed)


def searched(name: str, method: str, seed: int) -> list[float]:
    """The figure at each budget."""
    (variables, model, box), rows = CASES[name](), []

    def noted(x: dict[str, Any]) -> tuple[Any, Any]:
        F, G = model(x)
        rows.append(np.where(np.max(G, initial=0) > 0, 1e9, F))
        return F, G

    def objective(trial: optuna.Trial) -> list[float]:
        F, G = noted(suggested(trial, variables))
        for place, value in enumerate(G):
            trial.set_constraint(str(place), value)
        return list(F)

    bare = mf.Problem(None, variables, 1)
    sizes = [len(one) for one in model(bare.decode(bare.lower)[0])]
    if method == "auto":
        problem = mf.Problem(noted if sizes[1] else lambda x: noted(x)[0], variables, *sizes)
        mf.minimize(problem, max_evals=max(BUDGETS), seed=seed, progress=False)
    else:
        goals = ["minimize"] * sizes[0]
        study = optuna.create_study(directions=goals, sampler=sampler_of(method, seed))
        study.optimize(objective, n_trials=max(BUDGETS))
    if box is None:
        return [np.min(rows[:budget]) for budget in BUDGETS]
    Z = (np.array(rows) - box[0]) / np.ptp(box, axis=0)
    return [1 - mf.hypervolume(Z[:budget], 1) for budget in BUDGETS]


def pruned(name: str, method: str, seed: int) -> list[float]:
    """A learning curve whose end and whose speed depend on six parameters."""
    rng = np.random.default_rng(seed)
    best, weights = rng.uniform(0.15, 0.85, 6), 10 ** rng.uniform(-0.5, 1, 6)

    def objective(trial: optuna.Trial) -> float:
        x = np.array([trial.suggest_float(f"x{j}", 0, 1) for j in range(6)])
        final = np.log1p(weights @ (x - best) ** 2)
        for epoch in range(1, 28):
            trial.report(final + np.exp(-epoch * (0.2 + 0.3 * x[0])) + 0.01 * rng.normal(), epoch)
            if trial.should_prune():
                raise optuna.TrialPruned
        return float(final)

    settings = {"sampler": sampler_of(method, seed), "pruner": PRUNERS[name]()}
    study = optuna.create_study(study_name=str(seed), **settings)
    study.optimize(objective, n_trials=max(BUDGETS))
    values = [one.value if one.state.name == "COMPLETE" else np.inf for one in study.trials]
    return [min(values[:budget]) for budget in BUDGETS]


def figures(name: str, method: str) -> np.ndarray:
    path = Path(__file__).with_name("results") / f"conditional.{method}.csv"
    table, run = StoredRuns(path, list(map(str, BUDGETS))), pruned if name in PRUNERS else searched
    keys = ((name, method, max(BUDGETS), seed) for seed in SEEDS)
    return np.array([table.get(key, partial(run, name, method, key[3])) for key in keys])


def cells(name: str, methods: list[str]) -> list[str]:
    """At each budget: the medians, and for each of our methods its p against TPE."""
    found = []
    for *ours, theirs in np.transpose([figures(name, one) for one in [*methods, "tpe"]], (2, 0, 1)):
        found += [f"{np.median(one):.4g} ({mannwhitneyu(one, theirs)[1]:.1g})" for one in ours]
        found.append(f"{np.median(theirs):.4g}")
    return [name, *found]


if __name__ == "__main__":
    mf.set_threads(1)
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.simplefilter("ignore")
    for part in sys.argv[1:]:
        for names, methods in (CASES, ["auto", "sampler"]), (PRUNERS, ["sampler"]):
            if part == "tables":
                head = [f"{one}, {budget}" for budget in BUDGETS for one in [*methods, "TPE"]]
                print_table("Median (p)", ["", *head], (cells(one, methods) for one in names))
            for name in names if part in (*methods, "tpe") else ():
                figures(name, part)
