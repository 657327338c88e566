"""What a wave was fitted to, and how that is written into a file of samples and read back.

Other programs expect one heading row over the samples. So the purpose is one more cell of that row, or the end of an
AT2 file's first line, in words without commas:

    [Yure use=very-rare target=kokuji:very-rare:2 damping=0.05 periods=0.1-5 components=each]
"""

from contextlib import suppress
from typing import Literal, Self, get_args
from urllib.parse import quote, unquote

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Positive, Value
from yure.motion.targets import KINDS, Notification, RoadBridge, TableTarget, Target, design_spectrum

type Shaking = Literal["rare", "very-rare"]
type Use = Literal["record", "rare", "very-rare"]
# The most points of a table target that are kept. They are written into one cell, and a spreadsheet's cell holds 32,767
# characters.
_MOST_POINTS = 600


class Purpose(Value):
    """What a wave was fitted to. A field is None if it is not known, as for a wave made by release 0.2.0."""

    target: Target | None = None
    periods: tuple[Positive, Positive] | None = None
    """The shortest and the longest period that were fitted, in s."""
    components: Literal["each", "together", "mixed"] = "each"
    """Whether each component was fitted to the target, or the pair's bidirectional spectrum.

    `mixed` is a design wave paired with a record, or with a wave of another level.
    """

    @classmethod
    def of(cls, target: Target, periods: tuple[float, float], *, together: bool) -> Self:
        """The purpose of a wave that is fitted to `target`.

        A table target is thinned and rounded as it will be in a file, so that saving and reading the wave changes
        nothing.
        """
        if isinstance(target, TableTarget):
            points = np.array(target.periods)
            if len(points) > _MOST_POINTS:
                points = points[np.linspace(0, len(points) - 1, _MOST_POINTS).round().astype(int)]
            ordinates = [float(f"{each:.8g}") for each in target.acceleration(points)]
            target = target.replace(periods=points, accelerations=ordinates, notices=())
        return cls(target=target, periods=periods, components="together" if together else "each")

    @classmethod
    def from_label(cls, label: str, *, together: bool) -> Self:
        """The purpose from a target's label, which is all that files of earlier releases hold.

        A table's label does not give its values, so such a target is None.
        """
        target = None
        with suppress(InputError):
            target = _coded_target(label, 0.05)
        return cls(target=target, components="together" if together else "each")

    @property
    def level(self) -> Shaking | None:
        """The level of a design check that the target belongs to. None if the target names no level."""
        if isinstance(self.target, RoadBridge):
            return "rare" if self.target.level == "1" else "very-rare"
        return self.target.level if isinstance(self.target, Notification) else None

    @property
    def standard_target(self) -> Target | None:
        """The target at 5 % damping, at which the standards define their waves. A table is returned as it is.

        A wave that was fitted at lower damping, to the spectrum times Fh, is weaker than the standard's wave.
        """
        if self.target is None or isinstance(self.target, TableTarget):
            return self.target
        return self.target.replace(damping=0.05)

    def target_at(self, shaking: Shaking) -> Target | None:
        """The spectrum that the wave must reach to serve at the level `shaking`.

        It depends on the level asked for, because marking a weak wave for level 2 does not make it strong enough.
        """
        target = self.standard_target
        if isinstance(target, RoadBridge) and (self.level, shaking) == ("rare", "very-rare"):
            return target.replace(level="2-I")
        return target.replace(level=shaking) if isinstance(target, Notification) else target


def _coded_target(label: str, damping: float) -> Target:
    """The standard's spectrum with this label. Any other label is refused, so that it is never opened as a path."""
    if label.partition(":")[0] not in KINDS.keys() - {"table"}:
        raise InputError("target.kind", "is not a target; they begin with kokuji, jra, ec8 or asce7")
    return design_spectrum(label, damping)


def written(purpose: Purpose | None, use: Use | None, *, has_failed: bool) -> str:
    """The note that records a wave's purpose in a file. Empty for a record that was never fitted."""
    if purpose is None and use in (None, "record"):
        return ""
    words: dict[str, str | None] = {"use": use}
    if purpose is not None:
        target = purpose.target
        if isinstance(target, TableTarget):
            points = "/".join(f"{t!r}:{a!r}" for t, a in zip(target.periods, target.accelerations, strict=True))
            words |= {"target": "table", "name": quote(target.name, safe=""), "points": points}
        else:
            words["target"] = "unknown" if target is None else target.label
        words |= {
            "damping": None if target is None else repr(target.damping),
            "periods": "{:.10g}-{:.10g}".format(*purpose.periods) if purpose.periods else None,
            "components": purpose.components,
            "fit": "failed" if has_failed else None,
        }
    return f"[Yure {' '.join(f'{key}={value}' for key, value in words.items() if value)}]"


def parsed(text: str) -> tuple[Purpose | None, Use | None, bool]:
    """The purpose, the use, and whether the fit failed, from what `written` gave."""
    try:
        words = dict(word.split("=", 1) for word in text.removeprefix("[Yure").removesuffix("]").split())
        use = words.get("use")
        if use not in (None, *get_args(Use.__value__)) or not (use or "target" in words):
            raise ValueError(use)
        purpose = None
        if "target" in words:
            periods = tuple(map(float, words["periods"].split("-"))) if "periods" in words else None
            purpose = Purpose(target=_target(words), periods=periods, components=words.get("components", "each"))
    except ValueError, KeyError, InputError:
        raise InputError(
            "record.purpose",
            "the note of what this wave was fitted to is damaged: {note}. Export the wave again, or delete the note "
            "and mark the wave's use yourself",
            note=text[:80],
        ).at(line=1) from None
    return purpose, use, words.get("fit") == "failed"  # type: ignore[return-value]


def _target(words: dict[str, str]) -> Target | None:
    if words["target"] == "unknown":
        return None
    damping = float(words.get("damping", 0.05))
    if words["target"] != "table":
        return _coded_target(words["target"], damping)
    periods, ordinates = zip(*(map(float, point.split(":")) for point in words["points"].split("/")), strict=True)
    return TableTarget(name=unquote(words.get("name", "")), periods=periods, accelerations=ordinates, damping=damping)
