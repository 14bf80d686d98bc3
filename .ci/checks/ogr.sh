#!/usr/bin/env bash
# Exports a vector in each main format, and has native GDAL check its CRS, extent and values.
set -euo pipefail
source .ci/tools.sh
install_packages gdal-bin python3

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat > lots.geojson <<'EOF'
{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32633"}}, "features": [
{"type": "Feature", "properties": {"name": "Łąka \"é\"", "big": 12345678901, "share": 0.125}, "geometry": {"type": "Polygon",
  "coordinates": [[[500000,5000000],[500400,5000000],[500400,5000300],[500000,5000300],[500000,5000000]],
    [[500100,5000100],[500200,5000100],[500200,5000200],[500100,5000200],[500100,5000100]]]}},
{"type": "Feature", "properties": {"name": "east", "big": -1, "share": null}, "geometry": {"type": "Polygon",
  "coordinates": [[[500400,5000000],[500600,5000000],[500600,5000100],[500400,5000100],[500400,5000000]]]}}
]}
EOF
cat > export.gis <<'EOF'
v.in.ogr lots.geojson output=lots
v.out.ogr lots output=out.gpkg
v.out.ogr lots output=out.shp format=ESRI_Shapefile
v.out.ogr lots output=out.geojson format=GeoJSON
v.out.ogr lots output=out.fgb format=FlatGeobuf
v.out.ogr lots output=out.gml format=GML
v.out.ogr lots output=out.kml format=KML
v.out.ogr lots output=table.csv format=CSV lco=GEOMETRY=AS_WKT,CREATE_CSVT=YES
EOF
deno run -RWE --allow-run --allow-net --allow-sys --config "$root/deno.json" "$root/src/main.ts" --tmp-project EPSG:32633 --exec export.gis

python3 - <<'EOF'
import json, subprocess

def run(*words):
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    assert not done.stderr, f"{words}: {done.stderr}"
    return done.stdout

def area(ring):
    x0, y0 = ring[0][:2]
    return abs(sum((a[0] - x0) * (b[1] - y0) - (b[0] - x0) * (a[1] - y0) for a, b in zip(ring, ring[1:]))) / 2

WANTED = [(1, 'Łąka "é"', 12345678901, 0.125, 110000), (2, "east", -1, None, 20000)]
for file in "out.gpkg out.shp out.geojson out.fgb out.gml out.kml table.csv".split():
    is_kml = file.endswith(".kml")
    summary = run("ogrinfo", "-al", "-so", file)
    assert f'ID["EPSG",{4326 if is_kml else 32633}]]' in summary, summary
    if not is_kml:
        assert "Extent: (500000.000000, 5000000.000000) - (500600.000000, 5000300.000000)" in summary, summary
    features = json.loads(run("ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:32633", "/vsistdout/", file))["features"]
    found = []
    for feature in features:
        row = {key.lower(): value for key, value in feature["properties"].items()}
        shell, *holes = map(area, feature["geometry"]["coordinates"])
        found.append((row["cat"], row["name"], int(row["big"]), row.get("share"), round(shell - sum(holes))))
    assert sorted(found) == WANTED, f"{file}: {found}"
    print("ok", file)
EOF
