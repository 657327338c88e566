"""The dialog that fits trilinear springs to storey shear–drift curves from another program, and plots the fits."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from yure.importers.spreadsheet.curves import DRIFT_SIZES, Curves
from yure.importers.spreadsheet.units import FORCE
from yure.model.components.springs import rule_names
from yure.model.display.drafts import TRILINEAR_RULES, Draft
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure_app.gui.models.mapping_dialog import RowsDialog, chosen_unit, offer_units, order_box
from yure_app.gui.plots.plot import Plot
from yure_app.gui.widgets.basics import column, combo, label, row


class CurvesDialog(RowsDialog):
    """`present` holds the model's storeys as they are now. On OK, `use` receives them with the fitted springs."""

    def __init__(
        self, parent: QWidget, curves: Curves, present: Sequence[Draft], use: Callable[[list[Draft]], object]
    ) -> None:
        super().__init__(parent, tr("Fit storey curves"), use)
        self._curves, self._present = curves, present
        self.drift_unit, self.shear_unit = combo(tr("The unit of the drifts")), combo(tr("The unit of the shears"))
        offer_units(self.drift_unit, DRIFT_SIZES, curves.drift_unit)
        offer_units(self.shear_unit, FORCE, curves.shear_unit)
        self.order, self.plot = order_box(curves.from_top), Plot()
        rules = [("", tr("as each storey has")), *((rule, rule_names()[rule]) for rule in TRILINEAR_RULES)]
        self.rule = combo(
            tr("For a steel building choose the steel trilinear: its first corner is the elastic limit."), rules
        )
        boxes = {tr("Storey drift"): self.drift_unit, tr("Storey shear"): self.shear_unit, tr("Curves run"): self.order}
        boxes[tr("Rule")] = self.rule
        choices = [part for text, box in boxes.items() for part in (label(text, wrap=False), box)]
        self.setLayout(column(row(*choices, None), self.notice, (self.plot, 1), self.buttons, margin=10))
        for box in boxes.values():
            box.currentIndexChanged.connect(self._show)
        self._show()

    def _show(self) -> None:
        curves = replace(
            self._curves,
            drift_unit=chosen_unit(self.drift_unit),
            shear_unit=chosen_unit(self.shear_unit),
            from_top=self.order.currentData(),
        )
        rows, series = self.propose(lambda: curves.filled(self._present, self.rule.currentData() or None)), []
        for index, curve in enumerate(curves.in_core_units([each.get("height") for each in rows]) if rows else ()):
            spring, last_drift = rows[index]["spring"], curve.drifts.max()
            stiffness, crack_force, yield_force, yield_drift = (
                spring[key] for key in ("stiffness", "crack_force", "yield_force", "yield_deformation")
            )
            last_force = yield_force + spring["post_yield_ratio"] * stiffness * (last_drift - yield_drift)
            series += [
                Series(tr("as given"), curve.drifts, curve.shears, "muted"),
                Series(
                    tr("fitted"),
                    [0, crack_force / stiffness, yield_drift, last_drift],
                    [0, crack_force, yield_force, last_force],
                    0,
                    "marked",
                ),
            ]
        axes = (
            Axis(tr("Storey drift"), units.length(), from_zero=True),
            Axis(tr("Storey shear"), units.FORCE, from_zero=True),
        )
        self.plot.show_figure(Figure("", *axes, series))
