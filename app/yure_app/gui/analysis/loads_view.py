"""The view of a member model under its loads."""

from dataclasses import replace

import numpy as np

from yure.analysis.gravity import display
from yure.analysis.gravity.result import StaticResult
from yure.show.drawing import Part
from yure.show.language import tr
from yure_app.gui.analysis.part_panel import PartPanel
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.widgets.basics import holding, row


class LoadsView(ResultView):
    result: StaticResult

    def __init__(self) -> None:
        super().__init__()
        self.structure, self.part = StructureView(), PartPanel()
        self._picked: Part | None = None
        page = row((self.structure.with_choice(), 5), (self.part, 2), spacing=3)
        self.add_page(holding(page), tr("Forces"), self._fill_forces)
        self.add_tables()
        self.structure.part_picked.connect(self._pick)

    def show_result(self, result: StaticResult, *, live: bool = False) -> None:
        moments = np.abs(result.member_forces[:, [4, 5, 10, 11]])
        self._picked = ("members", int(moments.max(axis=1).argmax())) if len(moments) else ("nodes", 0)
        super().show_result(result)

    def _pick(self, key: str, index: int) -> None:
        if key in ("nodes", "members", "braces", "bearings"):
            self._picked = key, index
            self.refresh()

    def _fill_forces(self, result: StaticResult) -> None:
        assert self._picked is not None
        self.structure.set_model(result.model)
        self.structure.show_pose(replace(display.pose(result), selected=[self._picked]))
        self.part.show_table(display.part_table(result, self._picked))
