"""The ten-storey building at E-Defense in 2015, under JMA Kobe at four levels. `frames.py` has the assumptions."""

import functools

import numpy as np

from validation.measured import frames
from validation.plots import picture
from yure.show import units
from yure.show.figure import Axis, Figure, Series

needs_data = frames.needs("e-defense-10")
HEADINGS = "Model", "Peak drift of storey 4 (%)", "At 16.4 s (%)", "Joint strain above it (%)", "Largest drift (%)"
"""The headings of `rows`. A drift is given as measured / computed, so a ratio over 1 is on the unsafe side."""
_STOREY = 3
# The measurement's clock starts this long after the series does, in s. Its sign is the opposite.
_DELAY = 3 * 35 - 5.1


def result(variant=frames.BEST):
    return frames.result("e-defense-10", "series-motion.csv", variant)


@functools.cache
def measured():
    """(time or drift angle; turning point), without the residual."""
    return np.loadtxt(frames.FOLDER / "e-defense-10" / "measured.csv", delimiter=",", skiprows=1)[:-1].T


def computed(variant=frames.BEST):
    """As `measured`, at every step that is kept."""
    own = result(variant)
    return np.array([own.time - _DELAY, -own.storey_drift.history[:, _STOREY, 0] / own.model.storey_heights[_STOREY]])


def peak_angles(variant=frames.BEST):
    """Each storey's, along X."""
    return result(variant).storey_drift.peaks[:, 0] / result(variant).model.storey_heights


def ratio(variant=frames.BEST):
    """The measured peak over the computed one."""
    return np.abs(measured()[1]).max() / peak_angles(variant)[_STOREY]


def _row(variant):
    (time, angles), joints, peaks = computed(variant), result(variant).details.joints, peak_angles(variant)
    pairs = (
        (np.abs(measured()[1]).max(), peaks[_STOREY]),
        (np.interp(16.37, *measured()), np.abs(angles[np.abs(time - 16.37) < 0.3]).max()),
    )
    return (
        variant,
        *(f"{100 * real:.2f} / {100 * ours:.2f} = {real / ours:.2f}" for real, ours in pairs),
        f"{100 * joints.strains[joints.storeys == _STOREY].max():.2f}" if joints else "–",
        f"{100 * peaks.max():.2f} in storey {peaks.argmax() + 1}",
    )


def rows():
    """A row of text for each model, under `HEADINGS`."""
    return [_row(each) for each in frames.VARIANTS]


def text():
    return (
        "NIED shook this full-scale concrete building with the JMA Kobe record at 10, 25, 50 and 100 %. Its fourth "
        f"storey drifted {ratio():.2f} times as far as Yure's does with joint panels and slip. **That misses the aim "
        "of 1.2, on the unsafe side.** The swings come at the right times. But Yure spreads the drift over storeys 2 "
        "to 9, and its swings die away sooner. The cause is not proven. Less damping, a slightly stronger motion and "
        "weaker joints each change that storey's peak by under a tenth. Three things are left: Yure's joints and "
        "hinges never lose strength, the model lacks the damage of four earlier runs, and the input is the JMA's "
        "record and not the table's own motion. The test is by Kajiwara, Tosauchi and others."
    )


def draw():
    """Draws docs/images/e-defense.png, and returns its Markdown."""
    series = [
        Series("measured turning points", *measured(), "ink", "triangles"),
        Series("computed, with rigid joints and no slip", *computed(frames.PLAIN), "muted"),
        Series("computed, with joint panels and slip", *computed(), 0),
    ]
    figure = Figure(
        "Storey 4 along X", Axis("Time", units.SECOND, span=(11, 28)), Axis("Drift angle", units.PER_CENT), series
    )
    return picture(
        "e-defense", "The measured and the computed drift of the E-Defense building's storey 4", [figure], 1, 380
    )
