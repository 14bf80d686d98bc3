#!/usr/bin/env bash
# Loads every layout, in every format, with VTK's own readers.
set -euo pipefail
source .ci/tools.sh
install_packages python3-vtk9

/usr/bin/python3 tests/formats/vtk/read_with_vtk.py deno run -RWE --allow-run --allow-net --allow-sys --quiet --config "$PWD/deno.json" "$PWD/src/main.ts"
