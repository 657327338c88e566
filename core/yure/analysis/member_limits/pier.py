"""Checks of whether a pier has gone beyond what its model represents.

They cover the ultimate strains, the shear strength, and the elements that are assumed to stay elastic.
"""

import functools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.member_limits.base import MemberLimits, MemberPeaks
from yure.analysis.springs.moment_curvature import corner_curvatures, moment_curvature
from yure.assembly.pier import section_length
from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import Pier
from yure.model.components.fibres import elastic_stiffness
from yure.model.components.materials import USABLE_BAR_STRAIN
from yure.model.pier.cracked import upper_stiffness
from yure.solver.elements import section
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure

# These directions of bending are tried in the search for a rectangular section's least ductile one.
_DIRECTIONS = np.radians(np.arange(0, 91, 15))
# The plastic zone reaches at most this fraction of the height. Under a force at the top, the bars above it stay elastic
# even if the moment at the foot hardens to 60 % over first yield.
_PLASTIC_ZONE = 0.4


class PierLimits(MemberLimits):
    """The member checks of a pier."""

    NEEDS_BASE_SHEARS = True

    model: Pier

    def peaks(self, structure: Structure, state: State) -> MemberPeaks:
        sections = state.elements.state_of(section)
        strains = sections.peak_strains[:, [section.FACE_COMPRESSION, section.BAR_TENSION]]
        core = float(sections.peak_strains[:, section.CORE_COMPRESSION].max())
        return MemberPeaks(strains=strains, curvatures=sections.peak_curvatures.copy(), core_strain=core)

    def ratios(self, peaks: MemberPeaks, ductilities: Floats | None = None) -> Sequence[float]:
        """The base shear, the core's compressive strain and the bars' tensile strain, each over its ultimate value."""
        assert peaks.strains is not None
        shear = np.nan if peaks.base_shears is None else self._shear_ratio(peaks.base_shears)
        return shear, *self._strain_ratios(peaks.core_strain, float(peaks.strains[:, 1].max()))

    def _strain_ratios(self, core_compression: float, bar_tension: float) -> tuple[float, float]:
        return core_compression / self.model.ultimate_strain, bar_tension / USABLE_BAR_STRAIN

    def at_peaks(self, peaks: MemberPeaks, ductilities: Floats | None) -> Iterator[Message]:
        if (ratio := max(self.ratios(peaks)[1:])) > 1:
            yield _past_ultimate(ratio)

    def in_steps(self, deformations: Floats | None, forces: Floats, ductilities: Floats | None) -> Iterator[Message]:
        """A notice if the ultimate strain is passed in any step.

        Each section reports its shortening ε and two curvatures. Plane sections give the strain ε + κx·x + κy·y.
        """
        if deformations is None:
            return
        shortening, curvatures = np.split(deformations.reshape(-1, 3) / section_length(self.model), [1], axis=1)
        core = (shortening + curvatures @ self.model.core_outline().T).max()
        bars = -(shortening + curvatures @ self.model.steel_fibres()[:2]).min()
        if (ratio := max(self._strain_ratios(float(core), float(bars)))) > 1:
            yield _past_ultimate(ratio)

    def at_ductilities(self, ductilities: Floats | None) -> Iterator[Message]:
        """A notice if the curvature ductility passes the section's ultimate ductility.

        The direction of the peak curvature is not known, so the least ductile direction is used.
        """
        if ductilities is None:
            return
        pier = self.model
        least = min(
            moment_curvature(pier, angle, steps=100, reach=80.0).ultimate / corner_curvatures(pier, angle)[1]
            for angle in (_DIRECTIONS if pier.diameter is None else [0.0])
        )
        if math.isfinite(least) and ductilities.max() > least > 0:
            yield _past_ultimate(float(ductilities.max() / least))

    def _shear_ratio(self, base_shears: Floats) -> float:
        """The largest √((Qx/Qux)² + (Qy/Quy)²) of any step. Qux and Quy are the shear strengths along X and Y."""
        strengths = [self.model.shear_strength(axis) for axis in (0, 1)]
        return float(np.linalg.norm(base_shears / strengths, axis=1).max(initial=0.0))

    def under_base_shears(self, base_shears: Floats) -> Iterator[Message]:
        if (ratio := self._shear_ratio(base_shears)) > 1:
            yield message(
                "pier.shear",
                "The pier carries {ratio:.2f} times its shear strength, by a formula for columns. Shear failure is not "
                "modelled, so the response beyond that is too small. Enter its hoops, or add more.",
                ratio=ratio,
            )

    def under_peak_forces(self, forces: Floats, base_shear: Floats, overturning: Floats) -> Iterator[Message]:
        pier, moments = self.model, np.array([furthest_points(*peaks) for peaks in overturning])
        yield from self.under_base_shears(furthest_points(*base_shear))
        if pier.plastic_hinge:
            yield from shaft_notices(pier, moments)
        elif pier.linear_elements:
            yield from elastic_part_notices(pier, moments[pier.elements - pier.linear_elements])


def _past_ultimate(ratio: float) -> Message:
    return message(
        "pier.ultimate",
        "The pier passes its ultimate strain, by {ratio:.2f} times. Crushing, the breaking of hoops and the buckling "
        "of bars are not modelled, so its strength beyond that is overstated. Confine or strengthen the section.",
        ratio=ratio,
    )


def elastic_part_notices(pier: Pier, moments: Floats) -> Iterator[Message]:
    """A notice if the elements that stay elastic carry more moment than their stiffness is valid for.

    `moments` is (step, X or Y), at the foot of those elements. They have the uncracked stiffness by default, which
    holds until the section decompresses. If a modulus is given for them, it is taken to hold until first yield.
    """
    curves = [moment_curvature(pier, angle, steps=100, reach=4.0) for angle in (0.0, math.pi / 2)]
    limits = [each.moment_at(each.cracking if pier.linear_modulus is None else each.first_yield) for each in curves]
    if (ratio := float(np.linalg.norm(moments / limits, axis=1).max())) > 1:
        yield message(
            "pier.elastic-part",
            "The elements that stay elastic carry {ratio:.2f} times the moment up to which their stiffness holds, so "
            "the displacement is too small. Keep fewer of them elastic.",
            ratio=ratio,
        )


@functools.lru_cache(maxsize=8)
def _moments_up_the_shaft(pier: Pier) -> Floats:
    """(element, decompression or first yield, X or Y): the moments at each element's foot, under the weight there."""
    forces = pier.base_axial_force - GRAVITY * pier.mass_per_length * (
        np.cumsum(pier.storey_heights) - pier.storey_heights
    )
    curves = [[moment_curvature(pier, angle, force, 100, 4.0) for angle in (0.0, math.pi / 2)] for force in forces]
    return np.array(
        [
            [[each.moment_at(getattr(each, key)) for each in pair] for key in ("cracking", "first_yield")]
            for pair in curves
        ]
    )


def shaft_notices(pier: Pier, moments: Floats) -> Iterator[Message]:
    """Notices if the elastic elements above a plastic hinge would yield, or would crack and be softer than assumed.

    `moments` is (element, point, X or Y), at the elements' feet, for the points that `furthest_points` gives.

    Just above the hinge the bars yield too, and the hinge's length allows for that. Further up only higher modes can
    make them yield.
    """
    limits = np.maximum(_moments_up_the_shaft(pier), 1e-9)
    cracked, yielded = (np.linalg.norm(moments / limits[:, None, kind], axis=2).max(axis=1) for kind in (0, 1))
    heights = np.cumsum(pier.storey_heights) - pier.storey_heights
    outside_hinge = np.where((heights > _PLASTIC_ZONE * pier.height) | (yielded > yielded[0]), yielded, 0.0)
    if outside_hinge.max() > 1:
        yield message(
            "pier.elastic-part",
            "At a height of {height:.3g} m the shaft carries {ratio:.2f} times its moment at first yield, and the "
            "elements above a plastic hinge never yield. Use fibre elements in place of the hinge.",
            height=float(heights[outside_hinge.argmax()]),
            ratio=float(outside_hinge.max()),
        )
    given_stiffness = np.diag(elastic_stiffness(pier.concrete_fibres(), pier.linear_modulus or 0.0))[1:]
    if cracked[1] > 1 and any(given_stiffness[axis] > 1.25 * upper_stiffness(pier, axis) for axis in (0, 1)):
        yield message(
            "pier.elastic-part",
            "The shaft cracks, but the modulus given keeps it stiffer than the cracked section, so the displacement is "
            "too small. Leave that modulus empty.",
        )


def furthest_points(x: float, y: float, resultant: float) -> Floats:
    """(2, X or Y): the two outermost points that an orbit can reach, given only its peaks along X, Y and in resultant.

    They stand in for the orbit where no history is kept. The first point has the peak along X, with as much along Y as
    the other two peaks allow. The second point has the peak along Y, with as much along X.
    """
    beside_x, beside_y = (math.sqrt(max(resultant**2 - each**2, 0.0)) for each in (x, y))
    return np.array([[x, min(y, beside_x)], [min(x, beside_y), y]])
