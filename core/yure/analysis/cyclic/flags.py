"""The command-line flags that lay a measured loop over cyclic loading."""

from yure.analysis.cyclic.reading import read_loop
from yure.base.messages import fields_named
from yure.show import form
from yure.show.language import tr

_UNITS = "measured_unit", "measured_force_unit"


def loop_flags() -> list[form.Field]:
    return [
        form.Field("measured", tr("Measured loop"), tr("A table of displacements and forces, to lay over the result")),
        form.Field(_UNITS[0], tr("Displacement"), tr("Its unit in that table, if the heading names none")),
        form.Field(_UNITS[1], tr("Force"), tr("Its unit in that table, if the heading names none")),
    ]


def with_measured_loop(values: form.Values) -> form.Values:
    """The settings' values, with the table that the flags name read into `measured_loop`."""
    others = {key: each for key, each in values.items() if key not in ("measured", *_UNITS)}
    if "measured" not in values:
        return others | {"ignored": [key for key in _UNITS if key in values]}
    unit, force_unit = map(values.get, _UNITS)
    with fields_named({"unit": _UNITS[0], "force_unit": _UNITS[1]}):
        return others | {"measured_loop": read_loop(values["measured"], unit=unit, force_unit=force_unit)}
