"""Moved to folder.py."""

from diskstir.sweeps.folder import REPORT as REPORT
