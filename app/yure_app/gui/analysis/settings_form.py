"""The form of one kind of analysis: its name, models, motions and settings."""

from typing import Any

from yure.analysis.fields import component_options
from yure.analysis.kind import Count, Kind
from yure.motion.display.spectra import target_name, target_options, with_target_names
from yure.project import Project
from yure.project.entries import Analysis
from yure.show.form import Choice, Field, Ticks, Values
from yure.show.language import tr

# Importing these registers the controls that forms use for a file of displacements and for measurements.
from yure_app.gui.analysis.inputs import loop_file, measurement_list  # noqa: F401
from yure_app.gui.widgets.form import Form


def _picker(key: str, count: Count, one: str, several: str, tip: str) -> list[Field]:
    """The field that chooses an analysis's models or motions: a drop-down list for one, or tick boxes for several.

    `one` and `several` are the field's label in each case. The list is empty if the analysis takes none.
    """
    return (
        []
        if count == "none"
        else [Choice(key, one, tip, wide=True) if count == "one" else Ticks(key, several, tip, wide=True)]
    )


class SettingsForm(Form):
    def __init__(self, kind: Kind[Any]) -> None:
        self._counts = {"models": kind.models, "motions": kind.motions}
        super().__init__(self._fields_of(kind))
        # What the form was last filled with.
        self._shown: object = None
        # For the models and for the motions: the chosen keys that still exist, then all the chosen keys as stored.
        self._chosen: dict[str, tuple[list[int], tuple[int, ...]]] = {}

    def _fields_of(self, kind: Kind[Any]) -> list[Field]:
        return [
            Field("name", tr("Name"), tr("Shown in the list and in reports"), wide=True),
            *_picker("models", kind.models, tr("Model"), tr("Models"), tr("From the Models tab")),
            *_picker("motions", kind.motions, tr("Motion"), tr("Motions"), tr("From the Motions tab")),
            *kind.settings.fields(),
        ]

    def _to_form(self, values: Values, _analysis: Analysis) -> Values:
        """The values as the form's fields take them. A subclass with fields of its own converts them here."""
        return values

    def show_analysis(self, key: int, project: Project) -> None:
        """Fill the form from the project's analysis `key`."""
        analysis = project.analyses[key]
        values = {**dict(analysis.settings), "name": analysis.name}
        offers: dict[str, list[tuple[object, str]]] = {}
        for shelf, count in self._counts.items():
            keys = [each for each in getattr(analysis, shelf) if each in getattr(project, shelf)]
            if count != "none":
                self._chosen[shelf] = keys, getattr(analysis, shelf)
            values[shelf] = next(iter(keys), None) if count == "one" else keys
            offers[shelf] = [(each, with_target_names(entry.name)) for each, entry in getattr(project, shelf).items()]
        if "target" in values:
            offers["target"] = list(
                (dict(target_options(project.targets)) | {values["target"]: target_name(values["target"])}).items()
            )
        if analysis.settings.kind == "history" and values["motions"] is not None:
            offers["component"] = component_options([*project.motions[values["motions"]].component_names, "Y"])
        values = self._to_form(values, analysis)
        self.suit(models := project.inputs(key).models)
        # Refill the form only if something has changed, so that an arriving result does not wipe what is being typed.
        # A changed model counts, because an error that is marked here may have been mended there.
        if (key, values, offers, models) != self._shown:
            self._shown = key, values, offers, models
            for name in offers.keys() & self.fields.keys():
                self.offer(name, offers[name])
            self.set_values(values)

    def analysis(self, before: Analysis) -> Analysis:
        """The analysis `before`, updated with the form's values. Raises `InputError` if one of them is invalid."""
        values = self.values()
        name = values.pop("name")
        if values.get("demand") != getattr(before.settings, "demand", None):
            # The limits are in the unit of the demand measure, so they are cleared when that measure changes.
            values |= {key: None for key in ("collapse_limit", "fragility_limit") if key in values}
        picked = {shelf: values.pop(shelf) for shelf in self._counts}
        keys = {shelf: (each,) if isinstance(each, int) else tuple(each or ()) for shelf, each in picked.items()}
        for shelf, (shown, stored) in self._chosen.items():
            # Removed entries stay chosen, and so are warned of, until the choice is changed.
            if set(keys[shelf]) == set(shown):
                keys[shelf] = stored
        return before.replace(name=name, settings=before.settings.replace(**values), **keys)
