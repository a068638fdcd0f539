// The file that nvcc compiles, for the host's compiler.
#include "cuda/kernels.cu"  // NOLINT(bugprone-suspicious-include)
