"""A storey's eccentricity, as in Table 1 of Fujii, Nakano and Sanada (2005)."""

import math
from dataclasses import dataclass

from yure.model.eccentric import EccentricStorey

Pair = tuple[float, float]


@dataclass(frozen=True)
class Eccentricity:
    centre_of_rigidity: Pair
    offset_ratios: Pair
    """Ex, Ey: distance between the centres of mass and rigidity over the floor's radius of gyration."""
    torsional_radius_ratios: Pair
    """Jx, Jy: elastic radius about the centre of mass over the radius of gyration."""
    eccentricity_ratios: Pair
    """Rex, Rey: offset across the loading over the elastic radius about the centre of rigidity."""


def eccentricity(storey: EccentricStorey) -> Eccentricity:
    stiffness_x, rigidity_y = _resultant(storey, "x")
    stiffness_y, rigidity_x = _resultant(storey, "y")
    mass_x, mass_y = storey.centre
    offset_x, offset_y = abs(rigidity_x - mass_x), abs(rigidity_y - mass_y)
    gyration = math.sqrt(storey.inertia / storey.mass)
    about_mass = _torsional_stiffness(storey, mass_x, mass_y)
    about_rigidity = _torsional_stiffness(storey, rigidity_x, rigidity_y)
    return Eccentricity(
        centre_of_rigidity=(rigidity_x, rigidity_y),
        offset_ratios=(offset_x / gyration, offset_y / gyration),
        torsional_radius_ratios=(
            math.sqrt(about_mass / stiffness_x) / gyration,
            math.sqrt(about_mass / stiffness_y) / gyration,
        ),
        eccentricity_ratios=(
            offset_y / math.sqrt(about_rigidity / stiffness_x),
            offset_x / math.sqrt(about_rigidity / stiffness_y),
        ),
    )


def centre_of_rigidity(storey: EccentricStorey) -> Pair:
    return _resultant(storey, "y")[1], _resultant(storey, "x")[1]


def _resultant(storey: EccentricStorey, direction: str) -> Pair:
    frames = storey.resisting(direction)
    stiffness = sum(frame.spring.stiffness for frame in frames)
    return stiffness, sum(frame.spring.stiffness * frame.position for frame in frames) / stiffness


def _torsional_stiffness(storey: EccentricStorey, x: float, y: float) -> float:
    return sum(
        frame.spring.stiffness * (frame.position - (y if frame.direction == "x" else x)) ** 2 for frame in storey.frames
    )
