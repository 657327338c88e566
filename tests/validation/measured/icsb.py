"""The Imperial County Services Building in 1979, whose four east columns crushed. `frames.py` has the assumptions."""

import functools

import numpy as np

from validation.measured import frames
from validation.plots import picture
from yure.show import units
from yure.show.figure import Axis, Figure, Series

needs_data = frames.needs("icsb")
HEADINGS = "Model", "Roof along X (mm)", "Second floor along X (mm)", "East columns that crush", "Others that crush"
"""The headings of `rows`. A peak is given as measured / computed, so a ratio over 1 is on the unsafe side."""
_FLOORS = {"roof": ("Roof", 5), "floor2": ("Second floor", 0)}


def result(variant=frames.BEST):
    return frames.result("icsb", "motion.csv", variant)


@functools.cache
def measured():
    return np.genfromtxt(frames.FOLDER / "icsb" / "measured.csv", delimiter=",", names=True)


def crushed(variant=frames.BEST):
    """The storey and name of each column that crushes: those on the east grid line, and the others."""
    found = result(variant).details.columns
    places = [(int(found.storeys[each]) + 1, found.names[each]) for each in np.flatnonzero(found.ratios > 1)]
    return [each for each in places if "X6/" in each[1]], [each for each in places if "X6/" not in each[1]]


def rows():
    """A row of text for each model, under `HEADINGS`."""

    def peak(variant, floor):
        real, ours = np.abs(measured()[f"d_{floor}_x"]).max(), result(variant).displacement.peaks[_FLOORS[floor][1], 0]
        return f"{1000 * real:.0f} / {1000 * ours:.0f} = {real / ours:.2f}"

    return [
        (each, *(peak(each, floor) for floor in _FLOORS), f"{len(crushed(each)[0])} of 4", str(len(crushed(each)[1])))
        for each in frames.VARIANTS
    ]


def text():
    east, others = crushed()
    return (
        "The four first-storey columns under the east wall of this six-storey building crushed in the 1979 Imperial "
        f"Valley earthquake. With joint panels and slip, Yure finds that {len(east)} of them crush, which voids any "
        f"verdict. It also flags {len(others)} columns at the ends of the ground storey's short walls, and ranks them "
        "worse. Those did not collapse. The model has one hoop spacing for each whole column, and its "
        "concrete never softens, so damage does not gather at the east end. The records are by the California "
        "Division of Mines and Geology, and the member tables by Dustin Cook."
    )


def draw():
    """Draws docs/images/icsb.png, and returns its Markdown."""
    figures = [
        Figure(
            f"{title} along X",
            Axis("Time", units.SECOND, span=(0, 30)),
            Axis("Displacement", units.LENGTHS["mm"]),
            [
                Series("measured", measured()["time"], measured()[f"d_{key}_x"], "muted"),
                Series("computed", result().time, result().displacement.history[:, floor, 0], 0),
            ],
            shares_legend=True,
        )
        for key, (title, floor) in _FLOORS.items()
    ]
    return picture(
        "icsb", "The measured and the computed sway of the Imperial County Services Building", figures, 2, 360
    )
