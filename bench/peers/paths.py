"""Our own time on each SIMD path of the machine.

python bench/peers/paths.py
"""

from functools import partial

import manyfront as mf
from fronts import points
from manyfront import _core
from manyfront._base.markdown import markdown_lines
from report import row
from timing import Call, Case, duration, measure


def on_path(path: str, call: Call) -> None:
    _core.set_simd_path(path)
    call()


def main() -> None:
    mf.set_threads(1)
    sphere, wfg9 = partial(points, "spherical"), mf.problems.WFG9(n_obj=10)
    X = points("uniform", 10_000, wfg9.n_var) * wfg9.upper
    work = {
        "hypervolume, 156 x 8": partial(mf.hypervolume, sphere(156, 8), 1.1),
        "hypervolume, 100 x 10": partial(mf.hypervolume, sphere(100, 10), 1.1),
        "contributions, 100 x 8": partial(mf.hv_contributions, sphere(100, 8), 1.1),
        "estimate, 100 x 10": partial(mf.hypervolume_estimate, sphere(100, 10), 1.1, seed=0),
        "ranks, 10,000 x 10": partial(mf.pareto_rank, sphere(10_000, 10)),
        "IGD, 275 x 10,000 x 10": partial(mf.igd, sphere(275, 10), sphere(10_000, 10, 1)),
        "WFG9, 10,000 rows, 10 objectives": partial(wfg9.evaluate, X),
        "MOEA/DD, 5 objectives, 250 generations": partial(
            mf.minimize, mf.problems.DTLZ2(5), "moeadd", seed=0
        ),
    }
    narrowest, *others = paths = _core.simd_paths()
    print(*markdown_lines(["work", *paths], []), sep="\n")
    for name, call in work.items():
        calls = {path: partial(on_path, path, call) for path in paths}
        case = Case(name, "", calls[narrowest], calls, lambda *_: None)
        outcome = measure(case)
        print(
            row(name, duration(outcome.ours), *(duration(outcome.peers[path]) for path in others))
        )


main()
