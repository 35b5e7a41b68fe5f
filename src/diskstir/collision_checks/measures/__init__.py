"""The functions that a claim names as its `measure`. Times are in yr, distances in au."""
