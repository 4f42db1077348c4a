"""Measurements as Markdown tables."""

from collections import defaultdict

from manyfront._base.markdown import markdown_lines, markdown_row
from timing import Outcome, duration


def by_work(outcomes: list[Outcome]) -> dict[str, list[Outcome]]:
    grouped = defaultdict(list)
    for outcome in outcomes:
        grouped[outcome.case.work].append(outcome)
    return grouped


def ratio(outcome: Outcome) -> str:
    text = f"{outcome.ratio:,.0f}" if outcome.ratio >= 100 else f"{outcome.ratio:.3g}"
    return f"**{text}**" if outcome.ratio < 1 else text


def peer_times(outcome: Outcome) -> str:
    ranked = sorted(outcome.peers.items(), key=lambda item: item[1])
    return "; ".join(f"{name} {duration(seconds)}" for name, seconds in ranked)


def row(*cells: str) -> str:
    return markdown_row(cells)


def long_row(outcome: Outcome) -> str:
    work = ", ".join(filter(None, (outcome.case.work, outcome.case.variant)))
    times = duration(outcome.ours), peer_times(outcome)
    return row(work, *times, ratio(outcome), outcome.remark)


def table(outcomes: list[Outcome]) -> str:
    """A column per variant, unless there are remarks. Losses are bold."""
    variants = list(dict.fromkeys(outcome.case.variant for outcome in outcomes))
    if len(variants) == 1 or any(outcome.remark for outcome in outcomes):
        head = ["work", "Manyfront", "beside", "ratio", ""]
        lines = [long_row(outcome) for outcome in outcomes]
    else:
        head = ["work", f"Manyfront ({variants[0]})", "beside", *variants]
        lines = [
            row(work, duration(some[0].ours), peer_times(some[0]), *map(ratio, some))
            for work, some in by_work(outcomes).items()
        ]
    return "\n".join([*markdown_lines(head, []), *lines])
