"""The four integrals of dispersion-dominated stirring, as functions of β = i₁₂ / e₁₂.

With K and E the complete elliptic integrals of parameter 3(1 − x²)/4, D = β + (1/β − β) x²,
and x from 0 to 1:

    I_K   = ∫ K / D dx                          I_PVS = 5 I_K − 12 I_PDF
    I_PDF = ∫ (1 − x²) E / (1 + 3x²) / D dx     I_QVS =   I_K − 12 I_QDF
    I_QDF = ∫    x²    E / (1 + 3x²) / D dx

All are dimensionless. `python -m diskstir.physics.integrals` prints the series below.
"""

import numpy as np

from diskstir.physics.elementary import log1p, polynomial
from diskstir.physics.orbits import Real

# With s = β / (1 + β), each integral is (1 − s) [p(s) + q(s) ln(1 + β)], times s for I_QDF.
# That form has the right limits at both ends, so one series holds for every β.
# fmt: off
_K_PLAIN = (
    0.0224226276, -0.0617453054, 0.1321132916, -0.1096185215, 0.5389744541,
    -4.0304149266, 8.3070511203, -6.6455405268, 3.3874468614,
)
_K_LOG = (-1.7725139067, 7.2957446584, -10.8438292367, 6.8913941633)
_PDF_PLAIN = (
    0.0999188414, -0.4623037112, 1.029237455, -1.5184703139, 1.7333914565,
    -1.3650630885, 0.8691564402, -1.502797665, 1.9023221701,
)
_PDF_LOG = (0.2122431342, -0.9473223886, 1.2569161351, -0.521836183)
_QDF_PLAIN = (
    0.0447338503, -0.1523829088, 0.3171034446, -0.3509679286, 0.7874554131,
    -3.9865420553, 7.2268096937, -4.6791317577, 0.7853981496,
)
_QDF_LOG = (-1.699376052, 6.5689747627, -8.8245088533, 4.3476087766)
# fmt: on


def stirring_integrals(e: Real, i: Real) -> tuple[Real, Real, Real, Real]:
    """Return the four integrals at β = i / e, from series that are good to 3×10⁻⁶.

    Parameters
    ----------
    e
        The pair's rms eccentricity, plain or in Hill units.
    i
        Its rms inclination, in the same units.

    Returns
    -------
    I_PVS, I_QVS, I_PDF and I_QDF, dimensionless.
    """
    inverse = 1 / (e * (e + i))
    s, rest = i * e * inverse, e * e * inverse
    logarithm = log1p(i * (e + i) * inverse)
    k = rest * (polynomial(s, _K_PLAIN) + logarithm * polynomial(s, _K_LOG))
    p_df = rest * (polynomial(s, _PDF_PLAIN) + logarithm * polynomial(s, _PDF_LOG))
    q_df = s * rest * (polynomial(s, _QDF_PLAIN) + logarithm * polynomial(s, _QDF_LOG))
    return 5 * k - 12 * p_df, k - 12 * q_df, p_df, q_df


def integrals_by_quadrature(beta: float) -> tuple[float, float, float]:
    """Return three of the integrals from their definitions, slowly and to ten digits.

    Parameters
    ----------
    beta
        β = i₁₂ / e₁₂.

    Returns
    -------
    I_K, I_PDF and I_QDF, dimensionless.
    """
    from scipy.integrate import quad_vec
    from scipy.special import ellipe, ellipk

    def integrand(x: float) -> Real:
        parameter = 0.75 * (1 - x * x)
        friction = ellipe(parameter) / (1 + 3 * x * x)
        terms = np.array([ellipk(parameter), (1 - x * x) * friction, x * x * friction])
        return terms / (beta * (1 - x * x) + x * x / beta)

    k, p_df, q_df = quad_vec(integrand, 0, 1, epsrel=1e-10, limit=200)[0]
    return k, p_df, q_df


def fit_series(plain_terms: int = 9, log_terms: int = 4) -> dict[str, tuple[float, ...]]:
    """Fit the series again, by least squares in the relative error at Chebyshev nodes.

    Parameters
    ----------
    plain_terms
        The number of coefficients in p(s).
    log_terms
        The number of coefficients in q(s).

    Returns
    -------
    The coefficients of each polynomial by its name in this module, highest power first.
    """
    s = (1 + np.polynomial.chebyshev.chebpts1(60)) / 2
    beta = s / (1 - s)
    k, p_df, q_df = np.array([integrals_by_quadrature(value) for value in beta]).T / (1 - s)
    basis = np.hstack([np.vander(s, plain_terms), np.vander(s, log_terms) * log1p(beta)[:, None]])
    series = {}
    for name, values in {"K": k, "PDF": p_df, "QDF": q_df / s}.items():
        fit = np.linalg.lstsq(basis / values[:, None], np.ones_like(s))[0].round(10).tolist()
        series[f"_{name}_PLAIN"] = tuple(fit[:plain_terms])
        series[f"_{name}_LOG"] = tuple(fit[plain_terms:])
    return series


if __name__ == "__main__":
    for series_name, series_terms in fit_series().items():
        print(series_name, "=", series_terms)
