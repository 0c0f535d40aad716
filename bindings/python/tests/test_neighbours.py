"""Use with other packages: units, labels, masks, forks and pickles."""

import multiprocessing
import os
import pickle
import signal
import time

import astropy.units as u
import fogtab
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from astropy.utils.masked import Masked
from numpy.testing import assert_allclose, assert_array_equal

Q = pint.UnitRegistry().Quantity
SEA = pytest.approx(6.456459, rel=1e-3)


@pytest.mark.parametrize(
    "metres",
    [
        100 * u.m,
        Q(100, "m"),
        [100 * u.m],
        [Q(0.1, "km")],
        (Q([100], "m"),),
        xr.DataArray(Q([100.0], "m")),
    ],
)
def test_a_quantity_is_converted_wherever_it_is(metres):
    assert np.ravel(fogtab.attenuation(300, metres, "sea"))[0] == SEA


@pytest.mark.parametrize("q", [lambda value, unit: value * u.Unit(unit), Q])
def test_every_function_converts_or_rejects_a_quantity(q):
    wave, cool = q(0.3, "THz"), q(283.15, "K")
    assert fogtab.exact(wave, q(100, "m"), "sea", cool)["attenuation_db_per_km"] == SEA
    assert (
        fogtab.fog_loss(wave, stretches=[fogtab.Stretch(q(1e3, "m"), q(100, "m"), "sea", cool)])
        == SEA
    )
    assert fogtab.free_space_loss(wave, distance_km=q(1e3, "m")) == pytest.approx(141.990208)
    assert fogtab.gas_attenuation(
        wave, humidity_percent=q(0.5, ""), pressure_hpa=q(0.9, "bar")
    ) == pytest.approx(fogtab.gas_attenuation(300, humidity_percent=50, pressure_hpa=900))
    found = fogtab.link(
        wave,
        distance_km=q(500, "m"),
        rain_mm_h=q(1, "mm/min"),
        power_dbm=q(1, "W"),
        target_m2=q(1e4, "cm**2"),
    )
    plain = fogtab.link(300, distance_km=0.5, rain_mm_h=60, power_dbm=30, target_m2=1)
    assert found["received_dbm"] == pytest.approx(plain["received_dbm"])
    assert fogtab.Band(wave).transfer(q(5, "m")) == pytest.approx(fogtab.transfer(300, 0.005))
    record = fogtab.availability(
        {"visibility": q(np.array([100.0]), "m")},
        wave,
        distance_km=1,
        fog="sea",
        contrast_percent=2,
    )
    assert record["worst_fog_db"] == SEA
    for error in (TypeError, ValueError):
        with pytest.raises(error, match="visibility_km"):
            fogtab.attenuation(300, q(1, "s"), "sea")


def test_xarray_broadcasts_by_name_and_is_labelled_on_request():
    ghz = xr.DataArray([140.0, 300.0], {"f": ["low", "high"]})
    km = xr.DataArray([0.05, 0.1], {"site": ["a", "b"]})
    expected = fogtab.attenuation([[140], [300]], [0.05, 0.1], "sea")
    plain = fogtab.attenuation(ghz, km, "sea")
    assert type(plain) is np.ndarray
    assert_array_equal(plain, expected)
    fogs = xr.DataArray(["sea", "inland"], {"site": ["b", "a"]})
    found = fogtab.link(ghz, distance_km=1, visibility_km=km, fog=fogs, labelled=True)
    assert found["fog_db"].sel(f="high", site="b") == SEA and found["gas_model"].dims == (
        "f",
        "site",
    )
    assert_array_equal(
        fogtab.attenuation(ghz, (km + 0 * ghz).transpose("site", "f"), "sea"), expected.T
    )
    with pytest.raises(ValueError, match="coordinates"):
        fogtab.attenuation(300, km, xr.DataArray(["sea", "sea"], {"site": ["a", "c"]}))


def test_pandas_keeps_its_index_on_request():
    km = pd.Series([0.05, 0.1], index=["unit", "b"])
    assert fogtab.quantities(300, km, "sea", labelled=True)["attenuation_db_per_km"]["b"] == SEA
    with pytest.raises(ValueError, match="index"):
        fogtab.attenuation(pd.Series([300, 300]), km, "sea", labelled=True)


@pytest.mark.parametrize(
    "masked",
    [
        {"visibility_km": np.ma.array([0.1, 0.1], mask=[False, True])},
        {"visibility_km": [0.1, np.ma.masked]},
        {"visibility_km": [np.ma.array(0.1), np.ma.array(0.1, mask=True)]},
        {"visibility_km": Masked([100, 100] * u.m, mask=[False, True])},
        {"visibility_km": pd.array([0.1, None], dtype="Float64")},
        {"fog": np.ma.array(["sea", "sea"], mask=[False, True])},
    ],
)
def test_a_masked_input_never_becomes_a_number(masked):
    arguments = {"frequency_ghz": 300, "visibility_km": 0.1, "fog": "sea", **masked}
    found = fogtab.attenuation(**arguments, out_of_range="nan")
    assert found[0] == SEA and np.isnan(found[1])
    for call in (
        lambda: fogtab.attenuation(**arguments, out_of_range="clamp"),
        lambda: fogtab.link(**arguments, distance_km=1),
        lambda: fogtab.transfer(**arguments),
    ):
        with pytest.raises(ValueError, match="NaN"):
            call()


def on_every_core(table):
    many = np.full(100_000, 0.1)
    record = {"visibility_km": many}
    return [
        fogtab.exact([300, 300, 300], 0.1, "sea")["attenuation_db_per_km"][2],
        fogtab.attenuation(300, many, "sea", table=table)[-1],
        fogtab.link(300, distance_km=1, visibility_km=many[:5000], fog="sea")["fog_db"][-1],
        fogtab.attenuation(300, 0.1, "sea", table=fogtab.generate("frequency = '300 GHz'")),
        fogtab.availability(record, 300, distance_km=1, fog="sea", contrast_percent=2)[
            "worst_fog_db"
        ],
    ]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_every_call_works_after_a_fork_and_a_table_pickles():
    table = fogtab.generate("frequency = { from = '290 GHz', to = '310 GHz' }")
    before = on_every_core(table)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(on_every_core, [table]).get(timeout=120) == before == [SEA] * 5
    band = fogtab.Band([300], visibility_km=0.1, fog="sea", table=table)
    assert_allclose(pickle.loads(pickle.dumps(band)).transfer(1), band.transfer(1))


def test_a_build_shows_progress_and_stops_on_ctrl_c(capsys, request):
    # A shell's background job starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    fogtab.generate("paper", progress=True)
    assert "wavelengths" in capsys.readouterr().err
    steps = []

    def interrupt(*step):
        steps.append(step)
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(0.01)

    with pytest.raises(KeyboardInterrupt):
        fogtab.generate("optical", progress=interrupt)
    assert (
        len(steps) == 1 and fogtab.exact([300, 300], 0.1, "sea")["attenuation_db_per_km"][0] == SEA
    )
