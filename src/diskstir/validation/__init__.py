"""Direct N-body integration of a run file, and comparison of the models with it."""
