"""The peaks of columns' concrete, of joint panels and of supports, as results save them."""

import functools
from collections.abc import Sequence
from itertools import compress
from typing import Self

import numpy as np

from yure.base.values import Array, Floats, Value


class _Rows(Value):
    """Each field has an entry for each part."""

    names: tuple[str, ...]

    def widened(self, other: Self) -> Self:
        """The larger peaks of two runs of one model."""
        arrays = {key: each for key, each in vars(self).items() if isinstance(each, np.ndarray)}
        return self.model_copy(update={key: np.maximum(each, getattr(other, key)) for key, each in arrays.items()})


class ColumnStrains(_Rows):
    """The largest compressive strains of each concrete column."""

    storeys: Array
    """Counted from 0."""
    face_strains: Array
    """At a corner of the section."""
    core_strains: Array
    """At a corner of the concrete inside the hoops."""
    limits: Array
    """The strain at which the core crushes."""
    are_estimated: Array
    """1 where the strains are estimated from hinges and the axial force, and 0 where they come from fibres."""

    @property
    def ratios(self) -> Floats:
        return np.asarray(self.core_strains / self.limits)


class JointPeaks(_Rows):
    """The peaks of each joint's shear panel, in each of its planes."""

    storeys: Array
    """That under the joint, counted from 0."""
    strains: Array
    """The shear strain, in rad."""
    ductilities: Array
    ratios: Array
    """The strain over that at a concrete joint's strength. 0 for a steel joint."""


class JointShears(_Rows):
    """An estimate for each concrete joint that is rigid, in each of its planes."""

    storeys: Array
    """That under the joint, counted from 0."""
    ratios: Array
    """Its peak shear over its strength."""


class SupportPeaks(_Rows):
    """The peaks of each support that can lift."""

    uplifts: Array
    """How far it has lifted, in m."""
    compressions: Array
    """The greatest compression in kN, with the gravity load."""
    tensions: Array
    """The greatest tension likewise. It is negative if the support stays in compression."""


class Details(Value):
    """A part is None if the model has none of it."""

    columns: ColumnStrains | None = None
    joints: JointPeaks | None = None
    rigid_joints: JointShears | None = None
    supports: SupportPeaks | None = None


def lifted(details: Details | None) -> tuple[str, ...]:
    """The names of the supports that have lifted."""
    supports = details and details.supports
    return tuple(compress(supports.names, supports.uplifts > 0)) if supports else ()


def over_all(runs: Sequence[Details | None]) -> Details | None:
    """The largest peaks of several runs of one model."""
    return functools.reduce(_widened, known) if (known := [each for each in runs if each]) else None


def _widened(first: Details, other: Details) -> Details:
    return Details(**{key: each and each.widened(getattr(other, key)) for key, each in vars(first).items()})
