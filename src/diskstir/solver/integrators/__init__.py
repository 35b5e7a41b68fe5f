"""Adaptive one-step integrators, which advance a `State` under one or more processes."""
