import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import manyfront as mf
from manyfront import operators
from manyfront._encoding import Encoding
from reference import discrete
from samples import seeds

orders = st.integers(2, 40).flatmap(lambda n: st.tuples(*[st.permutations(range(n))] * 2))


def encoding_of(variables):
    return Encoding(mf.Problem(None, variables, 2))


def mutated(variables, rows, var_prob, seed=0):
    box = encoding_of(variables)
    mutation = operators.PolynomialMutation(var_prob=var_prob)
    return box.decisions(mutation(box.points(np.array(rows, float)), box.space, seed))


@given(orders, seeds)
def test_operators_on_orders_match_their_definitions(parents, seed):
    a, b = parents
    assert operators.order_crossover(a, b, seed).tolist() == discrete.order_crossover(a, b, seed)
    assert operators.inversion(a, seed).tolist() == discrete.inversion(a, seed)
    assert operators.insertion(a, seed).tolist() == discrete.insertion(a, seed)


def test_orders_are_checked():
    assert operators.inversion([0]).tolist() == operators.order_crossover([0], [0]).tolist() == [0]
    with pytest.raises(ValueError, match="each of 0 to n - 1 once"):
        operators.insertion([0, 2, 2])
    with pytest.raises(ValueError, match="a has 2 items, but b has 3"):
        operators.order_crossover([0, 1], [0, 1, 2])


@pytest.mark.parametrize(
    ("kind", "count"), [(mf.Binary(), 2), (mf.Integer(0, 1), 2), (mf.Categorical([*"abcde"]), 5)]
)
@given(st.sampled_from([0.05, 0.5, 1]), seeds)
def test_bits_flip_and_choices_change(kind, count, var_prob, seed):
    rows = np.random.default_rng(seed).integers(0, count, (6, 9)).tolist()
    expected = discrete.choice_mutation(rows, count, var_prob, seed)
    assert mutated([kind] * 9, rows, var_prob, seed).tolist() == expected


def test_an_integer_moves_by_at_least_a_step_and_mostly_by_little():
    steps = mutated([mf.Integer(0, 100, step=5)] * 3, [[0, 50, 100]] * 4000, 1) - [0, 50, 100]
    assert (steps % 5 == 0).all()
    assert (steps[:, 0] > 0).all()
    assert (steps[:, 2] < 0).all()
    assert np.abs(steps[:, 1]).min() == np.median(np.abs(steps[:, 1])) == 5 < steps[:, 1].max()
    assert stats.binomtest(int((steps[:, 1] > 0).sum()), 4000).pvalue > 0.001


def test_choices_are_crossed_uniformly_and_never_blended():
    box = encoding_of([mf.Categorical([*"abcde"])] * 12)
    parents = box.points(np.repeat([[0.0], [4.0]], 12, axis=1))
    children = box.decisions(operators.SBX()(np.tile(parents, (500, 1, 1)), box.space, 0))
    assert set(children.flat) == {0, 4}
    assert stats.binomtest(int((children == 4).sum()), children.size).pvalue > 0.001
