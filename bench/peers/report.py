"""Measurements as Markdown tables and as a chart."""

from collections import defaultdict
from pathlib import Path

from timing import Outcome, duration


def by_work(outcomes: list[Outcome]) -> dict[str, list[Outcome]]:
    grouped = defaultdict(list)
    for outcome in outcomes:
        grouped[outcome.case.work].append(outcome)
    return grouped


def ratio(outcome: Outcome) -> str:
    text = f"{outcome.ratio:,.0f}" if outcome.ratio >= 100 else f"{outcome.ratio:.3g}"
    return f"**{text}**" if outcome.ratio < (outcome.case.target or 1) else text


def peer_times(outcome: Outcome) -> str:
    ranked = sorted(outcome.peers.items(), key=lambda item: item[1])
    return "; ".join(f"{name} {duration(seconds)}" for name, seconds in ranked)


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def target(outcome: Outcome) -> str:
    return f"{outcome.case.target:g}" if outcome.case.target else ""


def long_row(outcome: Outcome) -> str:
    work = ", ".join(filter(None, (outcome.case.work, outcome.case.variant)))
    times = duration(outcome.ours), peer_times(outcome)
    return row(work, *times, ratio(outcome), target(outcome), outcome.remark)


def table(outcomes: list[Outcome]) -> str:
    """A column per variant, unless there are remarks. Missed targets and losses are bold."""
    variants = list(dict.fromkeys(outcome.case.variant for outcome in outcomes))
    if len(variants) == 1 or any(outcome.remark for outcome in outcomes):
        head = ["work", "Manyfront", "beside", "ratio", "target", ""]
        lines = [long_row(outcome) for outcome in outcomes]
    else:
        head = ["work", f"Manyfront ({variants[0]})", "beside", *variants, "target"]
        lines = [
            row(
                work,
                duration(some[0].ours),
                peer_times(some[0]),
                *map(ratio, some),
                target(some[0]),
            )
            for work, some in by_work(outcomes).items()
        ]
    return "\n".join([row(*head), "|---" * len(head) + "|", *lines])


def draw(outcomes: list[Outcome], path: Path) -> None:
    """For each piece of work, a line from its least ratio to its greatest, and its target."""
    from matplotlib import pyplot

    grouped = by_work(outcomes)
    figure, axes = pyplot.subplots(figsize=(8, 1 + 0.17 * len(grouped)), layout="constrained")
    for place, some in enumerate(grouped.values()):
        ratios = [outcome.ratio for outcome in some]
        (line,) = axes.plot(sorted(ratios), [place] * len(ratios), "o-", color="C0", markersize=3)
        (mark,) = axes.plot(some[0].case.target or float("nan"), place, "|", color="C3")
    axes.axvline(1, color="gray", linewidth=0.8)
    axes.set(xscale="log", xlabel="times faster than the fastest peer", ylim=(len(grouped), -1))
    axes.set_yticks(range(len(grouped)), [work.replace("`", "") for work in grouped], fontsize=8)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.25)
    axes.legend([line, mark], ["measured", "target"], loc="upper right")
    figure.savefig(path, dpi=100)
