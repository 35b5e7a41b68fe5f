"""Planets: the secular forcing of a belt, and the scattering of its nearest parts.

`rings` cuts the belt for secular theory, `modes` finds the normal modes of rings and planets,
`forcing` advances them and turns crossing orbits into random motion, and `scattering` adds the
planets' encounters to the stirring. docs/planet-theory.md has the theory.
"""
