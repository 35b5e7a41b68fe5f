"""The workflow target `collisions`: runs with collisions against exact and published results."""
