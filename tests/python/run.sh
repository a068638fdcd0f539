#!/usr/bin/env bash
# Runs the Python tests on the package in a build folder. Further arguments go to pytest.
#   tests/python/run.sh BUILD_FOLDER
set -euo pipefail
build=$(realpath "$1")
if ! "$build/test-tools/bin/python" -c 'import pytest' 2> /dev/null; then
  echo "skipped: it needs the test tools that ./run test installs"
  exit 77
fi
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
PYTHONPATH=$build/python BURIN=$build/bin/burin PYTHONDONTWRITEBYTECODE=1 exec "$build/test-tools/bin/python" -m pytest -q "${@:2}"
