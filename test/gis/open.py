"""Opens maps as a GIS and as xarray do, and prints as JSON what they find. Its argument is a JSON list of [file, x, y]."""

import json
import sys
from typing import Any

import numpy as np
import xarray
from osgeo import gdal

gdal.UseExceptions()


def listed(values: Any) -> list[float | None]:
    return [None if np.isnan(v) else float(v) for v in np.ravel(values)]


def by_gdal(name: str, x: float, y: float) -> dict[str, Any]:
    file = gdal.Open(name)
    column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(file.GetGeoTransform()), x, y)
    bands = [file.GetRasterBand(i + 1) for i in range(file.RasterCount)]
    system = file.GetSpatialRef()
    return {
        "epsg": system and system.GetAuthorityCode(None),
        "pixel": [column, row],
        "values": listed([band.ReadAsArray(int(column), int(row), 1, 1) for band in bands]),
        "names": [band.GetDescription() for band in bands],
        "units": [band.GetUnitType() for band in bands],
        "blankIsNoData": bool(np.isnan(bands[0].GetNoDataValue())),
    }


def at(path: str, x: float, y: float) -> dict[str, Any]:
    if path.endswith(".tif"):
        return {"gdal": by_gdal(path, x, y)}
    file = xarray.open_dataset(path)
    cell = file.sel({"lon": x, "lat": y} if "lon" in file.dims else {"x": x, "y": y})
    layers = {name: {"values": listed(layer), "unit": layer.attrs.get("units"), "dims": file[name].dims} for name, layer in cell.items() if name != "crs"}
    return {"gdal": by_gdal(f'NETCDF:"{path}":{next(iter(layers))}', x, y), "layers": layers, "times": [str(t) for t in file.time.values]}


print(json.dumps([at(*question) for question in json.loads(sys.argv[1])]))
