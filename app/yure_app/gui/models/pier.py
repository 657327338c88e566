"""The editor of piers."""

from yure.analysis.springs.display import moment_curvature_figure
from yure.analysis.springs.moment_curvature import moment_curvature
from yure.model import Pier
from yure.model.display.columns import bar_columns
from yure.model.display.drafts import Draft
from yure.model.display.fields import pier_fields
from yure.show import units
from yure.show.form import Number
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import column, row
from yure_app.gui.widgets.form import Form


class PierEditor(Editor):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        general, shape, materials = pier_fields()
        self.bars = self.bind_sheet(Sheet(tr("Bars"), bar_columns(), templates.BARS), lambda: ("bars",))
        angle = Number(
            "angle", tr("Direction"), tr("Of the push that bends the section, anticlockwise from X"), unit=units.DEGREE
        )
        axial = Number(
            "axial_force",
            tr("Axial force"),
            tr("Compression is positive. Empty for the load at the base."),
            unit=units.FORCE,
            blank=tr("at the base"),
        )
        self.bending, self.curve, self._curve_job = Form([angle, axial], {"angle": 0.0}), Plot(), NewestOnly(jobs)
        self.bending.edited.connect(self._bend)
        self._bent: object = None
        forms = row((column(self.form(shape), None), 1), (column(self.form(materials), None), 1), spacing=14)
        self.setLayout(
            column(
                self.header(*general, directions=True),
                forms,
                (row((column((self.bars, 1), self.bending), 1), (self.curve, 1)), 1),
            )
        )

    def to_form(self, draft: Draft) -> Draft:
        return {**draft, "round": draft.get("diameter") is not None or draft.get("width") is None}

    def from_form(self, values: Draft) -> Draft:
        if values.pop("round"):
            values |= {"diameter": values.get("diameter") or values.get("width"), "width": None, "depth": None}
        else:
            values |= {
                "width": values.get("width") or values.get("diameter"),
                "depth": values.get("depth") or values.get("diameter"),
                "diameter": None,
            }
        concrete = values["concrete"]
        usual = {"residual_strength": 0.8 * (concrete.get("strength") or 0), "residual_strain": 0.01}
        for key, value in usual.items():
            concrete[key] = (
                None if concrete["kind"] == "jsce" else value if concrete.get(key) is None else concrete[key]
            )
        return values

    def draw(self) -> None:
        super().draw()
        if self.model is not self._bent:
            self._bend()

    def _bend(self) -> None:
        pier = self._bent = self.model
        assert isinstance(pier, Pier)
        with self.bending.checking():
            values = self.bending.values()
            self._curve_job.run(
                in_one_go(lambda: moment_curvature_figure(moment_curvature(pier, **values))),
                "pier",
                self.curve.show_figure,
                self.bending.mark,
            )
