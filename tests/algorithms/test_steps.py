"""The Python steps, their compiled accelerators, and changing or wrapping them."""

import dataclasses

import numpy as np
import pytest

import manyfront as mf
from budgets import budget_for
from manyfront import algorithms
from manyfront.operators import DifferentialEvolution
from manyfront.study._contenders import Contender
from searches import start, tagged

KNOWN = {"ideal": [0, 0, 0], "nadir": [2, 3, 2]}
ACCELERATED = [
    ("ray-emoa", {}),
    ("ray-emoa", {"batch_size": 7}),
    ("moeadd", {}),
    ("moeadd", {"normalize": False, "keep_isolated": False, "keep_isolated_infeasible": False}),
    ("moeadd", {"crossover": DifferentialEvolution(), "neighbors": 2, **KNOWN}),
    ("moead", {}),
    ("moead", {"scalarizing": "chebyshev", "max_replacements": None, "batch_size": 7}),
    ("moead", {"scalarizing": "p_norm", "p": 2.5, "safeguards": False}),
    ("moead", {"crossover": DifferentialEvolution(from_target=True), **KNOWN}),
    ("nsga2", {}),
    ("nsga2", {"mutation": lambda X, bounds, rng: X + rng.normal(0, 0.01, X.shape)}),
    ("pcx-nsga2", {}),
    ("nsga3", {}),
    ("nsga3", KNOWN),
    ("grea", {}),
    ("mace", {"means_every": 3}),
    ("mace-gd", {"even": False, "batch_size": 7}),
    ("maea-gd", {}),
    ("maea-gd-rd", {"redistribute_every": 3}),
]


def awkward(x):
    """With failures, an equality, ties, and an objective that is mostly constant."""
    if x[3] > 0.95:
        raise mf.EvaluationFailed("no mesh")
    return (round(x[0], 1), 1 - x[0] + x[1], max(x[2], 0.97)), 0.7 - x[1] - x[3], x[2] - x[3]


PROBLEMS = {
    "plain": mf.problems.DTLZ7(),
    "constrained": mf.problems.C3DTLZ4(),
    "awkward": mf.Problem(awkward, [(0, 1)] * 4, 3, n_ieq=1, n_eq=1, tolerance=0.05),
    "mixed": mf.Problem(
        lambda x: (x["order"][0] + x["n"], x["order"][1] - x["t"], x["on"] * x["t"] - x["n"]),
        {"n": mf.Integer(0, 5), "t": (0, 1), "on": mf.Binary(), "order": mf.Permutation(5)},
        3,
    ),
}


def run(algorithm, problem=PROBLEMS["constrained"], **options):
    return mf.minimize(problem, algorithm, **{"generations": 12, "seed": 4} | options)


def assert_same(a, b):
    np.testing.assert_equal(vars(a.population), vars(b.population))
    np.testing.assert_equal(a.stats, b.stats)


@pytest.mark.parametrize("title", PROBLEMS)
@pytest.mark.parametrize(("name", "settings"), ACCELERATED)
def test_the_accelerator_gives_the_same_bits(simd, name, settings, title):
    problem = PROBLEMS[title]
    x0 = np.random.default_rng(0).random((18, problem.n_var))  # more than a population
    x0 = None if title == "mixed" else x0
    compiled, steps = (
        run(algorithms.get(name, pop_size=15, accelerate=flag, **settings), problem, x0=x0)
        for flag in (True, False)
    )
    assert_same(compiled, steps)


@pytest.mark.parametrize("name", ["ray-emoa", "moeadd", "moead", "nsga3", "mace"])
@pytest.mark.parametrize(("size", "n_obj"), [(2, 2), (40, 10)])
def test_the_same_bits_at_other_sizes(name, size, n_obj):
    both = (algorithms.get(name, pop_size=size, accelerate=flag) for flag in (True, False))
    assert_same(*(run(algorithm, mf.problems.DTLZ1(n_obj)) for algorithm in both))


@pytest.mark.parametrize("name", algorithms.names())
def test_every_algorithm_has_public_steps(name):
    algorithm = algorithms.get(name, pop_size=6, accelerate=False)
    population = tagged(mf.weights.das_dennis(2, 5), np.zeros(6))
    assert type(start(algorithm, population)).__name__ in algorithms.__all__
    compiled = start(dataclasses.replace(algorithm, accelerate=True), population)
    assert isinstance(compiled, algorithm.search_type) != (name in dict(ACCELERATED))


@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("ray-emoa", "worst"),
        ("moeadd", "mating"),
        ("moeadd", "aggregation"),
        ("moead", "update"),
        ("nsga2", "truncation"),
        ("nsga3", "niching"),
        ("nsga3", "variation"),
        ("mace-gd", "elite"),
        ("maea-gd-rd", "redistribution"),
    ],
)
@pytest.mark.parametrize("way", ["subclass", "monkey patch"])
def test_an_overridden_step_is_called(name, step, way, monkeypatch):
    algorithm, calls = algorithms.get(name, pop_size=15), []
    expected, steps = run(algorithm), algorithm.search_type
    original = getattr(steps, step)

    def counted(self, *arguments):
        calls.append(step)
        return original(self, *arguments)

    if way == "subclass":
        changed = type("Steps", (steps,), {step: counted})
        algorithm = type("Mine", (type(algorithm),), {"search_type": changed})(pop_size=15)
    else:
        monkeypatch.setattr(next(c for c in steps.__mro__ if step in vars(c)), step, counted)
    assert_same(run(algorithm), expected)
    assert calls


class Wrapper(algorithms.Search):
    def __init__(self, inner):
        self.inner = inner

    @property
    def population(self):
        return self.inner.population

    def propose(self, count):
        return self.inner.propose(count)

    def accept(self, offspring):
        self.inner.accept(offspring)

    def stats(self):
        return self.inner.stats()


def wrapped(name, wrap=Wrapper):
    class Mine(type(algorithms.get(name))):
        def start(self, space, population, rng):
            return wrap(super().start(space, population, rng))

    return Mine(pop_size=15)


@pytest.mark.parametrize("name", algorithms.names())
def test_a_built_in_search_can_be_wrapped(name):
    both = wrapped(name), algorithms.get(name, pop_size=15)
    assert_same(*(run(one, generations=budget_for(name, 12, 2)) for one in both))


def test_steering_a_wrapper_needs_its_consent():
    optimizer = mf.Optimizer(mf.problems.DTLZ2(), wrapped("rmead2"), seed=0)
    optimizer.step()
    with pytest.raises(TypeError, match="Wrapper has no method steer"):
        optimizer.reference_points = [1, 1, 1]


def test_a_compiled_search_never_ignores_a_replaced_method():
    def replacing(name):
        def wrap(search):
            setattr(search, name, lambda count: np.full((count, 12), 0.5))
            return search

        return wrapped("moeadd", wrap)

    result = run(replacing("propose"), mf.problems.DTLZ2())
    assert (result.population.X == 0.5).all(axis=1).any()
    with pytest.raises(AttributeError, match=r"cannot replace 'mating'.*accelerate=False"):
        run(replacing("mating"))


def test_a_checkpoint_resumes_with_or_without_the_accelerator(tmp_path):
    for generations, flag in ((3, True), (7, False), (12, True)):
        algorithm = algorithms.MOEADD(pop_size=15, accelerate=flag)
        result = run(algorithm, generations=generations, checkpoint=tmp_path / "run")
    assert_same(result, run(algorithm))


@pytest.mark.parametrize("name", algorithms.names())
def test_any_setting_can_be_replaced(name):
    algorithm = algorithms.get(name)
    assert dataclasses.replace(algorithm, pop_size=7).pop_size == 7
    for key in ("weights", "targets") if hasattr(algorithm, "weights") else ():
        few, many = ({key: mf.weights.das_dennis(3, divisions)} for divisions in (2, 3))
        grown = dataclasses.replace(dataclasses.replace(algorithm, **few), **many)
        assert len(run(dataclasses.replace(grown, accelerate=False)).population) == 10


def test_a_population_size_that_was_given_stays():
    algorithm = algorithms.NSGA3(weights=np.eye(3), pop_size=8)
    assert dataclasses.replace(algorithm, weights=mf.weights.das_dennis(3, 3)).pop_size == 8
    assert algorithms.MOEAD(pop_size=algorithms.MOEAD(weights=np.eye(3)).pop_size).pop_size == 3


def test_an_algorithm_needs_a_search():
    with pytest.raises(TypeError, match="needs a search_type, or a method start"):
        algorithms.Algorithm()


def test_a_study_notices_an_edited_step():
    class First(algorithms.MOEADDSearch):
        pass

    class Second(algorithms.MOEADDSearch):
        pass

    class Mine(algorithms.MOEADD):
        search_type = First

    before = Contender.source(None, Mine())
    Mine.search_type = Second
    assert Contender.source(None, Mine()) != before


def test_a_method_that_was_meant_to_be_a_step_is_refused():
    with pytest.raises(TypeError, match="did you mean locate_worst"):

        class Misspelt(algorithms.MOEADDSearch):
            def locate_worse(self):
                return 0

            def mating(self, region):
                return [self.mating2(region) for _ in range(2)]

            def mating2(self, region):
                return region

    with pytest.raises(TypeError, match="define it in a subclass of MOEADDSearch"):

        class Misplaced(algorithms.MOEADD):
            def mating(self, region):
                return super().mating(region)
