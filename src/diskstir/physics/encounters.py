"""The form that every close-encounter term of both models takes. All in cgs.

Batch k is stirred by batch l, with a and Ω averaged over the pair:

    de_k²/dt = W a² Ω Σ_l / (3 χ M★)² [m_l P_VS + (m_l e_l² − m_k e_k²) / e₁₂² P_DF]

and likewise for i with Q_VS and Q_DF. P and Q are dimensionless rates in Hill units,
ẽ = e₁₂ / χ and ĩ = i₁₂ / χ, and W weighs annulus against annulus.
"""

import numpy as np

from diskstir.physics.integrals import stirring_integrals
from diskstir.physics.orbits import Real


def encounter_rate(
    a: Real, omega: Real, surface_density: Real, inverse_hill: Real, star_mass: Real
) -> Real:
    """Return a² Ω Σ_l / (3 χ M★)², which turns a mass times a rate in Hill units into de²/dt.

    Parameters
    ----------
    a
        The semimajor axis, in cm.
    omega
        The orbital frequency Ω, in rad/s.
    surface_density
        Σ_l of the stirring batch, in g/cm².
    inverse_hill
        1/χ, dimensionless.
    star_mass
        The star's mass, in g.

    Returns
    -------
    The factor, in 1/(g s).
    """
    return omega * surface_density * (a * inverse_hill * (1 / (3 * star_mass))) ** 2


def friction_drive(mass: Real, own: Real, other_mass: Real, other: Real) -> Real:
    """Return (m_l x_l − m_k x_k) / (x_k + x_l), which drives friction for x = e² or i².

    Parameters
    ----------
    mass
        m_k of the stirred body, in g.
    own
        Its x_k.
    other_mass
        m_l of the stirring body, in g.
    other
        Its x_l.

    Returns
    -------
    The drive, in g. It is zero in equipartition.
    """
    return (other_mass * other - mass * own) / (own + other)


def dispersion_rates(
    e_hill: Real, i_hill: Real, stirring_log: Real, friction_log: Real
) -> tuple[Real, Real, Real, Real]:
    """Return the rates of two-body scattering, eqs. (A3)-(A6).

    P_VS = 72 L_VS I_PVS / (π ẽ ĩ) and P_DF = 576 L_DF I_PDF / (π ẽ ĩ), and likewise for Q.

    Parameters
    ----------
    e_hill
        ẽ = e₁₂ / χ, the pair's rms eccentricity in Hill units.
    i_hill
        ĩ = i₁₂ / χ, the pair's rms inclination in Hill units.
    stirring_log
        L_VS, the model's Coulomb logarithm for stirring.
    friction_log
        L_DF, the same for friction.

    Returns
    -------
    P_VS, Q_VS, P_DF and Q_DF, dimensionless.
    """
    p_vs, q_vs, p_df, q_df = stirring_integrals(e_hill, i_hill)
    scale = (72 / np.pi) / (e_hill * i_hill)
    stirring, friction = scale * stirring_log, 8 * scale * friction_log
    return stirring * p_vs, stirring * q_vs, friction * p_df, friction * q_df


def jacobi_variance(a: Real, heating: Real) -> Real:
    """Return the diffusion that Jacobi's integral ties to heating, (4/3) a² d(e² + i²)/dt.

    Parameters
    ----------
    a
        The semimajor axis, in cm.
    heating
        The viscous part of d(e² + i²)/dt, in 1/s.

    Returns
    -------
    d⟨Δa²⟩/dt, in cm²/s.
    """
    return (4 / 3) * a * a * heating
