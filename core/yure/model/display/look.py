"""What there is to say and draw about a model. Each kind has a subclass, listed in `looks`."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from yure.model.display.drafts import Draft, draft_of
from yure.model.display.fields import damping_fields
from yure.show.drawing import Drawing, Pose, View, round_down
from yure.show.form import Field, listed
from yure.show.language import tr
from yure.show.table import Table
from yure.values import Floats

_NOMINAL_HEIGHT = 5.0


class Look(ABC):
    HAS_DIRECTIONS = False
    """Whether its stiffness can differ between X and Y."""

    def __init__(self, model: Any) -> None:
        self.model = model

    @staticmethod
    @abstractmethod
    def title() -> str: ...

    @abstractmethod
    def description(self) -> str:
        """With its assumptions, for a checker who does not have the program."""

    @abstractmethod
    def views(self) -> dict[str, View]: ...

    @abstractmethod
    def _entered_rows(self, draft: Draft) -> list[Table]: ...

    def _fields(self, draft: Draft) -> list[Field]:
        """Those that are not in rows. `draft` gains what they show and the model does not store."""
        return []

    def input_tables(self) -> list[Table]:
        """The single values first."""
        draft = draft_of(self.model)
        fields = [*self._fields(draft), *damping_fields(self.HAS_DIRECTIONS)]
        rows = [table for table in self._entered_rows(draft) if table.columns]
        return [listed("", fields, draft, [(tr("Kind"), self.title())]), *rows]

    def derived_tables(self) -> list[Table]:
        return []

    def drawings(self) -> list[Drawing]:
        """For a report."""
        views = list(self.views().values())
        return [view(Pose()) for view in (views if len(views) < 3 else (views[0], views[-1]))]

    def view_along(self, axis: int) -> int | None:
        """Which view shows sway along `axis`; None if any does."""
        return None

    @property
    def plans(self) -> int:
        """How many storeys have a plan on which results are drawn."""
        return 0

    def level_names(self) -> tuple[str, str]:
        """What its floors and storeys are called."""
        return tr("Floor"), tr("Storey")

    @property
    def heights(self) -> Floats:
        heights: Floats | None = self.model.storey_heights
        return np.array([_NOMINAL_HEIGHT]) if heights is None else heights

    def _room_and_sway(self, peaks: Floats) -> tuple[float, float]:
        return 0.25 * self.heights.sum(), np.abs(peaks[:, :2]).max()

    def magnification(self, peaks: Floats) -> float:
        """A round factor that makes displacements with these (floor, axis) peaks plain to see."""
        room, sway = self._room_and_sway(peaks)
        return round_down(room / sway, (1, 1.5, 2, 3, 5, 7)) if sway > 1e-200 else 1.0


def symbols() -> str:
    return tr(
        "K is the initial stiffness, Qc the cracking force, Qy the yield force, δy the yield deformation, K3/K the "
        "post-yield stiffness ratio and γ the unloading exponent. A Ramberg–Osgood spring follows δ/δa = Q/Qy + "
        "α·(Q/Qy)^r up to Qy, with δa = Qy/K. Ductility is peak over yield deformation."
    )
