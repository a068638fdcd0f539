#!/usr/bin/env bash
# The linker keeps one copy of each inline function. If that copy were compiled for AVX-512, the program
# would crash on older processors. So objects built for an instruction set may define only functions that
# carry its name.
set -euo pipefail

mapfile -t objects < <(find "$1" -name '*.o' -path '*burin_portable.dir*' -o -name '*.o' -path '*burin_avx*.dir*')
((${#objects[@]} > 0))
symbols=$(nm --demangle --defined-only "${objects[@]}")  # A failure of nm ends the script here.
grep -q 'run_block<' <<< "$symbols"
shared=$(awk '$2 ~ /^[WT]$/ && !/run_block<\(burin::Simd\)[234]|burin::(portable|avx2|avx512)::|hwy::N_/' <<< "$symbols")
[[ -z $shared ]] || { echo "$shared"; exit 1; }
