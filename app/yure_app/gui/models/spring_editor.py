"""The editor of one spring: a form of its values, beside a plot of its envelope and a cyclic test."""

import math
from contextlib import suppress
from functools import partial

import numpy as np
from pydantic import TypeAdapter
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from yure.base.messages import InputError
from yure.base.values import explained, not_positive
from yure.model.components import equal_area
from yure.model.components.springs import RambergOsgood, Spring, Trilinear, rule_names
from yure.model.display.columns import spring_columns
from yure.model.display.drafts import Draft, rule_has, with_rule
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.form import Choice, Field, Number, Values
from yure.show.language import tr
from yure.solver.testing_machine import drive
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import button, column, row, scrolling
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.form_dialog import FormDialog

# The turning points of the cyclic test, as multiples of the yield deformation.
_TEST_DUCTILITIES = (0, 0.6, -0.6, 1.5, -1.5, 3, -3, 1.5, -1, 4)
# A trilinear envelope can be entered by either set of fields. Both also need the yield force.
_BY_CORNERS, _BY_RATIOS = (
    ("crack_deformation", "crack_force", "yield_deformation"),
    ("stiffness", "crack_ratio", "secant_ratio"),
)


def _is_trilinear(values: Values) -> bool:
    return values.get("kind") in rule_names() and rule_has(values["kind"], "crack_force")


def _fields() -> list[Field]:
    """The fields of all hysteresis rules. Each field is shown only for the rules that have it."""

    def shown(key: str, values: Values) -> bool:
        if _is_trilinear(values) and key in _BY_CORNERS + _BY_RATIOS:
            return (key in _BY_RATIOS) == values["by_ratios"]
        return rule_has(values["kind"], key)

    numbers = {
        str(each.place[-1]): Number(str(each.place[-1]), each.label, each.tip, unit=each.unit)
        for each in spring_columns()[1:]
    }
    numbers["crack_deformation"] = Number("crack_deformation", "δc", tr("Cracking deformation"), unit=units.length())
    numbers["crack_ratio"] = Number("crack_ratio", "Qc/Qy", tr("Cracking force over yield force"))
    numbers["secant_ratio"] = Number("secant_ratio", "αy", tr("Secant stiffness at yield over the initial stiffness"))
    for key, field in numbers.items():
        field.when = partial(shown, key)
    order = [
        "stiffness",
        *_BY_CORNERS,
        "yield_force",
        *_BY_RATIOS[1:],
        "alpha",
        "exponent",
        "post_yield_ratio",
        "unloading_exponent",
    ]
    return [
        Choice("kind", tr("Rule"), tr("The hysteresis rule"), options=list(rule_names().items())),
        Choice(
            "by_ratios",
            tr("Enter"),
            tr("Two ways to give the same three lines"),
            options=[(False, tr("Corner points")), (True, tr("Ratios"))],
            when=_is_trilinear,
        ),
        *(numbers[key] for key in order),
    ]


def _cyclic_test(spring: Spring) -> Figure:
    """The spring's hysteresis loops under `_TEST_DUCTILITIES`, with its envelope up to a ductility of 4.

    A spring that never yields is tested as if its yield deformation were 0.01 m.
    """
    yield_deformation = spring.yield_point[0] if math.isfinite(spring.yield_point[0]) else 0.01
    path = yield_deformation * np.interp(
        np.linspace(0, len(_TEST_DUCTILITIES) - 1, 676), np.arange(len(_TEST_DUCTILITIES)), _TEST_DUCTILITIES
    )
    envelope_deformations = np.unique(
        np.append(np.linspace(0, 4 * yield_deformation, 121), min(spring.crack_point[0], yield_deformation))
    )
    forces = drive(spring, envelope_deformations)[0]
    envelope = Series(
        tr("envelope"),
        np.append(-envelope_deformations[::-1], envelope_deformations),
        np.append(-forces[::-1], forces),
        "ink",
        "dashed",
    )
    series = [Series(tr("cyclic test"), path, drive(spring, path)[0], "yielded", "thin"), envelope]
    return Figure("", Axis(tr("Deformation"), units.length()), Axis(tr("Force"), units.FORCE), series)


class SpringEditor(QWidget):
    edited = Signal(object)
    """Carries the spring's new draft."""

    def __init__(self, jobs: JobQueue) -> None:
        super().__init__()
        self.form, self.plot, self._plot_job = Form(_fields(), {"by_ratios": False}), Plot(), NewestOnly(jobs, self)
        self.convert = button("", tr("Replace it by the other kind of curve with the same area"), self._ask_conversion)
        side = scrolling(column(self.form, None, spacing=3))
        side.setFixedWidth(self.fontMetrics().height() * 15)
        self.setLayout(row(side, (column((self.plot, 1), row(None, self.convert), spacing=2), 1)))
        self._draft: Draft = {}
        self._spring: Spring | None = None
        self._by_ratios = False
        self.form.edited.connect(self._apply)

    def show_draft(self, draft: Draft | None) -> None:
        """Show a spring's draft, which may be invalid. None hides the editor."""
        self.setVisible(draft is not None)
        if draft is None or draft == self._draft:
            return
        self._draft, self._spring = draft, None
        self._show_values()
        with self.form.checking():
            fields = {key: value for key, value in draft.items() if value is not None}
            with explained(fields):
                spring = self._spring = _SPRING_VALIDATOR.validate_python(fields)
            self._plot_job.run(in_one_go(lambda: _cyclic_test(spring)), "static", self.plot.show_figure, self.form.mark)
        self.plot.setEnabled(self._spring is not None)
        self.convert.setVisible(isinstance(self._spring, Trilinear | RambergOsgood))
        self.convert.setText(tr("To Ramberg–Osgood…") if isinstance(self._spring, Trilinear) else tr("To trilinear…"))

    def _show_values(self) -> None:
        """Fill the form from the draft, adding δc, Qc/Qy and αy, which the spring does not store."""
        draft, derived = self._draft, {}
        with suppress(KeyError, TypeError, ZeroDivisionError):
            derived["crack_deformation"] = draft["crack_force"] / draft["stiffness"]
            derived["crack_ratio"] = draft["crack_force"] / draft["yield_force"]
            derived["secant_ratio"] = draft["yield_force"] / draft["yield_deformation"] / draft["stiffness"]
        self.form.set_values({**draft, **derived, "by_ratios": self._by_ratios})

    def _apply(self) -> None:
        kind, by_ratios = self.form.inputs["kind"].currentData(), self.form.inputs["by_ratios"].currentData()
        if kind != self._draft.get("kind"):
            self.edited.emit(with_rule(self._draft, kind))
        elif by_ratios != self._by_ratios:
            self._by_ratios = by_ratios
            self._show_values()
        else:
            with self.form.checking():
                values = self.form.values()
                if _is_trilinear(values):
                    values |= _stored_trilinear_values(values)
                self.edited.emit({key: value for key, value in values.items() if rule_has(kind, key)})

    def _ask_conversion(self) -> None:
        """Offer to convert a trilinear spring to Ramberg–Osgood, or the reverse, with equal area under the envelope."""
        spring = self._spring
        assert isinstance(spring, Trilinear | RambergOsgood)
        limit = Number("limit", tr("Up to"), tr("The deformation up to which the areas are equal"), unit=units.length())
        if isinstance(spring, Trilinear):
            other = Number("exponent", "r", tr("Ramberg–Osgood: δ/δa = Q/Qa + α·(Q/Qa)^r"))
        else:
            other = Number("crack_ratio", "Qc/Qy", tr("Cracking force over yield force"))

        def convert(values: Values) -> None:
            if isinstance(spring, Trilinear):
                self.edited.emit(equal_area.to_ramberg_osgood(spring, values["limit"], values["exponent"]).model_dump())
            else:
                self.edited.emit(equal_area.to_trilinear(spring, values["limit"], values["crack_ratio"]).model_dump())

        defaults = {"limit": 2 * spring.yield_point[0], "exponent": 3.0, "crack_ratio": equal_area.CRACK_RATIO}
        about = tr(
            "The initial stiffness, the yield force and the last slope stay, and so does the area under the envelope."
        )
        FormDialog(self, tr("Equal-area conversion"), about, [limit, other], defaults, convert).open()


_SPRING_VALIDATOR: TypeAdapter[Spring] = TypeAdapter(Spring)


def _stored_trilinear_values(values: Values) -> Values:
    """The values that a trilinear spring stores but that were not typed.

    From the corner points, the initial stiffness is K = Qc/δc. From the ratios, the cracking force is Qc = (Qc/Qy)·Qy
    and the yield deformation is δy = Qy/(αy·K).
    """
    for key in (*_BY_RATIOS, "yield_force") if values["by_ratios"] else _BY_CORNERS:
        if isinstance(values[key], str):
            raise InputError("record.not-number", "“{cell}” is not a number", cell=values[key]).at(field=key)
        if values[key] is None or values[key] <= 0:
            raise not_positive(key, str(values[key]))
    if not values["by_ratios"]:
        return {"stiffness": float(f"{values['crack_force'] / values['crack_deformation']:.14g}")}
    strength = values["yield_force"]
    return {
        "crack_force": values["crack_ratio"] * strength,
        "yield_deformation": strength / (values["secant_ratio"] * values["stiffness"]),
    }
