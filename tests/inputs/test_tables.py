"""Surface-density tables as spreadsheets, NumPy and astropy save them."""

import json
import subprocess
import sys

import pytest
from astropy import units as u
from astropy.table import MaskedColumn, QTable, Table
from inputs.formats import FORMATS, written
from inputs.samples import run_with

from diskstir import InputError, load_run
from diskstir.inputs import limits

ROWS = [["30 au", "0.25 g/cm2"], ["45.5 au", "1.125 g/cm2"], ["1500 au", "0 g/cm2"]]
CLEAN = "a (au),sigma (g/cm2)\n30,0.25\n45.5,1.125\n1500,0\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN,
    "decimal commas": SEMICOLONS,
    "grouped thousands": SEMICOLONS.replace("1500", "1.500,0"),
    "tabs": CLEAN.replace(",", "\t"),
    "title and gaps": "My ring, take 2\n\n" + CLEAN.replace("\n4", "\n,\n\n# remark, too\n4"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "upper case": CLEAN.upper(),
    "names with units": CLEAN.replace("a (au),sigma (g/cm2)", "Radius_AU,surface_density_g_cm2"),
    "symbols": CLEAN.replace("a (au),sigma (g/cm2)", "# r [AU], Σ [g cm⁻²]"),
    "units row": CLEAN.replace("a (au),sigma (g/cm2)", "a,sigma\nau,g/cm2"),
    "units in cells": "a,sigma\n" + "\n".join(map(",".join, ROWS)),
    "other order and units": "note,sigma (kg/m2),a (au)\nx,0,1500\n,2.5,30\ny,11.25,45.5,,\n",
    "excel": SEMICOLONS.replace("cm2", "cm²").replace("\n", "\r\n").encode("cp1252"),
    "savetxt": "# r_au sigma_g_cm2\n3.0e+01 2.5e-01\n4.55e+01 1.125e+00\n1.5e+03 0.0e+00\n",
    "spaces": "# a table of sigma\n# a [au]  sigma [g cm-2]\n 30\t0.25\n45.5  1.125\n1500 0\n",
    "a header with another delimiter": CLEAN.replace("a (au),", "# a (au) "),
    "units in a comment": CLEAN.replace("a (au),sigma (g/cm2)", "# a sigma\n# au g/cm2"),
    "declared units first": "a_km,sigma_kg_m2,sigma_err\nau,g/cm2,g/cm2" + CLEAN[20:],
    "errors": CLEAN.replace("0.25", "0.25±0.05"),
    "utf-16": CLEAN.encode("utf-16"),
}


def load_table(content, folder):
    (folder / "p.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    (folder / "run.json").write_text(json.dumps(run_with(surface_density={"table": "p.csv"})))
    return load_run(folder / "run.json").resolved()["populations"][0]["surface_density"]["table"]


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms_give_the_same_rows(form, tmp_path):
    assert load_table(FORMS[form], tmp_path) == ROWS


REFUSED = {
    "no header row": "30,0.25\n40,0.5\n",
    "line 2, column 'a': '30' needs a unit": CLEAN.replace("a (au)", "a"),
    "wrong dimension": CLEAN.replace("cm2", "cm3"),
    "line 3.*negative": CLEAN.replace("1.125", "-1"),
    "line 3.*not a finite": CLEAN.replace("1.125", "nan"),
    "line 3.*empty": CLEAN.replace("1.125", ""),
    "line 2.*'#N/A' is not a number": CLEAN.replace("30,", "#N/A,"),
    "line 2: more cells": CLEAN.replace(".", ","),
    "line 4.*decimals or thousands": SEMICOLONS.replace("1500", "1.500"),
    "'1,500' could mark": CLEAN.replace("1500", '"1,500"'),
    "line 2.*not limits": CLEAN.replace("0.25", "<0.25"),
    "line 3.*not limits": "a_au,sigma_g_cm2,l_sigma_g_cm2\n1,1,\n2,1,<\n",
    "line 2: fewer cells": "x a_au sigma_g_cm2 y\n1 1 1\n1 2 1 1\n",
    "never closed": CLEAN.replace("0.25", '"0.25'),
    "both give a length": CLEAN.replace("a (au)", "a (au),r (km)"),
    "two rows at 30 au": CLEAN + "30,1\n",
    "at least two rows": CLEAN.split("\n")[0],
    "more rows than the limit": CLEAN + "1,1\n" * limits.TABLE_ROWS,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_key_and_the_cause(cause, tmp_path):
    with pytest.raises(InputError, match=rf"run\.json: .*surface_density\.table: .*{cause}"):
        load_table(REFUSED[cause], tmp_path)


PROFILE = Table({"a": [30, 45.5, 1500] * u.au, "sigma": [2.5, 11.25, 0] * u.kg / u.m**2})


def rows_of(table):
    run = load_run(run_with(surface_density={"table": table}))
    return run.resolved()["populations"][0]["surface_density"]["table"]


@pytest.mark.parametrize("kind", FORMATS)
def test_astropys_formats_give_the_same_rows(kind, tmp_path):
    assert rows_of(written(PROFILE, kind, tmp_path)) == ROWS


def test_objects_give_the_same_rows_and_a_masked_cell_is_refused():
    assert rows_of(PROFILE) == rows_of(QTable(PROFILE)) == rows_of(dict(PROFILE.columns)) == ROWS
    masked = MaskedColumn(PROFILE["sigma"], mask=[False, True, False])
    with pytest.raises(InputError, match=r"row 2, column 'sigma': .*masked"):
        rows_of(Table([PROFILE["a"], masked]))


@pytest.mark.parametrize("row", ["1e1,1e0", "1e1 au,1e0 g/cm2", "10^1 au,1"])
def test_powers_of_ten_are_values_and_no_row_of_units(row, tmp_path):
    content = CLEAN.replace("\n", f"\n{row}\n", 1)
    assert load_table(content, tmp_path) == [["10 au", "1 g/cm2"], *ROWS]


def test_a_run_with_a_plain_table_does_not_import_astropy(tmp_path):
    load_table(FORMS["units row"], tmp_path)
    code = "import diskstir, sys; diskstir.load_run('run.json'); print('astropy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path) == b"False\n"
