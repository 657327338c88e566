"""Reducing a pushed structure to an equivalent oscillator, and finding its peak by equivalent linearisation."""
