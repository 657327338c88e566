"""The peaks of one part of a run, kept by the same recorders as those of the whole run."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from yure.analysis.dynamic.run import Run
from yure.base.values import Floats
from yure.solver.elements import section
from yure.solver.recorders.envelopes import GREATEST, LEAST


class PartPeaks:
    """The peaks from now on. The run's own arrays hold them inside `recording`, and the whole run's peaks outside."""

    def __init__(self, run: Run) -> None:
        envelopes, recorded, state = run.state.envelopes, run.histories, run.state.committed
        pairs, sections = run.structure.system.force_pairs, run.state.elements.state_of(section)
        of_pairs = np.zeros((0, 2)) if pairs is None else state.force[pairs] @ [[1, 1], [1, -1]]
        magnitudes = [
            envelopes.squared_resultants,
            recorded.floor_peaks,
            recorded.squared_resultants,
            recorded.edge_drifts,
            *([] if sections is None else [sections.peak_curvatures]),
        ]
        self._arrays: list[tuple[Floats, Floats, np.ufunc]] = [
            (envelopes.least, state.responses.copy(), np.minimum),
            (envelopes.greatest, state.responses.copy(), np.maximum),
            (envelopes.of_pairs[..., LEAST], of_pairs.copy(), np.minimum),
            (envelopes.of_pairs[..., GREATEST], of_pairs.copy(), np.maximum),
            *((each, np.zeros(each.shape), np.maximum) for each in magnitudes),
        ]
        """Each of the run's arrays, this part's values for it, and the function that joins two such values."""

    @contextmanager
    def recording(self) -> Iterator[None]:
        wholes = [array.copy() for array, _, _ in self._arrays]
        for array, own, _ in self._arrays:
            array[...] = own
        try:
            yield
        finally:
            for (array, own, join), whole in zip(self._arrays, wholes, strict=True):
                own[...] = array
                join(array, whole, out=array)
