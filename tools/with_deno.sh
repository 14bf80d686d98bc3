#!/bin/sh
# Runs the pinned Deno from an npm script. Under `npm install -g`, npx would inherit "global".
unset npm_config_global npm_config_location npm_config_prefix npm_config_dry_run
exec npx -y deno@2.9.6 "$@"
