"""Two ranks against one without collisions, and the most that two cores can gain."""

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
    """A run with collisions twice at once: the most that this machine's two cores can gain."""
    run, folders = cases.growing_disk(stop="3 Myr"), [folder / name for name in "ab"]
    for each in folders:
        each.mkdir()
    with ThreadPoolExecutor(2) as pool:
        one, both = median_seconds(
            lambda: run_process(run, folder),
            lambda: list(pool.map(lambda each: run_process(run, each), folders)),
            repeats=3,
        )
    print(f"one {one:.2f} s, two at once {both:.2f} s: {2 * one / both:.2f}×")
