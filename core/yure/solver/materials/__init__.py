"""Laws of concrete, one file each, and of curved steel. Compression is positive, and there is no tension.

A law gives the envelope, and the straight line on which a fibre unloads from it and reloads.
"""

from typing import Any

from yure.base.values import Floats
from yure.compiled import called
from yure.solver.materials import jsce, kent_park, mander

# The position here is the law's number below.
LAWS: dict[str, Any] = {"kent-park": kent_park, "jsce": jsce, "mander": mander}


@called
def envelope(law: int, parameters: Floats, strain: float) -> tuple[float, float]:
    """Stress and tangent."""
    if law == 2:
        return mander.envelope(parameters, strain)
    return kent_park.envelope(parameters, strain) if law == 0 else jsce.envelope(parameters, strain)


@called
def unloading(law: int, parameters: Floats, strain: float) -> tuple[float, float]:
    """The strain at zero stress, and the slope."""
    if law == 2:
        return mander.unloading(parameters, strain)
    return kent_park.unloading(parameters, strain) if law == 0 else jsce.unloading(parameters, strain)
