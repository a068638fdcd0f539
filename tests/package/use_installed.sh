#!/usr/bin/env bash
# Packs a build as a .deb, unpacks that somewhere else, and builds and runs the examples against it:
# the present ones, and those that each release shipped.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
cd "$work"
cpack --config "$1/CPackConfig.cmake" -B "$work" -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip > /dev/null
dpkg-deb --field burin_*.deb Depends | grep -q libteem
dpkg-deb --extract burin_*.deb moved
for examples in "$root/docs/examples" "$root"/tests/promises/*/examples; do
  rm -rf build ./*.png ./*.svg
  cmake -S "$examples" -B build -DCMAKE_PREFIX_PATH="$work/moved/usr" -DCMAKE_CUDA_COMPILER= > /dev/null
  cmake --build build --parallel 2
  for example in first own_directions quadtree_seeds; do "build/$example"; done
  grep -q '<path' ring.svg
  test -s levels.png -a -s quadtree.png
  [[ $examples != "$root/docs/examples" ]] || build/tonal_art_maps phantom:torus 200 | grep 'look_up_map: .* CPU'
done
moved/usr/bin/burin info phantom:sphere | grep -q '65 x 65 x 65'

# The library finds its helper program, which then refuses this file.
{ head -c 128 /dev/zero && printf DICM; } > cut.dcm
if moved/usr/bin/burin info cut.dcm 2> message; then exit 1; fi
grep -q 'DICOM' message

# The programs hold no kernels of their own, and the SONAME names the headers that they were built with.
needed=$(readelf --dynamic moved/usr/bin/burin)
grep -Eq 'libburin\.so\.[0-9.]+-[0-9a-f]{8}' <<< "$needed"

# A project that asks for the first release's version is served.
mkdir older
printf 'cmake_minimum_required(VERSION 3.25)\nproject(older CXX)\nfind_package(burin 0.1 REQUIRED)\n' > older/CMakeLists.txt
cmake -S older -B older/build -DCMAKE_PREFIX_PATH="$work/moved/usr" > /dev/null
