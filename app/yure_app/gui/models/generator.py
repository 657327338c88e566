"""The dialog that generates a shear building from the Ai distribution of storey shear in the Japanese code."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from yure.model import Model
from yure.model.components.springs import rule_names
from yure.model.storeys.ai_design import AiDesign
from yure.show import units
from yure.show.form import Choice, Field, Number, Numbers, Values, equals
from yure.show.language import tr
from yure_app.gui.widgets.form_dialog import FormDialog


def generator_dialog(parent: QWidget, add: Callable[[Model], None]) -> FormDialog:
    """Build the dialog. On OK it passes the new model to `add`."""

    def cracks_before_yield(values: Values) -> bool:
        return bool(values["rule"] != "bilinear")

    repeated = tr("From the ground up. The last one given is repeated.")
    fields: list[Field] = [
        Number("storeys", tr("Storeys"), tr("How many"), whole=True),
        Numbers("weights", tr("Floor weights"), repeated, unit=units.FORCE),
        Numbers("heights", tr("Storey heights"), repeated, unit=units.METRE),
        Number(
            "base_shear_coefficient",
            tr("Base shear coefficient"),
            tr("The first storey's strength over the total weight"),
        ),
        Number(
            "period", tr("Period"), tr("Empty for 0.02 s a metre of height"), unit=units.SECOND, blank=tr("automatic")
        ),
        Choice(
            "rule",
            tr("Rule"),
            tr("The hysteresis rule"),
            options=[(key, rule_names()[key]) for key in ("bilinear", "takeda", "muto", "ramberg-osgood")],
        ),
        Number(
            "yield_drift",
            tr("Yield drift angle"),
            tr("Of every storey"),
            unit=units.RADIAN,
            reciprocal=True,
            when=cracks_before_yield,
        ),
        Number("crack_ratio", "Qc/Qy", tr("Cracking force over yield force"), when=cracks_before_yield),
        Number("post_yield_ratio", tr("Post-yield ratio"), tr("Stiffness after yield over the initial stiffness")),
        Number(
            "area_drift",
            tr("Equal area up to"),
            tr("The deformation up to which the areas are equal"),
            unit=units.RADIAN,
            reciprocal=True,
            when=equals("rule", "ramberg-osgood"),
        ),
    ]
    about = tr("Strengths and stiffnesses both follow the Ai storey shears, and the first period is as given.")
    return FormDialog(
        parent,
        tr("Shear building"),
        about,
        fields,
        AiDesign().model_dump(),
        lambda values: add(AiDesign(**values).building(tr("Shear building"))),
    )
