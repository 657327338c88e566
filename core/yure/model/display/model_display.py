"""The base class for presenting a model. Each kind of model has a subclass, listed in `kinds.DISPLAYS`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.model.display import devices
from yure.model.display.drafts import Draft, draft_of
from yure.model.display.fields import damping_fields
from yure.show.drawing import Drawing, Pose, View, round_down
from yure.show.form import Field, Values, listed
from yure.show.language import tr
from yure.show.levels import Levels, numbered
from yure.show.table import Column, Table

# The height in m at which a single mass without a height is drawn, and the most characters in a storey's plot label.
_NOMINAL_HEIGHT, _LONGEST_MARK = 5.0, 5


class ModelDisplay(ABC):
    """The description, tables and drawings of one model."""

    HAS_SEVERAL_MAIN_MODES = False
    """Whether the model can have several main modes, so that its input lists the mode that sets the damping."""

    def __init__(self, model: Any) -> None:
        self.model = model

    @staticmethod
    @abstractmethod
    def title() -> str: ...

    @abstractmethod
    def description(self) -> str:
        """A paragraph on the model and its assumptions, for a checking engineer who does not have the program."""

    @abstractmethod
    def views(self) -> dict[str, View]: ...

    @abstractmethod
    def _entered_rows(self, draft: Draft) -> list[Table]: ...

    def _fields(self, draft: Draft) -> list[Field]:
        """The fields for the model's single values, which are not in tables.

        An override may add to `draft` any value that its fields show but the model does not store.
        """
        return []

    def input_tables(self, used: Values | None = None) -> list[Table]:
        """The model's input as tables, with its single values first.

        `used` holds the values that were chosen automatically for fields left empty.
        """
        draft = draft_of(self.model)
        fields = [*self._fields(draft), *damping_fields(self.HAS_SEVERAL_MAIN_MODES, period=self.model.HAS_NODES)]
        rows = [table for table in self._entered_rows(draft) if table.columns]
        return [listed(tr("General"), fields, draft, [(tr("Kind"), self.title())], used), *rows]

    def derived_tables(self) -> list[Table]:
        """Tables of values that are computed from the input, such as the hinges' strengths."""
        return []

    def drawings(self) -> list[Drawing]:
        """The drawings for a report. A subclass adds dimensions where it has them."""
        return [view(Pose()) for view in self.views().values()]

    def _unlike_storeys(self, layouts: Sequence[object]) -> dict[int, str]:
        """The title of one plan for each run of consecutive storeys with equal `layouts`, from the top down.

        The key is the index of the run's top storey.
        """
        runs = [[index for index, _ in run] for _, run in groupby(enumerate(layouts), key=lambda pair: pair[1])]
        spans = {run[-1]: f"{run[0] + 1}" + (f"–{run[-1] + 1}" if len(run) > 1 else "") for run in reversed(runs)}
        return {storey: tr("Plan, storey {number}", number=span) for storey, span in spans.items()}

    def first_view(self) -> int:
        """The index in `views` of the view that is shown first."""
        return 0

    def view_along(self, axis: int) -> int | None:
        """The index in `views` of a view that shows sway along `axis`. None if any view will do."""
        return None

    @property
    def plans(self) -> int:
        """How many storeys have a plan on which results are drawn."""
        return 0

    def levels(self, *, floors: bool = False) -> Levels:
        """The vertical axis for plots and tables of results by storey, or with `floors` by floor."""
        levels = numbered(len(self.heights), floors=floors, on_bearings=0 in self.model.isolation_storeys)
        marks = [] if floors else self.storey_marks()
        named = tuple(zip(levels.places.tolist(), marks, strict=False))
        return replace(levels, axis=replace(levels.axis, named=named)) if marks else levels

    def storey_marks(self) -> list[str]:
        """The storeys' names as plot labels. Empty unless all are short and none could be taken for a storey number."""
        names, isolated = self.model.storey_names, self.model.isolation_storeys
        marks = [name or (tr("Iso.") if storey in isolated else "") for storey, name in enumerate(names)]
        return marks * all(0 < len(mark) <= _LONGEST_MARK and not mark.isdigit() for mark in marks)

    def level_columns(self, *, floors: bool = False) -> list[Column]:
        """The first columns of a table of storeys, from the top down: their numbers, and their names if any."""
        column, names = self.levels(floors=floors).column, self.model.storey_names[::-1]
        heading = tr("Name", context="of the storey below a floor") if floors else tr("Name")
        return [replace(column, values=column.values[::-1]), *([Column(heading, names)] if names else [])]

    @property
    def heights(self) -> Floats:
        """The storey heights for drawing, in m. A single mass without a height gets a nominal one."""
        heights: Floats | None = self.model.storey_heights
        return np.array([_NOMINAL_HEIGHT]) if heights is None else heights

    def _room_and_sway(self, peaks: Floats) -> tuple[float, float]:
        """The displacement that the drawing has room for, and the largest displacement in `peaks`, both in m."""
        return 0.25 * self.heights.sum(), np.abs(peaks[:, :2]).max()

    def magnification(self, peaks: Floats) -> float:
        """A round factor that makes displacements with these (floor, axis) peaks plain to see."""
        room, sway = self._room_and_sway(peaks)
        return round_down(room / sway, (1, 1.5, 2, 3, 5, 7)) if sway > 1e-200 else 1.0


def symbols(model: Any) -> str:
    """Sentences that explain the symbols in the tables of a model's springs, dampers and bearings."""
    sentences = [
        tr(
            "K is the initial stiffness, Qc the cracking force, Qy the yield force, δy the yield deformation, K3/K the "
            "post-yield stiffness ratio and γ the unloading exponent. Ductility is peak over yield deformation."
        )
    ]
    rules = {spring.kind for axis in (0, 1) for storey in model.springs_along(axis) for spring in storey}
    if "steel-trilinear" in rules:
        sentences.append(tr("A steel trilinear spring's ductility is measured from its first corner."))
    if "ramberg-osgood" in rules:
        sentences.append(tr("A Ramberg–Osgood spring follows δ/δa = Q/Qy + α·(Q/Qy)^r up to Qy, with δa = Qy/K."))
    for title, placed, described in (
        (tr("Dampers"), model.all_dampers, devices.damper_values()),
        (tr("Bearings"), model.all_bearings, devices.bearing_values()),
    ):
        meanings = devices.legend(described, [device.model_dump() for _, device in placed])
        if placed:
            sentences.append(tr("{table}, each for one device. {symbols}", table=title, symbols=meanings))
    return " ".join(sentences)
