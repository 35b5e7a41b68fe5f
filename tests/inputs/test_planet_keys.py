"""The `planets` key of a run file."""

import math

import pytest
from made_disks import make_run, population

from diskstir.cli import main
from diskstir.errors import InputError
from diskstir.inputs.run import load_run

PLANET = {"mass": "1 Mjup", "a": "15 au"}


def run_with(planets, **keys):
    return make_run(40, 60, 4, [population(count=1e6, radius="1 km")], planets=planets, **keys)


def test_planets_get_names_and_survive_being_written_out():
    run = run_with(
        [PLANET | {"i": "2 deg", "node": "-400 deg"}, PLANET | {"name": "b", "a": "5 au"}]
    )
    assert [planet.name for planet in run.planets] == ["c", "b"]
    assert run.planets[0].i == pytest.approx(math.radians(2))
    assert load_run(run.resolved()) == run


def test_one_planet_needs_no_list_and_an_empty_list_is_none():
    assert run_with(PLANET) == run_with([PLANET])
    assert run_with([]) == run_with(None)


@pytest.mark.parametrize(
    ("planets", "keys", "message"),
    [
        ([PLANET | {"e": 1}], {}, r"planets\[0\].e"),
        ([PLANET | {"i": 5}], {}, "in radians"),
        ([PLANET | {"pericentre": 90}], {}, "write it like '90 deg'"),
        ([PLANET | {"pericenter": 0}], {}, "did you mean 'pericentre'"),
        ([PLANET | {"mass": "2 Msun"}], {}, "outweighs the star"),
        ([{"mass": "1 Mjup"}], {}, "a: this key is missing"),
        ([PLANET | {"name": "b"}] * 2, {}, "names two planets"),
        ([PLANET], {"model": "kb2001"}, "use model: ohtsuki2002"),
        ([PLANET], {"velocities": "fixed"}, "velocities are fixed"),
    ],
)
def test_bad_planets_are_refused(planets, keys, message):
    with pytest.raises(InputError, match=message):
        run_with(planets, **keys)


def test_check_shows_the_planets_and_their_warnings(tmp_path, capsys):
    file = tmp_path / "run.json"
    run = run_with([PLANET | {"name": "Tycho", "e": 0.5, "node": "30 deg"}])
    file.write_text(run.model_dump_json(exclude_none=True, exclude={"constants", "terms"}))
    main(["check", str(file)])
    printed = capsys.readouterr()
    assert ["Tycho", "317.8", "15", "0.5", "0", "0", "30"] in map(
        str.split, printed.out.splitlines()
    )
    assert "beyond linear" in printed.err
