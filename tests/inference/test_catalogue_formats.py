"""Catalogues as astronomers have them: astropy's formats, VizieR's, and values with errors."""

import numpy as np
import pandas as pd
import pytest
from astropy import units as u
from astropy.io import fits
from astropy.table import MaskedColumn, QTable, Table
from inference.sample_belts import HEADER, write_catalogue
from inputs.formats import FORMATS, WITHOUT_UNITS, written

from diskstir import InputError
from diskstir.inference.assumptions import as_typed
from diskstir.inference.catalogue import read_catalogue
from diskstir.inference.headings import column_map

FIRST = {"name": "HD 1", "star_mass": "1.5 solMass", "age": "50000000 yr", "radius": "80 au"}
FIRST |= {"width": "40 au", "aspect_ratio": 0.03}
SECOND = {key: FIRST[key] for key in FIRST if key != "aspect_ratio"} | {"name": "B"}


def belts(source, **names):
    """Each belt's values that are not defaults, or the reason why its row is bad."""
    return [
        entry.fault or {k: v for k, v in as_typed(entry.belt).items() if v and "conv" not in k}
        for entry in read_catalogue(source, {}, names).entries
    ]


def saved(folder, text):
    (folder / "belts.txt").write_text(text, encoding="utf-8")
    return folder / "belts.txt"


@pytest.fixture
def table():
    """The age's declared unit is not the one in its name, and the last cell hides a number."""
    return Table(
        {
            "name": ["HD 1", "B"],
            "star_mass": [1.5, 1.5] * u.Msun,
            "age_myr": [0.05, 0.05] * u.Gyr,
            "radius": [80, 80] * u.au,
            "width": [40, 40] * u.au,
            "aspect_ratio": MaskedColumn([0.03, 0.5], mask=[False, True]),
        }
    )


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("container", [Table, QTable])
def test_every_format_gives_its_units_and_masks(table, container, kind, tmp_path):
    assert belts(written(container(table), kind, tmp_path)) == [FIRST, SECOND]


@pytest.mark.parametrize("kind", WITHOUT_UNITS)
def test_formats_without_units_take_them_from_the_names(table, kind, tmp_path):
    table.rename_columns(table.colnames, HEADER.replace("myr", "gyr").split(","))
    table["aspect_ratio"] = [0.03, np.nan]
    assert belts(written(table, f"ascii.{kind}", tmp_path)) == [FIRST, SECOND]


def test_objects_in_python(table):
    table["radius"] = MaskedColumn([80, 80], unit="au")
    assert belts(table) == belts(QTable(table)) == belts(dict(table.columns)) == [FIRST, SECOND]
    assert belts(table[0]) == [FIRST]
    table.rename_columns(table.colnames, HEADER.replace("myr", "gyr").split(","))
    assert belts(table.as_array()) == belts(table.to_pandas()) == [FIRST, SECOND]
    assert belts(pd.DataFrame([FIRST, SECOND]).convert_dtypes()) == [FIRST, SECOND]


def test_a_masked_quantity_is_empty_and_not_its_hidden_value(table):
    table["width"] = MaskedColumn([40, 40], mask=[False, True], unit="au")
    assert belts(QTable(table)) == [FIRST, "row 2: width_au: is empty"]


def test_a_unit_means_what_astropy_means(table):
    table["disk_mass_mearth"] = [100, 100] * u.M_e
    assert "less than a gram" in belts(table)[0]
    table["disk_mass_mearth"] = [1, 1] * u.MJ
    with pytest.raises(InputError, match=r"disk_mass_mearth.*energy"):
        belts(table)


def test_the_right_table_of_a_file_is_found_and_two_are_refused(table, tmp_path):
    parts = [fits.PrimaryHDU(), *map(fits.table_to_hdu, [Table({"x": [1]}), table, table])]
    fits.HDUList(parts[:3]).writeto(tmp_path / "one.fits")
    fits.HDUList(parts).writeto(tmp_path / "two.fits")
    assert belts(tmp_path / "one.fits") == [FIRST, SECOND]
    with pytest.raises(InputError, match="holds 2 tables"):
        belts(tmp_path / "two.fits")


@pytest.mark.parametrize("kind", ["fits", "votable", "ascii.ecsv", "fits zipped"])
def test_a_file_that_is_cut_short_is_refused(table, kind, tmp_path):
    path = written(table, kind, tmp_path)
    path.write_bytes(path.read_bytes()[: 5800 if kind == "fits" else 200])
    with pytest.raises(InputError, match="cannot be"):
        belts(path)


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}\n,Msun,Gyr,au,au,\nHD 1,1.5,0.05,80,40,0.03",
        f"# {HEADER}\n#,Msun,Gyr,au,au,\nHD 1,1.5,0.05,80,40,0.03",
        f"{HEADER}\n#,,Gyr,,,\nHD 1,1.5,0.05,80,40,0.03",
        f"{HEADER}\n,,1e9 yr,,,\nHD 1,1.5,0.05,80,40,0.03",
        f"{HEADER}\nunit,solMass,10+3yr,AU,AU,%\nHD 1,1.5,5e4,80,40,3",
        "name,star mass (Msun),age (Gyr),radius [au],width / au,aspect ratio\n"
        "HD 1,1.5,0.05,80,40,0.03",
        f"{HEADER.replace('age_myr', 'age_myr (Gyr)')}\nHD 1,1.5,0.05,80,40,0.03",
        f"name, age and more\n{HEADER},age_gyr,radius (arcsec)\nHD 1,1.5,50,80,40,0.03,9,9",
        f'# {HEADER.replace(",", " ")}\n"HD 1"  1.5\t50 80 40 0.03',
        f"|{HEADER}|\n|-,-,-,-,-,-|\n|HD 1,1.5,50,80,40,0.03|".replace(",", " | "),
    ],
)
def test_units_in_headings_and_rows(text, tmp_path):
    assert belts(saved(tmp_path, text)) == [FIRST]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEADER}\n,Msun,km,au,au,\nA,1,1,1,1,0.1", "age_myr.*wrong dimension"),
        (f"{HEADER}\n,Msun,Myr,au,au,deg\nA,1,1,1,1,0.1", "aspect_ratio.*plain numbers"),
        (f"{HEADER}\n,,aeons,,,\nA,1,1,1,1,0.1", "age_myr.*unknown unit"),
        (f"{HEADER}\n,M_e,Myr,au,au,\nA,1,1,1,1,0.1", "electron"),
        (f"{HEADER},age_myr_plus\n,Msun,Gyr,au,au,,\nA,1,1,1,1,0.1,1", "declare a unit for"),
        (f"{HEADER}\nA,1,1,1,1,0.1\n{HEADER}\n,Msun,Gyr,au,au,\nB,1,1,1,1,0.1", "second set"),
        (f"{HEADER.replace('_myr', '')}\nA,1,1,1,1,0.1", "'age' is ignored .needs a unit"),
    ],
)
def test_units_that_cannot_be_trusted_stop_everything(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        belts(saved(tmp_path, text))


VIZIER = """#
#   VizieR Astronomical Server
#Column|Name|(a9)|Name|[ucd=meta.id]
#Column|Rad|(F5.1)|Radius|[ucd=phys.size]

recno|Name|Mass|logt|e_logt|Rad|e_Rad|l_W|W|l_h|h|e_h|E_h
 | |Msun|[yr]|[yr]|AU|AU| |AU| | | |
---|-----|---|----|---|---|--|-|---|-|-----|----|----
  1|HD 1 |1.5|8.00|1.0| 80| 2|<| 40| |0.030|0.01|0.02
  2|B    |1.5|7.00|   | 80|  | | 40|>|0.030|    |

#END#
""".replace("|", "\t")
THEIRS = {"star_mass": "Mass", "age": "logt", "radius": "Rad", "width": "W", "aspect_ratio": "h"}


def test_vizier_with_its_own_names_logarithms_errors_and_limits(tmp_path):
    errors = {"age_minus": "90000000 yr", "age_plus": "900000000 yr", "radius_minus": "2 au"}
    errors |= {"radius_plus": "2 au"}
    errors |= {"aspect_ratio_minus": 0.01, "aspect_ratio_plus": 0.02}
    assert belts(saved(tmp_path, VIZIER), **THEIRS) == [
        FIRST | errors | {"age": "100000000 yr", "width_limit": True},
        FIRST | {"name": "B", "age": "10000000 yr", "aspect_ratio_limit": "lower"},
    ]


README = """Title
Byte-by-byte Description of file: belts.txt
--------------------------------------------------------------------------------
   Bytes Format Units   Label     Explanations
--------------------------------------------------------------------------------
   1-  4  A4    ---     Name      Star
   6-  8  F3.1  solMass Mass      Its mass
  10- 12  F3.1  [Myr]   logt      Age
  14- 15  I2    AU      Rad       Radius
  17- 18  I2    AU      W         Width
      20  A1    ---   l_h         Limit flag on h
  21- 24  F4.2  ---     h         ?=9.99 Aspect ratio
--------------------------------------------------------------------------------
"""


def test_a_cds_table_with_its_readme_beside_it(tmp_path):
    (tmp_path / "ReadMe").write_text(README)
    path = saved(tmp_path, "HD 1 1.5 1.0 80 40 <0.03\nB    1.5 1.0 80 40  9.99\n")
    age = {"age": "10000000 yr"}
    assert belts(path, **THEIRS) == [FIRST | age | {"aspect_ratio_limit": True}, SECOND | age]


def test_our_name_in_the_map_may_give_the_unit_and_replaces_our_own_column(tmp_path):
    path = write_catalogue(tmp_path, "HD 1,1.5,7,80,40,0.03,1,0.05", header=f"{HEADER},e_age,t")
    assert belts(path, age_gyr="t") == [FIRST]
    with pytest.raises(InputError, match="'t': needs a unit"):
        belts(path, age="t")
    with pytest.raises(InputError, match="has no column 'T'; did you mean 't'"):
        belts(path, age_gyr="T")
    with pytest.raises(InputError, match="our name first"):
        column_map(["t=age_gyr"])


def age_of(folder, cell, heading="age_myr"):
    header = HEADER.replace("age_myr", heading).replace(",", ";")
    (belt,) = belts(saved(folder, f"{header}\nA;1;{cell};80;40;0.03"))
    if isinstance(belt, str):
        return belt
    myr = [float(belt.get(key, "0 yr")[:-3]) / 1e6 for key in ("age", "age_minus", "age_plus")]
    return (*myr, belt.get("age_limit"))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["23±3", "23 +- 3", "23+/-3", r"$23\pm3$", "0.023±0.003 Gyr"], (23, 3, 3, None)),
        (["(23 ± 3) Myr", "0.023 Gyr ± 3 Myr", "2.3e1±3e0", "23,0±3,0"], (23, 3, 3, None)),
        (["23+5-3", "23 -3 +5", "23 (+5, −3)", "$23^{+5}_{-3}$", "23_{-3}^{+5}"], (23, 3, 5, None)),
        (["10-30", "10 – 30 Myr", "10 to 30", "10..30", "10 Myr-0.03 Gyr"], (20, 10, 10, None)),
        (["10--30", "1e1-3e1", "10000e-3-30"], (20, 10, 10, None)),
        ([">23", "≥ 23 Myr", r"$\gtrsim 23$"], (23, 0, 0, "lower")),
        (["<23"], (23, 0, 0, True)),
        (["~23", "2300e-2", "2.3×10^1"], (23, 0, 0, None)),
    ],
)
def test_errors_ranges_and_limits_in_a_cell(tmp_path, cells, expected):
    assert {cell: age_of(tmp_path, cell) for cell in cells} == dict.fromkeys(cells, expected)


@pytest.mark.parametrize(
    "cell", ["30-10", "23±", "23±3±1", "(2.3±0.3)e1", "23±-3", "1-2-3", "<1±2"]
)
def test_an_unclear_cell_makes_a_bad_row(tmp_path, cell):
    assert age_of(tmp_path, cell).startswith("line 2: age_myr")


def test_bounds_and_errors_in_columns_of_their_own(tmp_path):
    assert age_of(tmp_path, "10;30", "age_myr_min,age_myr_max") == (20, 10, 10, None)
    assert age_of(tmp_path, "10;", "age_myr_min,age_myr_max") == (10, 0, 0, "lower")
    assert age_of(tmp_path, "12;10;30", "age_myr,b_age,B_age") == (12, 2, 18, None)
    assert age_of(tmp_path, "0.02;0.01", "age (Gyr),age_err") == (20, 10, 10, None)
    assert "keep one" in age_of(tmp_path, "23±3;4", "age_myr,e_age")
    assert "both an upper and a lower" in age_of(tmp_path, ">23;<", "age_myr,l_age")
