#!/usr/bin/env bash
# Stops every kind of change at every one of its calls to the disk. The test task tries only a spread.
set -euo pipefail
source .ci/tools.sh
SWARD_CRASH_STRIDE=1 deno test -RWE --allow-run --allow-net --allow-sys --no-check tests/trust/crash_test.ts
