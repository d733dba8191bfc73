"""Writes test/files/geotiff with GDAL: one sloping plane in each way of storing it, and one in a zone of UTM.

    python3 scripts/reference/geotiff_files.py

It needs python3-gdal. Each file holds 1000 + 100·(longitude − 10) − 200·(latitude − 47), with no value in its north-west cell.
"""

from pathlib import Path

import numpy as np
from osgeo import gdal, osr

FOLDER = Path(__file__).resolve().parents[2] / "test/files/geotiff"
COLUMNS, ROWS = 20, 18


def system(code: int) -> osr.SpatialReference:
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(code)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def write(name: str, kind: int, options: str, bands: int = 1, scale: float = 1, code: int = 4326, point: bool = False) -> None:
    """Puts the plane in the last band, and noise in any others."""
    west, north, step = (9.95, 47.85, 0.1) if code == 4326 else (575_000, 5_300_000, 8000)
    file = gdal.GetDriverByName("GTiff").Create(str(FOLDER / f"{name}.tif"), COLUMNS, ROWS, bands, kind, options.split())
    file.SetGeoTransform([west, step, 0, north, 0, -step])
    file.SetSpatialRef(system(code))
    if point:
        file.SetMetadataItem("AREA_OR_POINT", "Point")
    turn = osr.CoordinateTransformation(system(code), system(4326))
    centres = [[turn.TransformPoint(west + (i + 0.5) * step, north - (j + 0.5) * step)[:2] for i in range(COLUMNS)] for j in range(ROWS)]
    longitude, latitude = np.array(centres).transpose(2, 0, 1)
    offset = 1000 if scale != 1 else 0
    plane = (1000 + 100 * (longitude - 10) - 200 * (latitude - 47) - offset) / scale
    plane[0, 0] = 9999
    for number in range(1, bands):
        file.GetRasterBand(number).WriteArray(np.random.default_rng(number).uniform(0, 500, plane.shape))
    band = file.GetRasterBand(bands)
    band.SetNoDataValue(9999)
    band.SetUnitType("m")
    if scale != 1:
        band.SetScale(scale)
        band.SetOffset(offset)
    band.WriteArray(plane)


write("plain", gdal.GDT_UInt16, "BLOCKYSIZE=5", point=True)
write("lzw-scaled", gdal.GDT_Int16, "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG", scale=0.5)
write("tiled-big", gdal.GDT_Float32, "COMPRESS=DEFLATE PREDICTOR=3 TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16 BIGTIFF=YES")
write("bands-by-pixel", gdal.GDT_Float32, "COMPRESS=DEFLATE PREDICTOR=3 INTERLEAVE=PIXEL", bands=2)
write("bands-apart", gdal.GDT_Int32, "COMPRESS=DEFLATE PREDICTOR=2 INTERLEAVE=BAND BLOCKYSIZE=7", bands=2)
write("utm", gdal.GDT_Float64, "COMPRESS=LZW", code=25832)
