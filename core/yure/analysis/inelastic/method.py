"""The method of a study of inelastic spectra, in words."""

from yure.analysis.dynamic.method import newmark_text
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "Oscillators of each elastic period are run at many strengths. Where several strengths give the same "
            "ductility, the highest is taken."
        ),
        newmark_text(),
    ]
