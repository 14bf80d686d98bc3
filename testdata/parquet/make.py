"""Writes the GeoParquet files here.

Needs pyarrow, and an ogr2ogr with the Parquet driver on the PATH.
"""
import datetime, decimal, json, os, struct, subprocess
import pyarrow as pa, pyarrow.parquet as pq

os.chdir(os.path.dirname(os.path.abspath(__file__)))


def point(x, y):
    return struct.pack("<BIdd", 1, 1, x, y)


def write(name, columns, geo, **options):
    geo = {"version": "1.1.0", "primary_column": "geometry", "columns": geo}
    table = pa.table(columns)
    with pq.ParquetWriter(name, table.schema, store_schema=False, **options) as writer:
        writer.write_table(table, row_group_size=2)
        writer.add_key_value_metadata({"geo": json.dumps(geo)})


def from_gdal(name, shapes, *args):
    rows = "".join(f'{i},"{shape}"\n' for i, shape in enumerate(shapes, 1))
    subprocess.run(
        ["ogr2ogr", "-f", "Parquet", name, "CSV:/vsistdin/", "-oo", "KEEP_GEOM_COLUMNS=NO", *args],
        input="n,WKT\n" + rows, text=True, check=True)


WKB = {"encoding": "WKB", "geometry_types": []}
moment = datetime.datetime(2020, 1, 2, 3, 4, 5, 250000)
write("types.parquet", {
    "other": [point(9, 9), point(8, 8)],
    "geometry": [point(1, 2), None],
    "text": ["Žďár 東京", None],
    "big": [9007199254740993, None],
    "small": pa.array([-7, None], pa.int8()),
    "unsigned": pa.array([4000000000, None], pa.uint32()),
    "single": pa.array([0.1, None], pa.float32()),
    "exact": pa.array([decimal.Decimal("12.34"), None], pa.decimal128(6, 2)),
    "flag": [True, False],
    "day": [moment.date(), None],
    "clock": [moment.time(), None],
    "local": [moment, None],
    "utc": pa.array([moment, None], pa.timestamp("ns", "UTC")),
    "list": [[1, 2], None],
    "place": [{"town": "Évora", "floor": 3}, None],
    "blob": [b"\0\1", None],
}, {"other": WKB, "geometry": WKB}, write_statistics=False)

CODECS = ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]
write("codecs.parquet", {
    "geometry": [point(i, i) for i in range(3)],
    **{codec: [f"{codec} {i} " * 8 for i in range(3)] for codec in CODECS},
}, {"geometry": {**WKB, "crs": None}}, write_statistics=False, data_page_version="2.0",
    compression={"geometry": "zstd", **{codec: codec for codec in CODECS}})

squares = [f"POLYGON (({x} 0,{x + 2} 0,{x + 2} 2,{x} 2,{x} 0))" for x in (0, 10, 20)]
from_gdal("utm.parquet", squares, "-a_srs", "EPSG:32633", "-lco", "ROW_GROUP_SIZE=1")
from_gdal("own_crs.parquet", ["POINT (0 0)"], "-a_srs", "+proj=laea +lat_0=50 +lon_0=20 +datum=WGS84")
from_gdal("native.parquet", ["POINT (1 2)"], "-a_srs", "EPSG:32633", "-lco", "USE_PARQUET_GEO_TYPES=ONLY")
ARROW = ["-lco", "GEOMETRY_ENCODING=GEOARROW", "-lco", "WRITE_COVERING_BBOX=NO"]
from_gdal("arrow_lines.parquet", ["LINESTRING Z (0 0 5,1 2 6)"], "-nlt", "LINESTRINGZ", *ARROW)
from_gdal("arrow_polygons.parquet",
          ["MULTIPOLYGON (((0 0,4 0,4 4,0 4,0 0),(1 1,1 2,2 2,2 1,1 1)),((5 0,6 0,6 1,5 0)))"],
          "-nlt", "MULTIPOLYGON", *ARROW)
