"""The signatures against the schema, errors as data, and Ctrl-C."""

import ast
import inspect
import os
import pickle
import re
import signal
import threading
from pathlib import Path

import fogtab
import numpy as np
import pytest
from fogtab._schema import keys

LEVEL = {"frequency_ghz": 300, "distance_km": 1}
SLANT = {"frequency_ghz": 300, "elevation_deg": 30, "height_km": 5}


def parameters(function):
    return {*inspect.signature(function).parameters} - {"labelled", "keys"}


def test_the_signatures_match_the_schema():
    assert parameters(fogtab.link) == {*keys("Link"), "out_of_range"}
    # Python multiplies by a distance itself.
    query = {*keys("Query"), *keys("Rows")} - {"distance_km"}
    assert parameters(fogtab.exact) == query
    for function in (fogtab.attenuation, fogtab.quantities):
        assert parameters(function) == query - {"spectrum", "bins", "water", "encoding", "replace"}
    assert parameters(fogtab.availability) == {*keys("Record"), "frequency_ghz", "link"}
    weather = parameters(fogtab.LinkTable.attenuation) - {"self", "out_of_range"}
    unsupported = {"measured_db_per_km", "measured_frequency_ghz", "measured_wavelength_um"}
    assert weather | parameters(fogtab.LinkTable) == (
        fogtab._band._BAND_ARGUMENTS - unsupported - {"spectrum", "encoding", "replace"}
    )
    assert parameters(fogtab.fit) == {*keys("Fit"), "measurements", "name"}


def test_the_manual_lists_every_input_of_a_link():
    page = (Path(__file__).parents[3] / "docs" / "python.md").read_text(encoding="utf-8")
    section = page.split("## The inputs of a link")[1].split("\n## ")[0]
    assert {*re.findall(r"`(\w+)`", section)} == {*keys("Link")}


@pytest.mark.parametrize(
    ("arguments", "kind", "inputs"),
    [
        ({**LEVEL, "visibility_km": 0.1}, "missing", ("fog",)),
        ({**LEVEL, "visibility_km": 0.1, "lwc_g_m3": 200}, "out_of_range", ("lwc_g_m3",)),
        ({**LEVEL, "budget_db": 1, "power_dbm": 1}, "conflicting", ("budget_db", "power_dbm")),
        ({**LEVEL, "power_dbm": 1, "rx_gain_dbi": [1, 4000]}, "out_of_range", ("rx_gain_dbi",)),
        ({**LEVEL, "rain_mm_h": 1, "rain_model": "wet"}, "unreadable", ("rain_model",)),
        ({**LEVEL, "rain_mm_h": 1, "rain_table": "wet"}, "unreadable", ("rain_table",)),
        (
            {"wavelength_um": 0.1, "distance_km": 1, "lwc_g_m3": 1},
            "out_of_range",
            ("wavelength_um",),
        ),
        ({**SLANT, "clouds": [(1, 2, 0.3, 900)]}, "out_of_range", ("clouds",)),
    ],
)
def test_an_error_has_its_kind_and_its_inputs(arguments, kind, inputs):
    with pytest.raises(ValueError) as raised:
        fogtab.link(**arguments)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert (type(error), error.kind, error.inputs) == (fogtab.InputError, kind, inputs)
        assert inputs[0] in str(error) and "--" not in str(error)


def test_a_query_blames_the_argument_that_was_given():
    for wave in ({"frequency_ghz": 1}, {"wavelength_um": 0.1}):
        with pytest.raises(fogtab.InputError) as raised:
            fogtab.attenuation(visibility_km=0.1, fog="sea", **wave)
        assert raised.value.inputs == (*wave,)


def test_gas_attenuation_and_a_cloud_string_name_their_arguments():
    with pytest.raises(fogtab.InputError) as raised:
        fogtab.gas_attenuation(300, humidity_percent=300)
    assert raised.value.inputs == ("humidity_percent",)
    with pytest.raises(TypeError, match="clouds: `1` has no unit") as raised:
        fogtab.link(**SLANT, clouds="1..2km:0.3")
    assert raised.value.inputs == ("clouds",)


def advised(error):
    """The keyword arguments that follow "as in"."""
    text = re.search(r"as in (.*?)(;|$)", str(error))[1]
    call = ast.parse(f"f({text})").body[0].value
    return {word.arg: ast.literal_eval(word.value) for word in call.keywords}


@pytest.mark.parametrize(
    "arguments",
    [
        {**SLANT, "lwc_g_m3": 0.2},
        {"frequency_ghz": 300, "elevation_deg": 10},
        {"frequency_ghz": 0.5, "distance_km": 1},
    ],
)
def test_the_advice_is_python_that_works(arguments):
    with pytest.raises(fogtab.InputError) as raised:
        fogtab.link(**arguments)
    assert fogtab.link(**{**arguments, **advised(raised.value)})["total_db"] > 0


def test_the_advice_on_a_column_is_python_that_works():
    record, link = {"vis": [0.1, 0.2, 5, 9]}, {**LEVEL, "fog": "sea"}
    with pytest.raises(fogtab.InputError) as raised:
        fogtab.availability(record, **link)
    columns = ast.literal_eval(re.search(r"columns=(\{.*?\})", str(raised.value))[1])
    assert "--" not in str(raised.value) and columns["visibility"].startswith("vis:")
    assert fogtab.availability(record, columns={"visibility": "vis:km"}, **link)["rows_used"] == 4


def test_typed_text_is_quoted_unchanged():
    for text in ("a --fog-top 200m", "{--fog} {}"):
        with pytest.raises(ValueError, match=re.escape(f"`{text}`")):
            fogtab.link(**LEVEL, visibility_km=0.1, fog=text)


def test_an_argument_with_no_effect_brings_a_note_or_a_warning():
    assert "table has no effect" in fogtab.link(**LEVEL, table="thz")["notes"]
    assert "no effect" not in fogtab.link(**LEVEL)["notes"]
    record = fogtab.availability({"visibility_m": [90]}, **LEVEL, fog="sea", power_dbm=0)
    assert any("add sensitivity_dbm" in note for note in record["notes"])
    assert any("contrast_percent" in note for note in fogtab.Band(300, contrast_percent=5).notes)
    for idle in ({"budget_db": 100}, {"contrast_percent": 5}):
        with pytest.warns(UserWarning, match=next(iter(idle))):
            fogtab.transfer([280, 300], 1, **idle)


def test_a_table_may_be_a_name_or_a_path(tmp_path):
    paper = fogtab.Table("paper")
    paper.save(path := tmp_path / "paper.fogtab")
    point = {"wavelength_um": 300, "visibility_km": 0.1, "fog": "advection"}
    for table in (paper, "paper", path, str(path)):
        found = [
            fogtab.attenuation(**point, table=table),
            fogtab.quantities(**point, table=table)["attenuation_db_per_km"],
            fogtab.link(**point, distance_km=1, table=table)["fog_db"],
            fogtab.Band(**point, gas_db_per_km=0, table=table).loss_db(1),
            fogtab.fog_loss(wavelength_um=300, stretches=[(1, 0.1, "advection")], table=table),
        ]
        # The paper prints 23.2 dB/km.
        assert found == pytest.approx([23.2] * 5, abs=0.1)
    with pytest.raises(FileNotFoundError):
        fogtab.attenuation(**point, table=tmp_path / "absent.h5")


def test_a_long_band_is_the_same_as_its_parts_and_survives_a_rejected_weather():
    ghz = np.linspace(1000, 5, 70_000)
    band = fogtab.Band(ghz, rain_mm_h=5)
    expected = fogtab.link(ghz[[0, -1]], distance_km=1, rain_mm_h=5)
    with pytest.raises(fogtab.InputError):
        # Only the last frequencies are below the range of the rain table.
        band.set_weather(rain_model="weibull")
    assert band.loss_db(1)[[0, -1]] == pytest.approx(expected["gas_db"] + expected["rain_db"], 1e-4)


# Each of these would run for many minutes, so it passes only if it is interrupted.
DROPS = (np.linspace(100, 2000, 400), np.full(400, 1e-6))
LIGHT_UM = np.linspace(0.5, 1.5, 100_000)
LONG_CALLS = {
    "link": lambda: fogtab.link(wavelength_um=LIGHT_UM, distance_km=1, spectrum=DROPS),
    "exact": lambda: fogtab.exact(wavelength_um=LIGHT_UM, spectrum=DROPS),
    "transfer": lambda: fogtab.transfer(wavelength_um=LIGHT_UM, spectrum=DROPS),
    "band": lambda: fogtab.Band(wavelength_um=LIGHT_UM, spectrum=DROPS),
}


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_stops_a_long_call(name):
    # A process that was started in the background ignores SIGINT until it is given a handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        LONG_CALLS[name]()
    timer.join()
    signal.signal(signal.SIGINT, before)
