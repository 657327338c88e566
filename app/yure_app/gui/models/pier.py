"""The editor of piers."""

from PySide6.QtWidgets import QTabWidget

from yure.analysis.springs.display import moment_curvature_figure
from yure.analysis.springs.moment_curvature import to_the_ultimate
from yure.model import Pier
from yure.model.display.columns import bar_columns
from yure.model.display.drafts import Draft, without_blanks
from yure.model.display.fields import pier_fields
from yure.model.display.piers import core_rows
from yure.show import units
from yure.show.form import Number
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import column, holding, label, row
from yure_app.gui.widgets.form import Form


class PierEditor(Editor):
    """Forms for a pier's section and materials, its table of bars, and the section's moment–curvature curve."""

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
        self.bending, self.curve, self._curve_job = Form([angle, axial], {"angle": 0.0}), Plot(), NewestOnly(jobs, self)
        self.bending.edited.connect(self._plot_moment_curvature)
        self._plotted_pier: object = None
        self.pages = QTabWidget()
        concrete = [each for each in materials if each.key.startswith(("concrete", "hoops"))]
        pages = (tr("Section"), shape[:6], shape[6:]), (tr("Materials"), concrete, materials[len(concrete) :])
        for title, *halves in pages:
            forms = row(*((column(self.form(half), None), 1) for half in halves), margin=4, spacing=14)
            self.pages.addTab(holding(forms), title)
        self.pages.currentChanged.connect(self._fit_page)
        self._fit_page()
        self.core = label(role="muted")
        lower = row((column((self.bars, 1), self.bending, self.core), 1), (self.curve, 1))
        self.setLayout(column(self.header(*general, directions=True), self.pages, (lower, 1)))

    def _fit_page(self) -> None:
        """Limit the tabs' height to that of the current page. Qt would make them as tall as the tallest page."""
        page, bar = self.pages.currentWidget(), self.pages.tabBar()
        self.pages.setMaximumHeight(page.sizeHint().height() + bar.sizeHint().height() + 4)

    def to_form(self, draft: Draft) -> Draft:
        """Add the form's choice between a round and a rectangular section, which the model does not store."""
        return {**draft, "round": draft.get("diameter") is not None or draft.get("width") is None}

    def from_form(self, values: Draft) -> Draft:
        """Clear the values that the chosen shape, materials and hinge do not use, and supply defaults for the rest."""
        if values.pop("round"):
            values |= {"diameter": values.get("diameter") or values.get("width"), "width": None, "depth": None}
        else:
            values |= {
                "width": values.get("width") or values.get("diameter"),
                "depth": values.get("depth") or values.get("diameter"),
                "diameter": None,
            }
        concrete = values["concrete"]
        kent_park_defaults = {"residual_strength": 0.8 * (concrete.get("strength") or 0), "residual_strain": 0.01}
        for key, value in kent_park_defaults.items():
            concrete[key] = (
                None if concrete["kind"] != "kent-park" else value if concrete.get(key) is None else concrete[key]
            )
        steel = values["steel"]
        if steel["kind"] == "bilinear":
            steel |= {
                "ultimate_stress": None,
                "post_yield_ratio": 0.01 if steel.get("post_yield_ratio") is None else steel["post_yield_ratio"],
            }
        else:
            steel["post_yield_ratio"] = None
        hoops = values.get("hoops") or {}
        has_hoops = concrete["kind"] == "mander" and hoops.get("area") is not None
        values["hoops"] = templates.HOOPS | without_blanks(hoops) if has_hoops else None
        return values | ({"linear_elements": 0} if values["plastic_hinge"] else {"hinge_length": None})

    def draw(self) -> None:
        super().draw()
        self._fit_page()
        if self.model is not self._plotted_pier:
            self._plot_moment_curvature()

    def _plot_moment_curvature(self) -> None:
        pier = self._plotted_pier = self.model
        assert isinstance(pier, Pier)
        core_values = [f"{name} {units.with_unit(value, unit)}" for name, value, unit in core_rows(pier)]
        self.core.setText(f"{tr('Confined concrete')}: {', '.join(core_values)}" if core_values else "")
        with self.bending.checking():
            values = self.bending.values()
            self._curve_job.run(
                in_one_go(lambda: moment_curvature_figure(to_the_ultimate(pier, **values))),
                "pier",
                self.curve.show_figure,
                self.bending.mark,
            )
