#!/usr/bin/env bash
# An nvcc that Burin cannot use gives a warning and a CPU build, however it was found.
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset CUDACXX

# An nvcc that tells its release and compiles nothing.
stub() {
  mkdir "$1"
  cat > "$1/nvcc" << END
#!/bin/sh
[ "\$1" = --version ] && echo "Cuda compilation tools, release $1, V$1.89"
END
  chmod +x "$1/nvcc"
}

# expect WORDS [CMAKE_OPTION...] configures as ./run does.
expect() {
  if cmake -S "$root" -B build -G Ninja --log-level=WARNING -U '*NVCC*' -U 'CMAKE_CUDA*' "${@:2}" &> log &&
    [[ $(tr -s ' \n' ' ' < log) == *"$1"*"CPU back end alone"* ]] &&
    grep -q burin_cpu build/build.ninja && ! grep -q -e BURIN_WITH_CUDA -e '\.cu\.o' build/build.ninja; then
    return
  fi
  echo "expected a CPU build and a warning with: $1"
  cat log
  exit 1
}

stub 11.8
stub 12.0
PATH=$work/11.8:$PATH expect 'is release 11.8'
CUDACXX="$work/11.8/nvcc -ccbin g++" expect 'is release 11.8'
expect 'is release 11.8' -DCMAKE_CUDA_COMPILER="$work/11.8/nvcc"
PATH=$work/12.0:$PATH expect 'cannot compile'
