"""How far a building or pier moves when the ground shakes in both horizontal directions.

The names exported here are the public interface. Units are kN, m, t, s and radians.
"""

from yure.analysis.estimate.run import estimate
from yure.analysis.history.run import time_history
from yure.analysis.ida.run import ida
from yure.analysis.modal.modes import modes
from yure.analysis.pushover.run import pushover
from yure.messages import InputError
from yure.model.file import load_model, save_model
from yure.motion.energy import energy_spectrum
from yure.motion.matching import match_spectrum
from yure.motion.motion import Motion
from yure.motion.reading import read_motion
from yure.motion.spectra import response_spectrum
from yure.motion.targets import design_spectrum
from yure.version import __version__

__all__ = [
    "InputError",
    "Motion",
    "__version__",
    "design_spectrum",
    "energy_spectrum",
    "estimate",
    "ida",
    "load_model",
    "match_spectrum",
    "modes",
    "pushover",
    "read_motion",
    "response_spectrum",
    "save_model",
    "time_history",
]
