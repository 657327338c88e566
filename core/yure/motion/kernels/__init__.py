"""Compiled loops for linear oscillators."""
