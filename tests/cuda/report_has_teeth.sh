#!/usr/bin/env bash
# Plants a spill, in a called function, and a double, and sees the kernel report fail on each.
#   report_has_teeth.sh BUILD_FOLDER NVCC
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cat > "$work/planted.cu" << 'EOF'
extern "C" __global__ void precise(float* x) { *x = *x * 1.1 + 0.3; }
__device__ __noinline__ void called(volatile float* x) {
  float kept[200];
#pragma unroll
  for (int i = 0; i < 200; ++i) kept[i] = x[i];
#pragma unroll
  for (int i = 0; i < 200; ++i) x[i] = kept[199 - i];
}
extern "C" __global__ void __launch_bounds__(1024) crowded(volatile float* x) { called(x); }
EOF
"$2" -ptx -arch sm_75 "$work/planted.cu" -o "$work/planted.ptx"
if "$(dirname "${BASH_SOURCE[0]}")/../../.ci/kernel-report" "$1" "$work/planted.ptx" 2> "$work/faults"; then exit 1; fi
grep 'precise uses double precision' "$work/faults"
grep 'crowded spills' "$work/faults"
