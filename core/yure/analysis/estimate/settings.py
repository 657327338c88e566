"""The settings of the eccentric-building estimate."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from yure.analysis.fields import Level, Method, method_field, target_field
from yure.analysis.kind import Settings
from yure.base.values import Number
from yure.motion.targets import Target
from yure.show import form
from yure.show.language import tr


class EstimateSettings(Settings):
    kind: Literal["estimate"] = "estimate"
    target: Target
    levels: Annotated[tuple[Level, ...], Field(min_length=1, max_length=20)] = (1.0,)
    """The factors on the target and on the motions. One estimate is made for each."""
    gamma: Annotated[Number, Field(ge=0, le=1)] = 0.5
    """γ: the share of one mode's peak load that acts while the other mode is at its peak."""
    modal_peaks: Literal["spectrum", "history"] = "spectrum"
    check: bool = False
    method: Method = "paper"
    waves: Annotated[int, Field(strict=True, ge=0, le=20)] = 0
    """How many pairs of waves the check generates and fits to the target, besides the motions given."""

    @staticmethod
    def fields() -> list[form.Field]:
        sources = [("spectrum", tr("The design spectrum")), ("history", tr("Oscillator time histories"))]
        return [
            form.Choice(
                "modal_peaks",
                tr("Modal peaks from"),
                tr("The paper uses the spectrum. Time histories use the chosen motions."),
                options=sources,
                wide=True,
            ),
            replace(target_field(), when=form.equals("modal_peaks", "spectrum")),
            replace(method_field(), when=form.equals("modal_peaks", "spectrum")),
            form.Numbers(
                "levels",
                tr("Levels", context="a factor on the input"),
                tr("Factors on the target and on the motions, such as 0.2, 0.6, 1"),
                flags=("--level", "--levels"),
            ),
            form.Number("gamma", "γ", tr("The share of one mode that acts while the other peaks")),
            form.Tick(
                "check", tr("Check by time history"), tr("Also run the whole model under each chosen motion and level")
            ),
            form.Number(
                "waves",
                tr("Matched waves"),
                tr("How many random-phase pairs are fitted to the target for the check, besides the motions given"),
                whole=True,
                when=form.equals("check", True, "modal_peaks", "spectrum"),
            ),
        ]

    @property
    def uses_motions(self) -> bool:
        return self.check or self.modal_peaks == "history"

    @property
    def needs_motions(self) -> bool:
        return self.uses_motions and not self.wave_count

    @property
    def wave_count(self) -> int:
        """The number of wave pairs really generated. Only a check of an estimate from the spectrum uses them."""
        return self.waves if self.check and self.modal_peaks == "spectrum" else 0

    @property
    def acting_method(self) -> Method:
        """The method that applies. Modal peaks from time histories always use the paper's."""
        return self.method if self.modal_peaks == "spectrum" else "paper"
