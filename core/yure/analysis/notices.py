"""Notices about doubtful features of a model or a motion. Every result that uses the model or motion carries them."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from yure.analysis.members.chords import chord_notices
from yure.analysis.members.podium import podium_notices
from yure.analysis.members.sagging import sagging_notices
from yure.analysis.members.suitability import with_steady_braces
from yure.analysis.members.unshaken import unshaken_notices
from yure.assembly.members.elastic import elastic_model
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import MemberModel, Model, SpaceFrame
from yure.model.components.damping import Damping
from yure.model.grid_frame.notices import frame_notices
from yure.model.members.geometry import UNTIED
from yure.model.members.sections import ConcreteSection
from yure.model.walls.shear import strength_notices
from yure.motion.motion import Motion
from yure.solver.system.damping import (
    dashpots_for,
    entered_ratios,
    first_modes,
    main_modes,
    modal_ratios,
    stiffened_modes,
)
from yure.solver.system.modes import Eigenpairs, first_mode_along
from yure.solver.system.structure import Structure

# A notice is given when a main mode's damping ratio differs from the ratio entered by more than this factor.
_DAMPING_FACTOR = 1.25
# Damping ratios that differ by less than this count as equal.
_ROUNDING = 1e-4
# A mode with a period under this, in s, is not amplified by an earthquake.
_RIGID_PERIOD = 0.04
# The displacement, in m, at which a bearing's stiffness is compared with that of the joints that hold it.
_BEARING_SWAY = 0.1
# Heights (m) and a damping ratio above these are taken for mistakes in the input.
_TALLEST_STOREY, _TALLEST_BUILDING, _MOST_DAMPING = 100.0, 290.0, 0.2


def named(name: str, notice: Message) -> Message:
    """The notice, preceded by the name of the model or motion that it is about."""
    return message(notice.code, "{name}: {notice}", name=name, notice=notice) if name else notice


def motion_notices(motions: Iterable[Motion]) -> Iterator[Message]:
    return (named(motion.name, notice) for motion in motions for notice in motion.doubts)


def model_notices(model: Model, structure: Structure) -> Iterator[Message]:
    """Notices about the model's input and about its assembled `structure`."""
    outputs = structure.outputs
    if stiffening := [index for index, law in enumerate(outputs.laws) if getattr(law, "stiffens", False)]:
        yield message(
            "spring.stiffening",
            "Storey {storey}, {name}: the spring is stiffer after yield than just before it, so its loops may create "
            "energy. The post-yield ratio is a share of the initial stiffness.",
            storey=outputs.storeys[stiffening[0]] + 1,
            name=outputs.names[stiffening[0]],
        )
    if structure.is_braced:
        yield message(
            "frame.braced", "With P-Δ this plane frame would fall across its plane, so P-Δ acts in its plane alone."
        )
    yield from _unit_notices(model)
    yield from model.notices
    if isinstance(model, SpaceFrame):
        yield from frame_notices(model)
    if isinstance(model, MemberModel):
        yield from _slider_notices(model)
        yield from _turning_notices(model)
        yield from _restrained_notices(model)
        yield from chord_notices(model)
        yield from unshaken_notices(model)
        yield from sagging_notices(model)
        yield from strength_notices((web.section, web.length, web.concrete_strength) for web in model.wall_layout.webs)


def _turning_notices(model: MemberModel) -> Iterator[Message]:
    """A bearing whose node is nearly free to turn tilts like a pinned post, instead of shearing."""
    elastic, bearings = elastic_model(model), model.geometry.bearings
    kinematics, own = elastic.kinematics, elastic.stiffnesses.diagonal()
    own[kinematics.first_bearing : kinematics.first_spring] = 0.0
    resisting = np.where(kinematics.is_free, (kinematics.deformations.power(2).T @ own).reshape(-1, 6), np.inf)
    turning = np.array([each.count * each.secant(_BEARING_SWAY) for each in model.bearings]) * bearings.lengths**2 / 4
    if len(loose := np.argwhere(resisting[bearings.ends, 3:5].min(axis=2) < turning[:, None])):
        yield message(
            "members.bearing-turns",
            "Next to nothing keeps the node “{node}” from turning, so the bearing “{name}” tilts instead of shearing. "
            "Make that support fixed, or add beams both ways. Such nodes: {count}.",
            node=model.nodes[bearings.ends[*loose[0]]].name,
            name=model.labels("bearings")[loose[0, 0]],
            count=len(loose),
        )


def _restrained_notices(model: MemberModel) -> Iterator[Message]:
    """A cracked section of fibres lengthens. A rigid floor prevents that, and the compression adds to the strength."""
    floors = model.geometry.floor_of[model.geometry.members.ends]
    restrained = [
        label
        for label, member, section, (start, end) in zip(
            model.labels("members"), model.members, model.member_sections, floors.tolist(), strict=True
        )
        if member.hinges == "interacting" and isinstance(section, ConcreteSection) and start == end != UNTIED
    ]
    if restrained:
        yield message(
            "members.restrained",
            "“{name}” is a concrete beam with interacting hinges. The rigid floor keeps it from lengthening as it "
            "cracks, which can double its strength. Give it Takeda hinges. Such beams: {count}.",
            name=restrained[0],
            count=len(restrained),
        )


def _slider_notices(model: MemberModel) -> Iterator[Message]:
    """A slider keeps the load that was entered, so that must be near what it carries under gravity."""
    elastic = elastic_model(model)
    carried = -elastic.forces[elastic.kinematics.first_bearing + 2 : elastic.kinematics.first_spring : 3]
    sliders = [(index, each.count * each.load) for index, each in enumerate(model.bearings) if each.kind == "slider"]
    if sliders and sum(abs(load - carried[index]) for index, load in sliders) > 0.1 * sum(load for _, load in sliders):
        worst, load = max(sliders, key=lambda each: abs(each[1] - carried[each[0]]))
        yield message(
            "slider.loads",
            "The sliders' loads differ from what they carry, so their friction is wrong in proportion. {name} has a "
            "load of {load:,.0f} kN, and carries {carried:,.0f} kN. Correct the loads.",
            name=model.labels("bearings")[worst],
            load=load / model.bearings[worst].count,
            carried=carried[worst] / model.bearings[worst].count,
        )


def _unit_notices(model: Model) -> Iterator[Message]:
    """Notices for a height or a damping ratio so large that it was probably entered in the wrong unit."""
    heights = np.zeros(1) if model.storey_heights is None else model.storey_heights
    tallest = float(heights.max())
    # A model of one storey may stand for a whole building, so its storey may be as tall as one.
    if tallest > (_TALLEST_STOREY if model.IS_BUILDING and len(heights) > 1 else _TALLEST_BUILDING):
        yield message(
            "model.heights",
            "A height of {height:g} m was surely meant in another unit, so the drift angles are too small. "
            "Enter it in m.",
            height=tallest,
        )
    if model.IS_BUILDING and model.damping.ratio > _MOST_DAMPING:
        yield message(
            "model.damping",
            "The damping ratio is {ratio:.0%}, far more than a building has by itself. Check it.",
            ratio=model.damping.ratio,
        )


def across_notices(structure: Structure, direction: float) -> Iterator[Message]:
    """A notice if a plane frame is pushed more than 30° out of its plane. `direction` is in rad from X."""
    if structure.plane is not None and abs(math.sin(direction - structure.plane * math.pi / 2)) > 0.5:
        yield message(
            "push.across",
            "This plane frame lies along {axis}, and is pushed across its plane. Set the direction.",
            axis="XY"[structure.plane],
        )


def damping_notices(
    model: Model, structure: Structure, modes: Eigenpairs, anchors: list[Eigenpairs]
) -> Iterator[Message]:
    """Notices where the main modes do not get the damping ratio that was entered.

    `modes` are the true modes. `anchors` are the modes that set the damping, for each part of the structure. A frame on
    support springs is judged by its true modes, as the table of modes shows them.
    """
    damping = model.damping
    is_on_springs = (
        isinstance(model, SpaceFrame | MemberModel) and bool(structure.fixed_for_damping) and not model.all_bearings
    )
    if not any(len(pairs.frequencies) for pairs in anchors):
        idle = message("damping.idle", "The damping ratio has no effect: bearings and dampers take no share of it.")
        yield from ([idle] if damping.ratio else [])
        return
    if structure.is_general and structure.levels.clearances and damping.kind == "rayleigh" and damping.ratio:
        yield message(
            "damping.of-mass",
            "Rayleigh damping also resists the building's sway on its bearings, so that sway is too small. Use damping "
            "proportional to the stiffness.",
        )
    elif structure.is_general and structure.fixed_for_damping and damping.kind == "rayleigh" and damping.ratio:
        yield message(
            "damping.on-springs",
            "Rayleigh damping acts on the masses, so it also damps the sway and rocking on the support springs. "
            "Damping proportional to the stiffness does not, and gives a larger response.",
        )
    if not structure.system.mass_x.any() and not structure.system.mass_y.any():
        return
    is_stiffened = bool(structure.damper_deformations)
    if damping.kind == "modal" and not is_stiffened:
        return
    dashpots = dashpots_for(structure, damping, anchors)
    yield from podium_notices(model, structure, dashpots)
    for pairs in [modes] if is_on_springs else anchors:
        if len(pairs.frequencies) and damping.kind != "modal":
            ratios = modal_ratios(structure, dashpots, pairs)
            yield from _differing_ratio_notices(structure, damping, pairs, ratios, is_on_springs=is_on_springs)
    # Until they yield, dampers shorten the periods. That can raise the damping ratio that the frames give.
    stiffened = stiffened_modes(structure, anchors[0]) if is_stiffened else []
    for pairs, bare in zip(stiffened, anchors, strict=False):
        if len(pairs.frequencies) and len(bare.frequencies):
            ratios = modal_ratios(structure, dashpots, pairs)
            for notice in _raised_by_dampers_notices(structure, damping, pairs, bare, ratios):
                held = message(notice.code, "With the supports held: {notice}", notice=notice, **notice.values)
                yield held if is_on_springs else notice


def _main_modes(structure: Structure, pairs: Eigenpairs) -> list[tuple[int, int]]:
    """Without those of a member model's stiff base, such as the floor on held bearings, which moves with the ground."""
    return [
        (axis, mode)
        for axis, mode in main_modes(structure, pairs)
        if not structure.is_general
        or pairs.frequencies[mode] < max(2 * math.pi / _RIGID_PERIOD, 4 * pairs.frequencies[0])
    ]


def _raised_by_dampers_notices(
    structure: Structure, damping: Damping, pairs: Eigenpairs, bare: Eigenpairs, ratios: Floats
) -> Iterator[Message]:
    """A notice for each main mode that gets too much damping once the dampers' stiffness is counted.

    `pairs` are the modes with the dampers' stiffness, and `ratios` their damping ratios. `bare` are the modes without
    the dampers.
    """
    entered = entered_ratios(structure, damping, pairs)
    for axis, mode in _main_modes(structure, pairs):
        if ratios[mode] <= _DAMPING_FACTOR * entered[mode] + _ROUNDING:
            continue
        period, bare_period = (
            2 * math.pi / pairs.frequencies[mode],
            2 * math.pi / bare.frequencies[first_mode_along(bare.participation, axis)],
        )
        if structure.is_general and damping.kind in ("initial", "tangent"):
            # Where the dampers hardly change the period, the notice about the bare frame has said it all.
            if period < 0.98 * bare_period:
                yield message(
                    "damping.stiffened",
                    "Until the dampers yield, the main mode along {axis} has a period of {period:.3g} s and gets "
                    "{actual:.1%} damping, not the {ratio:.1%} entered. The response is then too small. Set the "
                    "damping's period to the shortest such period.",
                    axis="XY"[axis],
                    period=period,
                    actual=ratios[mode],
                    ratio=entered[mode],
                )
        else:
            yield message(
                "damping.stiffened",
                "Until the dampers yield, the main mode along {axis} has a period of {period:.3g} s and gets "
                "{actual:.1%} damping, not the {ratio:.1%} entered. The response is then too small. Use Rayleigh "
                "damping with the periods {period:.3g} and {bare:.3g} s.",
                axis="XY"[axis],
                period=period,
                actual=ratios[mode],
                ratio=entered[mode],
                bare=bare_period,
            )


def _differing_ratio_notices(
    structure: Structure, damping: Damping, pairs: Eigenpairs, ratios: Floats, *, is_on_springs: bool
) -> Iterator[Message]:
    """A notice for each main mode whose actual damping ratio, in `ratios`, is far from the ratio entered."""
    entered = entered_ratios(structure, damping, pairs)
    for axis, mode in _main_modes(structure, pairs):
        least, most = entered[mode] / _DAMPING_FACTOR - _ROUNDING, entered[mode] * _DAMPING_FACTOR + _ROUNDING
        values = {"axis": "XY"[axis], "number": mode + 1, "actual": ratios[mode], "ratio": entered[mode]}
        if ratios[mode] < least and is_on_springs:
            yield message(
                "damping.lowered",
                "Mode {number}, along {axis}, gets {actual:.1%} damping, not the {ratio:.1%} entered. The damping is "
                "set with the supports held, and their springs take none. That raises the response.",
                **values,
            )
        elif ratios[mode] < least and (damping.anchor == "main-modes" or damping.period):
            yield message(
                "damping.lowered",
                "Mode {number}, along {axis}, gets {actual:.1%} damping, so that no main mode gets over {ratio:.1%}.",
                **values,
            )
        elif not least <= ratios[mode] <= most:
            notice = message(
                "damping.differs",
                "The main mode along {axis} (mode {number}) gets {actual:.1%} damping, not the {ratio:.1%} entered. "
                "{advice}",
                advice=_damping_advice(structure, damping, pairs, ratios > entered * _DAMPING_FACTOR + _ROUNDING),
                **values,
            )
            is_held = structure.is_general and structure.levels.clearances
            yield (
                message(notice.code, "With the bearings held: {notice}", notice=notice, **notice.values)
                if is_held
                else notice
            )


def _damping_advice(structure: Structure, damping: Damping, pairs: Eigenpairs, has_too_much: np.ndarray) -> Message:
    """How to bring the main modes' damping to the ratio entered. `has_too_much` marks the overdamped modes.

    The advice never changes the kind of damping. Going from tangent-stiffness damping to constant damping would lower a
    yielding model's response.
    """
    modes = [mode for _, mode in _main_modes(structure, pairs)]
    if damping.kind == "rayleigh":
        longest, shortest = 2 * math.pi / pairs.frequencies[[min(modes), max(modes)]]
        return message(
            "damping.periods",
            "Set the two Rayleigh periods to {longest:.3g} and {shortest:.3g} s.",
            longest=longest,
            shortest=shortest,
        )
    if structure.is_general or damping.period:
        if not has_too_much[modes].any():
            return message("damping.anchor", "That raises the response.")
        shortest = 2 * math.pi / pairs.frequencies[max(modes)]
        return message("damping.period", "Set the damping's period to {period:.3g} s.", period=shortest)
    if (
        not damping.anchor
        and structure.only_axis is None
        and structure.has_directions
        and set(modes) <= {*first_modes(pairs)}
    ):
        return message("damping.anchor", "Set the damping in each direction's first mode.")
    if has_too_much[modes].any():
        return message("damping.anchor", "Set the damping in the stiffest main mode.")
    return message("damping.anchor", "That raises the response.")


def without_devices(model: Model) -> Message | None:
    """Refuse a model that has bearings or dampers."""
    refusal = message(
        "method.devices", "this method does not allow for bearings or dampers; use a time history or a design check"
    )
    return refusal if model.has_devices else None


def for_linearisation(model: Model) -> Message | None:
    """The `Kind.accepts` of the methods that reduce a model to an equivalent oscillator."""
    return without_devices(model) or with_steady_braces(model)
