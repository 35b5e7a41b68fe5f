"""The MPI ranks and the threads that share one run."""
