"""The sections of docs/validation.md on walled frames and on measured buildings."""

from support.concrete import walled_frames
from support.files.markdown import table
from support.records import reference
from validation.measured import bncs, e_defense, icsb


def _rows(run, key):
    for name in walled_frames.CASES:
        known = reference("walls")[name][key]
        yield name, *(f"{value / known[quantity]:.2f}" for quantity, value in run(name).items())


def walls():
    pushed = "Pushed to 1/100", "Period", "Base shear", "The wall's share of it", "First storey's drift"
    shaken = "Shaken", "Roof displacement", "First storey's drift", "Base shear"
    return f"""## Walled frames

Each frame has three bays, with a wall 4 m long in the middle one that yields in bending. In OpenSeesPy the wall is
eight MVLEM elements a storey, whose fibres cover its true section. The lowest turns about its foot, so that it
yields under the moment at the ground. Each figure is Yure's over OpenSeesPy's.

{table(pushed, _rows(walled_frames.pushed, "pushed"))}

The time histories have bilinear hinges, 3 % modal damping and a synthetic pulse, scaled so that the wall yields well.

{table(shaken, _rows(walled_frames.shaken, "shaken"))}

A low wall is all but rigid-plastic, so its drift is very sensitive to its strength: for one storey, 1 % less strength
gives up to 9 % more drift. To take that out, each motion below is scaled by the ratio of base shears in the push.

{table(("Shaken alike", *shaken[1:]), _rows(walled_frames.shaken_alike, "shaken"))}

With MVLEM's usual centre of rotation, 0.4 of the way up, OpenSeesPy's single storey is 5 % stronger and drifts
about a third less."""


def measured():
    return f"""## Measured buildings

Each ratio is measured over computed, so **a ratio over 1 is on the unsafe side**. The assumptions were fixed before the
first run. The measurements are not part of Yure.

### Five storeys on high-damping rubber

This is `example:bncs`, the full-scale building of the BNCS project on the UC San Diego shaking table. Its compound was
fitted to two runs, and the other two are predictions. The aim was a factor of 1.2, and the shear under San Pedro just
misses it. Real rubber is stiffer until its first large swing, and Yure's law has no such memory. The data are from
Orozco, Hernández and Astroza (2025).

{table(bncs.HEADINGS, bncs.rows())}

{bncs.draw()}

### The Imperial County Services Building

{icsb.text()}

{table(icsb.HEADINGS, icsb.rows())}

{icsb.draw()}

### Ten storeys at E-Defense

{e_defense.text()}

{table(e_defense.HEADINGS, e_defense.rows())}

{e_defense.draw()}"""


def summary():
    """Rows for the table at the top of the page."""
    worst = max(max(ratio, 1 / ratio) for run in bncs.RUNS for ratio in bncs.peaks(run)[0] / bncs.peaks(run)[1])
    errors = [abs(float(each) - 1) for _, *row in _rows(walled_frames.pushed, "pushed") for each in row]
    return [
        ("Walled frames: period, strength and drift in a push", "OpenSees", f"within {100 * max(errors):.0f} %"),
        (
            "An isolated building: peak displacement and shear",
            "Four shaking-table runs",
            f"within a factor of {worst:.2f}",
        ),
        (
            "A ten-storey concrete frame: peak drift",
            "A shaking-table test",
            f"measured over computed {e_defense.ratio():.2f}",
        ),
    ]
