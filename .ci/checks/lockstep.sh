#!/usr/bin/env bash
# Runs session files in Sward and in real GRASS, and compares the results.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core gdal-bin proj-bin

if [ ! -x ../shared/checks/lockstep ]; then
  echo "Skipped: ../shared is not here."
  exit
fi
../shared/checks/lockstep ../shared/cases/core ../shared/cases/everyday tests/cases
