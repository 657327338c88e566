"""Whether a pier has gone past what its fibres represent: the ultimate strains, and the shear strength."""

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

_DIRECTIONS = np.radians(np.arange(0, 91, 15))
# Under a force at the top, the bars stay elastic above this share of the height, even if the foot hardens by 60 %.
_PLASTIC_ZONE = 0.4


class PierLimits(MemberLimits):
    model: Pier

    def peaks(self, structure: Structure, state: State) -> MemberPeaks:
        own = state.elements.state_of(section)
        strains = own.peak_strains[:, [section.FACE_COMPRESSION, section.BAR_TENSION]]
        core = float(own.peak_strains[:, section.CORE_COMPRESSION].max())
        return MemberPeaks(strains=strains, curvatures=own.peak_curvatures.copy(), core_strain=core)

    def ratios(self, peaks: MemberPeaks, ductilities: Floats | None = None) -> Sequence[float]:
        """For compression and tension, the strains over their ultimate values."""
        assert peaks.strains is not None
        return np.nan, *self._strain_ratios(peaks.core_strain, float(peaks.strains[:, 1].max()))

    def _strain_ratios(self, core_compression: float, bar_tension: float) -> tuple[float, float]:
        return core_compression / self.model.ultimate_strain, bar_tension / USABLE_BAR_STRAIN

    def at_peaks(self, peaks: MemberPeaks, ductilities: Floats | None) -> Iterator[Message]:
        if (ratio := max(self.ratios(peaks)[1:])) > 1:
            yield _past_ultimate(ratio)

    def in_steps(self, deformations: Floats | None, forces: Floats, ductilities: Floats | None) -> Iterator[Message]:
        """Each section reports its shortening and two curvatures. Plane sections then give the strains."""
        if deformations is None:
            return
        shortening, curvatures = np.split(deformations.reshape(-1, 3) / section_length(self.model), [1], axis=1)
        core = (shortening + curvatures @ self.model.core_outline().T).max()
        bars = -(shortening + curvatures @ self.model.steel_fibres()[:2]).min()
        if (ratio := max(self._strain_ratios(float(core), float(bars)))) > 1:
            yield _past_ultimate(ratio)

    def at_ductilities(self, ductilities: Floats | None) -> Iterator[Message]:
        """The direction of the peak curvature is not known, so the least ductile direction counts."""
        if ductilities is None:
            return
        pier = self.model
        least = min(
            moment_curvature(pier, angle, steps=100, reach=80.0).ultimate / corner_curvatures(pier, angle)[1]
            for angle in (_DIRECTIONS if pier.diameter is None else [0.0])
        )
        if math.isfinite(least) and ductilities.max() > least > 0:
            yield _past_ultimate(float(ductilities.max() / least))

    def under_base_shears(self, base_shears: Floats) -> Iterator[Message]:
        """The strengths along X and Y are joined by an ellipse."""
        strengths = [self.model.shear_strength(axis) for axis in (0, 1)]
        if (ratio := float(np.linalg.norm(base_shears / strengths, axis=1).max(initial=0.0))) > 1:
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
    """`moments` are (step, X or Y), at the foot of the elements that stay elastic.

    Those have the uncracked stiffness unless a modulus is given, and then hold only until the section decompresses.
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
    """(element, decompression or first yield, X or Y), at each element's foot and under the weight there."""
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
    """Whether the elastic elements above a plastic hinge hold. `moments` are (element, point, X or Y) at their feet.

    Just above the hinge the bars yield too, and the hinge's length allows for that. Further up only higher modes can
    make them yield.
    """
    limits = np.maximum(_moments_up_the_shaft(pier), 1e-9)
    cracked, yielded = (np.linalg.norm(moments / limits[:, None, kind], axis=2).max(axis=1) for kind in (0, 1))
    heights = np.cumsum(pier.storey_heights) - pier.storey_heights
    apart = np.where((heights > _PLASTIC_ZONE * pier.height) | (yielded > yielded[0]), yielded, 0.0)
    if apart.max() > 1:
        yield message(
            "pier.elastic-part",
            "At a height of {height:.3g} m the shaft carries {ratio:.2f} times its moment at first yield, and the "
            "elements above a plastic hinge never yield. Use fibre elements in place of the hinge.",
            height=float(heights[apart.argmax()]),
            ratio=float(apart.max()),
        )
    given = np.diag(elastic_stiffness(pier.concrete_fibres(), pier.linear_modulus or 0.0))[1:]
    if cracked[1] > 1 and any(given[axis] > 1.25 * upper_stiffness(pier, axis) for axis in (0, 1)):
        yield message(
            "pier.elastic-part",
            "The shaft cracks, but the modulus given keeps it stiffer than the cracked section, so the displacement is "
            "too small. Leave that modulus empty.",
        )


def furthest_points(x: float, y: float, resultant: float) -> Floats:
    """(2, X or Y): the points furthest out that these three peaks allow, where no history is kept.

    One has the peak along X, with as much along Y as the resultant's peak leaves, and the other the reverse.
    """
    beside_x, beside_y = (math.sqrt(max(resultant**2 - each**2, 0.0)) for each in (x, y))
    return np.array([[x, min(y, beside_x)], [min(x, beside_y), y]])
