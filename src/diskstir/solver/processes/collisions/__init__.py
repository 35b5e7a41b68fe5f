"""Collisions: damping, growth and the cascade. docs/collision-theory.md describes the method.

`process.Collisions` is the process. For each annulus it finds the bodies within reach (overlap.py),
tabulates what each pair of batches does (pair_table.py), and solves for the new masses (masses.py)
and the new e and i (dispersions.py). regrid.py keeps the moving batches on the mass grid,
and repeats.py spares quiet annuli the second pass of a step.
"""
