#!/usr/bin/env bash
# Fetches a known picture from a real MapServer on loopback, and compares it with GDAL's reading.
set -euo pipefail
source .ci/tools.sh
install_packages cgi-mapserver gdal-bin python3

root=$PWD
folder=$(mktemp -d)
trap 'kill "${server:-}" 2>/dev/null; rm -rf "$folder"' EXIT
cd "$folder"
sward() { deno run -RWE --allow-run --allow-net --allow-sys "$root/src/main.ts" "$@"; }

# Each channel changes along another direction, so a swapped axis or a misplaced tile shows.
for channel in 0 1 2; do
  awk -v channel=$channel 'BEGIN {
    print "ncols 200\nnrows 100\nxllcorner 14\nyllcorner 45\ncellsize 0.01"
    for (row = 0; row < 100; row++) for (col = 0; col < 200; col++)
      print (channel == 0 ? col : channel == 1 ? 2 * row : int((row + col) / 2))
  }' >$channel.asc
done
gdalbuildvrt -q -separate picture.vrt 0.asc 1.asc 2.asc
gdal_translate -q -ot Byte -a_srs EPSG:4326 -colorinterp red,green,blue picture.vrt picture.tif
cat >test.map <<MAPFILE
MAP
  EXTENT 14 45 16 46
  MAXSIZE 128
  PROJECTION "init=epsg:4326" END
  WEB METADATA
    "wms_enable_request" "*" "wms_srs" "EPSG:4326 EPSG:3035" "wms_onlineresource" "http://127.0.0.1/"
  END END
  LAYER NAME "picture" TYPE RASTER DATA "$folder/picture.tif" PROJECTION "init=epsg:4326" END END
END
MAPFILE
printf 'CONFIG\n MAPS\n  TEST "%s"\n END\nEND\n' "$folder/test.map" >mapserver.conf

MAPSERVER_CONFIG_FILE=$folder/mapserver.conf python3 - <<'END' &
import os, subprocess
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

class Gateway(BaseHTTPRequestHandler):
    def do_GET(self):
        cgi = {"REQUEST_METHOD": "GET", "QUERY_STRING": self.path.partition("?")[2]}
        answer = subprocess.run(["mapserv"], env=os.environ | cgi, capture_output=True).stdout
        self.wfile.write(b"HTTP/1.0 200 OK\r\n" + answer)

server = ThreadingHTTPServer(("127.0.0.1", 0), Gateway)
with open("port", "w") as file:
    print(server.server_port, file=file)
server.serve_forever()
END
server=$!
for _ in $(seq 100); do [ -s port ] && break || sleep 0.1; done
export URL="http://127.0.0.1:$(cat port)/?map=TEST"

# check CRS REGION TOLERANCE OPTIONS: every channel is within TOLERANCE of gdalwarp's, and has no gap.
check() {
  gdalwarp -q -overwrite -et 0 -t_srs "$1" picture.tif expected.tif
  cat >session.gis <<END
g.region $2
r.in.wms url=\$URL layers=picture output=got maxcols=64 maxrows=48 $4
r.in.gdal expected.tif output=expected
r.mapcalc "gap = max(abs(got.red - expected.red), abs(got.green - expected.green), abs(got.blue - expected.blue))"
r.mapcalc "wrong = if(isnull(gap), 1, gap > $3)"
r.out.gdal -cm wrong output=wrong.xyz format=XYZ --overwrite
END
  sward --tmp-project "$1" --exec session.gis 2>log || { cat log; exit 1; }
  awk -v name="$1 $4" '{ wrong += $3 } END {
    print (wrong || !NR ? "FAIL" : "ok  "), name ":", wrong, "of", NR, "cells differ"; exit wrong || !NR
  }' wrong.xyz
}

degrees="n=46 s=45 w=14 e=16 res=0.01"
metres="n=2530000 s=2470000 w=4660000 e=4760000 res=800"
check EPSG:4326 "$degrees" 0 "wms_version=1.1.1"
check EPSG:4326 "$degrees" 0 "wms_version=1.3.0"
check EPSG:4326 "$degrees" 0 "wms_version=1.3.0 format=tiff"
check EPSG:4326 "$degrees" 8 "format=jpeg"
check EPSG:3035 "$metres" 4 "wms_version=1.1.1 srs=3035"
check EPSG:3035 "$metres" 4 "wms_version=1.3.0 srs=3035"
check EPSG:3035 "$metres" 4 "wms_version=1.3.0 method=cubic"

in_project() { sward --tmp-project EPSG:4326 --exec "$@" 2>&1 || true; }
grep -q "<Name>picture</Name>" <<<"$(in_project r.in.wms -c url="$URL")"
grep "Invalid layer(s)" <<<"$(in_project r.in.wms mapserver="$URL" layers=none output=x)"
