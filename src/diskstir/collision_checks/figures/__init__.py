"""The figures of the target `collisions`. A family's module lists them in `FIGURES`."""
