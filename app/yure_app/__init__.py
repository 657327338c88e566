"""Yure's window and command line."""

# With this flag the program only compiles the numba kernels. The window starts a second process with it.
WARM_FLAG = "--compile-kernels"
# The stack size of worker threads, in bytes. A thread may have to compile a kernel, which needs more than the 512 KB
# that macOS gives by default.
THREAD_STACK = 16 * 2**20
