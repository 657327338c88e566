"""A pier under a wide deck, and a motion that makes it yield along both axes."""

import yure
from support.made import example, pulse

STEP = 0.002


def turning_pier():
    """It has no damping, so that its elements alone carry the moments."""
    pier = example("pier-10").replace(top_inertia_about_x=9000.0, top_inertia_about_y=2500.0)
    return pier.replace(damping=yure.Damping(kind="initial", ratio=0.0)), pulse()
