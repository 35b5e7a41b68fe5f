"""The largest inputs accepted: well above real use, but a typo cannot fill the memory."""

FILE_BYTES = 4_000_000
DOCUMENT_VALUES = 200_000
"""Keys and values in a YAML or JSON file, with its aliases expanded."""
DOCUMENT_DEPTH = 40
TABLE_ROWS = 20_000
ANNULI = 20_000
BATCHES = 1_000
CELLS = 100_000
"""Annuli × batches."""
PLACED_BODIES = 10_000
PLANETS = 25
TIMES = 10_000
OUTPUT_VALUES = 20_000_000
"""Times × annuli × batches: about 1 GB of output."""
NAME_LENGTH = 100
