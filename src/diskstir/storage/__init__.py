"""Results, checkpoints and provenance, with one NetCDF writer and one reader."""
