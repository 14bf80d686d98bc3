#!/usr/bin/env bash
# GRASS's Python scripts run under Sward, and Sward's replay files under GRASS.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core
root=$PWD
sward() { deno run -RWE --allow-run --allow-net --allow-sys --quiet --config "$root/deno.json" "$root/src/main.ts" "$@"; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export SWARD_GRASS=auto GRASS_VERBOSE=0 GRASS_PYTHON=/usr/bin/python3 PATH=/usr/bin:$PATH

for system in grass sward; do
  "$system" --tmp-location XY --exec python3 "$root/tests/scripts/with_grass_python.py" >"$system.txt"
done
diff grass.txt sward.txt
cat sward.txt

sward -c XY ours --exec "$root/tests/scripts/to_replay.gis"
grass -c XY theirs --exec bash replay.gis
for project in ours theirs; do
  grass "$project/PERMANENT" --exec sh -ec '
    g.list all -t; r.stats -1l noise,low,kept,depth; r3.out.ascii stack; v.db.select wells' >"$project.txt"
done
diff ours.txt theirs.txt
wc -l ours.txt
