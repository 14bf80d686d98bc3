#!/usr/bin/env bash
# Lints and type-checks python/, and runs the same tests on it and on GRASS's own package.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core mypy python3-{ipykernel,jupyter-client,numpy,pil,pytest}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONDONTWRITEBYTECODE=1 GRASS_PYTHON=/usr/bin/python3

# Debian 12 has no ruff.
if command -v micromamba >/dev/null; then
  micromamba create -q -y -p "$work/ruff" -c conda-forge ruff=0.16 >/dev/null
  "$work/ruff/bin/ruff" check --no-cache python tests/python
  "$work/ruff/bin/ruff" format --no-cache --check python tests/python
else
  settings=$(/usr/bin/python3 -c 'import json, sys, tomllib
print(json.dumps(tomllib.load(sys.stdin.buffer)["tool"]["ruff"]))' <python/pyproject.toml)
  find python tests/python -name '*.py' -exec \
    deno run -R --quiet --no-config tests/python/ruff_in_wasm.js "$settings" {} +
fi
(cd python && /usr/bin/mypy --cache-dir "$work/mypy" grass)

test_with() {
  SWARD_GRASS=$2 bin/sward --tmp-project EPSG:32633 --exec \
    /usr/bin/python3 -m pytest -p no:cacheprovider --basetemp "$work/$1" tests/python \
    >"$work/$1.log" 2>&1
}
test_with ours never &
ours=$!
status=0
test_with theirs auto || status=1
wait "$ours" || status=1
cat "$work/ours.log" "$work/theirs.log"
exit "$status"
