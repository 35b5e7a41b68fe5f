"""Optical constants of a made-up dirty glass, with a band at 10 µm."""

import numpy as np

MICRONS = np.geomspace(0.05, 1e5, 40)
GLASS = {
    "wavelength (um)": MICRONS,
    "n": 1.6 + 1.5 / (1 + (30 / MICRONS) ** 2),
    "k": 0.03 / (1 + MICRONS / 1e3) + 0.8 * np.exp(-(np.log(MICRONS / 10) ** 2) / 0.3),
}
