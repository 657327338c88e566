"""Piers against physical tests."""

import numpy as np

from support import columns


@columns.needs_columns
def test_circular_columns_agree_with_their_physical_tests():
    peaks, energies = columns.ratios("circular").T
    assert len(peaks) == 47 and {result.outcome for _, result in columns.tested("circular")} == {"completed"}
    assert 0.95 <= np.median(peaks) <= 1.12 and peaks.std(ddof=1) / peaks.mean() <= 0.11
    assert 0.8 <= np.median(energies) <= 1.2


@columns.needs_columns
def test_rectangular_columns_agree_with_their_physical_tests():
    peaks, energies = np.median(columns.ratios("rectangular"), axis=0)
    assert 0.95 <= peaks <= 1.12 and 0.8 <= energies <= 1.2


@columns.needs_columns
def test_a_frames_interacting_column_agrees_with_the_rectangular_tests():
    peaks, energies = np.median(columns.ratios("interacting"), axis=0)
    assert 0.95 <= peaks <= 1.12 and 0.8 <= energies <= 1.2
