"""The form of a sequence of motions, in which each motion stands with its scale and its angle."""

import re
from typing import Any

from yure.analysis.kind import Kind
from yure.base.messages import InputError
from yure.project.entries import Analysis
from yure.show.form import Field, Values
from yure.show.language import tr
from yure_app.gui.analysis.inputs.shock_list import Shock, ShocksField
from yure_app.gui.analysis.settings_form import SettingsForm

_LISTS = "scales", "angles"


class SequenceForm(SettingsForm):
    def _fields_of(self, kind: Kind[Any]) -> list[Field]:
        shocks = ShocksField("motions", tr("Motions"), tr("In the order in which they come"), wide=True)
        others = super()._fields_of(kind)
        return [shocks if each.key == "motions" else each for each in others if each.key not in _LISTS]

    def _to_form(self, values: Values, analysis: Analysis) -> Values:
        """A single motion, scale or angle serves for the whole sequence."""
        lists = [analysis.motions, *(values[key] for key in _LISTS)]
        count = len(analysis.motions) if len(analysis.motions) != 1 else max(map(len, lists))
        return values | {"motions": [Shock(*(each[min(at, len(each) - 1)] for each in lists)) for at in range(count)]}

    def analysis(self, before: Analysis) -> Analysis:
        values = self.values()
        name, model, shocks = values.pop("name"), values.pop("models"), values.pop("motions")
        motions, scales, angles = zip(*shocks, strict=True) if shocks else ((), (1.0,), (0.0,))
        # Lists that were given in short form stay so until they are edited, so that the result stays current.
        if shocks == self._to_form(dict(before.settings), before)["motions"]:
            motions = before.motions
        else:
            values |= {"scales": scales, "angles": angles}
        models = before.models if model is None else (model,)
        return before.replace(name=name, settings=before.settings.replace(**values), models=models, motions=motions)

    def names(self, error: InputError) -> str | None:
        return "motions" if re.sub(r"\[\d+\]$", "", error.field or "") in _LISTS else super().names(error)
