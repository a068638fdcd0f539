#!/usr/bin/env bash
# Sees no_shared_symbols.sh fail on an object that nm cannot read, and on a shared inline function.
#   symbol_check_has_teeth.sh COMPILER
set -euo pipefail
check=$(dirname "${BASH_SOURCE[0]}")/no_shared_symbols.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
object=$work/burin_avx2.dir/kernels.o
mkdir "$(dirname "$object")"
kernel='namespace burin { enum class Simd { avx2 = 3 }; template <Simd, class> void run_block() {}
template void run_block<Simd::avx2, int>(); }'

"$1" -x c++ -c -o "$object" - <<< "$kernel"
"$check" "$work"
"$1" -x c++ -c -o "$object" - <<< "$kernel [[gnu::used]] inline void planted() {}"
if "$check" "$work" > "$work/found"; then exit 1; fi
grep -q planted "$work/found"
echo damaged > "$object"
if "$check" "$work" 2> /dev/null; then exit 1; fi
