#!/usr/bin/env bash
# Runs session files in Sward and in real GRASS, and compares the results.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core gdal-bin proj-bin

if [ ! -x ../shared/checks/lockstep ]; then
  echo "Skipped: ../shared is not here."
  exit
fi
finished=(../shared/cases/{core,everyday,exchange,algebra,toolbox,handover})
../shared/checks/lockstep "${finished[@]}" tests/cases
../shared/checks/lockstep --bash "${finished[@]}"
