"""An interacting column's paths and strength curves, against statics and a stress block."""

import numpy as np
import pytest

import yure
from support.checks import close
from support.made import awkward, pulse
from yure.analysis.history import figures as history_figures
from yure.analysis.pushover import display as pushover
from yure.base.units import GRAVITY
from yure.model.grid_frame.members import members


def one_storey():
    model = awkward("oblique-frame")
    return model.replace(
        storeys=model.storeys[:1], column_hinges="interacting", damping={"kind": "initial", "ratio": 0}
    )


def check_statics(model, paths, shears):
    """The columns' moments carry the storey's shear, and their axial forces its weight."""
    length, figures = members(model).bending[0].length, [paths(end) for end in range(18)]
    for axis in (0, 1):
        moments = np.sum([each[axis].series[-1].x for each in figures], axis=0)
        close(np.abs(moments / length), np.abs(shears[:, axis]), 1e-4)
        close(
            figures[3][2].series[-1].x if axis == 0 else figures[3][2].series[-1].y,
            figures[3][axis].series[-1].x,
            1e-12,
        )
    close(np.sum([each[0].series[-1].y for each in figures[::2]], axis=0), np.full(len(shears), 175 * GRAVITY), 1e-4)


def test_paths_in_a_push():
    result = yure.pushover(one_storey(), ["uniform"], direction=0.5, until_drift=1 / 50)
    path = result.paths[0]
    check_statics(result.model, lambda end: pushover.column_paths(result, path, end), path.shears[:, 0])
    curve, _, contours = pushover.column_paths(result, result.paths[0], 8)
    bars = 16 * 506.7e-6 * 379_500
    assert (curve.series[0].y.min(), curve.series[0].y.max()) == pytest.approx((-bars, bars + 0.49 * 27_000))
    gravity, path = contours.series[1], contours.series[-1]
    assert np.hypot(path.x, path.y).max() == pytest.approx(np.hypot(gravity.x, gravity.y).mean(), rel=0.08)


def test_paths_in_a_time_history():
    result = yure.time_history(one_storey(), pulse(5.0), scale=3.0)
    check_statics(
        result.model, lambda end: history_figures.column_paths(result, end), result.storey_shear.history[:, 0]
    )
