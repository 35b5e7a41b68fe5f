"""Moved to storage/pages.py."""

from diskstir.storage.pages import Folded as Folded
from diskstir.storage.pages import table_page as table_page
