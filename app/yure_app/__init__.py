"""Yure's window and command line."""

WARM_FLAG = "--compile-kernels"
# A thread may have to compile a kernel, for which the 512 KB that macOS gives it are too few.
THREAD_STACK = 16 * 2**20
