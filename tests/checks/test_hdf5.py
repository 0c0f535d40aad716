"""Tables as other programs read them, rewrite them and spoil them."""

import hashlib
import os
import resource
import shutil
import struct
import subprocess
import zlib
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr

TESTS = Path(__file__).parent.parent
SMALL = TESTS / "frozen" / "small-v1.h5"
TABLES = Path(os.environ["FOGTAB_TABLES"])
THZ, THZ_LIBHDF5 = TABLES / "thz.h5", TABLES / "thz-libhdf5.h5"
both_writers = pytest.mark.parametrize("path", [THZ, THZ_LIBHDF5], ids=lambda path: path.name)
AXES = ("wavelength", "visibility", "fog", "temperature")
ENGINES = ["h5netcdf", "netcdf4"]
POINT = "query --frequency 300GHz --visibility 123m --fog sea --table"


@both_writers
def test_h5py_finds_scales_units_and_the_indices_used(path):
    with h5py.File(path) as file:
        assert tuple(axis[0].name[1:] for axis in file["attenuation"].dims) == AXES
        assert all({"units", "long_name"} <= set(dataset.attrs) for dataset in file.values())
        assert [name for name in file if file[name].compression != "gzip"] == ["fog"]
        assert file["fog"][1] == b"radiation"
        assert 0 < file["attenuation"].attrs["measured_error"] < file.attrs["tolerance"]
        assert file["refractive_index_k"].shape == (len(file[AXES[0]]), len(file[AXES[3]]))


@both_writers
@pytest.mark.parametrize("engine", ENGINES)
def test_xarray_selects_the_reference_corners_by_name(path, engine):
    rows = pd.read_csv(TESTS / "reference" / "thz.csv").query(
        "frequency_ghz in (10, 15000) and visibility_km in (0.01, 100)"
    )
    assert len(rows) == 16
    with xr.open_dataset(path, engine=engine) as table:
        assert table.attenuation.dims == AXES and table.wavelength.units == "um"
        for row in rows.itertuples():
            node = table.sel(
                fog=row.fog, visibility=row.visibility_km, temperature=row.temperature_c
            )
            node = node.sel(wavelength=299792.458 / row.frequency_ghz, method="nearest")
            assert float(node.attenuation) == pytest.approx(row.attenuation_db_per_km, rel=1e-5)
            assert float(node.backscatter) / row.backscatter_per_km_sr == pytest.approx(1, rel=1e-4)
            assert float(node.lwc) == pytest.approx(row.lwc_g_m3, rel=1e-9)


@pytest.mark.parametrize("name", ["thz", "rain"])
def test_both_writers_give_the_same_content_and_hash(fogtab, name):
    def attributes(owner):
        links = ("DIMENSION_LIST", "REFERENCE_LIST")
        items = ((key, value) for key, value in owner.attrs.items() if key not in links)
        return {key: value.decode() if isinstance(value, bytes) else value for key, value in items}

    paths = [TABLES / f"{name}.h5", TABLES / f"{name}-libhdf5.h5"]
    assert paths[0].read_bytes() != paths[1].read_bytes()
    assert fogtab.json("info", paths[0]) == fogtab.json("info", paths[1])
    with h5py.File(paths[0]) as own, h5py.File(paths[1]) as system:
        assert set(own) == set(system) and attributes(own) == attributes(system)
        for key, dataset in own.items():
            assert attributes(dataset) == attributes(system[key])
            assert dataset.dtype == system[key].dtype
            np.testing.assert_array_equal(dataset[:], system[key][:])
            scales = [[list(axis.keys()) for axis in file[key].dims] for file in (own, system)]
            assert scales[0] == scales[1]


@both_writers
def test_debians_older_netcdf_reads_the_fogs(path):
    assert '"radiation"' in subprocess.check_output(["ncdump", "-v", "fog", path], text=True)
    script = "import sys, xarray; print(xarray.open_dataset(sys.argv[1]).sel(fog='radiation').fog)"
    shown = subprocess.check_output(["/usr/bin/python3", "-c", script, path], text=True)
    assert "radiation" in shown


@pytest.mark.parametrize(
    "cut",
    [
        lambda table: table.isel(wavelength=slice(3, 20)),
        lambda table: table.sel(fog=["radiation"]),
        lambda table: table.sel(fog="radiation"),
        lambda table: table.isel(temperature=0),
        lambda table: table.drop_vars("phase"),
        lambda table: table[["attenuation"]],
        lambda table: table.assign(attenuation=table.attenuation * 2),
    ],
)
def test_a_table_cut_in_xarray_is_called_changed_and_not_damaged(fogtab, tmp_path, cut):
    with xr.open_dataset(THZ) as table:
        cut(table).to_netcdf(tmp_path / "cut.h5")
    done = fogtab.run("info", tmp_path / "cut.h5")
    assert done.returncode == 2 and "damaged" not in done.stderr
    assert "was changed" in done.stderr and "a spec" in done.stderr


def test_h5dump_reads_every_value(fogtab, tmp_path):
    assert fogtab.run("export", SMALL, "-o", tmp_path / "small.h5").returncode == 0
    dump = subprocess.run(
        ["h5dump", tmp_path / "small.h5"], capture_output=True, text=True, check=True
    )
    assert not dump.stderr and '"dB km-1"' in dump.stdout and "harbour" in dump.stdout


@pytest.mark.parametrize(
    "tool", [*ENGINES, "", "-f NONE", "-l CONTI", "-f GZIP=9", "-f FLET", "--latest"]
)
def test_a_table_saved_again_gives_the_same_answer(fogtab, tmp_path, tool):
    copy = tmp_path / "copy.h5"
    if tool in ENGINES:
        with xr.open_dataset(THZ, engine=tool) as table:
            table.to_netcdf(copy, engine=tool)
    else:
        subprocess.run(["h5repack", *tool.split(), THZ, copy], check=True)
    assert fogtab.json(POINT, copy) == fogtab.json(POINT, THZ)


def rehash(file):
    """The content hash, from docs/formats.md alone."""
    names = [
        "attenuation",
        "extinction",
        "scattering",
        "absorption",
        "backscatter",
        "asymmetry",
        "phase",
    ]
    axes = [file[name][:] for name in ("wavelength", "visibility", "temperature")]
    texts = [file.attrs["generator_version"], file.attrs["spec"]]
    header = (TESTS / "frozen" / "small-v1.fogtab").read_bytes()
    fogs = header[168 : 168 + 104 * len(file["fog"])]
    parts = [
        b"\x89FOGTAB\n" + struct.pack("<6I", 1, 0, 31, len(file["fog"]), *map(len, texts[::-1])),
        struct.pack("<d", file.attrs["tolerance"]),
        *(struct.pack("<d", file[name].attrs["measured_error"]) for name in names),
        *(struct.pack("<2I", 0, len(axis)) for axis in axes),
        *(axis[[0, -1]].tobytes() for axis in axes),
        fogs,
        *texts,
        *(axis.tobytes() for axis in axes),
        *(file[name][:].astype("<f4").tobytes() for name in names),
    ]
    assert zlib.crc32(header[:-4]) == struct.unpack("<I", header[-4:])[0]
    file.attrs["content_sha256"] = hashlib.sha256(b"".join(parts)).hexdigest()


def set_value(name, place, value):
    return lambda file: file[name].__setitem__(place, value)


def claim_terabytes(name, shape):
    def change(file):
        attributes = {"spacing": "even", "measured_error": 0.0}
        del file[name]
        file.create_dataset(name, shape, "f4", chunks=True).attrs.update(attributes)

    return change


@pytest.mark.parametrize(
    ("change", "is_rehashed", "words"),
    [
        (lambda file: None, True, None),
        (set_value("attenuation", (1, 1, 0, 1), 5.0), False, "was changed"),
        (set_value("attenuation", (1, 1, 0, 1), np.nan), True, "not a number"),
        (set_value("attenuation", (1, 1, 1, 1), np.nan), True, "not a number"),
        (set_value("scattering", (1, 1, 0, 1), -1.0), True, "negative"),
        (set_value("visibility", 2, 0.06), True, "unsorted"),
        (lambda file: file.attrs.modify("format_version", 2), False, "upgrade fogtab"),
        (lambda file: file.attrs.pop("format"), False, "not a fogtab table"),
        (lambda file: file.attrs.pop("spec"), False, "`spec`"),
        (lambda file: file.pop("temperature"), False, "`temperature`"),
        (claim_terabytes("wavelength", (10**12,)), False, "`wavelength`"),
        (claim_terabytes("attenuation", (10**4,) * 4), False, "`attenuation`"),
    ],
)
def test_a_spoilt_table_is_refused_under_a_memory_cap(tmp_path, change, is_rehashed, words):
    copy = shutil.copyfile(SMALL, tmp_path / "copy.h5")
    with h5py.File(copy, "r+") as file:
        change(file)
        if is_rehashed:
            rehash(file)
    done = subprocess.run(
        [os.environ["FOGTAB"], "info", copy],
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert done.returncode == (2 if words else 0) and (words or "") in done.stderr, done.stderr
