"""Ready-made projects that use synthetic motions.

They are the project that opens at launch, and demonstrations of the design check, base isolation and each published
method.
"""

from collections.abc import Sequence
from typing import Any

from yure import design_spectrum, load_model
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.history.settings import HistorySettings
from yure.analysis.kinds import KINDS
from yure.analysis.orbits.settings import OrbitSettings
from yure.analysis.pushover.settings import PushoverSettings
from yure.motion import examples
from yure.motion.examples import bundled_motion
from yure.project import Project
from yure.project.entries import Analysis, TitleBlock
from yure.show.language import tr

Planned = tuple[Any, Sequence[str], Sequence[str], str]
"""An analysis to add: its settings, the names of its example models and motions, and a note on what to watch."""


def titles() -> dict[str, str]:
    return {
        "check": tr("Design check of a ten-storey building"),
        "isolated": tr("An isolated building"),
        "orbits": tr("Orbits: one spectrum, four responses"),
        "energy": tr("Momentary input energy"),
        "pushover": tr("Mode-adaptive pushover"),
        "eccentric": tr("An eccentric building without time history"),
    }


def _model_names() -> dict[str, str]:
    return {
        "eccentric-c-w1": tr("Eccentric building C-W1"),
        "eccentric-4-bilinear": tr("Eccentric, four storeys"),
        "shear-5-standard": tr("Five storeys"),
        "shear-5-weak-3": tr("Five storeys, the third weak"),
        "office-10": tr("Ten-storey office"),
        "isolated-6": tr("Six storeys on lead rubber"),
        "frame-15": tr("Fifteen-storey frame"),
        "pier-10": tr("RC pier, 10 m"),
    }


def project_of(
    title: str, planned: Sequence[Planned], models: Sequence[str] = (), motions: Sequence[str] = ()
) -> Project:
    """A project with the `planned` analyses and the examples that they use, plus any further `models` and `motions`."""
    project, keys = Project(title_block=TitleBlock(title=title)), {}
    for name in dict.fromkeys([*(name for each in planned for name in each[1]), *models]):
        model = load_model(f"example:{name}")
        project, keys[name] = project.added("models", model.replace(name=_model_names().get(name, model.name)))
    for name in dict.fromkeys([*(name for each in planned for name in each[2]), *motions]):
        project, keys[name] = project.added("motions", bundled_motion(name))
    for settings, used_models, used_motions, note in planned:
        name = KINDS[settings.kind].presenter.title()
        if sum(each[0].kind == settings.kind for each in planned) > 1:
            name = f"{name}: {project.models[keys[used_models[0]]].name}"
        picked = tuple(map(keys.__getitem__, used_models)), tuple(map(keys.__getitem__, used_motions))
        project, _ = project.added(
            "analyses", Analysis(name=name, settings=settings, models=picked[0], motions=picked[1], note=note)
        )
    return project


def first_project() -> Project:
    """The project that the window shows at launch."""
    others = ("eccentric-4-bilinear", "shear-5-standard", "mss-1.0", "pier-10")
    return project_of(tr("Demo"), [(HistorySettings(), ["eccentric-c-w1"], ["design"], "")], others, examples.NAMES)


def demonstration(key: str) -> Project:
    """The demonstration project for one of the keys of `titles`."""
    orbits = tr(
        "All four inputs have the same bidirectional spectrum, so the elastic peaks nearly agree. Once the springs "
        "yield they part: the circular orbit brings twice the energy of the diagonal one. (Inoue, Watanabe and "
        "Igarashi)"
    )
    energy = tr(
        "Twelve motions differ only in phase. Their half-cycle energies (grey) scatter, but their mean follows a "
        "curve that comes from the Fourier series alone, with no nonlinear run. (Fujii)"
    )
    pushover = tr(
        "Under the fixed Ai loads the storeys keep their shares. Choose MAP 2 in the player and watch the load "
        "pattern move towards the storeys that soften; Compare shows the drift gathering there. (Hirata and Sugawara)"
    )
    eccentric = tr(
        "Two equivalent oscillators and four pushovers estimate each frame's peak. The flexible edge moves most. "
        "Compare with the time history, then choose the paper's method and run again. (Fujii, Nakano and Sanada, "
        "refined by Yure)"
    )
    patterns, notification = ("ai", "map2"), design_spectrum("kokuji:very-rare:2")
    check = tr(
        "Two motions scaled to 25 and 50 cm/s, and three notification waves for each level, against the customary "
        "limits. The motions here are synthetic; import your own records in their place."
    )
    checking = KINDS["check"].settings(**KINDS["check"].starting(()))
    isolated = tr(
        "The building slides as a block while the bearings take the motion. Watch the corner bearing's orbit inside "
        "its clearance, and the devices' share of the energy."
    )
    plans: dict[str, list[Planned]] = {
        "check": [(checking, ["office-10"], ["pulse", "long"], check)],
        "isolated": [
            (HistorySettings(scale=0.6), ["isolated-6"], ["design"], isolated),
            (checking.replace(ground="bedrock"), ["isolated-6"], ["pulse"], ""),
            (OrbitSettings(target=design_spectrum("kokuji:very-rare:bedrock")), ["isolated-6"], ["design"], ""),
        ],
        "orbits": [
            (
                OrbitSettings(target=design_spectrum("jra:2-II:II"), refine=True),
                ["mss-0.4", "mss-1.0", "mss-1.8"],
                ["bridge"],
                orbits,
            )
        ],
        "energy": [
            (EnergySettings(check=True), ["oscillator-h09"], ["design"], energy),
            (HistorySettings(scale=0.5), ["oscillator-h09"], ["pulse"], ""),
        ],
        "pushover": [
            (
                PushoverSettings(patterns=patterns, until="base_shear", base_shear=12039.0),
                ["shear-5-weak-3"],
                [],
                pushover,
            ),
            (PushoverSettings(patterns=patterns), ["frame-15"], [], ""),
        ],
        "eccentric": [
            (
                EstimateSettings(target=notification, check=True, method="refined"),
                ["eccentric-c-w1"],
                ["design"],
                eccentric,
            ),
            (HistorySettings(), ["eccentric-c-w1"], ["design"], ""),
        ],
    }
    return project_of(titles()[key], plans[key])
