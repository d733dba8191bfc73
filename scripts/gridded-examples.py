"""Writes examples/storm-1996.nc and examples/florence.nc from Debian's libncarg-data and r-cran-stars.

    python3 scripts/gridded-examples.py [ROOT]

It needs python3-netcdf4. ROOT is where the two packages were unpacked with dpkg -x, if they are not installed.
"""

import sys
from pathlib import Path

import netCDF4
import numpy as np

ROOT = Path(sys.argv[1] if len(sys.argv) > 1 else "/")
EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
EARTH_RADIUS = 6_371_000  # m

Layer = tuple[np.ndarray, dict[str, str]]


def write(name: str, about: dict[str, str], since: str, axes: list[np.ndarray], layers: dict[str, Layer]) -> None:
    """Writes layers on (time, lat, lon), packed to hundredths. The first is the value."""
    with netCDF4.Dataset(EXAMPLES / name, "w", format="NETCDF3_CLASSIC") as file:
        file.setncatts({"Conventions": "CF-1.8", **about, "driftfield_value": next(iter(layers))})
        kinds = [("time", "time", f"hours since {since}"), ("lat", "latitude", "degrees_north"), ("lon", "longitude", "degrees_east")]
        for (axis, standard_name, units), values in zip(kinds, axes):
            file.createDimension(axis, len(values))
            variable = file.createVariable(axis, "f8", (axis,))
            variable.setncatts({"standard_name": standard_name, "units": units})
            variable[:] = values
        for layer, (values, attributes) in layers.items():
            assert not np.ma.is_masked(values) and np.isfinite(values).all(), f"{layer} has gaps"
            variable = file.createVariable(layer, "i2", ("time", "lat", "lon"))
            variable.setncatts({**attributes, "scale_factor": 0.01, "add_offset": 1000.0 if values.min() > 500 else 0.0})
            variable[:] = values


def storm() -> None:
    folder = ROOT / "usr/share/ncarg/data/cdf"
    source = netCDF4.Dataset(folder / "Pstorm.cdf")
    lon, lat = source["lon"][:], source["lat"][:]
    columns, rows = (lon >= -110) & (lon <= -70), (lat >= 30) & (lat <= 50)
    times = slice(0, 36)  # the next map lacks its northward wind
    p, u, v = (netCDF4.Dataset(folder / f"{file}storm.cdf")[file[0].lower()][times].filled(np.nan) for file in ("P", "U500", "V500"))
    cosine = np.cos(np.radians(lat))[:, None]
    vorticity = (np.gradient(v, np.radians(lon), axis=2) - np.gradient(u * cosine, np.radians(lat), axis=1)) / (EARTH_RADIUS * cosine)

    def cut(values: np.ndarray) -> np.ndarray:
        return values[:, rows][:, :, columns]

    about = {
        "title": "The blizzard of January 1996",
        "acknowledgment": "University Corporation for Atmospheric Research, from the sample data of NCAR Graphics and NCL",
        "license": "UCAR's BSD-style licence",
        "summary": "The spin of the air at 500 hPa over the United States, every six hours from 5 to 13 January 1996, with the wind that carries it.",
        "driftfield_covariates": "u v",
    }
    write("storm-1996.nc", about, "1996-01-05 00:00:00", [source["timestep"][times], lat[rows], lon[columns]], {
        "vorticity": (cut(vorticity) * 86400, {"long_name": "Relative vorticity at 500 hPa", "units": "1/day"}),
        "u": (cut(u), {"long_name": "Eastward wind at 500 hPa", "units": "m/s"}),
        "v": (cut(v), {"long_name": "Northward wind at 500 hPa", "units": "m/s"}),
        "pressure": (cut(p) / 100, {"long_name": "Sea-level pressure", "units": "hPa"}),
    })


def florence() -> None:
    source = netCDF4.Dataset(ROOT / "usr/lib/R/site-library/stars/nc/test_stageiv_xyt.nc")
    rain = source["Total_precipitation_surface_1_Hour_Accumulation"][:]
    lon, lat = np.round(-79.3 + 0.1 * np.arange(26), 2), np.round(33.36 + 0.08 * np.arange(32), 2)
    # Each cell takes the mean of the 4 km cells whose centres lie in it.
    column, row = np.round((source["lon"][:] - lon[0]) / 0.1), np.round((source["lat"][:] - lat[0]) / 0.08)
    means = [[rain[:, (column == i) & (row == j)].mean(axis=1) for i in range(len(lon))] for j in range(len(lat))]
    hours = source["time"][:]
    since = netCDF4.num2date(hours[0], source["time"].units)
    about = {
        "title": "Hurricane Florence",
        "acknowledgment": "Stage IV analysis of the US National Weather Service (NCEP), from the R package stars",
        "license": "Apache License 2.0",
        "summary": "Hourly rain from radar and gauges as Florence reached North Carolina, 13 to 14 September 2018, averaged to cells of 9 km.",
    }
    write("florence.nc", about, str(since), [hours - hours[0], lat, lon], {
        "rain": (np.ma.array(means).transpose(2, 0, 1), {"long_name": "Rain in the past hour", "units": "mm"}),
    })


storm()
florence()
