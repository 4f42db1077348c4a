"""Tables in Markdown."""

import re
from collections.abc import Iterable, Iterator


def markdown_lines(head: Iterable[object], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """The lines of a table, each as soon as its row is known. A cell never breaks its row."""
    names = list(head)
    yield markdown_row(names)
    yield "|---" * len(names) + "|"
    yield from map(markdown_row, rows)


def markdown_row(cells: Iterable[object]) -> str:
    texts = (re.sub(r"(?<!\\)\|", r"\\|", " ".join(str(cell).splitlines())) for cell in cells)
    return f"| {' | '.join(texts)} |"
