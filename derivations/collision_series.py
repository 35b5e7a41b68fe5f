"""Fit the series of physics/collision_rates.py: `python -m derivations.collision_series`."""

import numpy as np
from scipy.integrate import quad_vec
from scipy.special import ellipe, ellipk


def integrals_by_quadrature(beta: float) -> np.ndarray:
    """F, G, the direct w_e and w_v, and the focused w_i, from their definitions."""

    def integrands(x: float) -> np.ndarray:
        m, d = 0.75 * (1 - x * x), beta**2 * (1 - x * x) + x * x
        k, e = ellipk(m), ellipe(m)
        return np.array(
            [
                8 * beta**2 * e / d**2,
                8 * k / d,
                16 * beta**4 * e * (1 - x * x) / d**3,
                16 * beta**4 * (2 * (2 - m) * e - (1 - m) * k) / (3 * d**3),
                8 * k * x * x / d**2,
            ]
        )

    f, g, w_e, w_v, w_i = quad_vec(integrands, 0, 1, epsrel=1e-10, limit=400)[0]
    return np.array([f, g, w_e / f, w_v / f, w_i / g])


def main() -> None:
    s = (1 + np.polynomial.chebyshev.chebpts1(40)) / 2
    beta = s / (1 - s)
    f, g, w_e, w_v, w_i = np.array([integrals_by_quadrature(value) for value in beta]).T
    g *= s / (1 - s) ** 2
    fits = {
        "_F": (f * s, 6, 0),
        "_DIRECT_E": (w_e, 6, 0),
        "_DIRECT_SPEED": (w_v / (1 + beta**2), 8, 0),
        "_G_PLAIN": (g, 5, 2),
        "_FOCUSED_I": (w_i * g, 6, 0),
    }
    for name, (values, plain, logarithmic) in fits.items():
        basis = np.hstack(
            [np.vander(s, plain), np.vander(s, logarithmic) * np.log1p(beta)[:, None]]
        )
        fit = np.linalg.lstsq(basis / values[:, None], np.ones_like(s))[0].round(6).tolist()
        print(name, "=", tuple(fit[:plain]))
        if logarithmic:
            print("_G_LOG =", tuple(fit[plain:]))


if __name__ == "__main__":
    main()
