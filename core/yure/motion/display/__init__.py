"""Motions, spectra and fits as tables and figures."""
