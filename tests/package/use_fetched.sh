#!/usr/bin/env bash
# Puts the sources in a git repository, and has a user's project fetch them from there.
#   use_fetched.sh [build]
# Configuring shows that burin::burin resolves. With `build` it also compiles and runs, which takes minutes.
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

mkdir origin
cp -r "$root"/{CMakeLists.txt,cuda,host,app,shaders,data,docs} origin
git -C origin init -q -b main
git -C origin add .
git -C origin -c user.name=test -c user.email=test@example.invalid commit -q -m Sources
cp -r "$root/tests/package" project
cmake -S project -B build -G Ninja -DBURIN_URL="file://$work/origin" -DBURIN_CUDA=OFF > /dev/null
ninja -C build -t commands first > commands.txt
grep -q 'libburin\.so' commands.txt
[[ ${1:-} == build ]] || exit 0
cmake --build build --target first
build/first
grep -q '<path' ring.svg
