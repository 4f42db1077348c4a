import math
import pickle

import numpy as np
import pytest

import manyfront as mf

optuna = pytest.importorskip("optuna")
contract = pytest.importorskip("optuna.testing.pytest_samplers")
OptunaSampler = pytest.importorskip("manyfront.integrations").OptunaSampler
optuna.logging.set_verbosity(optuna.logging.ERROR)


class TestOptunasOwnContract(
    contract.BasicSamplerTestCase,
    contract.RelativeSamplerTestCase,
    contract.MultiObjectiveSamplerTestCase,
):
    @pytest.fixture
    def sampler(self):
        return lambda: OptunaSampler(seed=0)


def study_of(objective, n_trials, sampler=None, directions=("minimize",), **options):
    study = optuna.create_study(directions=directions, sampler=sampler or OptunaSampler(seed=0))
    study.optimize(objective, n_trials=n_trials, **options)
    return study


def bowl(trial):
    return sum((trial.suggest_float(name, -4, 6) + 1.5) ** 2 for name in "xyz")


def two_goals(trial):
    x, y = trial.suggest_float("x", -5, 6), trial.suggest_float("y", -5, 6)
    return x**2 + y**2, -((x - 2) ** 2) - y**2


def test_finds_a_front_with_a_maximised_objective():
    study = study_of(two_goals, 40, directions=["minimize", "maximize"])
    F = np.array([trial.values for trial in study.best_trials]) * [1, -1]
    assert mf.hypervolume(F, 4) > 0.9 * 40 / 3


def test_every_kind_of_parameter():
    def objective(trial):
        rate, size = (
            trial.suggest_float("rate", 1e-9, 1, log=True),
            trial.suggest_int("size", 1, 4096, log=True),
        )
        gap, count = (
            trial.suggest_float("gap", 0.1, 2, step=0.1),
            trial.suggest_int("count", 3, 30, step=3),
        )
        kind = trial.suggest_categorical("kind", [None, "a", 2.5, True])
        errors = math.log10(rate) + 7, math.log2(size / 8) / 2, 3 * (gap - 0.7), (count - 21) / 6
        return sum(error**2 for error in errors) + 3 * (kind != "a")

    assert study_of(objective, 70).best_value < 0.3


def test_a_seed_fixes_the_study_and_a_pickle_continues_it():
    first, second, other = (study_of(bowl, 14, OptunaSampler(seed)) for seed in (1, 1, 2))
    values = [[trial.value for trial in study.trials] for study in (first, second, other)]
    assert values[0] == values[1] != values[2]
    copy = pickle.loads(pickle.dumps(first))
    copy.optimize(bowl, n_trials=16)
    assert copy.best_value < 0.05


def test_conditional_parameters_give_no_repeats():
    def objective(trial):
        if trial.suggest_categorical("model", ["tree", "net"]) == "tree":
            return 5 + trial.suggest_int("depth", 1, 6)
        widths = [
            trial.suggest_int(f"w{i}", 1, 9) for i in range(trial.suggest_int("layers", 1, 3))
        ]
        return abs(len(widths) - 2) + sum(abs(width - 7) for width in widths)

    study = study_of(objective, 50)
    assert study.best_params == {"model": "net", "layers": 2, "w0": 7, "w1": 7}
    assert len({str(trial.params) for trial in study.trials[20:]}) == 30


@pytest.mark.parametrize("by_function", [False, True])
def test_constraints(by_function):
    def objective(trial):
        value = bowl(trial)
        if not by_function:
            trial.set_constraint("reach", 1 - trial.params["x"])
        return value

    limits = (lambda trial: [1 - trial.params["x"]]) if by_function else None
    study = study_of(objective, 40, OptunaSampler(0, constraints_func=limits))
    assert 2.5**2 <= study.best_value < 2.5**2 + 0.2


@pytest.mark.parametrize("ending", [optuna.TrialPruned, RuntimeError, None])
def test_avoids_where_trials_end_early(ending):
    def objective(trial):
        value = bowl(trial)
        if trial.params["x"] > 0 and ending:
            raise ending
        return math.inf if trial.params["x"] > 0 else value

    study = study_of(objective, 45, catch=RuntimeError)
    assert sum(trial.params["x"] > 0 for trial in study.trials[25:]) < 6
    assert study.best_value < 0.1


def test_trials_that_fail_before_any_parameter():
    def objective(trial):
        return math.nan if trial.number % 3 == 0 else bowl(trial)

    assert study_of(objective, 60).best_value < 0.2


def test_learns_from_enqueued_trials_and_skips_those_out_of_range():
    study = optuna.create_study(sampler=OptunaSampler(0))
    for x in np.random.default_rng(0).uniform(-4, 6, (25, 3)):
        study.enqueue_trial(dict(zip("xyz", x.tolist(), strict=True)))
    study.enqueue_trial({"x": 5.0})
    study.enqueue_trial({"x": 50.0})
    with pytest.warns(UserWarning, match="out of range"):
        study.optimize(bowl, n_trials=31)
    assert study.trials[25].params["x"] == 5
    assert not len(study.sampler._run._run.search._guided.failed)
    assert study.best_value < 0.1


def test_resumes_from_storage_without_repeats(tmp_path):
    backend = optuna.storages.journal.JournalFileBackend(str(tmp_path / "journal"))
    for _ in range(8):
        storage = optuna.storages.JournalStorage(backend)
        options = {"study_name": "s", "load_if_exists": True, "sampler": OptunaSampler(0)}
        study = optuna.create_study(storage=storage, **options)
        study.optimize(bowl, n_trials=4)
    assert len({trial.value for trial in study.trials}) == 32
    assert study.best_value < 0.05


def test_threads_and_running_trials_get_different_designs():
    study = study_of(bowl, 40, n_jobs=4)
    for _ in range(6):
        bowl(study.ask())
    assert len({str(trial.params) for trial in study.trials}) == 46
    assert study.best_value < 0.2


def test_goes_on_when_all_designs_are_tried():
    study = study_of(lambda t: t.suggest_int("a", 0, 2) + 3 * t.suggest_int("b", 0, 3), 20)
    assert {trial.value for trial in study.trials[:12]} == set(range(12))
    assert len(study.get_trials(states=[optuna.trial.TrialState.COMPLETE])) == 20


def test_follows_a_narrowed_range_and_another_study():
    sampler = OptunaSampler(0)
    study = study_of(lambda t: t.suggest_float("x", 0, 100), 12, sampler)
    study.optimize(lambda t: abs(t.suggest_float("x", 70, 71) - 70.3) - 1, n_trials=30)
    assert study.best_value < -0.99
    assert study_of(lambda t: -t.suggest_float("x", 70, 71), 14, sampler).best_value < -70.99


def test_a_large_budget_evolves():
    assert study_of(bowl, 1000, OptunaSampler(0, budget=50_000)).best_value < 0.1


def test_a_pruned_trial_is_a_poor_result():
    def objective(trial):
        loss = bowl(trial)
        for epoch in range(1, 10):
            trial.report(loss + 1 / epoch, epoch)
            if trial.should_prune():
                raise optuna.TrialPruned
        return loss

    pruner = optuna.pruners.SuccessiveHalvingPruner()
    study = optuna.create_study(sampler=OptunaSampler(seed=0), pruner=pruner)
    study.optimize(objective, n_trials=50)
    late = [sum((x + 1.5) ** 2 for x in trial.params.values()) for trial in study.trials[30:]]
    assert np.median(late) < 5  # random trials have about 40


def test_a_constraint_that_a_trial_has_not_set_is_unknown():
    def limited(trial):
        values = two_goals(trial)
        trial.set_constraint("limit", trial.params["x"] - 0.5)
        return values

    study = study_of(two_goals, 25, directions=["minimize", "maximize"])
    study.optimize(limited, n_trials=25)
    assert sum(trial.params["x"] <= 0.5 for trial in study.trials[25:]) > 12


def test_a_sampler_goes_on_to_a_study_with_the_same_first_trials():
    past, sampler = study_of(bowl, 5).trials, OptunaSampler(seed=0)
    for direction in "maximize", "minimize":
        study = optuna.create_study(direction=direction, sampler=sampler)
        study.add_trials(past)
        study.optimize(bowl, n_trials=25)
    assert study.best_value < 0.1


def test_reseeding_gives_other_trials():
    samplers = OptunaSampler(seed=0), OptunaSampler(seed=0)
    samplers[1].reseed_rng()
    first, second = (study_of(bowl, 3, one).trials[2].params for one in samplers)
    assert first != second
