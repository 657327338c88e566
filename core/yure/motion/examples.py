"""The synthetic motions that ship with Yure. `packaging/make_demo_motions.py` makes them."""

import io
from importlib import resources

import numpy as np

from yure.base.messages import message
from yure.base.values import not_a_choice
from yure.motion.motion import Motion
from yure.motion.purpose import Purpose
from yure.motion.targets import Notification, RoadBridge
from yure.show.language import tr_dynamic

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
    """One of the synthetic two-component motions that ship with Yure. None is a recorded earthquake.

    `name` is one of:

    - `design`: a level 2 design wave for buildings, with each component fitted to `kokuji:very-rare:2`.
    - `bridge`: a level 2 design wave for road bridges, with the pair fitted to `jra:2-II:II`.
    - `pulse`: a stand-in for a near-fault record.
    - `long`: a stand-in for a record of long duration.

    Returns a `Motion` with a time step of 0.01 s.

    Example:
        motion = yure.example_motion("pulse").scaled_to(pgv=0.5)
    """
    if name not in NAMES:
        raise not_a_choice("name", name, NAMES)
    data = (resources.files("yure_resources") / "motions" / f"{name}.npy").read_bytes()
    origin = message("made.bundled", "Synthetic motion bundled with Yure; not a recorded earthquake")
    values, purpose = np.load(io.BytesIO(data)), _PURPOSES.get(name)
    return Motion(name=str(_DESCRIPTIONS[name]), dt=DT, acceleration=values, purpose=purpose, provenance=(origin,))


def bundled_motion(name: str) -> Motion:
    """An example motion, with its name translated into the current language."""
    motion = example_motion(name)
    return motion.replace(name=tr_dynamic(motion.name))
