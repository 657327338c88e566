"""The method of an incremental dynamic analysis, in words."""

from yure.analysis.dynamic.method import newmark_text
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "Each motion is scaled to rising intensities and each run is a full time history. Fractiles are of "
            "the demand at each intensity, with collapse counted as infinite. The fragility curve is a lognormal "
            "fitted by maximum likelihood; motions that never reach the limit count as lying above their last "
            "intensity, and one that collapses as lying between two runs. The intensity of a model with one axis "
            "is that of the motion along it."
        ),
        newmark_text(),
    ]
