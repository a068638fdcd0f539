#!/usr/bin/env bash
# Fails if folders include one another, even by way of a third, or if an include points from cuda/ to host/ or from
# either to app/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

edges=$(grep -rE '^#include "[a-z]+/[a-z_]+/' cuda host | sed -E 's|^([a-z]+/[a-z_.]+)[^:]*:#include "([a-z]+/[a-z_]+)/.*|\1 \2|' | sort -u)
grep -q '^host/render host/hatch$' <<< "$edges"
if grep -E '^cuda/[a-z_]+ host/| app/' <<< "$edges"; then exit 1; fi
tsort <<< "$edges" > /dev/null
