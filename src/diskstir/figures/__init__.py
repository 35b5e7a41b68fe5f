"""Plots for any result, and the style of all figures."""
