"""Writes files/, with native GDAL and each format's own library, and answers.json: what GDAL reads.

Needs Python with gdal (and its netCDF, HDF5 and OpenJPEG drivers), netCDF4, h5py, xarray and zarr.
"""
import json, os, shutil, warnings

import h5py, netCDF4, numcodecs, numpy as np, xarray, zarr
from osgeo import gdal, osr

gdal.UseExceptions()
warnings.simplefilter("ignore")
os.chdir(os.path.dirname(os.path.abspath(__file__)))
shutil.rmtree("files", ignore_errors=True)
os.mkdir("files")
os.chdir("files")
answers = {}


def answer(name, source=None):
    """Records the edges, and for each band the count of nulls and a sum that depends on order."""
    data = gdal.Open(source or name)
    cols, rows = data.RasterXSize, data.RasterYSize
    west, dx, _, top, _, dy = data.GetGeoTransform(can_return_null=True) or (0, 1, 0, rows, 0, -1)
    bands = []
    for number in range(1, data.RasterCount + 1):
        band = data.GetRasterBand(number)
        values = band.ReadAsArray().astype("f8")
        values[band.GetMaskBand().ReadAsArray() == 0] = np.nan
        values = (values if dy < 0 else values[::-1]).ravel()
        bands.append([int(np.isnan(values).sum()), np.nansum(values * np.arange(1, values.size + 1))])
    south, north = sorted([top, top + rows * dy])
    answers[name] = {"edges": [north, south, west, west + cols * dx], "bands": bands}


def ramp(*shape, dtype="i2"):
    return (np.arange(np.prod(shape)) * 7 % 101).reshape(shape).astype(dtype)


def by_gdal(name, driver, values, options="", epsg=32633, nodata=None, alpha=False, mask=None):
    values = values.reshape(-1, *values.shape[-2:])
    kind = gdal.GetDataTypeByName(values.dtype.name.replace("uint8", "Byte"))
    data = gdal.GetDriverByName("MEM").Create("", *values.shape[:0:-1], len(values), kind)
    data.SetGeoTransform((10, 0.5, 0, 50, 0, -0.25) if epsg == 4326 else (5e5, 30, 0, 4e6, 0, -20))
    data.SetProjection(f"EPSG:{epsg}")
    for number, plane in enumerate(values, 1):
        data.GetRasterBand(number).WriteArray(plane)
        if nodata is not None:
            data.GetRasterBand(number).SetNoDataValue(nodata)
    if alpha:
        data.GetRasterBand(len(values)).SetColorInterpretation(gdal.GCI_AlphaBand)
    if mask is not None:
        data.CreateMaskBand(gdal.GMF_PER_DATASET)
        data.GetRasterBand(1).GetMaskBand().WriteArray(mask)
    gdal.GetDriverByName(driver).CreateCopy(name, data, options=options.split()).Close()
    answer(name)


def netcdf(name, form, axes, variables):
    """Each axis and variable is (dimensions, values, attributes)."""
    with netCDF4.Dataset(name, "w", format=form) as file:
        for key, (dimensions, values, attributes) in {**axes, **variables}.items():
            values, attributes = np.asarray(values), dict(attributes)
            for dimension, size in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, None if dimension == "time" else size)
            variable = file.createVariable(
                key, values.dtype, dimensions.split(), zlib=values.ndim > 2,
                fill_value=attributes.pop("_FillValue", None))
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[...] = values


def degrees(lon, lat):
    return {"lon": ("lon", lon, {"units": "degrees_east"}), "lat": ("lat", lat, {"units": "degrees_north"})}


# netCDF and HDF5
GLOBE = degrees(np.arange(30.0, 360, 60), [-45.0, -15, 15, 45])
by_gdal("gdal.nc", "netCDF", ramp(5, 7, dtype="u1") + 150, "FORMAT=NC", nodata=157)
by_gdal("gdal4.nc", "netCDF", ramp(5, 7, dtype="f4") / 8, "FORMAT=NC4 COMPRESS=DEFLATE", 4326, 0)
PACKED = {"_FillValue": np.int16(7), "scale_factor": 0.5, "add_offset": 200.0, "units": "K",
          "valid_range": np.array([1, 95], "i2")}
for name, form in [("classic", "NETCDF3_CLASSIC"), ("offset64", "NETCDF3_64BIT_OFFSET"),
                   ("data64", "NETCDF3_64BIT_DATA"), ("four", "NETCDF4")]:
    netcdf(f"{name}.nc", form, {**GLOBE, "time": ("time", [0.0, 1], {})}, {
        "t": ("time level lat lon", ramp(2, 2, 4, 6), PACKED),
        "rain": ("time lat lon", ramp(2, 4, 6, dtype="f4"), {"missing_value": np.float32(14)}),
        "odd": ("time three", ramp(2, 3, dtype="i1") - 20, {})})
    answer(f'NETCDF:"{name}.nc":t', 'NETCDF:"classic.nc":t' if name == "data64" else None)
answer('NETCDF:"classic.nc":rain')
netcdf("west.nc", "NETCDF3_CLASSIC", degrees([200.0, 210, 220], [20.0, 10]), {"v": ("lat lon", ramp(2, 3), {})})
answer("west.nc")
netcdf("cases.nc", "NETCDF3_CLASSIC", {
    **degrees(np.array([179.85, 179.95, -179.95], "f4"), np.array([0.05, 0.15], "f4")),
    "uneven": ("uneven", [0.0, 1, 5], {"units": "degrees_north"}),
    "rlon": ("rlon", [0.0, 1, 2], {"units": "degrees_east"}),
    "east": ("east", [500.0, 1500, 2500], {"units": "ft"}),
    "north": ("north", [500.0, 1500], {"units": "ft"}),
    "gauss": ("gauss", [-10, 0.5, 10], {"units": "degrees_north"}),
    "lat2": ("j i", ramp(2, 3, dtype="f4"), {"units": "degrees_north"}),
    "lon2": ("j i", ramp(2, 3, dtype="f4"), {"units": "degrees_east"}),
}, {
    "turned": ("lon lat", ramp(3, 2), {"_FillValue": np.int16(0), "missing_value": np.int16(7)}),
    "classes": ("lat lon", ramp(2, 3), {"flag_values": [0, 7], "flag_meanings": "sea land"}),
    "limits": ("lat lon", ramp(2, 3), {"scale_factor": 0.5, "valid_range": [3.0, 14.0]}),
    "rotated": ("lat rlon", ramp(2, 3), {"coordinates": "lon2 lat2", "grid_mapping": "lost"}),
    "feet": ("north east", ramp(2, 3), {"grid_mapping": "mercator"}),
    "mercator": ("", np.int32(0), {"grid_mapping_name": "mercator"}),
    "stretched": ("uneven lon", ramp(3, 3), {}),
    "gaussian": ("gauss lon", ramp(3, 3), {}),
    "curved": ("j i", ramp(2, 3), {"coordinates": "lon2 lat2"})})

# Grid mappings without WKT. The answer is where GDAL puts the first cell's centre, in degrees.
ORIGIN = {"longitude_of_projection_origin": 10.0, "latitude_of_projection_origin": 50.0}
CONE = {"longitude_of_central_meridian": 10.0, "latitude_of_projection_origin": 50.0}
MAPPINGS = {
    "albers_conical_equal_area": {**CONE, "standard_parallel": [40.0, 60]},
    "azimuthal_equidistant": ORIGIN,
    "lambert_azimuthal_equal_area": {**ORIGIN, "false_easting": 4321e3, "false_northing": 321e3},
    "lambert_conformal_conic": {**CONE, "standard_parallel": [45.0, 55]},
    "lambert_cylindrical_equal_area": {"longitude_of_central_meridian": 10.0, "standard_parallel": 30.0},
    "mercator": {"longitude_of_projection_origin": 10.0, "standard_parallel": 30.0},
    "orthographic": ORIGIN,
    "polar_stereographic": {"straight_vertical_longitude_from_pole": -45.0,
                            "latitude_of_projection_origin": 90.0, "standard_parallel": 70.0},
    "stereographic": {**ORIGIN, "scale_factor_at_projection_origin": 0.99},
    "transverse_mercator": {**CONE, "scale_factor_at_central_meridian": 0.9996, "false_easting": 5e5},
    "geostationary": {"longitude_of_projection_origin": -75.0, "latitude_of_projection_origin": 0.0,
                      "perspective_point_height": 35786023.0, "sweep_angle_axis": "x"},
    "rotated_latitude_longitude": {"grid_north_pole_longitude": -162.0, "grid_north_pole_latitude": 39.25},
}
axes, variables = {}, {}
for unit, size, prefix in [("m", 1e5, "projection_%s_coordinate"), ("km", 100, "projection_%s_coordinate"),
                           ("rad", 0.01, "projection_%s_coordinate"), ("degrees", 1, "grid_%s")]:
    for axis, word, values in [("x", "longitude", [3.0, 4, 5]), ("y", "latitude", [2.0, 1])]:
        axes[axis + unit] = (axis + unit, np.array(values) * size, {
            "units": unit, "standard_name": prefix % (word if unit == "degrees" else axis),
            **({"axis": axis.upper()} if unit == "degrees" else {})})
for kind, parameters in MAPPINGS.items():
    unit = {"geo": "rad", "rot": "degrees", "alb": "km"}.get(kind[:3], "m")
    earth = {"semi_major_axis": 6378137.0, "inverse_flattening": 298.257223563}
    variables[f"{kind}_crs"] = ("", np.int32(0), {"grid_mapping_name": kind, **parameters, **earth})
    variables[kind] = (f"y{unit} x{unit}", ramp(2, 3) + 1, {"grid_mapping": f"{kind}_crs"})
netcdf("mappings.nc", "NETCDF3_CLASSIC", axes, variables)
centres, wgs84 = {}, osr.SpatialReference()
wgs84.SetFromUserInput("OGC:CRS84")
for kind in MAPPINGS:
    data = gdal.Open(f'NETCDF:"mappings.nc":{kind}')
    centre = gdal.ApplyGeoTransform(data.GetGeoTransform(), 0.5, 0.5)
    crs = data.GetSpatialRef().Clone()
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    centres[kind] = osr.CoordinateTransformation(crs, wgs84).TransformPoint(*centre)[:2]

with h5py.File("plain.h5", "w", userblock_size=512) as file:
    file.create_dataset("a b/cube", data=ramp(2, 5, 7, dtype=">f8"), chunks=(2, 2, 3), compression="gzip", shuffle=True)
    file["a b/cube"].attrs.create("_FillValue", 7, dtype=">f8")
    file.create_dataset("wide", data=ramp(2, 3, dtype="i8") << 33)
    file.create_dataset("lzf", data=np.zeros((20, 20)), compression="lzf")
answer('HDF5:"plain.h5"://a_b/cube')
answer('HDF5:"plain.h5"://wide')

# Zarr. Each store is kept as a zip file.
by_gdal("gdal.zarr", "Zarr", ramp(5, 7), "COMPRESS=ZSTD BLOCKSIZE=2,4", nodata=7)
by_gdal("gdal3.zarr", "Zarr", ramp(5, 7, dtype="f4"), "FORMAT=ZARR_V3 COMPRESS=GZIP", 4326, 7)
cube = xarray.Dataset({"t": (("time", "lat", "lon"), np.where(ramp(2, 4, 6) == 7, np.nan, ramp(2, 4, 6)))},
                      {key: value for key, value in GLOBE.items()})
for version in [2, 3]:
    cube.to_zarr(f"xarray{version}.zarr", zarr_format=version, encoding={"t": {"chunks": (2, 3, 4)}})
    answer(f"xarray{version}.zarr", 'ZARR:"xarray2.zarr":/t')
Blosc, v3 = numcodecs.Blosc, zarr.codecs
group, values = zarr.open_group("codecs.zarr", zarr_format=2), ramp(40, 33, dtype="i4") * 1001
for name, how in {
    **{f"{codec}{shuffle}": {"compressors": Blosc(codec, 9, shuffle)}
       for codec, shuffle in [("blosclz", 0), ("blosclz", 1), ("lz4", 1), ("lz4hc", 2), ("zlib", 1), ("zstd", 2)]},
    "lz4": {"compressors": numcodecs.LZ4(), "order": "F"},
    "zlib": {"compressors": numcodecs.Zlib(), "filters": [numcodecs.Delta("i4"), numcodecs.Shuffle(4)]},
    "gzip": {"compressors": numcodecs.GZip(), "dtype": ">i4", "chunk_key_encoding": {"name": "v2", "separator": "/"}},
    "lzma": {"compressors": numcodecs.LZMA()},
}.items():
    group.create_array(name, **{"shape": values.shape, "dtype": "i4", "chunks": (40, 24), "fill_value": None, **how})[:] = values
for name in sorted(set(group) - {"lzma"}):
    answer(f'ZARR:"codecs.zarr":/{name}', 'ZARR:"codecs.zarr":/lz4')
zarr.create_array("shards.zarr", data=values, chunks=(16, 8), shards=(32, 24), filters=[v3.TransposeCodec(order=(1, 0))],
                  compressors=[v3.BloscCodec(cname="zstd"), v3.Crc32cCodec()])
answer("shards.zarr", 'ZARR:"codecs.zarr":/lz4')
for store in sorted(name for name in os.listdir() if name.endswith(".zarr")):
    shutil.make_archive(store, "zip", ".", store)
    shutil.rmtree(store)

# JPEG 2000, in tiles that do not fill the image
EXACT = "REVERSIBLE=YES QUALITY=100 BLOCKXSIZE=32 BLOCKYSIZE=32"
clear = ramp(4, 37, 41, dtype="u1")
clear[3] = np.where(clear[3] < 30, 0, 255)
by_gdal("geojp2.jp2", "JP2OpenJPEG", ramp(70, 41) * 100 - 3000, f"{EXACT} GMLJP2=NO", nodata=-3000)
by_gdal("gml.jp2", "JP2OpenJPEG", ramp(3, 9, 41, dtype="u1"), f"{EXACT} GeoJP2=NO", 4326)
by_gdal("gml2.jp2", "JP2OpenJPEG", ramp(5, 9, 41, dtype="u2") * 600, f"{EXACT} GeoJP2=NO GMLJP2V2_DEF=YES")
by_gdal("alpha.jp2", "JP2OpenJPEG", clear, f"{EXACT} 1BIT_ALPHA=YES", alpha=True)
by_gdal("world.j2k", "JP2OpenJPEG", ramp(9, 41, dtype="u1"), EXACT)
os.remove("world.j2k.aux.xml")
open("world.wld", "w").write("2\n0\n0\n-3\n11\n78.5\n")
answer("world.j2k")

# TIFF
holes = np.where(ramp(2, 20, 19) < 9, np.nan, ramp(2, 20, 19) / 3).astype("f4")
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"
holes[:, 16:, 16:] = np.nan
by_gdal("lerc.tif", "GTiff", holes[0], f"COMPRESS=LERC MAX_Z_ERROR=0.1 {TILES}")
by_gdal("lerc_bands.tif", "GTiff", holes, "COMPRESS=LERC_ZSTD BLOCKYSIZE=8")
by_gdal("lerc_planes.tif", "GTiff", ramp(2, 20, 19), "COMPRESS=LERC_DEFLATE INTERLEAVE=BAND", nodata=7)
by_gdal("lerc_alpha.tif", "GTiff", clear[:, :9], "COMPRESS=LERC PHOTOMETRIC=RGB ALPHA=YES", alpha=True)
flat, shown = np.full((3, 20, 19), 128, "u1"), np.where(ramp(20, 19) < 30, 0, 255).astype("u1")
gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
by_gdal("mask_jpeg.tif", "GTiff", flat, f"COMPRESS=JPEG PHOTOMETRIC=YCBCR {TILES}", mask=shown)
by_gdal("mask_cog.tif", "COG", ramp(20, 19), "COMPRESS=ZSTD OVERVIEW_COUNT=1", mask=shown)
by_gdal("mask.tif", "GTiff", ramp(20, 19, dtype="i4") + 2**30, "COMPRESS=DEFLATE", mask=shown)
gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "NO")
by_gdal("mask_beside.tif", "GTiff", ramp(20, 19), "COMPRESS=ZSTD", mask=shown)

lines = lambda table: ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
with open("../answers.json", "w") as file:
    file.write(f'{{"rasters": {{\n{lines(answers)}\n}}, "centres": {{\n{lines(centres)}\n}}}}\n')
