"""The stirring rates of Ohtsuki, Stewart & Ida (2002), in Hill units.

Each rate is a shear-dominated part, given here, plus the two-body part of
`encounters.dispersion_rates` with A = ln(1 + Λ²) as both logarithms. They are totals over all
separations; physics/radial_kernel.py spreads them out.
"""

from diskstir.physics.elementary import log1p
from diskstir.physics.encounters import dispersion_rates
from diskstir.physics.orbits import Real
from diskstir.physics.radial_kernel import dispersion_scattering, shear_scattering


def coulomb_squared(e_hill: Real, i_hill: Real) -> Real:
    """Return the square of the Coulomb argument Λ = ĩ (ẽ² + ĩ²) / 12.

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.

    Returns
    -------
    Λ², dimensionless.
    """
    return (i_hill * (e_hill * e_hill + i_hill * i_hill) * (1 / 12)) ** 2


def shear_rates(e_hill: Real, i_hill: Real, coulomb: Real) -> tuple[Real, Real, Real, Real]:
    """Return the shear-dominated rates, in which c(x) = ln(1 + x) / x.

    P_VS = 73 c(10Λ²/ẽ²), Q_VS = (4ĩ² + 0.2 ẽ³ ĩ) c(10Λ² ẽ), P_DF = 10 ẽ² c(10Λ²) and Q_DF = 10 ĩ²
    c(10Λ²).

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.
    coulomb
        Λ², from `coulomb_squared`.

    Returns
    -------
    P_VS, Q_VS, P_DF and Q_DF, dimensionless.
    """
    e_squared, i_squared = e_hill * e_hill, i_hill * i_hill
    p_vs = 73 * _cutoff(10 * coulomb / e_squared)
    q_vs = (4 * i_squared + 0.2 * e_squared * e_hill * i_hill) * _cutoff(10 * coulomb * e_hill)
    friction = 10 * _cutoff(10 * coulomb)
    return p_vs, q_vs, friction * e_squared, friction * i_squared


def total_scattering(e_hill: Real, i_hill: Real) -> Real:
    """Return the rate of ⟨Δb²⟩ over all separations: the shear part plus the two-body part.

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.

    Returns
    -------
    The rate B, in Hill units.
    """
    coulomb = coulomb_squared(e_hill, i_hill)
    logarithm = log1p(coulomb)
    p_vs, q_vs, p_df, q_df = dispersion_rates(e_hill, i_hill, logarithm, logarithm)
    low_p_vs, low_q_vs, _, _ = shear_rates(e_hill, i_hill, coulomb)
    return dispersion_scattering(p_vs + q_vs, p_df + q_df) + shear_scattering(low_p_vs + low_q_vs)


def _cutoff(x: Real) -> Real:
    return log1p(x) / x
