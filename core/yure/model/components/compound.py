"""A high-damping rubber compound, described by its steady loops at several shear strains.

Its hysteresis is computed in `yure.solver.materials.bearings.tabulated_rubber`.
"""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, Number, Value

MOST_ROWS = 60
LEAST_STRAIN, LARGEST_STRAIN = 0.001, 6.0
LEAST_MODULUS, MOST_MODULUS = 50.0, 30_000.0
MOST_DAMPING = 0.4
TURNING = 0.15
"""λ: after a reversal the hysteretic stress turns over a strain of about λ times the amplitude."""
FADING = 0.25
"""β: the remembered amplitude falls by β times the strain travelled, once the swings have become smaller."""
# At most this share of a loop's peak stress is hysteretic. The rest is elastic, and brings the bearing back.
_MOST_HYSTERETIC_SHARE = 0.9

# In a steady loop the variable q of the law is 1 − (1 + tanh(1/λ))·exp(−(1 + x)/λ) on the rising branch, where x runs
# from −1 to 1. These are its values at the tip and at x = 0, and the integrals of q and of q·x² over the branch.
_TIP, _MIDDLE = math.tanh(1 / TURNING), 1 - 1 / math.cosh(1 / TURNING)
_AREA = 2 - 2 * TURNING * _TIP
_WIDENED_AREA = 2 / 3 - 2 * TURNING * (_TIP * (1 + 2 * TURNING**2) - 2 * TURNING)
# A last row at this strain carries the table on beyond its end.
_FAR_STRAIN = 100.0


_Rows = Field(min_length=2, max_length=MOST_ROWS)


def intercept_range(damping: float) -> tuple[float, float]:
    """The least and greatest U of a loop with this Heq. Its hysteretic stress must stay between 0 and the limit."""
    area, spare = math.pi * damping, _AREA - _WIDENED_AREA
    least = max((area - _MOST_HYSTERETIC_SHARE * _WIDENED_AREA) / spare, 0.0)
    return _MIDDLE * least, _MIDDLE * min(area / spare, _MOST_HYSTERETIC_SHARE)


class Compound(Value):
    """The compound of a `HighDampingRubber` bearing, as its maker's table gives it. Each row is one steady loop.

    Steady cycles of the bearing give back each row. Between rows the stresses are interpolated linearly. Beyond the
    last row the peak stress keeps the slope of the last two rows, and Heq and U keep their last values. A result that
    goes there says so, and a design check is then not met.

    name: a label, such as the maker's code.
    strains: the amplitude γ of each loop, as a shear strain in rising order. 100 % is 1.0.
    moduli: the equivalent shear modulus Geq at each strain, in kN/m². 0.62 N/mm² is 620. Geq·γ must rise with γ.
    damping_ratios: the equivalent damping ratio Heq at each strain. 24 % is 0.24.
    intercept_ratios: U at each strain: the stress at zero strain over the peak stress. By default it is 1.84·Heq.

    Example:
        compound = yure.Compound(
            strains=[0.1, 0.5, 1.0, 2.0, 3.0],
            moduli=[1500, 900, 620, 480, 540],
            damping_ratios=[0.22, 0.24, 0.24, 0.21, 0.17],
        )
        bearing = yure.HighDampingRubber(count=12, diameter=0.8, rubber_thickness=0.2, compound=compound)
    """

    name: str = ""
    strains: Annotated[tuple[Annotated[Number, Field(ge=LEAST_STRAIN, le=LARGEST_STRAIN)], ...], _Rows]
    moduli: Annotated[tuple[Annotated[Number, Field(ge=LEAST_MODULUS, le=MOST_MODULUS)], ...], _Rows]
    damping_ratios: Annotated[tuple[Annotated[Number, Field(ge=0.005, le=MOST_DAMPING)], ...], _Rows]
    intercept_ratios: Annotated[tuple[Annotated[Number, Field(gt=0, lt=1)], ...], _Rows] | None = None

    @model_validator(mode="after")
    def _has_possible_loops(self) -> Self:
        for key in ("moduli", "damping_ratios", "intercept_ratios"):
            if (column := getattr(self, key)) is not None and len(column) != len(self.strains):
                raise FieldError(key, InputError("compound.count", "needs one value for each strain"))
        for row in np.flatnonzero(np.diff(self.strains) <= 0).tolist():
            raise FieldError(f"strains[{row + 2}]", InputError("compound.order", "must be above the strain before it"))
        for row in np.flatnonzero(np.diff(self.stresses) <= 0).tolist():
            error = InputError("compound.falls", "gives a stress Geq·γ that is not above that of the row before it")
            raise FieldError(f"moduli[{row + 2}]", error)
        for row, (damping, intercept) in enumerate(zip(self.damping_ratios, self.intercept_ratios or (), strict=False)):
            least, most = intercept_range(damping)
            if not least <= intercept <= most:
                error = InputError(
                    "compound.shape",
                    "no loop has U = {intercept:.3g} with Heq = {damping:.3g}; U must lie between {least:.3g} and "
                    "{most:.3g}",
                    intercept=intercept,
                    damping=damping,
                    least=least,
                    most=most,
                )
                raise FieldError(f"intercept_ratios[{row + 1}]", error)
        return self

    @property
    def stresses(self) -> Floats:
        """Each loop's peak stress Geq·γ, in kN/m²."""
        return np.multiply(self.moduli, self.strains)

    def _hysteretic_shares(self) -> tuple[Floats, Floats]:
        """s₀ and s₂ of each row over its peak stress. They follow from U = s₀·q(0) and π·Heq = ∫(s₀ + s₂·x²)·q dx."""
        areas = math.pi * np.array(self.damping_ratios)
        middle = areas / _AREA if self.intercept_ratios is None else np.array(self.intercept_ratios) / _MIDDLE
        return middle, (areas - middle * _AREA) / _WIDENED_AREA

    def terms(self) -> Floats:
        """(row; γ, k·γ, h, s₀ or s₂): the strain and the stresses of the law, in kN/m². The last row lies far beyond.

        The elastic stress is split in two. The modulus k is the least elastic secant up to that strain, and the
        hardening stress h is what lies above it.
        """
        strains, stresses = np.append(self.strains, _FAR_STRAIN), self.stresses
        slope = (stresses[-1] - stresses[-2]) / (strains[-2] - strains[-3])
        stresses = np.append(stresses, stresses[-1] + slope * (strains[-1] - strains[-2]))
        middle, widening = (stresses * np.append(each, each[-1]) for each in self._hysteretic_shares())
        elastic = stresses - _TIP * (middle + widening)
        linear = strains * np.minimum.accumulate(elastic / strains)
        return np.column_stack([strains, linear, elastic - linear, middle, widening])

    def first_loading(self, strain: float) -> tuple[float, float]:
        """The elastic and the hysteretic secant modulus in kN/m², on a first loading to `strain`."""
        strains, *terms = self.terms().T
        strain = max(strain, 1e-12)
        amplitude = max(strain, strains[0])
        linear, hardening, middle, widening = (float(np.interp(amplitude, strains, each)) for each in terms)
        # dq/dγ = (1 − q)/(λ·a), where the amplitude a is the table's first strain until γ passes it.
        developed = -math.expm1(-(strain / amplitude + math.log(amplitude / strains[0])) / TURNING)
        hysteretic = (middle + widening * (strain / amplitude) ** 2) * developed
        return float((linear + hardening) / amplitude), float(hysteretic / strain)
