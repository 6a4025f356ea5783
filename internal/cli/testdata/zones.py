"""Prints each zone's statistics as JSON, by GDAL's rasteriser and NumPy.

Usage: zones.py RASTER ELIGIBILITY ZONES FIELD. The rasters are in WGS 84 degrees.
"""
import json
import sys

import numpy as np
from osgeo import gdal, ogr

gdal.UseExceptions()
FINE = 5  # parts of a cell's side
raster, eligibility = gdal.Open(sys.argv[1]), gdal.Open(sys.argv[2])
west, dx, _, north, _, dy = raster.GetGeoTransform()
source = ogr.Open(sys.argv[3])
zones = source.GetLayer()

lat = np.radians(north + dy * (np.arange(raster.RasterYSize) + 0.5))
a, e2 = 6378.137, 0.00669437999014
cell_km2 = a * a * (1 - e2) * np.cos(lat) / (1 - e2 * np.sin(lat) ** 2) ** 2 * np.radians(dx) * np.radians(-dy)

result = {}
for fid, name, box in [(f.GetFID(), f[sys.argv[4]], f.GetGeometryRef().GetEnvelope()) for f in zones]:
    x0, x1 = max(0, int((box[0] - west) / dx)), min(raster.RasterXSize, int((box[1] - west) / dx) + 1)
    y0, y1 = max(0, int((box[3] - north) / dy)), min(raster.RasterYSize, int((box[2] - north) / dy) + 1)
    w, h = x1 - x0, y1 - y0
    burnt = gdal.GetDriverByName("MEM").Create("", w * FINE, h * FINE)
    burnt.SetGeoTransform((west + x0 * dx, dx / FINE, 0, north + y0 * dy, 0, dy / FINE))
    burnt.SetProjection(raster.GetProjection())
    zones.SetAttributeFilter(f"FID = {fid}")
    gdal.RasterizeLayer(burnt, [1], zones, burn_values=[1])
    weights = burnt.ReadAsArray().reshape(h, FINE, w, FINE).mean(axis=(1, 3)) * cell_km2[y0:y1, None]
    values = raster.ReadAsArray(x0, y0, w, h)
    used = (weights > 0) & (values != raster.GetRasterBand(1).GetNoDataValue())
    values, weights, shares = values[used].astype(float), weights[used], eligibility.ReadAsArray(x0, y0, w, h)[used]
    order = np.argsort(values)
    below = np.cumsum(weights[order]) / weights.sum()
    result[name] = {
        "area_km2": weights.sum(), "eligible_km2": (weights * shares).sum(),
        "ghi_mean": np.average(values, weights=weights), "ghi_min": values.min(), "ghi_max": values.max(),
        **{f"ghi_q{p}": values[order][np.searchsorted(below, p / 100)] for p in (10, 25, 50, 75, 90)},
    }
json.dump(result, sys.stdout)
