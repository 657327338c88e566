"""The editor of piers."""

from yure.analysis.springs.moment_curvature import moment_curvature
from yure.model import Pier
from yure.model.display.columns import bar_columns
from yure.model.display.fields import pier_fields
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.units import Unit
from yure_app.gui.models import templates
from yure_app.gui.models.drafts import Draft
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import column, row
from yure_app.gui.widgets.fields import Number
from yure_app.gui.widgets.form import Form


def moment_curvature_figure(pier: Pier, angle: float = 0.0, axial_force: float | None = None) -> Figure:
    curve = moment_curvature(pier, angle, axial_force)
    series = [Series("", curve.curvatures, curve.moments, 0)]
    for name, colour, curvature in (
        (tr("decompression"), "cracked", curve.cracking),
        (tr("first yield"), "yielded", curve.first_yield),
    ):
        if len(curve.curvatures) and curvature <= curve.curvatures[-1]:
            series.append(Series(name, [curvature], [curve.moment_at(curvature)], colour, "triangles"))
    title = tr("Moment–curvature") if len(curve.curvatures) else tr("The section cannot carry this axial force.")
    return Figure(
        title,
        Axis(tr("Curvature"), Unit("1/km", 1000), from_zero=True),
        Axis(tr("Moment"), units.MOMENT, from_zero=True),
        series,
    )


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
                in_one_go(lambda: moment_curvature_figure(pier, **values)),
                "pier",
                self.curve.show_figure,
                self.bending.mark,
            )
