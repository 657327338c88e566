"""The command-line flags that lay a measured response over a time history or a sequence."""

from dataclasses import replace

from yure.analysis.measured.measurement import StoreyField, measurement_fields
from yure.analysis.measured.reading import read_measurement
from yure.base.messages import fields_named
from yure.show import form
from yure.show.language import tr

_PREFIX = "measured_"


def measurement_flags(*, in_sequence: bool = False) -> list[form.Field]:
    unit_tip = tr("Its unit in that table, if the heading names none")
    parts = [
        StoreyField("column", tr("Measured column"), tr("Its heading or its number, if the table has several")),
        form.Field("unit", tr("Measured"), unit_tip),
        form.Field("time_unit", tr("Time"), unit_tip),
        *measurement_fields(in_sequence=in_sequence),
    ]
    table = form.Field(
        "measured", tr("Measurements"), tr("A table of time and measured values, to lay over the result")
    )
    return [table, *(replace(each, key=_PREFIX + each.key) for each in parts)]


def with_measurement(values: form.Values) -> form.Values:
    """The settings' values, with the table that the flags name read into `measurements`."""
    own = [key for key in values if key.startswith(_PREFIX)]
    others = {key: each for key, each in values.items() if key not in ("measured", *own)}
    if "measured" not in values:
        return others | {"ignored": own}
    keys = [each.key for each in measurement_flags(in_sequence=True)]
    with fields_named({key.removeprefix(_PREFIX): key for key in keys}):
        measurement = read_measurement(values["measured"], **{key.removeprefix(_PREFIX): values[key] for key in own})
    return others | {"measurements": (measurement,)}


def flags_of_measurement(_given: form.Values) -> dict[str, str]:
    """The flag to name in an error about each field of the measurement."""
    return {f"measurements[1].{each.key}": f"--measured-{each.key}" for each in measurement_fields(in_sequence=True)}
