"""The editor of space frames."""

from contextlib import suppress

import numpy as np
from PySide6.QtWidgets import QTabWidget

from yure.analysis.modal.modes import modes
from yure.analysis.modal.storey_ratios import frame_eccentricities
from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model import SpaceFrame
from yure.model.display.columns import footing_columns, frame_storey_columns, schedule_columns, schedule_names
from yure.model.display.fields import frame_fields
from yure.model.display.frames import floors_table, hinges_table, joints_table, walls_table
from yure.model.storeys.eccentricity import Eccentricity
from yure.show.drawing import Pose
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.models.spring_models import StoreyedEditor
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import column, holding, row
from yure_app.gui.widgets.tables import TableView

# Each storey's eccentricity, and the stiffness ratios Rs as (storey, X or Y).
_Ratios = tuple[list[Eccentricity], Floats]


class FrameEditor(StoreyedEditor):
    """Tables of the storeys and their member schedules, and of the hinges, walls and floors computed from them."""

    KEPT_IN_COPY = "name", "height", "mass", "inertia", "centre"

    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        self.storey_sheet(frame_storey_columns(), templates.FRAME_STOREY)
        self.copy_up.setToolTip(
            tr("Give all storeys above the current one its members and concrete. They keep their heights and masses.")
        )
        self.schedules, self.pages, self.hinges = {}, QTabWidget(), TableView()
        for key, columns in schedule_columns().items():
            sheet = Sheet(schedule_names()[key], columns, templates.SCHEDULES[key])
            self.schedules[key] = self.bind_sheet(sheet, lambda key=key: ("storeys", self.storeys.current, key))  # type: ignore[misc]
            self.pages.addTab(holding(column(sheet, margin=2)), schedule_names()[key])
        footings = Sheet(tr("Footings"), footing_columns(), templates.FOOTING)
        self.footings = self.bind_sheet(footings, lambda: ("footings",))
        self.pages.addTab(holding(column(footings, margin=2)), tr("Footings"))
        self.pages.addTab(self.hinges, tr("Hinges as computed"))
        self.walls, self.joints, self.floors = TableView(), TableView(), TableView()
        self.pages.addTab(self.walls, tr("Walls as computed"))
        self.pages.addTab(self.joints, tr("Joints as computed"))
        self.pages.addTab(self.floors, tr("Floors as computed"))
        forms = row(*((column(self.form(fields), None), 1) for fields in frame_fields()), spacing=14)
        self.setLayout(column(self.header(directions=True), forms, (self.storeys, 1), (self.pages, 1)))
        self._job = NewestOnly(jobs, self)
        self._ratios_model: SpaceFrame | None = None
        self._ratios: _Ratios | None = None

    def pose(self) -> Pose:
        """The frame at rest. Once they are computed, the storey's eccentricity and stiffness ratios are noted on it."""
        storey = self.drawn_storey()
        if self._ratios is None or not self._ratios[0]:
            return Pose(storey=storey)
        eccentricities, stiffness_ratios = self._ratios
        values = zip(
            ("Rex", "Rey", "Rsx", "Rsy"),
            (*eccentricities[storey].eccentricity_ratios, *stiffness_ratios[storey]),
            strict=True,
        )
        text = ", ".join(f"{symbol} {value:.2f}" for symbol, value in values)
        return Pose(
            storey=storey,
            note=tr("Storey {storey}: {name}", storey=storey + 1, name=text),
            centres=np.array([(one.centre_of_weight, one.centre_of_rigidity) for one in eccentricities]),
        )

    def _compute_ratios(self, model: SpaceFrame) -> None:
        """Compute the eccentricity ratios Re and the stiffness ratios Rs in the background."""

        def work() -> _Ratios:
            # `modes` raises `InputError` for an unstable model, so it is called before the eccentricities.
            ratios = modes(model, 1).stiffness_ratios
            return frame_eccentricities(model), ratios

        self._ratios_model, self._ratios = model, None
        self._job.run(in_one_go(work), "", self._show_ratios, lambda _: None)

    def _show_ratios(self, ratios: _Ratios) -> None:
        self._ratios = ratios
        self.structure.show_pose(self.pose())

    def draw(self) -> None:
        assert isinstance(self.model, SpaceFrame)
        if self.model is not self._ratios_model:
            self._compute_ratios(self.model)
        super().draw()
        self.pages.setEnabled(bool(self.storeys.rows))
        for sheet in self.schedules.values():
            sheet.title.setText(tr("Storey {number}, with the beams above it", number=self.storeys.current + 1))
        self.pages.setTabVisible(self.pages.indexOf(self.joints), self.model.joint_panels)
        self.floors.show_table(floors_table(self.model))
        # If a member cannot be built, the modal analysis of the properties panel reports why.
        with suppress(InputError):
            self.hinges.show_table(hinges_table(self.model, self.drawn_storey()))
            self.walls.show_table(walls_table(self.model))
            self.joints.show_table(joints_table(self.model))
