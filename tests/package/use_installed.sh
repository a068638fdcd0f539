#!/usr/bin/env bash
# Packs a build as a .deb, unpacks that somewhere else, and builds and runs the examples against it.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp -r "$(dirname "${BASH_SOURCE[0]}")/../../examples" "$work/project"
cd "$work"
cpack --config "$1/CPackConfig.cmake" -B "$work" -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip > /dev/null
dpkg-deb --field burin_*.deb Depends | grep -q libteem
dpkg-deb --extract burin_*.deb moved
cmake -S project -B build -DCMAKE_PREFIX_PATH="$work/moved/usr" -DCMAKE_CUDA_COMPILER= > /dev/null
cmake --build build --parallel 2
for example in first own_directions quadtree_seeds; do "build/$example"; done
grep -q '<path' ring.svg
test -s levels.png -a -s quadtree.png
moved/usr/bin/burin info phantom:sphere | grep -q '65 x 65 x 65'
