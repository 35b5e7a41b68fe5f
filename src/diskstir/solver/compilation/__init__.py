"""Turning the formulae into machine code, and keeping it on disk."""
