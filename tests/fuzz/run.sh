#!/usr/bin/env bash
# Fuzzes parsers under AddressSanitizer and UBSan. It needs Debian's clang-19 and libclang-rt-19-dev, and llvm-19,
# whose symbolizer lets leaks.txt match.
#   tests/fuzz/run.sh SECONDS [TARGET...]
# A finding is left in build/fuzz/TARGET. Once it is mended, copy it to inputs/TARGET, which the tests replay.
set -euo pipefail
here=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
build=$here/../../build/fuzz
cmake -S "$here/../.." -B "$build" -G Ninja --log-level=WARNING -DBURIN_CUDA=OFF -DBURIN_VIEWER=OFF -DBURIN_FUZZ=ON \
  -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_BUILD_TYPE=Debug
cmake --build "$build" --target burin_fuzz

targets=("${@:2}")
((${#targets[@]} > 0)) || mapfile -t targets < <(ls "$here/inputs")
export LSAN_OPTIONS=suppressions=$here/leaks.txt
status=0
for target in "${targets[@]}"; do
  mkdir -p "$build/$target/corpus"
  cd "$build/$target"
  BURIN_FUZZ_TARGET=$target ../bin/burin_fuzz -max_total_time="$1" -timeout=10 -max_len=4096 corpus "$here/inputs/$target" 2> log || status=1
  echo "$target: $(grep -E '^(Done|SUMMARY)' log)"
done
exit "$status"
