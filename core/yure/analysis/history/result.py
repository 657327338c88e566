"""The result of a time history, in kN, m, t, s and rad.

The last index of an array over floors is the axis: X, then Y and twist if the model has them.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike
from pydantic import PrivateAttr

from yure.analysis.details.result import Details
from yure.analysis.dynamic.run import Outcome
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.analysis.history.settings import HistorySettings
from yure.analysis.measured.comparison import Comparison
from yure.analysis.members.envelopes import MemberEnvelopes
from yure.analysis.springs.by_name import MemberResponse, index_among, member_of, storey_index
from yure.analysis.springs.reported import SpringSet
from yure.base.messages import InputError, Message
from yure.base.values import Array, Floats, LongArray, Value, not_a_choice
from yure.model import Model
from yure.motion.motion import Motion
from yure.motion.spectra import ResponseSpectrum, response_spectrum
from yure.show.result import Result
from yure.solver.system.element_index import BEARING

FLOOR_PERIODS = np.geomspace(0.02, 10, 160)
"""The default periods of a floor response spectrum, in s."""
ENERGIES = "input", "kinetic", "damping", "strain"
FLOOR_QUANTITIES = "displacement", "velocity", "acceleration", "storey_drift", "storey_shear", "total_shear"


class _Part(Value):
    """A part of a result whose long histories may be left out of a project, and recomputed on demand."""

    _whole: Any = PrivateAttr(None)
    """If the long histories are left out, a function that returns this same part with them."""


class FloorResponse(_Part):
    """One response quantity of every floor, or of every storey."""

    history: LongArray
    """(time, floor, axis)"""
    peaks: Array
    """(floor, axis): the largest magnitudes."""
    resultant_peaks: Array
    """Each floor's peak of the horizontal resultant, √(x² + y²)."""


class Energy(_Part):
    """The energies against time, in kJ, from motion relative to the ground: input = kinetic + damping + strain."""

    input: LongArray
    kinetic: LongArray
    damping: LongArray
    strain: LongArray
    """The elastic strain energy and the hysteretic energy together."""
    half_cycle_ends: Array
    """The time at which each half cycle of the response ends, in s."""
    momentary: Array
    """The momentary input energy: the energy put in during each half cycle."""
    largest_momentary: float
    closing: tuple[float, ...] | None = None
    """If the histories are left out, the last value of each of `ENERGIES`, followed by `imbalance`."""

    @property
    def at_end(self) -> dict[str, float]:
        """The four energies at the last step, by name."""
        return dict(zip(ENERGIES, self.closing or (float(getattr(self, part)[-1]) for part in ENERGIES), strict=False))

    @property
    def imbalance(self) -> float:
        """The largest error in the energy balance, as a fraction of the largest input energy."""
        if self.closing:
            return self.closing[-1]
        error = np.abs(self.input - self.kinetic - self.damping - self.strain).max()
        return float(error / max(self.input.max(), 1e-300))


class DeviceResponse(_Part):
    """The response of the dampers and bearings."""

    energies: LongArray
    """(time, dampers or bearings): the work done on all devices of each kind. It is part of the strain energy."""
    orbit: LongArray
    """(time, X or Y): the displacement of the bearing that moves furthest."""
    work: Array
    """The work done on each of the result's `springs` up to the last step, in kJ."""
    bearing_peaks: Array
    """(bearing, displacement or force): the peaks of the horizontal resultants."""


class ColumnResponse(_Part):
    """The forces in a frame's interacting columns, whose strength depends on N, Mx and My together.

    Compression is positive.
    """

    peaks: Array
    """(column, least or greatest axial force)"""
    governing: int
    """Index of the column end with the largest ductility. Column c has the ends 2c, its foot, and 2c + 1, its head."""
    path: LongArray
    """(time, N or the moment along X or along Y): the forces at the governing end."""


class MemberHistories(_Part):
    """What a member model adds to a time history."""

    envelopes: MemberEnvelopes
    node_accelerations: Array
    """(node; X, Y or Z): the peaks of the absolute acceleration. They are NaN for a node without a mass of its own."""
    interval: float
    """The time between the rows of `displacements`, and of the result's `deformations` and `forces`, in s."""
    floor_interval: float
    """The time between the rows of the floors' histories."""
    displacements: LongArray
    """(time, equation), from the gravity state. `HistoryResult.node` gives one node's."""
    flexibilities: Array
    """Each reported spring's elastic deformation under a unit force. It is 0 for one without stiffness."""


class Packed(Value):
    """Histories as whole numbers: history h at time t is `scales[h]` times the sum of `increments[h, : t + 1]`."""

    scales: Array
    increments: Array


class PlayedHistories(Value):
    """All that the player shows of a member model. `packing` makes it and reads it."""

    floor_stride: int
    floors: Packed
    stride: int
    displacements: Packed
    forces: Packed
    inelastic: Packed


class NodeResponse(NamedTuple):
    """The response of one node of a member model."""

    displacement: Floats
    """(time, 6) at the result's `spring_time`: along and about X, Y and Z, from the gravity state, in m and rad."""
    peak_acceleration: Floats
    """Absolute, along X, Y and Z, in m/s². It is NaN for a node without a mass of its own."""


class Outline(_Part):
    """A compact copy of the few histories that a report draws. Each is rounded to 1/32767 of its peak."""

    computed_by: str
    """The version of Yure that computed the result."""
    interval: float
    """The time between samples, in s."""
    end: float
    """The time of the last sample, in s."""
    scales: Array
    """(history, 1): the value that one unit of `increments` stands for."""
    increments: Array
    """(history, time): the change from each sample to the next, as 16-bit integers.

    Differences are stored because they compress far better than the values do.
    """
    played: PlayedHistories | None = None


@dataclass(frozen=True)
class StoreyResponse:
    """One storey's histories, and those of the floor at its top. Each is (time, axis), along X, Y and twist."""

    number: int
    """The storey's number, counted from 1."""
    _result: HistoryResult = field(repr=False)

    def _history(self, quantity: FloorResponse) -> Floats:
        return np.asarray(quantity.history[:, self.number - 1])

    @property
    def drift(self) -> Floats:
        """The storey's drift at the floor's centre of mass, in m, and its twist in rad."""
        return self._history(self._result.storey_drift)

    @property
    def shear(self) -> Floats:
        """The storey shear in kN, and the torque in kN·m."""
        return self._history(self._result.storey_shear)

    @property
    def displacement(self) -> Floats:
        """The floor's displacement relative to the ground, in m and rad."""
        return self._history(self._result.displacement)

    @property
    def velocity(self) -> Floats:
        """The floor's velocity relative to the ground, in m/s and rad/s."""
        return self._history(self._result.velocity)

    @property
    def acceleration(self) -> Floats:
        """The floor's absolute acceleration, in m/s² and rad/s²."""
        return self._history(self._result.acceleration)


class HistoryResult(Result):
    """The result of `yure.time_history`. Look at `outcome` and `notices` before using its numbers."""

    kind: Literal["history"] = "history"
    model: Model
    motion: Motion
    settings: HistorySettings
    outcome: Outcome
    notices: tuple[Message, ...]
    added_tensions: Array | None = None
    """(column, least or greatest): the tension that the shaking adds to a column's gravity force, in kN.

    It covers a frame's columns with independent hinges.
    """
    mass: float
    """The model's total mass, in t."""
    step: float
    duration: float
    """The duration asked for, in s. `time` ends sooner if the run stopped early."""
    time: LongArray
    ground_acceleration: LongArray
    """(time, X or Y), scaled and turned to the model's axes."""
    displacement: FloorResponse
    velocity: FloorResponse
    acceleration: FloorResponse
    """The absolute acceleration. The displacement and velocity are relative to the ground."""
    storey_drift: FloorResponse
    storey_shear: FloorResponse
    """In a building, the force in the storey's springs, less any P-Δ shear. In a pier it is `total_shear`."""
    total_shear: FloorResponse | None = None
    """The sum of mass times acceleration above each storey. This shear includes the damping forces."""
    residual_drift: Array | None
    """(storey, axis): the drifts once the model has come to rest. None unless the run completed."""
    later_drifts: Array | None = None
    """(storey, axis): the peak drifts in the free vibration after the record. None in results of earlier releases."""
    springs: SpringSet
    deformations: LongArray
    """(time, spring), for the springs, hinges and sections listed in `springs`. `forces` has the same shape.

    Their rows are at `spring_time`.
    """
    forces: LongArray
    peak_deformations: Array
    """The largest magnitude of each of `deformations`.

    Each section of a pier has three entries: its strain and two curvatures, each times `springs.section_length`.
    """
    peak_ductilities: Array | None = None
    peak_forces: Array
    peak_strains: Array | None
    """(section, compression at the concrete's face or tension in a bar). None unless the model is a pier."""
    energy: Energy
    storeys: StoreyPeaks | None = None
    """Each storey's peaks. None until the run has ended, and in results of release 0.1.0."""
    devices: DeviceResponse | None = None
    columns: ColumnResponse | None = None
    members: MemberHistories | None = None
    details: Details | None = None
    """For a frame or a member model: the strains of its columns' concrete, and the peaks of its joints and supports."""
    comparisons: tuple[Comparison, ...] = ()
    """Each of the settings' measurements, beside the computed history at its place."""
    outline: Outline | None = None
    """In a project, the compact copy that is stored in place of the long histories.

    The long histories are then recomputed when one of them is first read.
    """

    def _whole(self) -> HistoryResult:
        assert self.outline is not None
        return cast(HistoryResult, self.outline._whole())

    @property
    def spring_time(self) -> Floats:
        """The instants of `deformations` and `forces`. A large member model keeps fewer of them than `time` has."""
        return self.time if self.members is None else self.members.interval * np.arange(len(self.forces), dtype=float)

    @property
    def member_force_ranges(self) -> Floats | None:
        """For a member model, (member, least or greatest, 12): N, Vy, Vz, T, My and Mz at the start and at the end."""
        index = self.springs.member_index
        return None if self.members is None or index is None else self.members.envelopes.force_ranges(index)

    def node(self, name: str) -> NodeResponse:
        """The response of the node of a member model that has this name."""
        if self.members is None or (index := self.springs.member_index) is None:
            raise InputError("node.kind", "only a member model has nodes")
        number = index_among(name, index.node_names)
        moved = index.node_displacements(self.members.displacements, slice(number, number + 1))
        return NodeResponse(moved[:, 0], self.members.node_accelerations[number])

    @property
    def peak_displacement(self) -> float:
        """The peak resultant displacement of the top floor's centre of mass, in m."""
        return float(self.displacement.resultant_peaks[-1])

    @property
    def ductilities(self) -> Floats:
        """Each spring's peak deformation over its yield deformation. It is 0 for an elastic spring."""
        stored = self.peak_ductilities
        return self.springs.ductilities_at(self.deformations).max(axis=0) if stored is None else stored

    def member(self, name: str, storey: int | str | None = None) -> MemberResponse:
        """The response of the member, spring or device with this name.

        If several storeys have that name in them, give `storey`, by its name or by its number counted from 1:

            result.member("C1 X1/Y1", storey=1).peak_forces
        """
        return member_of(self, name, storey, self.model.storey_names)

    def storey(self, storey: int | str) -> StoreyResponse:
        """The response of one storey, given by its name or by its number counted from 1:

        result.storey("3F").drift
        """
        return StoreyResponse(storey_index(storey, self.model.storey_names, len(self.displacement.peaks)) + 1, self)

    def floor_spectrum(
        self, floor: int = -1, periods: ArrayLike = FLOOR_PERIODS, damping: float = 0.05
    ) -> ResponseSpectrum:
        """The response spectrum of the absolute acceleration at a floor's centre of mass.

        `floor` 0 is the floor at the top of the lowest storey, and −1 is the roof. `periods` are in s, and `damping` is
        the oscillators' damping ratio.
        """
        count = len(self.acceleration.peaks)
        if not isinstance(floor, int | np.integer) or not -count <= floor < count:
            raise not_a_choice("floor", floor, [f"0 … {count - 1}"])
        interval = float(self.time[min(1, len(self.time) - 1)]) or self.step
        history = np.pad(self.acceleration.history[:, floor, :2].T, ((0, 0), (0, int(len(self.time) < 2))))
        return response_spectrum(Motion(dt=interval, acceleration=history), periods, damping)

    @property
    def governing_spring(self) -> int:
        """Index of the spring with the largest ductility, or with the largest deformation if none can yield.

        In an isolated building it is the bearing that moves furthest along X or Y.
        """
        if (bearings := self.springs.roles == BEARING).any():
            return int(np.argmax(self.peak_deformations * bearings))
        return int(np.argmax(self.ductilities if self.ductilities.any() else self.peak_deformations))

    @property
    def axial_forces(self) -> Floats | None:
        """(column, least or greatest): the compression in a frame's interacting columns, in kN."""
        return None if self.columns is None else self.columns.peaks

    @property
    def peak_curvatures(self) -> Floats | None:
        """(section, X or Y): a pier's peak curvatures, in 1/m. None for other models."""
        return None if self.peak_strains is None else self.springs.curvatures(self.peak_deformations)


def _on_demand(name: str) -> property:
    """A property for the long field `name`, which recomputes the histories if they were left out."""
    return property(lambda self: getattr(self._whole(), name) if vars(self)[name] is None else vars(self)[name])


LONG_FIELDS: dict[type[Value], tuple[str, ...]] = {
    FloorResponse: ("history",),
    Energy: ENERGIES,
    DeviceResponse: ("energies", "orbit"),
    ColumnResponse: ("path",),
    MemberHistories: ("displacements",),
    HistoryResult: ("time", "ground_acceleration", "deformations", "forces"),
}
"""The fields of each class that hold long histories, which a project may leave out."""
# The properties are attached after the classes are built. Otherwise pydantic would take them for default values.
for _owner, _names in LONG_FIELDS.items():
    for _name in _names:
        setattr(_owner, _name, _on_demand(_name))
