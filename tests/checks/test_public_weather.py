"""Compares real weather station data, row by row, with an independent reading in pandas."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from conftest import PUBLIC, needs_public_data

pytestmark = needs_public_data
MILE, INHG = 1.609344, 33.86389


def number(column):
    return pd.to_numeric(column.astype(str).str.rstrip("Vs"), errors="coerce")


def celsius(column):
    return (number(column) - 32) / 1.8


def humidity(dew, air):
    vapour = [np.exp((18.678 - t / 234.5) * t / (t + 257.14)) for t in (dew, air)]
    return (100 * vapour[0] / vapour[1]).clip(upper=100)


def table(time, km, celsius, percent, hpa, mm_h=np.nan):
    columns = ["time", "km", "temperature_c", "humidity_percent", "pressure_hpa", "rain_mm_h"]
    frame = pd.DataFrame(
        dict(zip(columns, [pd.to_datetime(time), km, celsius, percent, hpa, mm_h], strict=True))
    )
    frame[columns[2:5]] = frame.sort_values("time", kind="stable")[columns[2:5]].ffill()
    return frame.dropna(subset="km").reset_index(drop=True)


def with_remarks(km, reports):
    """Prefers surface visibility to tower visibility, and halves a "less than" limit."""
    reports = reports.fillna("")
    surface = reports.str.extract(r"SFC VIS (M?(?:\d \d/\d|\d+/\d+|\d+))")[0]
    figure = surface.fillna(reports.str.extract(r" (M\d/\d+)SM")[0]).dropna()
    miles = figure.map(
        lambda text: (
            float(sum(map(Fraction, text.lstrip("M").split()))) / (1 + text.startswith("M"))
        )
    )
    return (miles * MILE).reindex(km.index).astype(float).fillna(km).where(km.notna())


def eccc(path):
    d = pd.read_csv(path, skiprows=16 if "2016" in path.name else 0)
    return table(
        d["Date/Time"],
        d["Visibility (km)"],
        d.filter(regex=r"^Temp \(").iloc[:, 0],
        d["Rel Hum (%)"],
        10 * d["Stn Press (kPa)"],
    )


def iowa(path):
    d = pd.read_csv(path)
    return table(
        d.valid,
        with_remarks(number(d.vsby) * MILE, d.metar),
        celsius(d.tmpf),
        number(d.relh),
        1013.25,
    )


def lcd(path):
    d = pd.read_csv(path, dtype=str)
    km, air, hpa = map(
        number, (d.HourlyVisibility, d.HourlyDryBulbTemperature, d.HourlyStationPressure)
    )
    if "imperial" in path.name:
        km, air, hpa = km * MILE, celsius(air), hpa * INHG
    return table(d.DATE, with_remarks(km, d.REM), air, number(d.HourlyRelativeHumidity), hpa)


def isd(path):
    d = pd.read_csv(path, dtype=str)
    metres, air, dew, qnh = (
        number(d[key].str.split(",").str[0]) for key in ("VIS", "TMP", "DEW", "MA1")
    )
    standard = (1 - 2.25577e-5 * 749.5) ** 5.25588
    return table(
        d.DATE,
        metres / 1e3,
        air / 10,
        humidity(dew / 10, air / 10),
        qnh / 10 * standard,
    )


def knmi(path):
    d = pd.read_csv(path, skiprows=31, skipinitialspace=True)
    time = pd.to_datetime(d.YYYYMMDD.astype(str)) + pd.to_timedelta(d.HH, unit="h")
    km = np.select(
        [d.VV < 50, d.VV == 50, d.VV < 80], [d.VV / 10 + 0.05, 5.5, d.VV - 49.5], 5 * d.VV - 367.5
    )
    return table(time, km, d["T"] / 10, d.U, d.P / 10, (d.RH.clip(lower=0) / 10).where(d.S == 0))


def open_meteo(path):
    d = pd.read_csv(path, skiprows=3).rename(columns=lambda name: name.split()[0])
    return table(
        d.time,
        d.visibility / 1e3,
        d.temperature_2m,
        d.relative_humidity_2m,
        d.surface_pressure,
        d.precipitation,
    )


def ghcnh(path):
    d = pd.read_csv(path, sep="|").dropna(subset="Year")
    return table(
        d[["Year", "Month", "Day", "Hour", "Minute"]].astype(int),
        d.visibility,
        d.temperature.mask(d.temperature_Quality_Code == 7),
        d.relative_humidity.mask(d.relative_humidity_Quality_Code.isin(["f", "o"])),
        d.station_level_pressure,
    )


def ndbc(path):
    d = pd.read_csv(path, sep=r"\s+", skiprows=[1], na_values={"VIS": 99, "ATMP": 999, "DEWP": 999})
    time = d.iloc[:, :5].set_axis(["year", "month", "day", "hour", "minute"], axis=1)
    return table(time, d.VIS * 1.852, d.ATMP, humidity(d.DEWP, d.ATMP), 1013.25)


def asos(path):
    lines = pd.Series(path.read_text().splitlines())
    miles = lines.str.extract(r" ((?:\d )?\d/\d|\d+)SM")[0]
    tenths = lines.str.extract(r" T(\d)(\d{3})(\d)(\d{3})").astype(float)
    whole = lines.str.extract(r" (M?\d\d)/(M?\d\d) A").replace("M", "-", regex=True).astype(float)
    air, dew = (((1 - 2 * tenths[2 * n]) * tenths[2 * n + 1] / 10).fillna(whole[n]) for n in (0, 1))
    return table(
        pd.to_datetime(lines.str[13:25], format="%Y%m%d%H%M"),
        with_remarks(miles.map(lambda text: float(sum(map(Fraction, text.split())))) * MILE, lines),
        air,
        humidity(dew, air),
        1013.25,
    )


def epw(path):
    d = pd.read_csv(path, skiprows=8, header=None)
    km = (d[24] / 1e3).mask(d[24] == 777.7, 100) if "long_beach" in path.name else d[24]
    time = pd.to_datetime({"year": d[0][0], "month": d[1], "day": d[2]}) + pd.to_timedelta(
        d[3], unit="h"
    )
    return table(
        time,
        km.replace(0, 0.05),
        d[6],
        d[8],
        d[9] / 100,
        d[33].where((d[33] < 999) & (d[6] > 0)),
    )


READERS = {
    "eccc": eccc,
    "iowa": iowa,
    "noaa_lcd": lcd,
    "noaa_isd": isd,
    "knmi": knmi,
    "open_meteo": open_meteo,
    "chicago": epw,
    "long_beach": epw,
    "noaa_ghcnh": ghcnh,
    "ndbc": ndbc,
    "asos": asos,
}
COLUMNS = {
    "long_beach.epw": "--column visibility=#25:m",
    "ndbc_pier_17.txt": "--column temperature=ATMP --column dew-point=DEWP",
}


def analyse(fogtab, tmp_path, name, flags="--frequency 300GHz --budget 152dB"):
    out = tmp_path / "rows.csv"
    report = fogtab.json(
        f"link --distance 1km --fog advection {flags} {COLUMNS.get(name, '')} --rows {out} --weather",
        PUBLIC / "weather" / name,
    )
    rows = pd.read_csv(out, parse_dates=["time"])
    times = pd.Series(np.unique(rows.time))
    hours = times.diff().shift(-1).dt.total_seconds() / 3600
    step = hours.quantile(0.9, interpolation="lower")
    hours = hours.where(hours <= 3 * step, step)
    rows["hours"] = rows.time.map(dict(zip(times, hours, strict=True))) / rows.groupby(
        "time"
    ).time.transform("size")
    return report, rows


@pytest.mark.parametrize("path", sorted(PUBLIC.glob("weather/*")), ids=lambda path: path.name)
def test_every_row_and_the_figures_over_them(fogtab, tmp_path, path):
    expected = next(read for start, read in READERS.items() if path.name.startswith(start))(path)
    report, rows = analyse(fogtab, tmp_path, path.name)
    assert (rows.time == expected.time).all()
    np.testing.assert_allclose(rows.reported_visibility_km, expected.km, rtol=1e-5)
    for key in ["temperature_c", "humidity_percent", "pressure_hpa", "rain_mm_h"]:
        np.testing.assert_allclose(rows[key], expected[key].fillna(rows[key]), rtol=1e-5, atol=1e-5)

    share = 100 * rows.hours / rows.hours.sum()
    assert report["hours"] == pytest.approx(rows.hours.sum())
    assert report["availability_percent"] == pytest.approx(share[rows.total_db <= 152].sum())
    for level in report["exceeded"]:
        for key in ["total_db", "fog_db", "rain_db"]:
            ranked = rows[key].sort_values(ascending=False)
            above = share[ranked.index].cumsum().shift(fill_value=0)
            assert level[key] == pytest.approx(
                ranked[above <= level["percent"] + 1e-12].iloc[-1], rel=1e-9
            )


def test_atlantas_rain_is_what_fell_and_its_tower_is_not_believed(fogtab, tmp_path):
    report, rows = analyse(fogtab, tmp_path, "noaa_lcd_imperial.csv")
    assert (rows.rain_mm_h * rows.hours).sum() / 25.4 == pytest.approx(17.46, abs=0.05)
    assert report["worst_fog_db"] < 2 and report["availability_percent"] < 98


def test_portlands_rain_is_the_sum_of_its_hours_totals(fogtab, tmp_path):
    lines = pd.Series((PUBLIC / "weather" / "asos_five_minute.dat").read_text().splitlines())
    hour = (pd.to_datetime(lines.str[13:25]) + pd.Timedelta(minutes=5)).dt.floor("h")
    hundredths = lines.str.extract(r" P(\d{4})")[0].astype(float).groupby(hour).max().sum()
    _, rows = analyse(fogtab, tmp_path, "asos_five_minute.dat")
    assert hundredths > 0
    assert (rows.rain_mm_h * rows.hours).sum() == pytest.approx(0.254 * hundredths)


def test_lincolns_nights_are_between_its_own_sunsets_and_sunrises(fogtab, tmp_path):
    _, rows = analyse(fogtab, tmp_path, "noaa_lcd_metric.csv")
    days = pd.read_csv(
        PUBLIC / "weather" / "noaa_lcd_metric.csv", parse_dates=["DATE"], low_memory=False
    ).dropna(subset="Sunrise")
    rows = rows.merge(
        days[["Sunrise", "Sunset"]].set_index(days.DATE.dt.date),
        left_on=rows.time.dt.date,
        right_index=True,
    )
    minute = 60 * rows.time.dt.hour + rows.time.dt.minute
    rise, fall = (60 * (rows[key] // 100) + rows[key] % 100 for key in ("Sunrise", "Sunset"))
    assert not rows.night[(minute > rise) & (minute < fall)].any()
    assert rows.night[(minute < rise - 20) | (minute > fall + 20)].all() and rows.night.sum() > 800


def test_montreals_snow_is_no_fog_but_is_a_lasers_loss(fogtab, tmp_path):
    report, rows = analyse(
        fogtab, tmp_path, "eccc_montreal_2012.csv", "--frequency 300GHz --budget 155dB"
    )
    low = rows[rows.visibility_km <= 1]
    assert (len(low), (low.snow & (low.fog_db == 0)).sum()) == (45, 17) and report["is_bound"]
    assert round(report["worst_total_db"], 2) == 158.08
    laser, _ = analyse(
        fogtab, tmp_path, "eccc_montreal_2012.csv", "--wavelength 1550nm --gas 0 --budget 228dB"
    )
    assert (round(laser["worst_fog_db"], 1), round(laser["availability_percent"], 2)) == (
        71.3,
        99.87,
    )
