"""Encodings, replaced cells, unused columns and xarray Datasets."""

import fogtab
import numpy as np
import pytest
import xarray as xr

LINK = {"frequency_ghz": 300, "distance_km": 1, "fog": "advection", "budget_db": 152}
METRES = [9000, 50, 4000, 7000]


def test_a_weather_file_takes_an_encoding_and_replacements(tmp_path):
    path = tmp_path / "w.csv"
    path.write_text("시정,기온\n9000,5\n짙음,5\n결측,5\n7000,5\n4000,5\n", encoding="euc-kr")
    with pytest.raises(fogtab.InputError, match="name its encoding with encoding"):
        fogtab.availability(path, **LINK)
    options = {"encoding": "euc_kr", "columns": {"visibility": "시정:m"}}
    with pytest.raises(fogtab.InputError, match='replace={"짙음": "VALUE"}'):
        fogtab.availability(path, **LINK, **options)
    result = fogtab.availability(path, **LINK, **options, replace={"짙음": 50, "결측": None})
    assert (result["availability_percent"], result["rows_used"]) == (75, 4)
    assert '#2 `기온` (5); to use one, add columns={"ROLE": "NAME:UNIT"}' in result["notes"][0]


def test_columns_in_memory_are_replaced_but_not_decoded():
    record = {"visibility_m": [9000, -88, 4000, 7000], "Lämpö": [1, 2, 3, 4]}
    result = fogtab.availability(record, **LINK, replace="-88=50", encoding="utf-16le")
    assert result["availability_percent"] == 75
    assert "unused columns: #2 `Lämpö` (1, 2, 3); to use" in result["notes"][0]


def test_other_files_take_an_encoding(tmp_path):
    def written(text):
        # ISO-2022-JP writes this letter with a comma, which splits the cell unless it is decoded.
        (tmp_path / "f.csv").write_text(text.replace("@", "が"), encoding="iso-2022-jp")
        return tmp_path / "f.csv"

    drops = "diameter_um,concentration_per_cm3,note\n4,120,@\n10,45,@\n"
    levels = "height_m,pressure_hpa,temp_c,humidity_percent,n\n0,1000,9,80,@\n9000,300,-45,20,@\n"
    index = "wavelength_um,n,k,note\n0.4,1.4,0.1,@\n2000,1.4,0.1,@\n"
    fogs = "visibility_m,lwc_g_m3,n\n" + "".join(f"{25 * i},{0.8 / i},@\n" for i in range(1, 30))
    spec = "frequency = '300 GHz'\nfogs = ['a']\n[fog.a]\nkind = 'spectrum'\nfile = '{}'"
    for text, call in [
        (drops, lambda path, **how: fogtab.exact(300, spectrum=path, **how)),
        (drops, lambda path, **how: fogtab.phase_function(0, 300, spectrum=path, **how)),
        (drops, lambda path, **how: fogtab.link(300, distance_km=1, spectrum=path, **how)),
        (drops, lambda path, **how: fogtab.Band(300, spectrum=path, **how)),
        (drops, lambda path, **how: fogtab.generate(spec.format(path), **how)),
        (
            levels,
            lambda path, **how: fogtab.link(90, elevation_deg=9, height_km=5, profile=path, **how),
        ),
        (index, lambda path, **how: fogtab.exact(1000, lwc_g_m3=1, water=path, **how)),
        (fogs, fogtab.fit),
    ]:
        with pytest.raises(fogtab.InputError, match="too wide"):
            call(written(text))
        assert call(written(text), encoding="iso-2022-jp") is not None
    series = written("@,@,4,10\na,b,120,x\n")
    how = {"encoding": "iso-2022-jp", "replace": {"x": 45}}
    result = fogtab.exact(300, spectrum=series, bins="diameter_um:concentration_per_cm3", **how)
    assert result["attenuation_db_per_km"] == pytest.approx([0.4099], 2e-4)
    assert [*result["が"], *result["が_2"]] == ["a", "b"]
    with pytest.raises(fogtab.InputError, match="encoding needs a text file"):
        fogtab.link(300, distance_km=1, encoding="gbk")


def test_a_dataset_may_have_scalars_and_other_dimensions():
    times = np.arange("2025-02-08T00", "2025-02-08T04", dtype="datetime64[h]").astype("M8[ns]")
    dataset = xr.Dataset(
        {
            "base_time": times[0],
            "time_bounds": (("time", "bound"), np.zeros((4, 2))),
            "mor": (("time", "sensor"), np.reshape(METRES, (4, 1))),
            "lat": 36.6,
            "alt": 318.0,
            "pressure_hpa": 970.0,
        },
        coords={"time": times, "lon": -97.5, "bound": [0, 1]},
    )
    result = fogtab.availability(dataset, **LINK, columns={"visibility": "mor:m"})
    assert (result["availability_percent"], result["hours"]) == (75, 4)
    assert result["rows_pressure_filled"] == 0 and "`alt` (318)" in result["notes"][0]
    with pytest.raises(fogtab.InputError, match="array by time and bound"):
        fogtab.availability(dataset, **LINK, columns={"visibility": "time_bounds:m"})


def test_the_advice_to_replace_a_cell_of_a_profile_works():
    def total_db(humidity, **how):
        levels = {"height_m": [0, 9000], "pressure_hpa": [1000, 300], "temp_c": [9, -45]}
        profile = {**levels, "humidity_percent": [humidity, "20"]}
        return fogtab.link(90, elevation_deg=9, height_km=5, profile=profile, **how)["total_db"]

    with pytest.raises(fogtab.InputError, match='replace={"wet": "VALUE"}'):
        total_db("wet")
    assert total_db("wet", replace={"wet": 80}) == total_db("80")
