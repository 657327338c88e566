"""Running a static analysis."""

from collections.abc import Iterator

from yure.analysis.details.member_model import details_of
from yure.analysis.details.notices import detail_notices
from yure.analysis.gravity.result import StaticResult, StaticSettings
from yure.analysis.member_limits.member_model import gravity_notices, limit_notices
from yure.analysis.members import envelopes
from yure.analysis.members.at_rest import at_rest
from yure.analysis.notices import model_notices
from yure.assembly.members.layout import end_forces, gathered
from yure.base.messages import Message, message
from yure.base.progress import Progress
from yure.model import MemberModel, Model


def with_loads(model: Model) -> Message | None:
    refusal = message("static.kind", "only a member model has loads of its own. A space frame can be converted to one")
    return None if model.HAS_NODES else refusal


def run_static(model: MemberModel, settings: StaticSettings) -> Iterator[Progress[StaticResult]]:
    structure, state, share, found = at_rest(model, settings.p_delta)
    layout, index, forces = structure.layout, envelopes.index_of(structure), state.committed.force
    notices = [
        *model_notices(model, structure),
        *gravity_notices(model, found),
        *limit_notices(model, index, found),
        *detail_notices(details_of(structure, state)),
    ]
    if share < 1:
        notices.append(
            message(
                "static.collapsed",
                "The model carries only {share:.0%} of its loads. The results are those under that share.",
                share=share,
            )
        )
    basic = gathered(forces[structure.outputs.deformations], index.places)
    yield Progress(
        1.0,
        StaticResult(
            model=model,
            settings=settings,
            outcome="completed" if share == 1 else "collapsed",
            notices=notices,
            displacements=layout.node_displacements(state.committed.displacement),
            reactions=layout.reactions(forces, share),
            member_forces=end_forces(basic, index.lengths, share * index.loads),
            hinge_ductilities=found.hinge_ductilities,
            brace_forces=found.brace_forces[:, 0],
            brace_ductilities=found.brace_ductilities,
            bearing_axial_forces=found.bearing_forces[:, 0],
            wall_shears=forces[structure.outputs.deformations[index.walls[:, 0]]] if model.walls else None,
            wall_strengths=index.wall_strengths,
            wall_ductilities=found.wall_ductilities,
        ),
    )
