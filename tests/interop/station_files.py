"""Writes one station file to its specification, and what Satpy reads from it as expected.csv beside its folder.

Usage: station_files.py FORMAT FOLDER
"""
import subprocess
import sys
from pathlib import Path

import dask.array
import h5py
import netCDF4
import numpy as np
from pyhdf.SD import SD, SDC
from satpy import Scene
from satpy.readers import aapp_l1b, aapp_mhs_amsub_l1c, hdf4_utils

# Dask probes an array with empty slices, which pyhdf refuses on an unlimited dimension.
hdf4_utils.from_sds = lambda data, **_: dask.array.from_array(data.get())
random = np.random.default_rng(1)
folder = Path(sys.argv[2]) / "in"
folder.mkdir()


def swath(lines, columns):
    """Latitude, longitude and view zenith of a pass that crosses the date line."""
    down, across = np.meshgrid(np.arange(lines), np.linspace(-1, 1, columns), indexing="ij")
    return 50 + 0.01 * down + across, (179 + 8 * across + 3 * across**3 + 180) % 360 - 180, 60 * abs(across)


def satpy(reader, bands, zenith, **options):
    scene = Scene(reader=reader, filenames=[str(path) for path in folder.iterdir()])
    scene.load([*bands.values(), zenith], **options)
    longitude, latitude = scene[next(iter(bands.values()))].attrs["area"].get_lonlats()
    return dict(latitude=latitude, longitude=longitude, view_zenith=scene[zenith], **{name: scene[band] for name, band in bands.items()})


def viirs_sdr(scans=(48, 47, 48), columns=40, packed=False):
    """An aggregate with a short granule in its middle, its products packed in one file, big-endian, after a user block."""
    lines = 768 * len(scans)
    used = np.arange(48 * len(scans)) < sum(scans) if packed else np.concatenate([np.arange(48) < count for count in scans])
    with h5py.File(folder / "GMTCO-SVM15-SVM16_npp_d20230413_t0630000_e0634160_b59000_c20230413070000000000_cspp_dev.h5", "w", userblock_size=1024) as file:
        file.attrs["Platform_Short_Name"] = [[np.bytes_("NPP")]]
        for product in ("VIIRS-MOD-GEO-TC", "VIIRS-M15-SDR", "VIIRS-M16-SDR"):
            group = file.create_group(f"Data_Products/{product}")
            group.attrs["Instrument_Short_Name"] = [[np.bytes_("VIIRS")]]
            aggregate = group.create_dataset(product + "_Aggr", data=[0]).attrs
            for end, time in (("Beginning", "063000.000000Z"), ("Ending", "063416.000000Z")):
                aggregate.update({f"Aggregate{end}Date": [[np.bytes_("20230413")]], f"Aggregate{end}Time": [[np.bytes_(time)]], f"Aggregate{end}OrbitNumber": [[59000]]})
            aggregate["AggregateNumberGranules"] = np.array([[len(scans)]], ">u8")
            for granule, count in enumerate(scans):
                group.create_dataset(f"{product}_Gran_{granule}", data=[0]).attrs["N_Number_Of_Scans"] = np.array([[count]], ">i4")
        places = file.create_group("All_Data/VIIRS-MOD-GEO-TC_All")
        names = ("Latitude", "Longitude", "SatelliteZenithAngle", "SolarZenithAngle", "SatelliteAzimuthAngle", "SolarAzimuthAngle")
        for name, values in zip(names, (*swath(lines, columns), *np.full((3, lines, columns), 120))):
            places[name] = np.where(used.repeat(16)[:, None], values, -999.3).astype(">f4")
        start = (np.datetime64("2023-04-13T06:30:37") - np.datetime64("1958-01-01")).astype(int) * 10**6
        places["MidTime"] = np.where(used, start + 1786400 * np.arange(len(used)), -993).astype(">i8")
        for band in ("M15", "M16"):
            counts = random.integers(20000, 40000, (lines, columns))
            counts[::16, :5], counts[~used.repeat(16)] = 65533, 65529
            file.create_dataset(f"All_Data/VIIRS-{band}-SDR_All/BrightnessTemperature", data=counts.astype(">u2"), chunks=(768, columns), shuffle=True, compression="gzip")
            file[f"All_Data/VIIRS-{band}-SDR_All/BrightnessTemperatureFactors"] = np.array([0.004, 111, 0.003, 150, 0.0035, 130], ">f4")
    if not packed:
        # Satpy takes the scans of an aggregate to follow each other, so it reads each granule from a file of its own.
        return granule_by_granule(next(folder.iterdir()), scans)
    return satpy("viirs_sdr", {"bt_m15": "M15", "bt_m16": "M16"}, "satellite_zenith_angle", resolution=742)


def granule_by_granule(path, scans):
    whole, parts = path.read_bytes(), []
    for granule, count in enumerate(scans):
        path.unlink()
        path.write_bytes(whole)
        with h5py.File(path, "r+") as file:
            for product, group in file["Data_Products"].items():
                group[product + "_Aggr"].attrs["AggregateNumberGranules"] = [[1]]
                group[product + "_Gran_0"].attrs["N_Number_Of_Scans"] = [[count]]
                arrays = file[f"All_Data/{product}_All"]
                for name in list(arrays):
                    arrays[name] = np.split(arrays.pop(name)[()], len(scans))[granule].astype("u2" if name == "BrightnessTemperature" else "f4")
        read = satpy("viirs_sdr", {"bt_m15": "M15", "bt_m16": "M16"}, "satellite_zenith_angle", resolution=742)
        parts.append({name: np.pad(np.array(values), ((0, 768 - 16 * count), (0, 0)), constant_values=np.nan) for name, values in read.items()})
    path.unlink()
    path.write_bytes(whole)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def viirs_l1b(lines=48, columns=64):
    for kind in ("02", "03"):
        with netCDF4.Dataset(folder / f"VJ1{kind}MOD.A2023103.0630.021.2023103120000.nc", "w") as file:
            file.setncatts(dict(platform="JPSS-1", instrument="VIIRS", orbit_number=1, time_coverage_start="2023-04-13T06:30:00.000Z", time_coverage_end="2023-04-13T06:36:00.000Z"))
            for name, size in dict(number_of_scans=lines // 16, number_of_lines=lines, number_of_pixels=columns, entries=65536).items():
                file.createDimension(name, size)
            group, image = file.createGroup("observation_data" if kind == "02" else "geolocation_data"), ("number_of_lines", "number_of_pixels")
            if kind == "02":
                counts = random.integers(1, 65000, (lines, columns))
                counts[::16, :5] = 65533
                group.createVariable("M15", "u2", image, zlib=True)[:] = counts
                table = group.createVariable("M15_brightness_temperature_lut", "f4", ("entries",))
                table[:] = np.where(np.arange(65536) > 65527, -999.9, np.linspace(180, 330, 65536))
                table.setncatts(dict(valid_min=np.float32(190), valid_max=np.float32(343)))
                continue
            for name, values in zip(("latitude", "longitude", "sensor_zenith", "solar_zenith", "sensor_azimuth", "solar_azimuth"), (*swath(lines, columns), 120, 120, 120)):
                variable = group.createVariable(name, "i2" if "_" in name else "f4", image)
                variable.setncatts(dict(scale_factor=np.float32(0.01), add_offset=np.float32(0)) if "_" in name else {})
                variable[:] = values
    return satpy("viirs_l1b", {"bt_m15": "M15"}, "satellite_zenith_angle", resolution=742)


def modis(geolocation=True, deflate=False, chunks=None, unlimited=False):
    """With the real geometry of two scans, given as the third argument."""
    with h5py.File(sys.argv[3]) as real:
        fields = dict(Latitude=real["lat_1km"][()], Longitude=real["lon_1km"][()], SensorZenith=real["satz_1km"][()])
    fields.update({name: np.full((20, 1354), 120) for name in ("SolarZenith", "SensorAzimuth", "SolarAzimuth")})
    for product, name in [("MOD021KM", "1000m"), ("MOD03", "geo")][: 1 + geolocation]:
        path = folder / f"t1.23103.0630.{name}.hdf"
        file = SD(str(path), SDC.WRITE | SDC.CREATE)
        setattr(file, "CoreMetadata.0", odl("INVENTORYMETADATA", odl("COLLECTIONDESCRIPTIONCLASS", value("SHORTNAME", product))
                + odl("RANGEDATETIME", value("RANGEBEGINNINGDATE", "2023-04-13") + value("RANGEBEGINNINGTIME", "06:30:00.000000"))) + "END\n")

        def put(name, values, kind, **attributes):
            grows = unlimited and values.ndim == 2
            data = file.create(name, kind, (SDC.UNLIMITED, *values.shape[1:]) if grows else values.shape)
            for key, each in attributes.items():
                setattr(data, key, each)
            data[: len(values) // 2] = values[: len(values) // 2]
            return data, values

        arrays = []
        for field, values in fields.items():
            values = values if name == "geo" else values[2::5, 2::5]
            arrays.append(put(field, values.astype("f4"), SDC.FLOAT32, _FillValue=-999.0) if field[0] == "L"
                          else put(field, np.round(100 * values).astype("i2"), SDC.INT16, scale_factor=0.01, _FillValue=-32767))
        for array, bands in dict(EV_250_Aggr1km_RefSB="1,2", EV_500_Aggr1km_RefSB="3", EV_1KM_RefSB="8", EV_1KM_Emissive="20,29,31,32").items() if name != "geo" else ():
            counts = random.integers(4000, 12000, (bands.count(",") + 1, 20, 1354)).astype("u2")
            counts[:, 3, :9] = 65531
            arrays.append(put(array, counts, SDC.UINT16, band_names=bands, valid_range=[0, 32767], radiance_scales=[6e-5, 5e-4, 8.4e-4, 7e-4], radiance_offsets=[2730.0, 2317.0, 1577.3, 1658.0]))
            arrays.append(put(array + "_Uncert_Indexes", np.where(counts % 97 == 0, 15, 2).astype("u1"), SDC.UINT8))
        # Written in two goes, an array that grows lies in linked blocks.
        for data, values in arrays:
            data[len(values) // 2: len(values)] = values[len(values) // 2:]
            data.endaccess()
        file.end()
        if deflate:
            subprocess.run(["hrepack", "-i", path, "-o", folder / "packed", "-t", "*:GZIP 4", *(["-c", chunks[name]] if chunks else [])], check=True, stdout=subprocess.DEVNULL)
            (folder / "packed").replace(path)
    return satpy("modis_l1b", {f"bt_{band}": band for band in ("20", "29", "31", "32")}, "satellite_zenith_angle", resolution=1000)


def odl(group, inside):
    return f"GROUP = {group}\n{inside}END_GROUP = {group}\n"


def value(name, text):
    return f'OBJECT = {name}\n  NUM_VAL = 1\n  VALUE = "{text}"\nEND_OBJECT = {name}\n'


def records(name, reader, record_bytes, header, lines, then):
    """Writes a header and its lines in Satpy's own types, reads them, and leaves the file in the other byte order."""
    path = folder / name
    path.write_bytes(header.tobytes().ljust(record_bytes, b"\0") + lines.tobytes())
    expected = {name: np.array(values) for name, values in satpy(reader, *then).items()}
    if sys.argv[1].endswith("big-endian"):
        path.write_bytes(header.byteswap().tobytes().ljust(record_bytes, b"\0") + lines.byteswap().tobytes())
    return expected


def avhrr(count=20):
    header, lines = np.zeros(1, aapp_l1b._HEADERTYPE), np.zeros(count, aapp_l1b._SCANTYPE)
    for field, each in dict(satid=8, datatype=3, startdatayr=2023, startdatady=103, startdatatime=23400000, scnlin=count, inststat1=0b11011100000000).items():
        header[field] = each
    header["radtempcnv"] = [[267000, -167000, 1002600], [928900, -53900, 1001400], [831900, -36000, 1001100]]
    latitude, longitude, zenith = (values[:, 24::40] for values in swath(count, 2048))
    lines["scnlinyr"], lines["scnlindy"], lines["scnlintime"] = 2023, 103, 23400000 + 167 * np.arange(count)
    lines["scnlinbit"] = np.arange(count) >= 4
    lines["pos"], lines["ang"] = np.stack([latitude, longitude], -1) * 1e4, np.stack([0 * zenith + 120, zenith, 0 * zenith], -1) * 100
    lines["calir"][:, :, 0] = [[0, -1200, 1250000], [15000, -190000, 180000000], [8000, -200000, 195000000]]
    lines["hrpt"] = random.integers(400, 800, (count, 2048, 5))
    return records("hrpt_noaa19_20230413_0630_73000.l1b", "avhrr_l1b_aapp", 22016, header, lines, ({"bt_3": "3b", "bt_4": "4", "bt_5": "5"}, "sensor_zenith_angle"))


def mhs(count=20):
    header, lines = np.zeros(1, aapp_mhs_amsub_l1c._HEADERTYPE), np.zeros(count, aapp_mhs_amsub_l1c._SCANTYPE)
    for field, each in dict(satid=1, instrument=12, startdatayr=2023, startdatady=103, startdatatime=23400000, scnlin=count).items():
        header[field] = each
    latitude, longitude, zenith = swath(count, 90)
    lines["scnlinyr"], lines["scnlindy"], lines["scnlintime"] = 2023, 103, 23400000 + 2667 * np.arange(count)
    lines["latlon"], lines["angles"][..., 0] = np.stack([latitude, longitude], -1) * 1e4, zenith * 100
    lines["btemps"] = random.integers(20000, 28000, (count, 90, 5))
    return records("mhsl1c_metop01_20230413_0630_54000.l1c", "mhs_l1c_aapp", 4608, header, lines, ({f"bt_{band}": band for band in "12345"}, "sensor_zenith_angle"))


def hirs(count=20):
    """Satpy has no reader for this one, so what is expected is what was put in."""
    words = np.zeros((count + 1, 6656 // 4), "<i4")
    words[0, [6, 7, 11, 12, 13, 18]] = 19, 5, 2023, 103, 23400000, count
    (latitude, longitude, zenith), kelvin = swath(count, 56), random.integers(20000, 28000, (count, 56, 20))
    words[1:, 1:4] = 2023, 103, 23400000
    words[1:, 30:142], words[1:, 142:366:4], words[1:, 369:1489] = np.stack([latitude, longitude], -1).reshape(count, -1) * 1e4, zenith * 100, kelvin.reshape(count, -1)
    words.tofile(folder / "hirsl1c_noaa19_20230413_0630_73000.l1c")
    return dict(latitude=latitude, longitude=longitude, view_zenith=zenith, bt_8=kelvin[..., 7] / 100, bt_19=kelvin[..., 18] / 100)


expected = {
    "viirs-sdr": viirs_sdr,
    "viirs-sdr-packed": lambda: viirs_sdr(packed=True),
    "viirs-l1b": viirs_l1b,
    "modis": lambda: modis(unlimited=True),
    "modis-deflated": lambda: modis(deflate=True),
    "modis-chunked": lambda: modis(deflate=True, chunks={"1000m": "EV_1KM_Emissive:1x7x500", "geo": "*:10x1354"}),
    "modis-alone": lambda: modis(geolocation=False),
    "avhrr": avhrr,
    "avhrr-big-endian": avhrr,
    "mhs": mhs,
    "mhs-big-endian": mhs,
    "hirs": hirs,
}[sys.argv[1]]()
expected = dict(zip(("line", "column"), np.indices(expected["latitude"].shape)), **expected)
np.savetxt(folder.parent / "expected.csv", np.stack([np.array(values).ravel() for values in expected.values()], 1), "%.4f", ",", header=",".join(expected), comments="")
