"""Optuna's samplers and BoTorch's qLogNEHVI on the real-world problems.

python bench/auto/expensive_rivals.py tpe gp botorch    # needs PyTorch

Optuna 5.1 keeps its defaults, but is told that the problems are deterministic. BoTorch follows its
tutorial on multi-objective optimisation, and gets the true reference point, which no other method
knows. A run that takes five minutes of CPU time or 4 GB is given up, as are its other seeds.
"""

import math
import resource
import signal
import sys
import time
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import manyfront as mf
from real_world import CONSTRAINED, RE, problem, reference, share
from stored_runs import StoredRuns

RUNS = StoredRuns(Path(__file__).with_suffix(".csv"), ["share", "seconds"])
MOST_SECONDS, MOST_BYTES = 300, 4 << 30


class OutOfTime(BaseException):
    pass


def with_optuna(kind: str, task: mf.Problem, budget: int, seed: int) -> np.ndarray:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    found = []

    def objective(trial: optuna.Trial) -> list[float]:
        x = [trial.suggest_float(f"x{j}", *limits) for j, limits in enumerate(task.bounds)]
        found.append(values := task.evaluate(np.array(x)))
        trial.set_user_attr("G", values.G[0].tolist())
        return values.F[0].tolist()

    options: dict[str, Any] = {"seed": seed}
    if task.n_ieq:
        options["constraints_func"] = lambda trial: trial.user_attrs["G"]
    sampler = (
        optuna.samplers.TPESampler(**options)
        if kind == "tpe"
        else optuna.samplers.GPSampler(deterministic_objective=True, **options)
    )
    study = optuna.create_study(directions=["minimize"] * task.n_obj, sampler=sampler)
    study.optimize(objective, n_trials=budget)
    log = mf.Population.joined(found)
    return log.F[log.feasible]


def with_botorch(name: str, task: mf.Problem, budget: int, seed: int) -> np.ndarray:
    """The evaluated objectives or, for a noisy task, the designs whose posterior means are best."""
    import torch
    from botorch.acquisition.multi_objective import logei
    from botorch.fit import fit_gpytorch_mll
    from botorch.models import SingleTaskGP
    from botorch.optim import optimize_acqf
    from botorch.sampling import SobolQMCNormalSampler
    from botorch.utils.sampling import draw_sobol_samples
    from gpytorch.mlls import ExactMarginalLogLikelihood

    torch.manual_seed(seed)
    ideal, nadir, _ = reference(name)
    lower, upper = task.bounds.T
    cube = torch.tensor([[0.0] * task.n_var, [1.0] * task.n_var], dtype=torch.double)
    X = draw_sobol_samples(cube, n=2 * (task.n_var + 1), q=1, seed=seed).squeeze(1)
    F = np.empty((0, task.n_obj))
    while True:
        designs = np.clip(lower + X.numpy() * (upper - lower), lower, upper)
        F = np.vstack([F, task.evaluate(designs[len(F) :]).F])
        if len(X) == budget and not task.noisy:
            return F
        is_finite = np.isfinite(F).all(axis=1)
        gains = torch.tensor(np.where(is_finite[:, None], F, F[is_finite].max(axis=0)))
        model = SingleTaskGP(X, (torch.tensor(ideal) - gains) / torch.tensor(nadir - ideal))
        fit_gpytorch_mll(ExactMarginalLogLikelihood(model.likelihood, model))
        if len(X) == budget:
            return designs[mf.is_nondominated(-model.posterior(X).mean.detach().numpy())]
        acquisition = logei.qLogNoisyExpectedHypervolumeImprovement(
            model,
            [-1.1] * task.n_obj,
            X,
            sampler=SobolQMCNormalSampler(torch.Size([128])),
            prune_baseline=True,
        )
        options = {"batch_limit": 5, "maxiter": 200}
        X = torch.cat([X, optimize_acqf(acquisition, cube, 1, 10, 512, options)[0].detach()])


def timed(method: str, name: str, budget: int, seed: int) -> tuple[float, float]:
    def give_up(*_: object) -> None:
        raise OutOfTime

    run = (
        partial(with_botorch, name, problem(name))
        if method == "botorch"
        else partial(with_optuna, method, problem(name))
    )
    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
    began = time.process_time()
    try:
        F = run(budget, seed)
    except OutOfTime:
        return math.nan, MOST_SECONDS
    except RuntimeError as error:
        if "allocate memory" not in str(error):
            raise
        return math.nan, time.process_time() - began
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    seconds = time.process_time() - began
    return share(name, F), seconds


def main(methods: list[str]) -> None:
    import torch

    torch.set_num_threads(1)
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    warnings.simplefilter("ignore")
    for method in methods:
        cases = [(name, 60) for name in RE] + [(name, 200) for name in RE if method == "tpe"]
        if method != "botorch":
            cases += [(name, 100) for name in CONSTRAINED]
        for name, budget in cases:
            for seed in range(11 if method == "tpe" else 3):
                run = partial(timed, method, name, budget, seed)
                if math.isnan(RUNS.get((name, method, budget, seed), run)[0]):
                    break


if __name__ == "__main__":
    main(sys.argv[1:])
