"""The pictures of the sensitivity studies, from results/, and that of the preferred regions."""

from collections.abc import Callable

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

import manyfront as mf
from giagkiozis2012 import aimed_at_regions, preferred_targets
from summaries import Summary


def panels(count: int, height: float = 2.8) -> tuple[Figure, np.ndarray]:
    figure = Figure((10, height), layout="constrained")
    return figure, figure.subplots(1, count)


def mating() -> Figure:
    cells, (figure, axes) = Summary("li2015_mating").cells("igd"), panels(4)
    for ax, case in zip(axes, dict.fromkeys(cell[:2] for cell in cells), strict=True):
        medians = np.reshape([value for cell, value in cells.items() if cell[:2] == case], (5, 11))
        shown = ax.imshow(
            medians / medians.min(), norm=LogNorm(1, 10), aspect="auto", origin="lower"
        )
        ax.set_xticks([0, 5, 10], [0, 0.5, 1])
        ax.set_yticks(range(5), [5, 10, 20, 30, 50])
        ax.set(title=f"{case[0].upper()}, {case[1]} objectives", xlabel="neighbor_prob")
    axes[0].set_ylabel("neighbors")
    figure.colorbar(shown, ax=axes, label="median IGD over the least", extend="max")
    return figure


def update_cases() -> Figure:
    summary, (figure, axes) = Summary("li2015_cases"), panels(4, 2.4)
    names = [f"C{number}" for number in range(1, 8)]
    for ax, cell in zip(axes, summary.samples("C1"), strict=True):
        bars = ax.bar(names, [100 * summary.rows[*cell, name].mean() for name in names])
        ax.bar_label(bars, fmt="%.1f", fontsize=7)
        ax.set(title=f"{cell[0].upper()}, {cell[1]} objectives", ylim=(0, 105))
    axes[0].set_ylabel("% of the updates")
    return figure


def rho() -> Figure:
    cells, (figure, axes) = Summary("giagkiozis2012_rho").cells("gd", np.mean), panels(3)
    means = np.reshape(list(cells.values()), (10, 2, 9))  # by objectives, algorithm and rho
    for which, name in enumerate(["MACE", "MACE-gD"]):
        axes[which].plot(np.arange(1, 10) / 10, means[:, which].mean(axis=0), f"C{which}o-")
        axes[which].set(title=name, xlabel="rho")
        axes[2].plot(range(2, 12), means[:, which].mean(axis=1), "o-", label=name)
    axes[0].set_ylabel("mean GD")
    axes[2].set(title="over all rho", xlabel="objectives")
    axes[2].legend()
    return figure


def sizes() -> Figure:
    cells, (figure, axes) = Summary("zhang2008_sizes").cells("igd", np.mean), panels(3)
    titles = {"rmmeda": "RM-MEDA", "gde3": "GDE3", "clusters": "RM-MEDA"}
    for ax, (kind, title) in zip(axes, titles.items(), strict=True):
        for budget in dict.fromkeys(cell[0] for cell in cells):
            values = sorted({int(who.split()[1]) for _, _, who in cells if who.startswith(kind)})
            means = [cells[budget, 2, f"{kind} {value}"] for value in values]
            ax.semilogy(values, means, "o-", label=budget)
        ax.set(title=title, xlabel="n_clusters" if kind == "clusters" else "pop_size")
        ax.set_ylim(min(cells.values()) / 1.3, 1.3 * max(cells.values()))
    axes[0].set_ylabel("mean IGD")
    axes[2].legend()
    return figure


def regions() -> Figure:
    """Fig. 11 of Giagkiozis, Purshouse and Fleming (2012), from two new runs."""
    sets = {
        "preferred points": preferred_targets(),
        "their weights": mf.weights.generalized(preferred_targets()),
        "solutions of MAEA-gD": aimed_at_regions("maea-gd", 250, 0),
        "of MACE-gD": aimed_at_regions("mace-gd", 1000, 0),
    }
    figure = Figure((12, 3.3), layout="tight")
    axes = figure.subplots(1, 4, subplot_kw={"projection": "3d"})
    for ax, (title, points) in zip(axes, sets.items(), strict=True):
        letter = "w" if "weights" in title else "f"
        ax.scatter(*points.T, s=4, depthshade=False)
        ax.set(title=title, xlim=(0, 1), ylim=(0, 1), zlim=(0, 1))
        ax.set(xticks=[0], yticks=[0], zticks=[0, 1])
        for number, axis in enumerate((ax.xaxis, ax.yaxis, ax.zaxis), start=1):
            axis.set_label_text(f"${letter}_{number}$")
            axis.labelpad = -10
        ax.view_init(30, 45)
    return figure


PICTURES: dict[str, Callable[[], Figure]] = {
    "moeadd-mating": mating,
    "moeadd-cases": update_cases,
    "mace-rho": rho,
    "rmmeda-sizes": sizes,
    "regions": regions,
}
