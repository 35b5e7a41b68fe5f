"""Files as astropy itself writes them."""

import gzip
import warnings

FORMATS = {
    "ascii.ecsv": {},
    "fits": {},
    "votable": {},
    "votable binary": {"format": "votable", "tabledata_format": "binary2"},
    "ascii.ipac": {},
    "ascii.mrt": {},
    "ascii.latex": {},
    "ascii.fixed_width": {"header_rows": ["name", "unit"]},
    "ascii.fixed_width_two_line": {"header_rows": ["name", "unit"]},
    "fits zipped": {"format": "fits"},
}
"""Those that keep units, with the options to write them."""
WITHOUT_UNITS = ["basic", "csv", "tab", "rdb", "rst", "commented_header", "fixed_width"]


def written(table, kind, folder):
    """The file has no suffix, so its format can only be told from its content."""
    path = folder / "table"
    with warnings.catch_warnings(action="ignore"):
        table.write(path, **{"format": kind} | FORMATS.get(kind, {}), overwrite=True)
    if kind.endswith("zipped"):
        path.write_bytes(gzip.compress(path.read_bytes()))
    return path
