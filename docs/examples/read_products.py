"""Reads a product in any of its three formats, and says how much of it is ice. From netCDF it also draws a map.

Usage: read_products.py products/imager.nc
"""
import sys
from pathlib import Path

import pandas as pd


def from_netcdf(path: Path) -> pd.DataFrame:
    import matplotlib.pyplot as plt
    import xarray as xr

    scene = xr.open_dataset(path)
    scene.cloud_temperature_k.plot(x="longitude", y="latitude")
    plt.savefig(path.with_suffix(".png"))
    names = dict(zip(scene.phase.flag_values, scene.phase.flag_meanings.split()))
    return scene.to_dataframe().assign(phase=lambda pixels: pixels.phase.map(names))


path = Path(sys.argv[1])
pixels = {".nc": from_netcdf, ".csv": pd.read_csv, ".arrow": pd.read_feather}[path.suffix](path)
ice = pixels[pixels.phase == "ice"]
print(f"{len(ice)} of {len(pixels)} pixels are ice, at {ice.cloud_temperature_k.median():.1f} K")
