"""What these scripts share."""

from concurrent.futures import ProcessPoolExecutor

import manyfront as mf


def workers() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(initializer=mf.set_threads, initargs=(1,))


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_head(*cells: object) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
