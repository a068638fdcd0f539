#!/usr/bin/env bash
# Installs a build, moves it, and builds and runs a user's project against it.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cmake --install "$1" --prefix "$work/installed" > /dev/null
mv "$work/installed" "$work/moved"
cp -r "$(dirname "${BASH_SOURCE[0]}")" "$work/project"
cd "$work"
cmake -S project -B build -DCMAKE_PREFIX_PATH="$work/moved" > /dev/null
cmake --build build
build/first
grep -q '<path' ball.svg
moved/bin/burin info phantom:sphere | grep -q '65 x 65 x 65'
