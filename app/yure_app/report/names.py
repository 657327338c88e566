"""Names that Yure gave, in the report's language. Those that the user gave stay as they are."""

import re

from yure.analysis.kinds import KINDS
from yure.model.display.kinds import kind_names
from yure.motion import examples
from yure.motion.display.spectra import with_target_names
from yure.show.language import tr
from yure_app.gui.appearance import translation


def _whole_names() -> list[str]:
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
    def __init__(self) -> None:
        self._whole: dict[str, str] = {}
        self._parts: dict[str, str] = {}
        for known, names in ((self._whole, _whole_names), (self._parts, _motion_names)):
            for language in ("en", "ja"):
                wanted = names()
                with translation.speaking(language):
                    known.update(zip(names(), wanted, strict=True))

    def of(self, name: str) -> str:
        """Of a model or an analysis. A number may follow it."""
        stem, number = re.split(r"(?=(?: \d+| \(\d+\))*$)", name, maxsplit=1)
        for given, wanted in self._whole.items():
            if found := re.fullmatch(re.sub(r"\\{\w+\\}", "(.+)", re.escape(given)), stem):
                inner = self.of(found[1]) if found.groups() else ""
                return wanted.format(study=inner, name=inner) + number
        return name

    def within(self, text: str) -> str:
        """Motions and targets are named inside tables, legends and notices too."""
        for given, wanted in self._parts.items():
            text = text.replace(given, wanted)
        return with_target_names(text) if ":" in text else text
