"""The solver against the exact solutions of the coagulation equation."""

from diskstir.collision_checks.exact_kernels import moment_ratios
from diskstir.collision_checks.readings import farthest


def kernel_moment(kernel: str, order: int, eta: float) -> float:
    """Our Σ n m^order over the exact one, where it is worst up to η."""
    return farthest(moment_ratios(kernel, int(order), eta)[1], 1)
