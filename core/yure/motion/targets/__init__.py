"""Design spectra, one file each."""

import os
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, cast, get_args

from pydantic import Field

from yure.base.files import FilePath
from yure.base.messages import InputError
from yure.base.units import AccelerationUnit
from yure.base.values import expect
from yure.motion.formats.layout import Layout
from yure.motion.source import Source
from yure.motion.targets.asce import Asce7
from yure.motion.targets.base import TargetBase
from yure.motion.targets.eurocode import Eurocode8
from yure.motion.targets.notification import Notification
from yure.motion.targets.reading import read_table, suits_target
from yure.motion.targets.road_bridge import RoadBridge
from yure.motion.targets.table import TableTarget

AnyTarget = Notification | RoadBridge | Eurocode8 | Asce7 | TableTarget
Target = Annotated[AnyTarget, Field(discriminator="kind")]
KINDS: dict[str, Any] = {kind.model_fields["kind"].default: kind for kind in get_args(AnyTarget)}


def design_spectrum(target: FilePath, damping: float = 0.05, *, unit: AccelerationUnit | None = None) -> Target:
    """A design spectrum from a standard or from a table, for use as a target.

    `target` is the path of a table of periods and accelerations, or one of these labels:

    - `kokuji:very-rare:2`: Japan's building notification. The level is `rare` or `very-rare`, and the ground is
      `bedrock`, `1`, `2` or `3`. A zone factor may follow.
    - `jra:2-II:II`: Japan's road bridges. The level is `1`, `2-I` or `2-II`, and the ground is `I`, `II` or `III`. A
      zone factor may follow.
    - `ec8:1:C:0.25`: Eurocode 8, with the spectrum's type (1 or 2), the ground (A to E) and ag in g.
    - `asce7:1.0:0.6:8`: ASCE 7-16, with SDS and SD1 in g, and TL in s. It is defined for 5 % damping only.

    `damping` is the damping ratio. `unit` (`g`, `gal`, `m/s2` or `mm/s2`) is for a table that names no unit.

    Returns the target. Its `acceleration(periods)` gives m/s² for periods in s. A table's `notices` say what was
    assumed in reading it, so check them.

    Example:
        target = yure.design_spectrum("kokuji:very-rare:2")
        target.acceleration([0.5, 1.0, 2.0])
    """
    name, *words = str(target).split(":")
    kind = KINDS.get(name.lower())
    if kind is None or kind is TableTarget:
        # One letter before a colon is a Windows drive.
        if words and len(name) > 1 and name.isalnum():
            raise InputError("target.kind", "is not a target; they begin with kokuji, jra, ec8 or asce7").at(
                file=target
            )
        return read_table(Source.open(target, partial(suits_target, damping)), damping, Layout(unit=unit).unit)
    if len(words) > len(kind.WORDS):
        raise InputError(
            "target.words", "has too many parts; the form is {form}", form=":".join((name, *kind.WORDS))
        ).at(file=target)
    fields: dict[str, Any] = {}
    for field, word in zip(kind.WORDS, words, strict=False):
        choices = get_args(kind.model_fields[field].annotation)
        fields[field] = next((choice for choice in choices if choice.lower() == word.lower()), word)
        if not choices:
            with suppress(ValueError):
                fields[field] = float(word)
    try:
        spectrum: Target = kind(**fields, damping=damping)
    except InputError as error:
        raise error.at(file=target) from None
    return spectrum


def as_target(target: Any) -> Target:
    """Accept a target as it is, and pass a label or a path to `design_spectrum`."""
    if isinstance(target, str | os.PathLike):
        return design_spectrum(target)
    expect(target, TargetBase, "target", "yure.design_spectrum")
    return cast(Target, target)
