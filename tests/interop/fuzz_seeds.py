"""Writes the small files that the fuzz tests start from. They are kept in the repository, so this runs only when one is added.

Usage: fuzz_seeds.py tests/StreamRetrieval.Formats.Tests/Seeds
"""
import os
import subprocess
import sys

import netCDF4
import numpy as np
from pyhdf.SD import SD, SDC

os.chdir(sys.argv[1])
LEVELS = {1000: 288, 850: 280, 700: 272, 500: 255, 300: 230}

granule = SD("linked.hdf", SDC.WRITE | SDC.CREATE | SDC.TRUNC)
setattr(granule, "CoreMetadata.0", 'OBJECT = RANGEBEGINNINGDATE\nVALUE = "2023-04-13"\nOBJECT = RANGEBEGINNINGTIME\nVALUE = "06:30:00"\n')
bands = granule.create("EV_1KM_Emissive", SDC.UINT16, (2, 10, 20))
bands.band_names, bands.radiance_scales, bands.radiance_offsets = "31,32", [8e-4, 7e-4], [1500.0, 1600.0]
bands[:] = np.arange(9000, 9400, dtype="u2").reshape(2, 10, 20)
for name in ("Latitude", "Longitude", "SensorZenith", "SolarZenith", "SensorAzimuth", "SolarAzimuth"):
    granule.create(name, SDC.FLOAT32, (SDC.UNLIMITED if name == "Latitude" else 2, 4))[0:2] = np.arange(8, dtype="f4").reshape(2, 4)
granule.end()
subprocess.run(["hrepack", "-i", "linked.hdf", "-o", "chunked.hdf", "-m", "1", "-t", "*:GZIP 4", "-c", "EV_1KM_Emissive:1x10x8"], check=True)

with netCDF4.Dataset("forecast.nc", "w", format="NETCDF3_64BIT_OFFSET") as file:
    for name, values in dict(time=[6], level=list(LEVELS), latitude=[50, 0], longitude=[0, 20]).items():
        file.createDimension(name, None if name == "time" else len(values))
        file.createVariable(name, "f4", (name,))[:] = values
    file["time"].units = "hours since 2023-04-13"
    for name, values in dict(t=list(LEVELS.values()), r=[50] * 5).items():
        field = file.createVariable(name, "i2", tuple(file.dimensions), fill_value=-32767)
        field.scale_factor = 0.01
        field[:] = np.reshape(values, (1, 5, 1, 1)) + np.zeros((2, 2))

with netCDF4.Dataset("aeri.cdf", "w", format="NETCDF3_CLASSIC") as file:
    file.createDimension("time"), file.createDimension("wnum", 8)
    file.createVariable("base_time", "i4")[...] = 1681367400
    file.createVariable("time_offset", "f8", ("time",))[:] = [0, 18]
    file.createVariable("wnum", "f4", ("wnum",))[:] = np.arange(900, 908)
    file.createVariable("mean_rad", "f4", ("time", "wnum"))[:] = np.full((2, 8), 40)

rules = "set Ni=4; set Nj=4; set numberOfDataPoints=16; set dataDate=20230413; set dataTime=600; set latitudeOfLastGridPointInDegrees=0; set longitudeOfLastGridPointInDegrees=30;"
for (hpa, kelvin), packing in zip(LEVELS.items(), ("simple", "complex", "complex_spatial_differencing", "complex_spatial_differencing", "simple")):
    values = [kelvin + point * point % 7 for point in range(15)] + [9999 if hpa == 300 else kelvin]
    rules += f'set level={hpa}; set bitmapPresent={int(hpa == 300)}; set packingType="grid_simple"; set values={{{str(values)[1:-1]}}}; set packingType="grid_{packing}"; write "forecast.grib2";'
subprocess.run(["grib_filter", "-", "/usr/share/eccodes/samples/regular_ll_pl_grib2.tmpl"], input=rules.encode(), check=True)
