#!/usr/bin/env bash
# On a system with none of the libraries, configuring names their packages.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if cmake -S "$(dirname "${BASH_SOURCE[0]}")/../.." -B "$work" -DBURIN_CUDA=OFF -DCMAKE_FIND_ROOT_PATH="$work/none" \
  -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER > "$work/log" 2>&1; then
  exit 1
fi
grep -q 'apt-get install libbz2-dev .*libteem-dev' "$work/log"
