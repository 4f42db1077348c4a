"""What these scripts share."""

from concurrent.futures import ProcessPoolExecutor

import manyfront as mf
from manyfront._base.markdown import markdown_lines, markdown_row


def workers() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(initializer=mf.set_threads, initargs=(1,))


def print_row(*cells: object) -> None:
    print(markdown_row(cells), flush=True)


def print_head(*cells: object) -> None:
    print("", *markdown_lines(cells, []), sep="\n")
