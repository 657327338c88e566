"""The method of the orbit study, in words."""

from yure.analysis.dynamic.method import newmark_text
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "One wave is matched to the target and gives a diagonal, a circular and an elliptical input by its "
            "Hilbert transform; the pair is matched by its bidirectional spectrum. Elastic peaks are those under "
            "a faint motion, scaled up. Source: Inoue, Watanabe and Igarashi, on the effect of orbit "
            "characteristics on elastic-plastic response."
        ),
        newmark_text(),
    ]
