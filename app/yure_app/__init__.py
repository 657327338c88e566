"""Yure's window and command line."""
