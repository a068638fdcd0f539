#!/usr/bin/env bash
# Puts the sources in a git repository, and has pip build a wheel from there. That is installed in a fresh environment,
# with the newest NumPy, and draws. It has no CUDA back end, so that ccache has nearly every object already.
#   use_wheel.sh [CMAKE_OPTION...]
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

/usr/bin/python3 -m venv fresh
if ! fresh/bin/pip install --quiet --retries 1 numpy; then
  echo "skipped: it needs PyPI"
  exit 77
fi
mkdir origin temporary
cp -r "$root"/{CMakeLists.txt,pyproject.toml,cuda,host,app,shaders,data,docs} origin
git -C origin init -q -b main
git -C origin add .
git -C origin -c user.name=test -c user.email=test@example.invalid commit -q -m Sources
export CMAKE_ARGS="-DBURIN_CUDA=OFF $*" SKBUILD_BUILD_DIR=build CCACHE_BASEDIR=$work
CMAKE_CXX_COMPILER_LAUNCHER=$(command -v ccache || true) TMPDIR=$work/temporary \
  fresh/bin/pip wheel --quiet --no-deps "git+file://$work/origin"
rm -rf origin temporary
fresh/bin/pip install --quiet --no-index ./burin-*.whl

{ head -c 128 /dev/zero && printf DICM; } > cut.dcm
env -u PYTHONPATH fresh/bin/python - "$root/docs/examples/tutorial.py" << 'END'
import importlib.resources, runpy, sys
import burin

assert "fresh" in burin.__file__
assert all((importlib.resources.files("burin") / name).is_file() for name in ("py.typed", "_core.pyi"))
runpy.run_path(sys.argv[1])
try:
    burin.render("cut.dcm")
except burin.Error as error:
    assert "DICOM" in str(error), error  # The helper program has run.
else:
    sys.exit("a damaged file was drawn")
END
grep -q '<path' plate.svg
