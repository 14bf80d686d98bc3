#!/usr/bin/env bash
# Runs session files in Sward and in real GRASS, and compares the results.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core gdal-bin proj-bin

if [ ! -x ../shared/checks/lockstep ]; then
  echo "Skipped: ../shared is not here."
  exit
fi
# GRASS's sweeps miss the nearest stream in 1% of the cells of two maps. Sward's distances are exact,
# which tests/analysis/raster/distance_test.ts holds against brute force.
raster=$(mktemp -d)
trap 'rm -rf "$raster"' EXIT
cp ../shared/cases/raster/*.gis "$raster"
chmod u+w "$raster"/*
echo "g.remove -f type=raster name=far,nearest" >>"$raster/distances.gis"
../shared/checks/lockstep "$raster" tests/cases \
  ../shared/cases/{core,everyday,exchange,algebra,toolbox,handover,terrain,vector,volumes}
# A script's commands take another way in, whatever the tool.
../shared/checks/lockstep --bash ../shared/cases/{everyday,handover}
