"""Writes test/files/netcdf: small files of each kind, and in cases.json what python3-netcdf4, cftime and PROJ read from them.

    python3 scripts/reference/netcdf_files.py

It needs python3-netcdf4 and python3-gdal.
"""

import json
from pathlib import Path
from typing import Any

import cftime
import netCDF4
import numpy as np
from osgeo import osr

FOLDER = Path(__file__).resolve().parents[2] / "test/files/netcdf"
FORMATS = {"cdf1": "NETCDF3_CLASSIC", "cdf2": "NETCDF3_64BIT_OFFSET", "cdf5": "NETCDF3_64BIT_DATA", "hdf5": "NETCDF4"}
EAST, NORTH = {"units": "degrees_east"}, {"units": "degrees_north"}

random = np.random.default_rng(1996)
cases: list[dict[str, Any]] = []


def write(name: str, formats: str, dimensions: dict[str, int | None], variables: dict[str, tuple]) -> netCDF4.Dataset:
    """Writes variables, each (type, dimensions, values, attributes), in some formats, and opens the first."""
    for suffix in formats.split():
        with netCDF4.Dataset(FOLDER / f"{name}-{suffix}.nc", "w", format=FORMATS[suffix]) as file:
            for dimension, length in dimensions.items():
                file.createDimension(dimension, length)
            for key, (kind, along, values, attributes) in variables.items():
                packing = {"zlib": True} if suffix == "hdf5" and kind == "i2" else {}
                variable = file.createVariable(key, kind, along.split(), fill_value=attributes.get("_FillValue"), **packing)
                variable.setncatts({k: v for k, v in attributes.items() if k != "_FillValue"})
                variable.set_auto_maskandscale(False)
                if values is not None:
                    variable[:] = values
    return netCDF4.Dataset(FOLDER / f"{name}-{formats.split()[0]}.nc")


def seconds(time: netCDF4.Variable) -> np.ndarray:
    """Counts from 1970 in the variable's own calendar."""
    calendar = getattr(time, "calendar", "standard")
    return np.array(cftime.date2num(cftime.num2date(time[:], time.units, calendar), "seconds since 1970-01-01", calendar), float)


def expect(name: str, formats: str, options: dict, about: dict, **columns: Any) -> None:
    """Records the rows of some columns that broadcast together, without those that have a gap."""
    filled = np.broadcast_arrays(*[np.ma.filled(np.ma.asarray(column).astype(float), np.nan) for column in columns.values()])
    whole = ~np.isnan(sum(filled))
    rows = {key: [float(f"{v:.12g}") for v in column[whole]] for key, column in zip(columns, filled)}
    cases.append({"files": [f"{name}-{suffix}.nc" for suffix in formats.split()], "options": options, "missing": int((~whole).sum()), **about, "rows": rows})


def wrapped(longitudes: np.ndarray) -> np.ndarray:
    return np.where(longitudes > 180, longitudes - 360, longitudes)


def grid() -> None:
    """A reanalysis: packed, with levels, latitudes that fall, longitudes from 0 to 360, and hours since the Julian year 1."""
    air = random.integers(-3000, 3000, (4, 2, 3, 9)).astype("i2")
    air[1, 1, 1, 0], air[2, 1, 2, 8] = -32767, 32766
    packed = {"units": "°C", "scale_factor": np.float32(0.01), "add_offset": np.float32(7.5), "_FillValue": np.int16(-32767), "missing_value": np.int16(32766)}
    formats = "cdf1 cdf2 cdf5 hdf5"
    f = write("grid", formats, {"time": None, "level": 2, "lat": 3, "lon": 9}, {
        "time": ("f8", "time", 17488056 + 12 * np.arange(4), {"units": "hours since 1-1-1 00:00:0.0"}),
        "level": ("i4", "level", [850, 500], {"units": "hPa"}),
        "lat": ("f4", "lat", [60.1, 50.1, 40.1], NORTH),
        "lon": ("f4", "lon", 40 * np.arange(9), EAST),
        "air": ("i2", "time level lat lon", air, packed),
        "cloud": ("i1", "time lat lon", random.integers(0, 9, (4, 3, 9)), {"long_name": "Cloud cover"}),
        "height": ("f4", "lon lat", random.uniform(0, 900, (9, 3)), {"units": "m"}),
    })
    t, lat, lon = seconds(f["time"])[:, None, None], f["lat"][:][:, None], wrapped(f["lon"][:])
    options, about = {"value": "air", "select": {"level": 500}}, {"unit": "°C", "dated": True}
    expect("grid", formats, options, about, x=lon, y=lat, t=t, value=f["air"][:, 1])
    i, j, k = [0, 7], [1], [2, 3]  # of 280, 320, 0 and 40 degrees east, every second
    cut = np.ix_(k, j, i)
    options = {**options, "bounds": [-85, 40.1, 45, 50.1], "stride": 2, "dates": ["1996-01-11", ""], "covariates": ["cloud", "height"]}
    expect("grid", formats, options, about, x=lon[i], y=lat[j], t=t[k], value=f["air"][:, 1][cut], cloud=f["cloud"][:][cut], height=f["height"][:].T[np.ix_(j, i)])


def curved() -> None:
    """A regional climate model: a rotated pole, its longitudes and latitudes as arrays or not, and a year of 360 days."""
    rlon, rlat = np.arange(-2.0, 2), np.arange(1.0, 4)
    rotated, plain = osr.SpatialReference(), osr.SpatialReference()
    rotated.ImportFromProj4("+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18 +R=6371000")
    plain.ImportFromProj4("+proj=longlat +R=6371000")
    turn = osr.CoordinateTransformation(rotated, plain)
    lon, lat = np.array([[turn.TransformPoint(x, y)[:2] for x in rlon] for y in rlat]).transpose(2, 0, 1)
    dimensions, values = {"time": 4, "rlat": 3, "rlon": 4}, random.normal(280, 3, (4, 3, 4))
    common = {
        "time": ("f8", "time", 57.5 + np.arange(4), {"units": "days since 2001-01-01", "calendar": "360_day"}),
        "rlon": ("f8", "rlon", rlon, {"units": "degrees", "standard_name": "grid_longitude"}),
        "rlat": ("f8", "rlat", rlat, {"units": "degrees", "standard_name": "grid_latitude"}),
        "pole": ("i4", "", None, {"grid_mapping_name": "rotated_latitude_longitude", "grid_north_pole_longitude": -162.0, "grid_north_pole_latitude": 39.25}),
    }
    f = write("rotated", "cdf1", dimensions, {**common, "tas": ("f4", "time rlat rlon", values, {"units": "K", "grid_mapping": "pole"})})
    t, about = seconds(f["time"])[:, None, None], {"unit": "K", "dated": False}
    expect("rotated", "cdf1", {}, about, x=lon, y=lat, t=t, value=f["tas"][:])
    arrays = {"lon": ("f8", "rlon rlat", lon.T, EAST), "lat": ("f8", "rlon rlat", lat.T, NORTH)}
    f = write("curved", "cdf1", dimensions, {**common, **arrays, "tas": ("f4", "time rlat rlon", values, {"units": "K", "coordinates": "lon lat"})})
    box = (lon >= 16) & (lon <= 19.7) & (lat <= 53.7)
    options = {"bounds": [16, 50, 19.7, 53.7], "dates": ["2001-02-29", "2001-03"]}
    expect("curved", "cdf1", options, about, x=lon[box], y=lat[box], t=t[1:, 0], value=f["tas"][1:][:, box])


def stations() -> None:
    """Station series: as a matrix, in a group with strings, and as both kinds of ragged array."""
    names = ["Mâcon", "Brest", "Nice"]
    letters = np.array([name.encode() for name in names], "S8").view("S1").reshape(3, 8)
    places = {
        "name": ("S1", "station letters", letters, {"cf_role": "timeseries_id"}),
        "lon": ("f8", "station", [4.83, -4.49, 7.26], {"standard_name": "longitude"}),
        "lat": ("f8", "station", [46.31, 48.39, 43.7], {"standard_name": "latitude"}),
        "alt": ("f4", "station", [175, 34, 10], {"standard_name": "height", "units": "m"}),
    }
    rain = random.gamma(1, 3, (3, 4))
    rain[1, 2] = netCDF4.default_fillvals["f4"]
    tied, clock = {"units": "mm", "coordinates": "time lat lon alt name"}, {"units": "days since 2000-01-15 06:00 +06:00", "calendar": "noleap"}
    f = write("stations", "cdf1 hdf5", {"station": 3, "letters": 8, "time": 4}, {
        **places, "time": ("i4", "time", [0, 31, 59, 90], clock), "rain": ("f4", "station time", rain, tied),
    })
    months = np.array([f"2000-{d.month:02}-{d.day}" for d in cftime.num2date(f["time"][:], clock["units"], "noleap")], "M8[s]").astype(float)
    about, column = {"unit": "mm", "dated": True, "names": names}, lambda name: f[name][:][:, None]
    expect("stations", "cdf1 hdf5", {}, about, x=column("lon"), y=column("lat"), t=months, value=f["rain"][:], alt=column("alt"))

    owner, clock = np.array([0, 0, 0, 1, 2, 2]), {"units": "minutes since 2020-02-29T23:00:00Z"}
    readings = {"time": ("f8", "obs", [0, 60, 120, 60, 0, 120], clock), "rain": ("f4", "obs", random.gamma(1, 3, 6), tied)}
    ties = {"counted": ("i4", "station", [3, 1, 2], {"sample_dimension": "obs"}), "indexed": ("i4", "obs", owner, {"instance_dimension": "station"})}
    for kind, tie in ties.items():
        f = write(kind, "cdf1", {"station": 3, "letters": 8, "obs": 6}, {**places, **readings, "tie": tie})
        expect(kind, "cdf1", {}, about, x=f["lon"][:][owner], y=f["lat"][:][owner], t=seconds(f["time"]), value=f["rain"][:], alt=f["alt"][:][owner])

    f = write("grouped", "hdf5", {"station": 3, "time": 2}, {
        "station": (str, "station", np.array(names, object), {}), "lon": places["lon"], "lat": places["lat"],
        "time": ("i8", "time", [1_700_000_000, 1_700_003_600], {"units": "seconds since 1970-01-01"}),
        "gauges/rain": ("u2", "time station", [[1, 40000, 3], [65535, 5, 6]], {"units": "mm"}),
    })
    expect("grouped", "hdf5", {}, about, x=f["lon"][:], y=f["lat"][:], t=seconds(f["time"])[:, None], value=f["gauges/rain"][:])


def radar() -> None:
    """Projected axes and unsigned bytes, in the only variable along the unlimited dimension, whose records are not padded."""
    echo = random.integers(0, 250, (3, 3, 3)).astype("u1")
    echo[0, 0, :2] = 255, 252
    packed = {"units": "dBZ", "_Unsigned": "true", "scale_factor": 0.5, "add_offset": -32.0, "_FillValue": np.int8(-1), "valid_range": np.array([0, -6], "i1")}
    f = write("radar", "cdf1", {"time": None, "y": 3, "x": 3}, {
        "x": ("f8", "x", [1000, 3000, 5000], {"units": "metres", "standard_name": "projection_x_coordinate"}),
        "y": ("f8", "y", [-2000, 0, 2000], {"units": "metres", "standard_name": "projection_y_coordinate"}),
        "echo": ("i1", "time y x", echo.view("i1"), packed),
    })
    expect("radar", "cdf1", {}, {"unit": "dBZ", "length": "m"}, x=f["x"][:], y=f["y"][:][:, None], t=np.arange(3)[:, None, None], value=f["echo"][:])


def hollow() -> None:
    """Two billion cells, of which only one corner was ever written."""
    with netCDF4.Dataset(FOLDER / "hollow-hdf5.nc", "w") as file:
        for name, values, attributes in [("time", np.arange(500), {"units": "days since 2000-01-01"}), ("lat", np.arange(2000) / 50, NORTH), ("lon", np.arange(2000) / 50, EAST)]:
            file.createDimension(name, len(values))
            axis = file.createVariable(name, "f4", (name,), zlib=True)
            axis.setncatts(attributes)
            axis[:] = values
        file.createVariable("sst", "f4", ("time", "lat", "lon"), chunksizes=(2, 2, 2))[:2, :2, :2] = random.normal(20, 1, (2, 2, 2))
        file.createDimension("vast", 2**31 - 1)
        file.createVariable("noise", "f4", ("vast", "lat", "lon"), chunksizes=(1, 1, 1))
    f = netCDF4.Dataset(FOLDER / "hollow-hdf5.nc")
    options = {"value": "sst", "bounds": [0, 0, 0.04, 0.02], "dates": ["", "2000-01-02"]}
    expect("hollow", "hdf5", options, {"dated": True}, x=f["lon"][:3], y=f["lat"][:2][:, None], t=seconds(f["time"])[:2, None, None], value=f["sst"][:2, :2, :3])


for make in grid, curved, stations, radar, hollow:
    make()
(FOLDER / "cases.json").write_text("[\n" + ",\n".join(json.dumps(case, ensure_ascii=False) for case in cases) + "\n]\n")
