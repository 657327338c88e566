"""Command-line flags made from a form's fields. Values are in kN, m, t and s, and angles are in degrees."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated

import typer

from yure.base.messages import InputError
from yure.show import form, units
from yure_app.cli.options import TARGET_HELP, parameter, target_from


class Flags:
    """The flags for a list of fields. `names` maps each field's key to its flag."""

    def __init__(self, fields: Callable[[], Sequence[form.Field]], defaults: form.Values) -> None:
        with units.using("m", "m/s2"):
            every = [each for each in fields() if each.flags != ()]
        self._units = {
            each.key: dict.fromkeys(other.unit.label for other in every if other.key == each.key) for each in every
        }
        self._fields = {each.key: each for each in map(_in_core_unit, every)}
        self._defaults = defaults
        self.names = {key: self._spellings(each)[0] for key, each in self._fields.items()}

    @staticmethod
    def _spellings(field: form.Field) -> tuple[str, ...]:
        return field.flags or (f"--{field.key.replace('_', '-')}",)

    def parameters(self) -> list[inspect.Parameter]:
        """A parameter for each flag, to go into the signature that typer reads."""
        parameters = []
        for key, field in self._fields.items():
            spellings, about = self._spellings(field), self._help(field)
            if isinstance(field, form.Tick):
                parameters.append(parameter(key, Annotated[bool, typer.Option(*spellings, help=about)], False))
                continue
            metavar = (
                "LIST"
                if isinstance(field, form.Numbers | form.Ticks)
                else "NUMBER"
                if isinstance(field, form.Number)
                else "NAME"
            )
            parameters.append(
                parameter(key, Annotated[str | None, typer.Option(*spellings, help=about, metavar=metavar)], None)
            )
        return parameters

    def _help(self, field: form.Field) -> str:
        if field.key == "target":
            return TARGET_HELP
        labels = [{"°": "degrees", "%": "parts of 1"}.get(each, each) for each in self._units[field.key] if each]
        default = self._defaults.get(field.key)
        if isinstance(field, form.Choice):
            shown = ",".join(default) if isinstance(default, tuple) else default
        else:
            shown = None if isinstance(field, form.Tick) else field.text(default)
        return (
            form.explained(field)
            + (f" In {' or '.join(labels)}." if labels else "")
            + (f" Default: {shown}." if shown else "")
        )

    def given(self, arguments: form.Values) -> form.Values:
        """The values of the flags that were given, by their fields' keys."""
        values = {}
        for key, field in self._fields.items():
            if (text := arguments[key]) not in (None, False):
                try:
                    values[key] = target_from(text) if key == "target" else text if text is True else field.parse(text)
                except InputError as error:
                    raise (error if error.file else error.at(field=self.names[key])) from None
        return values


def _in_core_unit(field: form.Field) -> form.Field:
    """The field without its display unit, so that it is parsed in kN, m, t and s. Angles stay in degrees."""
    return field if field.unit == units.DEGREE else replace(field, unit=units.NONE)
