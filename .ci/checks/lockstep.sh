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
# The cases with a recorded answer have run already, in tests/agreement_test.ts. Those that need
# outside data or GDAL's tools never have one, though they may share a name with a case that does.
unrecorded=()
for case in tests/cases/*/*.gis; do
  if [ ! -f "testdata/grass/answers/$(basename "$case" .gis).txt" ] ||
    grep -qE '[$]DATA|^gdal|^# project: *[a-vx-z]' "$case"; then
    unrecorded+=("$case")
  fi
done
../shared/checks/lockstep "$raster" "${unrecorded[@]}" \
  ../shared/cases/{core,everyday,exchange,algebra,toolbox,handover,terrain,vector,volumes}
# A script's commands take another way in, whatever the tool.
../shared/checks/lockstep --bash ../shared/cases/{everyday,handover}
