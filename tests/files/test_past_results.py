"""Tables of past results, as people keep them."""

import numpy as np
import pandas as pd
import pytest

import manyfront as mf

RETURNS, RISKS = np.array([0.02, 0.05, 0.1]), np.array([0.01, 0.1, 0.4])
PORTFOLIO = mf.Problem(
    lambda x: (x["w"] @ RETURNS, x["w"] @ RISKS),
    {"w": mf.Shares(["bonds", "property", "shares"])},
    objectives={"return": "max", "risk": "min"},
)
BEAM = mf.Problem(lambda x: (x["a"], 9 - x["a"]), {"a": (0, 9)}, objectives=["cost", "mass"])


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "past.csv").write_text(text)
        return tmp_path / "past.csv"

    return write


@pytest.mark.parametrize("read", [str, pd.read_csv])
@pytest.mark.parametrize("head", ["Shares,property,bonds", "shares [%],w.property,bonds"])
def test_shares_are_found_by_the_names_of_their_parts(table, read, head):
    path = table(f"{head},return,risk\n1,0,0,0.1,0.4\n0,0,1,0.02,0.01\n")
    front = mf.minimize(PORTFOLIO, x0=read(path), max_evals=1, seed=1).front
    np.testing.assert_allclose(PORTFOLIO.evaluate(front.X).F, front.F)
    assert {(1, 0, 0), (0, 0, 1)} <= set(map(tuple, front.X))


def test_parts_that_two_shares_have_in_common_need_their_full_names():
    problem = mf.Problem(None, {"a": mf.Shares(["x", "y"]), "b": mf.Shares(["x", "z"])}, n_obj=2)
    assert problem.encode({"z": 0, "y": 1, "a.x": 0, "b.x": 1}).tolist() == [[0, 1, 1, 0]]
    with pytest.raises(ValueError, match=r"has no 'a\.x', 'b\.x'"):
        problem.encode({"z": 0, "y": 1, "x": 0})


def test_rounded_shares_are_scaled_and_wrong_ones_are_refused(table):
    log = mf.minimize(
        PORTFOLIO, x0=table("bonds,property,shares\n33%,33%,33%\n"), max_evals=1, log=True
    ).log
    np.testing.assert_allclose(log.X, [[1 / 3] * 3])
    with pytest.raises(ValueError, match=r"line 2, 'w' must add up to 1, .* sum is 0\.9$"):
        mf.minimize(PORTFOLIO, x0=table("bonds,property,shares\n.3,.3,.3\n"), max_evals=1)


@pytest.mark.parametrize(
    "row", ["failed,failed,", "ERROR,,", ",,Diverged", "4,,did not converge", ",,timed out"]
)
def test_a_run_that_is_marked_as_failed_is_not_repeated(table, row):
    path = table(f"Run,a,cost,mass,Status\n1,1,1,8,ok\n2,4,{row}\n3,5,,,planned\nChecked,,,,\n")
    with pytest.warns(mf.LabelWarning, match="left out 1 failed row") as caught:
        log = mf.minimize(BEAM, x0=path, max_evals=9, seed=1, log=True).log
    assert log.X[0] == 5
    assert not np.isin(log.X, [1, 4]).any()
    assert caught[0].filename == __file__


def test_other_text_in_place_of_an_output_is_refused_with_a_remedy(table):
    with pytest.raises(ValueError, match=r"line 3: column 'cost' has 'todo'.*or 'failed'"):
        mf.minimize(BEAM, x0=table("a,cost,mass\n1,1,8\n2,todo,\n"), max_evals=1)


def test_a_variable_may_be_called_state(table):
    problem = mf.Problem(None, {"State": mf.Categorical(["ok", "error"])}, n_obj=2)
    optimizer = mf.Optimizer(problem, x0=table("STATE,f1,f2\nerror,,\n"), seed=1)
    assert problem.decode(optimizer.ask(1)) == [{"State": "error"}]


def test_a_resumed_run_uses_corrected_start_points(table, tmp_path):
    def run(rows):
        path = table(f"a,cost,mass\n{rows}")
        return mf.minimize(BEAM, x0=path, max_evals=4, seed=1, checkpoint=tmp_path / "run")

    with pytest.warns(mf.LabelWarning, match="line 3 lacks some outputs"):
        first = run("1,1,8\n2,2,\n")
    np.testing.assert_array_equal(run("1,1,8\n2,2,\n").F, first.F)
    with pytest.warns(mf.LabelWarning, match="line 3 lacks some outputs"):
        assert [0.5, 9] in run("1,0.5,9\n2,2,\n3,3,6\n").F.tolist()
    with pytest.raises(ValueError, match="begun with 1 start point that x0 lacks now"):
        run("1,0.5,9\n")
