"""Catalogues as people save them, and names as files and cells."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from inference.sample_belts import HEADER, write_catalogue

from diskstir import InputError
from diskstir.inference.catalogue import read_catalogue
from diskstir.inference.names import as_cell, file_stems, job_name
from diskstir.physics.constants import AU, EARTH_MASS, YEAR

ROW = "β Pic,1.5,50,80.5,40,0.03"


def entries(folder, *rows, defaults=None, **header):
    return read_catalogue(write_catalogue(folder, *rows, **header), defaults or {}).entries


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{HEADER}\r\n{ROW}\r\n,,,,,\r\n", "utf-8-sig"),
        (f"My belts\n\n{HEADER}\n{ROW}".replace(",", "\t"), "utf-16"),
        (f"{HEADER}\n{ROW}".replace(",", ";").replace(".", ","), "utf-8"),
        (f"{HEADER}\nβ Pic, 1.5 Msun, 0.05 Gyr, 80.5 au, 4e1, 3.0E-02", "utf-8"),
        (f"Name,Star mass (M☉),Age (Myr),Radius [au],WIDTH AU,AspectRatio\n{ROW}", "utf-8"),
        (f"{HEADER},age_myr_plus,width_limit,disk_mass_mearth\n{ROW},NaN,--,#N/A", "utf-8"),
        (f"```csv\n{HEADER}\n,[Msun],[Myr],[au],[au],\n{ROW}\n```".replace("β ", "β\t"), "utf-8"),
    ],
)
def test_forms_of_one_catalogue(tmp_path, text, encoding):
    (expected,) = entries(tmp_path, ROW)
    assert (expected.belt.radius, expected.belt.age) == pytest.approx((80.5 * AU, 50e6 * YEAR))
    (tmp_path / "other.csv").write_bytes(text.encode(encoding))
    assert read_catalogue(tmp_path / "other.csv", {}).entries == [expected]


def test_a_rows_own_values_come_before_the_defaults(tmp_path):
    header = f"{HEADER},disk_mass_mearth,width_convention,age_myr_minus"
    rows = "a,1,50,80,<40,≤0.03,7,hwhm,−5", "b,1,50,80,40,0.03,,,5"
    defaults = {"disk_mass": "100 Mearth"}
    own, other = (one.belt for one in entries(tmp_path, *rows, header=header, defaults=defaults))
    assert (own.disk_mass, other.disk_mass) == pytest.approx((7 * EARTH_MASS, 100 * EARTH_MASS))
    assert (own.full_width, other.full_width) == pytest.approx((80 * AU, 40 * AU))
    assert own.width_limit and own.aspect_ratio_limit and not other.width_limit
    assert own.age_minus == other.age_minus


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("x,1,,80,40,0.03", "age_myr: is empty"),
        ("x,1,old,80,40,0.03", "age_myr: 'old' is not a number"),
        ("x,1,5e7,80,40,0.03", "age_myr: 50000000000000 yr is outside"),
        ("x,1,50,-80,40,0.03", "radius_au: '-80 au' is negative"),
        ("x,1,50,80,0,0.03", "width_au: must be above zero"),
        ("x,1,50,80,40,inf", "aspect_ratio: 'inf' is not a finite number"),
        ("x,,50,80,40,0.03", "luminosity_lsun: needed"),
        ("x, y,1,50,80,40,0.03", "more cells than the header"),
        (",1,50,80,40,0.03", "name: needs 1 to"),
    ],
)
def test_a_bad_row_keeps_its_place_and_reason(tmp_path, row, reason):
    bad, good = entries(tmp_path, row, ROW)
    assert bad.belt is None and bad.fault.startswith(f"line 2: {reason}")
    assert good.belt.name == "β Pic"


@pytest.mark.parametrize(
    ("header", "message"),
    [
        (HEADER.replace("age_myr", "age_mry"), "no column age_myr.*did you mean age_myr"),
        (HEADER + ",Age (Myr)", "two columns are called age_myr"),
        ("a,b", "found no header row"),
    ],
)
def test_a_bad_header_stops_everything(tmp_path, header, message):
    with pytest.raises(InputError, match=message):
        entries(tmp_path, ROW, header=header)


def test_a_spreadsheets_total_is_no_belt(tmp_path):
    belt, total = entries(tmp_path, ROW, "Total,3,100,160,80,0.06")
    assert belt.belt and "taken for a summary" in total.fault


def test_a_misspelt_optional_column_is_not_lost_in_silence(tmp_path):
    path = write_catalogue(tmp_path, ROW, header=f"{HEADER},dust_mass_mearth,disk_mass")
    (warning,) = read_catalogue(path, {}).warnings
    assert warning.endswith("'disk_mass' is ignored (needs a unit, as in disk_mass_mearth)")


def test_harmless_names_are_kept_and_duplicates_numbered():
    names = ["AU Mic", "au mic", "AU-Mic", "AU Mic-2", "β Pic", "BD+20 307"]
    stems = ["AU Mic", "au mic-3", "AU-Mic-4", "AU Mic-2", "β Pic", "BD+20 307"]
    assert file_stems(names) == [(s, s != name) for s, name in zip(stems, names, strict=True)]


HOSTILE = [
    "../x",
    "/etc/x",
    "..",
    ".",
    "a\\b",
    "CON",
    "nul.txt",
    "-rf",
    "_overview",
    "x.",
    "漢" * 99,
]


@given(st.lists(st.sampled_from(HOSTILE) | st.text("aA-2 ./ß", max_size=4) | st.text(), max_size=9))
def test_any_names_give_distinct_plain_files(names):
    stems = [stem for stem, _ in file_stems(names)]
    for distinct in ({stem.casefold() for stem in stems}, {job_name(s).lower() for s in stems}):
        assert len(distinct) == len(names)
    for stem in stems:
        assert stem[0].isalnum() and stem[-1] not in ". " and len(stem.encode()) < 240
        assert not set(stem) & set('/\\:*?"<>|\0\n')
        assert stem.split(".")[0].upper() not in ("CON", "NUL")


@pytest.mark.parametrize("name", ["=1+1", "+x", "-x", "@x", " =x", "007", "1E5", "3-4"])
def test_a_name_that_a_spreadsheet_would_read_stays_text(name):
    assert as_cell(name) == f"'{name}"
    assert (as_cell("a;=1"), as_cell("HD 1-2"), as_cell("107146")) == ("a;'=1", "HD 1-2", "107146")
