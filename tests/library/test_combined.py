"""On a sweep's combined file, everything equals what the run's own file gives."""

from contextlib import suppress

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from release.interface import DATA

import diskstir
from diskstir.analysis.selection import one_batch
from diskstir.cli import main
from diskstir.sweeps.combined import combine
from diskstir.sweeps.study import open_study

# Its runs differ in batches, populations, annuli and times.
STUDY = open_study(DATA / "runs/uneven")
OWN = {member["shape"]: member.open() for member in STUDY.members}
BATCHES = [None, 0, 2, 3, -1, -2, -4, "-1", "big", "dust"]
CALLS = {
    "shattering_time": "batch",
    "stirring_front": "batch",
    "relative_speed": "partner",
    "impact_speed": "partner",
    "shattering_speed": "partner",
    "ejected_fraction": "partner",
}


@pytest.fixture(scope="module", params=["released", "today"])
def sweep(request):
    return (
        diskstir.open_result(DATA / "uneven.nc") if request.param == "released" else combine(STUDY)
    )


def assert_same(padded, own):
    padded = padded.sel(time=own["time"]) if "time" in own.dims else padded
    unpadded = padded.isel({axis: slice(size) for axis, size in own.sizes.items()})
    assert unpadded.dims == own.dims
    np.testing.assert_allclose(unpadded, own, rtol=1e-12)


@pytest.mark.parametrize("batch", BATCHES)
def test_derived_quantities_of_the_whole_file_and_of_selections(sweep, batch):
    for name, argument in CALLS.items():

        def call(result, name=name, argument=argument):
            return getattr(diskstir, name)(result, **{argument: batch})

        whole = call(sweep)
        for shape, own in OWN.items():
            try:
                expected = call(own)
            except diskstir.InputError:
                assert whole.sel(shape=shape).isnull().all()
                with pytest.raises(diskstir.InputError, match="neither an index"):
                    call(sweep.sel(shape=shape))
            else:
                assert_same(whole.sel(shape=shape), expected)
                assert_same(call(sweep.sel(shape=shape)), expected)


def test_the_default_is_each_runs_own_smallest_batch(sweep):
    assert one_batch(sweep)["radius"].values == pytest.approx([1, 1, 300])
    assert one_batch(sweep, -1)["radius"].values == pytest.approx([1, 1, 1000])
    assert diskstir.shattering_time(sweep).sel(shape=["few", "many"]).notnull().any("annulus").all()


def test_two_axes_keep_their_order(sweep):
    rolled = sweep.roll(shape=1, roll_coords=True).assign_coords(shape=sweep["shape"].values)
    grid = xr.concat([sweep, rolled], "x", data_vars="all", coords="all")
    time = diskstir.shattering_time(grid)
    assert time.dims == ("x", "shape", "annulus")
    np.testing.assert_array_equal(time[1, 1], diskstir.shattering_time(sweep)[0])
    assert diskstir.shattering_time(grid.transpose("shape", ...)).dims == ("shape", "x", "annulus")


def drawn(plot, result, **arguments):
    ax = Figure().subplots()
    with suppress(diskstir.InputError):
        plot(result, ax=ax, **arguments)
    lines = [(line.get_label(), line.get_xydata()) for line in ax.lines]
    return lines, ax.get_title(), ax.get_xlim()


@pytest.mark.parametrize("plot", ["plot_profile", "plot_evolution", "plot_front"])
def test_plots(sweep, plot):
    plot = getattr(diskstir, plot)
    for shape, batch in [("few", None), ("few", -1), ("many", "dust"), ("no_dust", None)]:
        expected = drawn(plot, OWN[shape], batch=batch)
        assert expected[0]
        np.testing.assert_equal(drawn(plot, sweep.sel(shape=shape), batch=batch), expected)


def test_a_plot_of_the_users_own_quantity(sweep):
    one, own = sweep.sel(shape="no_dust"), OWN["no_dust"]
    expected = drawn(diskstir.plot_evolution, own, quantity=own["e"], a="95 au")
    assert len(expected[0]) == 2
    found = drawn(diskstir.plot_evolution, one, quantity=one["e"], a="95 au")
    np.testing.assert_equal(found, expected)


def test_summaries(sweep, tmp_path, capsys):
    def summary(*words):
        assert main(["summary", *words]) == 0
        printed = capsys.readouterr()
        lines = [line for line in printed.out.splitlines() if not line.startswith("run ")]
        return lines, printed.err

    diskstir.save_result(sweep, tmp_path / "all.nc")
    for member in STUDY.members:
        diskstir.save_result(sweep.sel(shape=member["shape"]), tmp_path / "one.nc")
        expected = summary(member.path)
        assert summary(tmp_path / "all.nc", "--run", member.name) == expected
        assert summary(tmp_path / "one.nc") == expected
    few, many, _ = summary(tmp_path / "all.nc", "--time", "3 Myr")[0][-3:]
    assert few.split()[3:6] == ["-", "-", "-"]
    assert "-" not in many.split()[3:5]


def test_batches_without_bodies_are_passed_over():
    result = OWN["many"].isel(batch=[0, 1, 2]).copy(deep=True)
    result["number"][..., [0, 2]] = 0
    for name in ("e", "i", "velocity"):
        result[name][..., [0, 2]] = np.nan
    for batch in (None, "big"):
        assert one_batch(result, batch)["radius"] == result["radius"][1]
    assert one_batch(result, 0)["e"].isnull().all()
    (line,) = diskstir.plot_evolution(result, ax=Figure().subplots()).lines
    assert np.isfinite(line.get_ydata()).all()


def test_a_partner_that_the_selection_lacks_is_refused():
    with pytest.raises(diskstir.InputError, match="holds one batch"):
        diskstir.impact_speed(OWN["few"].isel(batch=-1), partner="big")
