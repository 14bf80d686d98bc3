#!/usr/bin/env bash
# Has native GDAL read what r.out.gdal wrote, and write what r.in.gdal must read.
set -euo pipefail
source .ci/tools.sh
install_packages gdal-bin python3

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

SWARD_ROOT=$root python3 - <<'EOF'
import json, math, os, subprocess

ROWS, COLS = 150, 600
ROOT = os.environ["SWARD_ROOT"]

def run(*words):
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0 and not done.stderr, f"{words}: {done.stderr}"
    return done.stdout

def sward(*lines):
    with open("session.gis", "w") as file:
        print("g.region n=5001500 s=5000000 w=600000 e=606000 res=10", *lines, sep="\n", file=file)
    subprocess.run(["deno", "run", "-RWE", "--allow-run", "--allow-net", "--allow-sys",
                    "--config", f"{ROOT}/deno.json", f"{ROOT}/src/main.ts",
                    "--tmp-project", "EPSG:32633", "--exec", "session.gis"], check=True)

def pixels(file, band=1):
    run("gdal_translate", "-q", "-of", "ENVI", "-ot", "Float64", "-b", str(band), file, "pixels.raw")
    with open("pixels.raw", "rb") as raw:
        return list(memoryview(raw.read()).cast("d"))

# Each formula is both map algebra and Python. The third row is null.
MAPS = {"bytes": "(row + col) % 200", "words": "row * 100 - col * 7", "wide": "row * col * 1000",
        "floats": "float(col / 8.0 - row)", "doubles": "row / 7.0 + col"}
EXPORTS = [
    ("bytes", "é a.tif", "", "Byte", 255),
    ("bytes", "a.png", "format=PNG", "Byte", 255),
    ("words", "a.img", "format=HFA", "Int16", -32768),
    ("words", "a.asc", "format=AAIGrid nodata=-9999", "Int32", -9999),
    ("wide", "wide.tif", "createopt=COMPRESS=LZW,TILED=YES overviews=2", "Int32", -2 ** 31),
    ("floats", "cog.tif", "format=COG createopt=COMPRESS=DEFLATE", "Float32", math.nan),
    ("floats", "a.gpkg", "format=GPKG nodata=-9999", "Float32", -9999),
    ("doubles", "a.dat", "format=ENVI nodata=-1", "Float64", -1),
]
sward(*(f'r.mapcalc "{name} = if(row() == 3, null(), {formula.replace("row", "row()").replace("col", "col()")})"'
        for name, formula in MAPS.items()),
      *(f"r.out.gdal {name} output='{file}' {options}" for name, file, options, *_ in EXPORTS))
for name, file, _, kind, nodata in EXPORTS:
    info = json.loads(run("gdalinfo", "-json", file))
    [band] = info["bands"]
    assert run("gdalsrsinfo", "-o", "proj4", file).split()[:3] == ["+proj=utm", "+zone=33", "+datum=WGS84"], file
    assert (info["size"], info["geoTransform"]) == ([COLS, ROWS], [600000, 10, 0, 5001500, 0, -10]), info
    assert (band["type"], repr(float(band["noDataValue"]))) == (kind, repr(float(nodata))), band
    formula = eval(f"lambda row, col: {MAPS[name]}")
    wanted = [nodata if row == 3 else formula(row, col) for row in range(1, ROWS + 1) for col in range(1, COLS + 1)]
    assert [repr(float(value)) for value in wanted] == list(map(repr, pixels(file))), file
    if file == "cog.tif":
        assert info["metadata"]["IMAGE_STRUCTURE"] == info["metadata"]["IMAGE_STRUCTURE"] | {
            "LAYOUT": "COG", "COMPRESSION": "DEFLATE"} and band["overviews"], info
    print("ok", file)

# The compressions that Sward decodes for its own GDAL.
run("gdal_translate", "-q", "-ot", "Byte", "-a_nodata", "none", "-b", "1", "-b", "1", "-b", "1", "-b", "mask",
    "-scale_1", "-scale_2", "0", "5000", "-scale_3", "15000", "0", "-scale_4", "0", "255", "a.img", "rgba.tif")
RGB = "-b 1 -b 2 -b 3"
IMPORTS = [
    ("cog.tif", "-co COMPRESS=ZSTD -co PREDICTOR=3 -co TILED=YES -co ENDIANNESS=BIG", 1),
    ("rgba.tif", "-co COMPRESS=ZSTD -co INTERLEAVE=BAND -co BIGTIFF=YES", 3),
    ("rgba.tif", f"{RGB} -of COG -co COMPRESS=JPEG", 2),
    ("rgba.tif", f"{RGB} -co COMPRESS=JPEG -co PHOTOMETRIC=MINISBLACK", 2),
    ("rgba.tif", "-co COMPRESS=JPEG", 4),
    ("rgba.tif", "-co COMPRESS=WEBP -co ALPHA=YES", 4),
]
for index, (source, options, _) in enumerate(IMPORTS):
    run("gdal_translate", "-q", *options.split(), source, f"in{index}.tif")
sward(*(f"r.in.gdal in{index}.tif band={band} output=m{index}; r.out.gdal -c m{index} output=out{index}.tif"
        for index, (*_, band) in enumerate(IMPORTS)))
for index, (_, options, band) in enumerate(IMPORTS):
    assert list(map(repr, pixels(f"in{index}.tif", band))) == list(map(repr, pixels(f"out{index}.tif"))), options
    print("ok", options)
EOF
