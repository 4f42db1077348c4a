import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import manyfront as mf

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _drawn_and_closed():
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).canvas.draw()
    pyplot.close("all")


def result(n_obj):
    return mf.minimize(
        mf.problems.DTLZ2(n_obj), mf.algorithms.Auto(pop_size=12), generations=5, seed=0
    )


def test_a_result_chooses_its_picture():
    flat, space, many = (result(n_obj) for n_obj in (2, 3, 5))
    truth, found = flat.plot(mf.problems.DTLZ2(2)).collections
    np.testing.assert_array_equal(found.get_offsets(), flat.F)
    np.testing.assert_allclose(np.linalg.norm(truth.get_offsets(), axis=1), 1)
    assert space.plot().get_zlabel() == "f3"
    assert len(many.plot().collections[0].get_segments()) == len(many)


def test_given_axes_are_used_and_returned():
    axes = pyplot.subplots()[1]
    assert (
        mf.plot.front([(1, 2)], label="_a", ax=axes)
        is mf.plot.front([(2, 1)], label="$b$", ax=axes)
        is axes
    )
    assert len(axes.get_legend().get_texts()) == 2
    with pytest.raises(ValueError, match="with projection='3d'"):
        mf.plot.front([(1, 2, 3)], ax=axes)


def test_parallel_coordinates_put_the_best_at_the_bottom():
    F = [(1, 10, 7), (3, 30, 7), (2, 15, 7)]
    axes = mf.plot.parallel(
        F, names=["$ cost $", r"\life", "same"], maximize=[False, True, False], highlight=2
    )
    heights = [line[:, 1].tolist() for line in axes.collections[0].get_segments()]
    assert heights == [[0, 1, 0.5], [1, 0, 0.5], [0.5, 0.75, 0.5]]
    assert [text.get_text() for text in axes.texts] == ["1", "3", "30", "10", "7", "7"]
    assert axes.get_xticklabels()[1].get_text() == r"\life (max)"
    assert axes.lines[0].get_ydata().tolist() == heights[2]


def test_scatter_matrix():
    found = result(3)
    grid = mf.plot.scatter_matrix(found)
    np.testing.assert_array_equal(grid[2, 0].collections[0].get_offsets(), found.F[:, [0, 2]])
    assert grid.shape == (3, 3)


def test_density_follows_its_definition():
    x = np.array([0, 1, 2, 4, 8.0])
    shades = mf.plot.density(np.column_stack([x, -100 * x]), neighbors=2).collections[0].get_array()
    np.testing.assert_allclose(shades, (np.array([1.5, 1, 1.5, 2.5, 5]) - 1) / 4, atol=1e-12)


def test_convergence():
    found = result(2)
    first = mf.plot.convergence(found).lines[0]
    np.testing.assert_array_equal(first.get_xdata(), found.history.n_evals)
    assert first.get_ydata()[[0, -1]].tolist() == [1, 0]


def test_a_studys_pictures(tmp_path):
    study = mf.Study(
        "zdt1", ["nsga2", "random"], seeds=4, generations=4, pop_size=8, indicators="igd"
    ).run(tmp_path)
    medians = study.compare("igd").median[0]
    ends = [line.get_ydata()[-1] for line in mf.plot.curves(study, "igd", "zdt1").lines]
    np.testing.assert_allclose(ends, medians)
    boxes = mf.plot.boxes(study, "igd", ("zdt1", 2))
    assert any(
        np.allclose(line.get_ydata(), medians[1]) for line in boxes.lines if len(line.get_ydata())
    )


def test_attainment_pictures_keep_names_and_directions(tmp_path):
    problem = mf.Problem(
        lambda x: (x[0], x[0] ** 0.5 - x[1]), [(0, 1)] * 2, objectives={"cost": "min", "use": "max"}
    )
    mf.Study(
        [{"name": problem, "label": "own"}], ["nsga2", "random"], seeds=3, generations=3, pop_size=8
    ).run(tmp_path)
    study = mf.StudyResult.load(tmp_path)
    first, second = study.fronts("own", "nsga2"), study.fronts("own", "random")
    axes = mf.plot.attainment(study, "own")
    assert axes.get_ylabel() == "use (max)"
    median = mf.attainment_surfaces(first, problem.maximize)[1]
    np.testing.assert_array_equal(axes.lines[0].get_xydata()[1::2], median)
    assert axes.lines[0].get_xydata()[0, 1] == axes.get_ylim()[0]
    (patches,) = mf.plot.attainment_difference(study, "own", "nsga2", "random").collections
    differences = mf.attainment_difference(first, second, problem.maximize)[:, 4]
    np.testing.assert_array_equal(patches.get_array(), differences)
    assert "fronts.attainment.1.png" in [path.name for path in study.save_plots()]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mf.plot.front(np.ones((2, 4))), "2 or 3 objectives, got 4"),
        (lambda: mf.plot.front(np.ones((0, 2))), "no points"),
        (lambda: mf.plot.front([(1, np.nan)]), "row 0 of F is not finite"),
        (lambda: mf.plot.front([(1, 2)], names=["a"]), "names must be a list of 2"),
        (lambda: mf.plot.front([(1, 2)], mf.problems.WeldedBeam()), "is not known"),
        (lambda: mf.plot.parallel([(1, 2)], [(1, 2, 3)]), "true_front must hold points of 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_values_near_the_largest_number_need_parallel_coordinates():
    F = [(-1.7e308, 1), (1.7e308, 0)]
    for draw in (mf.plot.front, mf.plot.density, mf.plot.scatter_matrix):
        with pytest.raises(ValueError, match="use parallel coordinates"):
            draw(F)
    mf.plot.parallel(F).figure.canvas.draw()


def test_fronts_in_the_same_parallel_coordinates_share_their_scales():
    F = np.array([[0.0, 1, 1, 0], [1, 0, 0, 1]])
    axes = mf.plot.parallel(4 * F, ax=mf.plot.parallel(F, label="ours"), label="theirs")
    ours, theirs = (np.array(one.get_segments())[..., 1] for one in axes.collections[:2])
    np.testing.assert_allclose([ours, theirs], [F / 4, F])
    assert [text.get_text() for text in axes.texts] == ["0", "4"] * 4
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["ours", "theirs"]
    mf.plot.parallel(2 * F, ax=axes)
    assert (len(axes.collections), len(axes.texts)) == (4, 8)
    axes.clear()
    assert len(mf.plot.parallel(F, ax=axes).collections) == 2
