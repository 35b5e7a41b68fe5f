"""The paper's Figures 1-16, and its debris disks under both models."""
