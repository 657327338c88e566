"""Yure's window and command line."""

WARM_FLAG = "--compile-kernels"
