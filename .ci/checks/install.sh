#!/usr/bin/env bash
# Installs Sward in each of the three ways, and runs it from an empty folder.
set -euo pipefail
source .ci/tools.sh
shared=$PWD/../shared
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A copy of the files as they are now, so that what is not yet committed is tried too.
mkdir "$work/checkout"
git ls-files -z --cached --others --exclude-standard |
  tar --null --files-from=- --ignore-failed-read -c | tar -x -C "$work/checkout"
git -C "$work/checkout" init -q
git -C "$work/checkout" add -A
git -C "$work/checkout" -c user.name=CI -c user.email=ci@localhost commit -qm "All files"

try() {
  local sward=$1
  cd "$(mktemp -d -p "$work")"
  "$sward" demo >demo.log 2>&1 || { cat demo.log; exit 1; }
  test -s sward-demo/blocks.vti -a -s sward-demo/counties.png
  # Enough cells for workers, a program that calls back, GDAL's export, the toolbox and a batch.
  "$sward" sward-demo/usa --exec sh -ec '
    g.region res=1500
    r.mapcalc "one = 1" nprocs=2
    r.out.gdal width output=width.tif --quiet
    r.univar -g one | grep -x "sum=$((3133 * 1967))"'
  "$sward" toolbox list | grep -c v.to.rast
  echo 'r.mapcalc "two = one * 2"' >tile.gis
  "$sward" batch sward-demo/usa tile.gis --tiles 1x2 --outputs two
}

cat >"$work/script.ts" <<'END'
import { temporary } from "SWARD";
await using gis = await temporary({ crs: "EPSG:32633" });
await gis.exec('g.region n=2 s=0 w=0 e=2 res=1; r.mapcalc "a = row()"');
const { mean } = await gis.run("r.univar", { map: "a" });
if (mean !== 1.5) throw new Error(`The mean is ${mean}.`);
END
import_as() {
  sed "s|SWARD|$1|" "$work/script.ts" >script.ts
  deno run -RWE --allow-run --allow-net --allow-sys --quiet --check script.ts
}

echo "-- npm, from a tarball"
(cd "$work/checkout" && npm pack --silent --pack-destination "$work")
npm install --silent -g --prefix "$work/tarball" "$work"/sward-*.tgz
try "$work/tarball/bin/sward"
if [ -x "$shared/checks/lockstep" ]; then
  install_packages grass-core gdal-bin proj-bin
  SWARD=$work/tarball/bin/sward "$shared/checks/lockstep" "$shared/cases/core"
fi

echo "-- npm, from git"
npm install --silent -g --prefix "$work/git" "git+file://$work/checkout"
try "$work/git/bin/sward"

echo "-- deno install"
cd "$work/checkout"
deno task --quiet install --root "$work/deno" --quiet
try "$work/deno/bin/sward"

echo "-- imported from a checkout, and as a dependency"
import_as "$work/checkout/mod.ts"
cd "$(mktemp -d -p "$work")"
echo '{ "type": "module" }' >package.json
npm install --silent --omit=optional "$work"/sward-*.tgz
import_as sward
