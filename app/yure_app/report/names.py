"""Translating the names that Yure generated into the report's language. Names that the user gave stay as they are."""

import re

from yure.analysis.kinds import KINDS
from yure.model.display.kinds import kind_names
from yure.motion import examples
from yure.motion.display.spectra import with_target_names
from yure.show.language import tr
from yure_app.gui.appearance import translation


def _whole_names() -> list[str]:
    """The default names of models and analyses in the current language. Braces stand for another name inside one."""
    derived = tr("Run from {study}", study="{study}"), tr("{name} copy", name="{name}")
    return [
        *(kind.presenter.title() for kind in KINDS.values()),
        *kind_names().values(),
        tr("Demo"),
        tr("Pasted"),
        *derived,
    ]


def _motion_names() -> list[str]:
    return [examples.bundled_motion(name).name for name in examples.NAMES]


class Names:
    """Maps Yure's default names, in English or Japanese, to the language that is current when this is created."""

    def __init__(self) -> None:
        self._whole: dict[str, str] = {}
        self._parts: dict[str, str] = {}
        for known, names in ((self._whole, _whole_names), (self._parts, _motion_names)):
            for language in ("en", "ja"):
                wanted = names()
                with translation.using_language(language):
                    known.update(zip(names(), wanted, strict=True))

    def of(self, name: str) -> str:
        """Translate the name of a model, motion or analysis if it is a default name. A number after it is kept."""
        stem, number = re.split(r"(?=(?: \d+| \(\d+\))*$)", name, maxsplit=1)
        for given, wanted in self._whole.items():
            if found := re.fullmatch(re.sub(r"\\{\w+\\}", "(.+)", re.escape(given)), stem):
                inner = self.of(found[1]) if found.groups() else ""
                return wanted.format(study=inner, name=inner) + number
        return name

    def within(self, text: str) -> str:
        """Translate the names of bundled motions and design spectra inside any text, such as a legend or a notice."""
        for given, wanted in self._parts.items():
            text = text.replace(given, wanted)
        return with_target_names(text) if ":" in text else text
