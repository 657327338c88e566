"""Ground motions: reading, processing, measures and spectra."""
