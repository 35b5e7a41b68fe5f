"""Two ranks against one, without collisions."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks import cases
from benchmarks.timing import median_processes, median_seconds, run_process

_ANNULI = 640


def two_ranks(folder: Path) -> None:
    """640 annuli on two ranks and on one."""
    run = cases.fig7(_ANNULI)
    one, two = median_processes(folder, (run, 1), (run, 2), repeats=5)
    print(
        f"solver {one.solver_seconds:.2f} s → {two.solver_seconds:.2f} s "
        f"({one.solver_seconds / two.solver_seconds:.2f}×), process {one.seconds:.2f} s → "
        f"{two.seconds:.2f} s ({one.seconds / two.seconds:.2f}×)"
    )


def two_copies(folder: Path) -> None:
    """The same run twice at once with no messages: the most that this machine's two cores give."""
    run, folders = cases.fig7(_ANNULI), [folder / name for name in "ab"]
    for each in folders:
        each.mkdir()
    with ThreadPoolExecutor(2) as pool:
        one, both = median_seconds(
            lambda: run_process(run, folder),
            lambda: list(pool.map(lambda each: run_process(run, each), folders)),
            repeats=5,
        )
    print(f"one {one:.2f} s, two at once {both:.2f} s: {2 * one / both:.2f}×")
