#!/usr/bin/env bash
# Programs and stored data of every release still work, and mended faults stay mended.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core gdal-bin proj-bin python3-gdal openssl sqlite3 tmux qgis-plugin-grass-common

if [ ! -x ../shared/checks/promises ]; then
  echo "Skipped: ../shared is not here."
  exit
fi
../shared/checks/promises
../shared/checks/faults ../shared/faults/{trust,scripts,files,volumes}
