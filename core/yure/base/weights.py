"""The weight of each notice, which says how serious it is.

The weight is looked up by the notice's code and is not saved, so that notices saved by any release have one.
"""

from typing import Literal

type Weight = Literal["void", "caution", "note"]
WEIGHTS: tuple[Weight, ...] = "void", "caution", "note"
"""The weights, the most serious first.

- `void`: the response may be underestimated, or a requested criterion was not judged. No design check passes with one.
- `caution`: a number or an input is doubtful, and should be looked at.
- `note`: for information. It says what was done.
"""

NOT_SHOWN_PREFIXES = "unshown.", "check.elastic", "check.no-clearance", "check.one-way", "check.unfinished"
"""Prefixes of the codes that give a design check's reasons for the verdict "not shown"."""

_VOID = {
    # The response went past what the model represents.
    "column.crushing",
    "column.overstrength",
    "compound.beyond",
    "frame.axial",
    "frame.compression",
    "frame.pulled",
    "frame.shear",
    "frame.wall-shear",
    "history.clearance",
    "history.incredible",
    "history.rubber",
    "joint.rigid",
    "joint.shear",
    "members.brace",
    "members.buckling",
    "members.compression",
    "members.elastic",
    "members.sagging",
    "members.shear",
    "members.span",
    "members.tension",
    "members.torsion",
    "members.uncracked",
    "members.uplift",
    "members.varying-axial",
    "pier.shear",
    "pier.ultimate",
    "study.clearance",
    "study.crushing",
    "study.incredible",
    "study.joints",
    "study.strength",
    # The model is known to give too small a response.
    "damping.of-mass",
    "damping.podium",
    "damping.stiffened",
    "wall.crushing",
    "wall.strength-unit",
    "frame.transfer",
    "history.brace-dashpots",
    "history.hinge-dashpots",
    "history.slack-braces",
    "history.slip-peaks",
    "history.wall-dashpots",
    "members.bearing-on-column",
    "members.chord",
    "members.gravity-yield",
    "members.restrained",
    "members.separate",
    "members.thrust",
    "members.unshaken",
    "members.bearing-turns",
    "model.heights",
    "pier.coarse",
    "pier.elastic-part",
    "slider.loads",
    "storey.origins",
    "study.slip",
    "support.held-turning",
    "vertical.mass",
    "vertical.overdamped",
    # The run missed peaks, or did not end.
    "history.coarse",
    "history.collapsed",
    "history.diverged",
    "history.ends-early",
    "history.skips-samples",
    "history.unsound",
    "sequence.unreached",
    "static.collapsed",
    # The result is not that of the project's inputs.
    "analysis.models-gone",
    "analysis.motions-gone",
    "result.stale",
    "result.superseded",
}
_NOTE = {
    "check.as-record",
    "check.higher-modes",
    "check.nothing-acts",
    "check.own-site",
    "check.standard",
    "check.twice",
    "convert.gravity",
    "convert.shear-span",
    "cyclic.no-twist",
    "damping.idle",
    "damping.lowered",
    "estimate.pier",
    "frame.braced",
    "frame.given-hinges",
    "history.one-axis",
    "history.properties",
    "history.thinned",
    "history.thinned-members",
    "motion.drifts",
    "orbits.devices",
    "pier.hollow",
    "push.clearance",
    "push.friction",
    "push.viscous",
    "pushover.viscous",
    "record.footer",
    "record.labels",
    "record.left-out",
    "record.not-acceleration",
    "record.other-block",
    "record.own-step",
    "record.own-unit",
    "record.rotation",
    "record.sheet",
    "record.siblings",
    "record.side-note",
    "record.stated",
    "record.surface",
    "record.text-column",
    "record.verticals",
    "sequence.interpolated",
    "sheet.together",
    "table.beside",
    "table.title",
    "target.converted",
    "target.header-unit",
    "target.heading",
    "target.peak-row",
    "target.unused",
    "target.zero-row",
}


def weight_of(code: str) -> Weight:
    """The weight of the notice with this code. A code that is not listed is a caution."""
    return "void" if code in _VOID or code.startswith(NOT_SHOWN_PREFIXES) else "note" if code in _NOTE else "caution"
