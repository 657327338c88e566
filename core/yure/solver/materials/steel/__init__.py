"""Stress–strain laws of reinforcing bars, one file each."""
