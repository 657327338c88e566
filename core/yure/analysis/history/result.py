"""What a time history answers. Arrays over floors end in the axes X, Y, twist."""

from dataclasses import dataclass, field
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike
from pydantic import PrivateAttr

from yure.analysis.dynamic.run import Outcome
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.analysis.history.settings import HistorySettings
from yure.analysis.springs.by_name import MemberResponse, member_of, storey_index
from yure.analysis.springs.reported import SpringSet
from yure.base.messages import Message
from yure.base.values import Array, Floats, LongArray, Value, not_a_choice
from yure.model import Model
from yure.motion.motion import Motion
from yure.motion.spectra import ResponseSpectrum, response_spectrum
from yure.show.result import Result
from yure.solver.system.element_index import BEARING

FLOOR_PERIODS = np.geomspace(0.02, 10, 160)
ENERGIES = "input", "kinetic", "damping", "strain"
FLOOR_QUANTITIES = "displacement", "velocity", "acceleration", "storey_drift", "storey_shear", "total_shear"


class _Part(Value):
    _whole: Any = PrivateAttr(None)
    """If long arrays are left out: what returns the same part with them."""


class FloorResponse(_Part):
    history: LongArray
    """(time, floor, axis)"""
    peaks: Array
    """(floor, axis)"""
    resultant_peaks: Array
    """(floor): largest horizontal vector length."""


class Energy(_Part):
    """Relative energies in kJ against time; input = kinetic + damping + strain."""

    input: LongArray
    kinetic: LongArray
    damping: LongArray
    strain: LongArray
    """Recoverable and hysteretic together."""
    half_cycle_ends: Array
    momentary: Array
    """The input energy of each half cycle."""
    largest_momentary: float
    closing: tuple[float, ...] | None = None
    """If the histories are left out: their last values, and the imbalance."""

    @property
    def at_end(self) -> dict[str, float]:
        return dict(zip(ENERGIES, self.closing or (float(getattr(self, part)[-1]) for part in ENERGIES), strict=False))

    @property
    def imbalance(self) -> float:
        """The largest error in the balance, as a share of the largest input."""
        if self.closing:
            return self.closing[-1]
        error = np.abs(self.input - self.kinetic - self.damping - self.strain).max()
        return float(error / max(self.input.max(), 1e-300))


class DeviceResponse(_Part):
    energies: LongArray
    """(time, dampers or bearings): the work done on them, which is part of the strain energy."""
    orbit: LongArray
    """(time, X or Y) of the bearing that moves furthest."""
    work: Array
    """By the end, on each of the result's `springs`."""
    bearing_peaks: Array
    """(bearing, displacement or force), as resultants."""


class ColumnResponse(_Part):
    """Of a frame's interacting columns, with compression positive."""

    peaks: Array
    """(column, least or greatest axial force)"""
    governing: int
    """The end that yields furthest: twice its column, and one more for a head."""
    path: LongArray
    """(time, N or the moment along X or along Y) there."""


class Outline(_Part):
    """The few histories that a report draws, to 1/32767 of their peaks."""

    computed_by: str
    """The version of Yure."""
    interval: float
    end: float
    scales: Array
    increments: Array
    """(history, time), in 16-bit multiples of `scales`. Differences compress far better than values."""


@dataclass(frozen=True)
class StoreyResponse:
    """One storey's histories, and those of the floor at its top. Each is (time, axis), along X, Y and twist."""

    number: int
    """Counted from 1."""
    _result: HistoryResult = field(repr=False)

    def _history(self, quantity: FloorResponse) -> Floats:
        return np.asarray(quantity.history[:, self.number - 1])

    @property
    def drift(self) -> Floats:
        return self._history(self._result.storey_drift)

    @property
    def shear(self) -> Floats:
        return self._history(self._result.storey_shear)

    @property
    def displacement(self) -> Floats:
        return self._history(self._result.displacement)

    @property
    def velocity(self) -> Floats:
        return self._history(self._result.velocity)

    @property
    def acceleration(self) -> Floats:
        """Absolute. The displacement and the velocity are relative to the ground."""
        return self._history(self._result.acceleration)


class HistoryResult(Result):
    kind: Literal["history"] = "history"
    model: Model
    motion: Motion
    settings: HistorySettings
    outcome: Outcome
    notices: tuple[Message, ...]
    added_tensions: Array | None = None
    """Of a frame's columns with independent hinges: (column, least or greatest tension added to the weight), in kN."""
    mass: float
    step: float
    duration: float
    """Asked for; `time` ends sooner if the run did."""
    time: LongArray
    ground_acceleration: LongArray
    """(time, X or Y), scaled and turned to the model's axes."""
    displacement: FloorResponse
    velocity: FloorResponse
    acceleration: FloorResponse
    """Absolute; the other quantities are relative to the ground."""
    storey_drift: FloorResponse
    storey_shear: FloorResponse
    """In a building the springs' force, less any P-Δ shear. In a pier it is `total_shear`."""
    total_shear: FloorResponse | None = None
    """With the damping forces: the sum of mass times acceleration above."""
    residual_drift: Array | None
    """(floor, axis) once the model has come to rest; None unless the run completed."""
    later_drifts: Array | None = None
    """(floor, axis): the largest drifts as the model swings to rest after the record. Not in earlier results."""
    springs: SpringSet
    deformations: LongArray
    forces: LongArray
    peak_deformations: Array
    """Of a pier: for each section its strain and two curvatures, times `springs.section_length`."""
    peak_ductilities: Array | None = None
    peak_forces: Array
    peak_strains: Array | None
    """Of a pier: (section, compression at the concrete's face or tension in a bar)."""
    energy: Energy
    storeys: StoreyPeaks | None = None
    """Once the run has ended; not in results of release 0.1.0."""
    devices: DeviceResponse | None = None
    columns: ColumnResponse | None = None
    outline: Outline | None = None
    """In a project it stands for the long arrays, which are then worked out again when one is asked for."""

    def _whole(self) -> HistoryResult:
        assert self.outline is not None
        return cast(HistoryResult, self.outline._whole())

    @property
    def peak_displacement(self) -> float:
        """Of the top floor's centre of mass, as a vector length."""
        return float(self.displacement.resultant_peaks[-1])

    @property
    def ductilities(self) -> Floats:
        """Peak over yield deformation; 0 for an elastic spring."""
        stored = self.peak_ductilities
        return self.springs.ductilities_at(self.deformations).max(axis=0) if stored is None else stored

    def member(self, name: str, storey: int | str | None = None) -> MemberResponse:
        """A member, spring or device by its name. Give its storey, by name or from 1, if several have that name.

        result.member("C1 X1/Y1", storey=1).peak_forces
        """
        return member_of(self, self.springs, name, storey, self.model.storey_names)

    def storey(self, storey: int | str) -> StoreyResponse:
        """A storey by its name, or by its number counted from 1.

        result.storey("3F").drift
        """
        return StoreyResponse(storey_index(storey, self.model.storey_names, len(self.displacement.peaks)) + 1, self)

    def floor_spectrum(
        self, floor: int = -1, periods: ArrayLike = FLOOR_PERIODS, damping: float = 0.05
    ) -> ResponseSpectrum:
        """Of the absolute acceleration at a floor's centre of mass. 0 is the floor above the lowest storey."""
        count = len(self.acceleration.peaks)
        if not isinstance(floor, int | np.integer) or not -count <= floor < count:
            raise not_a_choice("floor", floor, [f"0 … {count - 1}"])
        interval = float(self.time[min(1, len(self.time) - 1)]) or self.step
        history = np.pad(self.acceleration.history[:, floor, :2].T, ((0, 0), (0, int(len(self.time) < 2))))
        return response_spectrum(Motion(dt=interval, acceleration=history), periods, damping)

    @property
    def governing_spring(self) -> int:
        """Of an isolated building, the bearing that moves furthest along an axis."""
        if (bearings := self.springs.roles == BEARING).any():
            return int(np.argmax(self.peak_deformations * bearings))
        return int(np.argmax(self.ductilities if self.ductilities.any() else self.peak_deformations))

    @property
    def axial_forces(self) -> Floats | None:
        """Of interacting columns: (column, least or greatest compression)."""
        return None if self.columns is None else self.columns.peaks

    @property
    def peak_curvatures(self) -> Floats | None:
        """Of a pier: (section, X or Y), in 1/m."""
        return None if self.peak_strains is None else self.springs.curvatures(self.peak_deformations)


def _on_demand(name: str) -> property:
    return property(lambda self: getattr(self._whole(), name) if vars(self)[name] is None else vars(self)[name])


LONG_FIELDS: dict[type[Value], tuple[str, ...]] = {
    FloorResponse: ("history",),
    Energy: ENERGIES,
    DeviceResponse: ("energies", "orbit"),
    ColumnResponse: ("path",),
    HistoryResult: ("time", "ground_acceleration", "deformations", "forces"),
}
# Set afterwards, or pydantic would take the properties for defaults.
for _owner, _names in LONG_FIELDS.items():
    for _name in _names:
        setattr(_owner, _name, _on_demand(_name))
