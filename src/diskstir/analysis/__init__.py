"""Quantities that are derived from any result."""

from diskstir.moved import keep_old_paths

keep_old_paths()
