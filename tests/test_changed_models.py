"""A checkpoint refuses a model whose values have changed, and no other."""

import itertools
import threading

import pytest

import manyfront as mf
from manyfront._checkpoint.model_hash import model_hash

EDITS = [
    "P = {'k': VALUE}\ndef f(x): return x[0] * P['k'], x[1]",
    "P = np.array([VALUE])\ndef f(x): return np.append(x[0] * P[0], x[1])",
    "@functools.lru_cache\ndef h(a): return a * VALUE\ndef f(x): return h(float(x[0])), x[1]",
    "class B:\n def m(s): return VALUE\n def __call__(s, x): return s.m() * x\nf = B()",
    "C = types.SimpleNamespace(K=VALUE)\ndef f(x): return C.K * x",
    "def f(x, k=VALUE): return x[0], x[1] + k * (x[0] - 0.5) ** 2",
]


def problem_of(source, **options):
    exec("import functools, types, numpy as np\n" + source, names := {"__name__": "__main__"})
    return mf.Problem(names["f"], [(0, 1)] * 2, 2, **options)


@pytest.fixture
def resume(tmp_path):
    budgets = itertools.count(20, 5)
    return lambda problem, **options: mf.minimize(
        problem, "nsga2", max_evals=next(budgets), seed=0, checkpoint=tmp_path / "run", **options
    )


@pytest.mark.parametrize("source", EDITS)
def test_an_edit_is_refused_if_it_changes_the_values(source, resume, tmp_path):
    resume(problem_of(source.replace("VALUE", "1")))
    resume(problem_of("# a comment\n" + source.replace("VALUE", "(3 - 2.0)")))
    before = (tmp_path / "run").read_bytes()
    with pytest.raises(ValueError, match=r"model has changed .* was .* and is"):
        resume(problem_of(source.replace("VALUE", "1.001")))
    assert (tmp_path / "run").read_bytes() == before
    assert resume(problem_of(source.replace("VALUE", "2")), same_model=True).n_evals == 35


def test_the_hash_ignores_comments_and_follows_data_files(tmp_path):
    (data := tmp_path / "k.txt").write_text("1")
    source = f"def f(x): return x * np.loadtxt({str(data)!r})"
    first = model_hash(problem_of(source))
    assert first is not None
    assert model_hash(problem_of(f"\n# a comment\n{source}")) == first
    data.write_text("2")
    assert model_hash(problem_of(source)) != first


def test_a_model_without_a_hash_is_checked_outside_the_budget(resume):
    lock, calls = threading.Lock(), []
    problem = mf.Problem(lambda x: calls.append(lock) or x, [(0, 1)] * 2, 2)
    resume(problem)
    assert (resume(problem).n_evals, len(calls)) == (25, 26)


@pytest.mark.parametrize("seed", range(5))
def test_noise_is_no_change_but_a_shift_beyond_it_is(seed, resume):
    source = "R = np.random.default_rng({})\ndef f(x): return x + R.normal({}, 0.01, 2)"
    resume(problem_of(source.format(seed, 0), noisy=True))
    resume(problem_of(source.format(seed + 10, 0), noisy=True))
    with pytest.raises(ValueError, match="model has changed"):
        resume(problem_of(source.format(seed, 0.3), noisy=True))


def test_a_new_rule_that_stored_designs_break_is_refused(resume):
    resume(problem_of("def f(x): return x"))
    with pytest.raises(ValueError, match="breaks the rule valid"):
        resume(problem_of("def f(x): return x", valid=lambda x: x[0] < 0.3))
