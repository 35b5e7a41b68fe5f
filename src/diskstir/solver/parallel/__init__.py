"""The MPI ranks that share one run."""
