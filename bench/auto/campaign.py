"""Campaigns on a spreadsheet, and the models that explain them.

python bench/auto/campaign.py lnp3.csv campaign time intervals importance

lnp3.csv is the data set `lnp3` of aspuru-guzik-group/olympus on GitHub, with a header: 768 lipid
nanoparticles with five factors and three outputs. Each campaign has 300 of them as candidates.
Each round is a new process. In between, settings are rounded to three decimals, rows are sorted,
and a tenth of the measurements stays empty. Optuna's samplers take no list, so each gets the
nearest unused candidate, and a row that lacks a measurement counts as failed for them.
"""

import subprocess
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

import manyfront as mf
from real_world import RE, TUNING, problem
from stored_runs import print_table

TABLE = pd.read_csv(sys.argv[1])
FACTORS, OUTPUTS = list(TABLE)[:5], list(TABLE)[5:]
GOALS = dict(zip(OUTPUTS, ["max", "max", "min"], strict=True))
LIPIDS, NUMBERS = sorted(set(TABLE[FACTORS[1]])), [FACTORS[0], *FACTORS[2:]]
LOW, HIGH = TABLE[NUMBERS].min(), TABLE[NUMBERS].max()
TOML = "\n".join(
    [
        'candidates = "candidates.csv"\n[variables]',
        *(f"{name} = [{LOW[name]}, {HIGH[name]}]" for name in NUMBERS),
        f"{FACTORS[1]} = {{ choices = {LIPIDS} }}\n[objectives]",
        *(f'{name} = "{goal}"' for name, goal in GOALS.items()),
    ]
)


def suggest(folder: str, seed: int) -> float:
    """The seconds that a round takes."""
    words = "-m", "manyfront", "suggest", "lab.toml", "sheet.xlsx", "-n", "5", "--seed", str(seed)
    began = time.perf_counter()
    subprocess.run([sys.executable, *words], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - began


def nearest(listed: pd.DataFrame, row: pd.Series) -> int:
    gaps = ((listed[NUMBERS] - row[NUMBERS].astype(float)) / (HIGH - LOW)) ** 2
    return (gaps.sum(axis=1) + (listed[FACTORS[1]] != row[FACTORS[1]])).idxmin()


def with_manyfront(
    listed: pd.DataFrame, gaps: np.ndarray, seed: int
) -> tuple[list[int], list[float]]:
    tried, seconds = [], []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "lab.toml").write_text(TOML)
        listed[FACTORS].to_csv(Path(folder, "candidates.csv"), index=False)
        for _ in range(10):
            seconds.append(suggest(folder, seed))
            new = pd.read_excel(Path(folder, "sheet.xlsx"))[-5:]
            tried += [nearest(listed, row) for _, row in new.iterrows()]
            outputs = listed.loc[tried, OUTPUTS].mask(gaps[: len(tried)]).reset_index(drop=True)
            sheet = listed.loc[tried, FACTORS].round(3).reset_index(drop=True).join(outputs)
            sheet.sort_values(OUTPUTS[0]).to_excel(Path(folder, "sheet.xlsx"), index=False)
    return tried, seconds


def with_optuna(listed: pd.DataFrame, gaps: np.ndarray, seed: int, kind: str) -> list[int]:
    import optuna
    from optuna.distributions import CategoricalDistribution, FloatDistribution

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    space = {name: FloatDistribution(LOW[name], HIGH[name]) for name in NUMBERS}
    space[FACTORS[1]], tried = CategoricalDistribution(LIPIDS), []
    for _ in range(10):
        sampler = getattr(optuna.samplers, kind)(seed=100 * seed + len(tried))
        study = optuna.create_study(
            directions=[f"{goal}imize" for goal in GOALS.values()], sampler=sampler
        )
        for row in (row for row, lacks in zip(tried, gaps, strict=False) if not lacks.any()):
            params, values = listed.loc[row, FACTORS].to_dict(), listed.loc[row, OUTPUTS].tolist()
            study.add_trial(
                optuna.trial.create_trial(params=params, distributions=space, values=values)
            )
        for _ in range(5):
            tried.append(nearest(listed.drop(tried), pd.Series(study.ask(space).params)))
    return tried


def with_hindsight(listed: pd.DataFrame) -> list[int]:
    """Eight random ones, and the best by the whole table's medians, which lack its lone spikes."""
    groups = TABLE.groupby([FACTORS[j] for j in (0, 1, 4)])[OUTPUTS]
    F = groups.transform("median") * [-1, -1, 1]
    Z = ((F - F.min()) / (F.max() - F.min())).loc[listed.index].to_numpy()
    gaps = (Z[:, None] - Z[mf.is_nondominated(Z)]).min(axis=2).max(axis=1) + 0.05 * Z.sum(axis=1)
    return [*listed.index[:8], *listed.index[8:][gaps[8:].argsort()[:42]]]


def share(listed: pd.DataFrame, tried: list[int]) -> float:
    """The true hypervolume of the tried ones, up to the worst values of all candidates."""
    F = listed[OUTPUTS] * [-1, -1, 1]
    return mf.hypervolume(F.loc[tried], F.max()) / mf.hypervolume(F, F.max())


def campaign() -> None:
    shares, seconds = [], []
    for seed in range(11):
        listed, gaps = (
            TABLE.sample(300, random_state=seed),
            np.random.default_rng(seed).random((50, 3)) < 0.1,
        )
        tried, rounds = with_manyfront(listed, gaps, seed)
        rivals = (with_optuna(listed, gaps, seed, kind) for kind in ("TPESampler", "RandomSampler"))
        shares.append([share(listed, one) for one in (tried, *rivals, with_hindsight(listed))])
        seconds += rounds
    ours, *_ = columns = np.transpose(shares)
    pairs = zip(["suggest", "Optuna's TPE", "random", "hindsight"], columns, strict=True)
    rows = (
        [name, one.mean(), one.min(), f"{mannwhitneyu(ours, one)[1]:.1g}"] for name, one in pairs
    )
    print_table("Share of the true hypervolume", ["method", "mean", "least", "p"], rows)
    print(f"A round takes {np.median(seconds):.2f} s, and at most {max(seconds):.2f} s.")


def timing() -> None:
    rng = np.random.default_rng(0)
    for count in 100_000, 1_000_000:
        listed = pd.DataFrame(rng.uniform(LOW, HIGH, (count, 4)), columns=NUMBERS).round(6)
        listed[FACTORS[1]] = rng.choice(LIPIDS, count)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "lab.toml").write_text(TOML)
            listed.to_csv(Path(folder, "candidates.csv"), index=False)
            outputs = TABLE.loc[[nearest(TABLE, row) for _, row in listed[:45].iterrows()], OUTPUTS]
            listed[:45].join(outputs.reset_index(drop=True)).to_excel(
                Path(folder, "sheet.xlsx"), index=False
            )
            print(f"With {count:,} candidates, a round takes {suggest(folder, 0):.2f} s.")


def covered(result: mf.Result, designs: object, truth: np.ndarray) -> float:
    found = result.surrogate().predict(designs)
    return float(((found.low <= truth) & (truth <= found.high)).mean())


def intervals() -> None:
    """After runs of the default algorithm, at random designs that were not evaluated."""
    variables = {name: (LOW[name], HIGH[name]) for name in NUMBERS} | {
        FACTORS[1]: mf.Categorical(LIPIDS)
    }
    lab, rows = mf.Problem(None, variables, objectives=GOALS, candidates=TABLE), []

    def on_table(budget: int, seed: int) -> float:
        optimizer, tried = mf.Optimizer(lab, mf.algorithms.Auto(budget=budget), seed=seed), []
        while len(tried) < budget:
            tried.append(nearest(TABLE, pd.Series(lab.decode(optimizer.ask(1))[0])))
            optimizer.tell(TABLE.loc[tried[-1:]])
        return covered(optimizer.result(), rest := TABLE.drop(tried), rest[OUTPUTS].to_numpy())

    def on_problem(task: mf.Problem, budget: int, seed: int) -> float:
        X = np.random.default_rng(seed).uniform(task.lower, task.upper, (500, task.n_var))
        return covered(
            mf.minimize(task, max_evals=budget, seed=seed, progress=False), X, task.evaluate(X).F
        )

    for name in ["lnp3", *(one for one in RE if (one in TUNING) == ("tuning" in sys.argv))]:
        run = on_table if name == "lnp3" else partial(on_problem, problem(name))
        rows.append([name, *(np.mean([run(budget, s) for s in range(5)]) for budget in (50, 200))])
    rows.append(["mean", *np.mean([row[1:] for row in rows], axis=0)])
    print_table("Share within the 95% intervals", ["problem", "50 evaluations", "200"], rows)


def importance() -> None:
    """Of three functions whose total indices are known exactly."""
    a = np.array([0, 1, 4.5, 9, 99, 99])
    parts, weights = 1 / 3 / (1 + a) ** 2, np.array([2, 1, 0.5, 0.2, 0])

    def total(variances: np.ndarray) -> np.ndarray:
        return variances / (1 + variances) * (1 + variances).prod() / ((1 + variances).prod() - 1)

    cases = {
        "Ishigami": (
            lambda X: np.sin(X[:, 0]) * (1 + 0.1 * X[:, 2] ** 4) + 7 * np.sin(X[:, 1]) ** 2,
            [(-np.pi, np.pi)] * 3,
            [0.5576, 0.4424, 0.2437],
        ),
        "Sobol's G": (
            lambda X: ((np.abs(4 * X - 2) + a) / (1 + a)).prod(axis=1),
            [(0, 1)] * 6,
            total(parts),
        ),
        "product": (lambda X: (1 + weights * X).prod(axis=1), [(-1, 1)] * 5, total(weights**2 / 3)),
    }

    def error(func: object, bounds: list, exact: list, seed: int) -> float:
        task = mf.Problem(func, bounds, 1, vectorized=True)
        shares = (
            mf.minimize(task, "random", max_evals=200, seed=seed).surrogate().importance()["f1"]
        )
        return np.abs(np.subtract([shares[name] for name in task.variables], exact)).max()

    errors = {name: [error(*case, seed) for seed in range(11)] for name, case in cases.items()}
    rows = ([name, np.median(one), max(one)] for name, one in errors.items())
    print_table(
        "Greatest error of an index, from 200 designs", ["function", "median", "worst"], rows
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = {"campaign": campaign, "time": timing, "intervals": intervals, "importance": importance}
    for part in sys.argv[2:]:
        parts.get(part, list)()
