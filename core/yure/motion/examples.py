"""The synthetic motions that ship with Yure. `packaging/make_demo_motions.py` makes them."""

import io
from importlib import resources

import numpy as np

from yure.base.messages import message
from yure.base.values import not_a_choice
from yure.motion.motion import Motion
from yure.motion.purpose import Purpose
from yure.motion.targets import Notification, RoadBridge
from yure.show.language import looked_up

DT = 0.01
_DESCRIPTIONS = {
    "design": message("demo.design", "Synthetic pair, very rare level"),
    "bridge": message("demo.bridge", "Synthetic pair, road-bridge level 2"),
    "pulse": message("demo.pulse", "Synthetic pair, near-fault pulse"),
    "long": message("demo.long", "Synthetic pair, long duration"),
}
NAMES = tuple(_DESCRIPTIONS)
_PURPOSES = {
    "design": Purpose(target=Notification(level="very-rare", ground="2"), periods=(0.1, 5.0)),
    "bridge": Purpose(target=RoadBridge(level="2-II", ground="II"), periods=(0.1, 5.0), components="together"),
}


def example_motion(name: str) -> Motion:
    """One of the synthetic pairs: design, bridge, pulse or long.

    The first two are design waves for level 2. The last two stand in for records.
    """
    if name not in NAMES:
        raise not_a_choice("name", name, NAMES)
    data = (resources.files("yure_resources") / "motions" / f"{name}.npy").read_bytes()
    origin = message("made.bundled", "Synthetic motion bundled with Yure; not a recorded earthquake")
    values, purpose = np.load(io.BytesIO(data)), _PURPOSES.get(name)
    return Motion(name=str(_DESCRIPTIONS[name]), dt=DT, acceleration=values, purpose=purpose, provenance=(origin,))


def bundled_motion(name: str) -> Motion:
    """Named in the present language."""
    motion = example_motion(name)
    return motion.replace(name=looked_up(motion.name))
