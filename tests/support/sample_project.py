"""A small project that holds every kind of model, analysis and result."""

import yure
from support.made import example, noise, stacked
from support.records import DATA
from yure.base.progress import run_to_end
from yure.motion.processing import resampled
from yure.project import Project
from yure.project.entries import Analysis, SavedResult, TitleBlock

HOSTILE_NAME = "=1+1 <b>x"
TARGET = {"kind": "kokuji", "level": "rare", "ground": "2"}


def sample_models():
    return {
        "oscillator": example("oscillator-h09"),
        "mss": example("mss-0.4"),
        "shear": stacked(example("shear-5-standard"), 2),
        "eccentric": example("eccentric-c-w1"),
        "pier": example("pier-10").replace(elements=2),
        "frame": yure.load_model(DATA / "small-frame.toml"),
    }


def sample_project(run=True):
    project, keys = Project(title_block=TitleBlock(title="校舎 A", client=HOSTILE_NAME)), {}
    for kind, model in sample_models().items():
        project, keys[kind] = project.added("models", model.replace(name=f"{kind} {HOSTILE_NAME}"))
    motion = resampled(noise(), 0.02).replace(name=HOSTILE_NAME)
    project, shaking = project.added("motions", motion)
    match = yure.match_spectrum(motion, yure.design_spectrum("kokuji:rare:2"))
    project, matched = project.added("motions", match.motion)
    project = project.put("matches", matched, match)
    for kind, settings in (
        ("oscillator", {"kind": "history", "scale": 3.0}),
        ("frame", {"kind": "pushover", "patterns": ["ai", "map2"], "steps": 10}),
        ("pier", {"kind": "pushover", "steps": 10}),
        ("shear", {"kind": "capacity", "target": TARGET}),
        ("eccentric", {"kind": "estimate", "target": TARGET, "check": True}),
        ("oscillator", {"kind": "energy"}),
        ("shear", {"kind": "ida", "count": 3}),
        ("mss", {"kind": "orbits", "target": TARGET, "count": 2, "step": 0.02}),
        ("eccentric", {"kind": "sweep", "count": 4}),
        ("oscillator", {"kind": "inelastic", "count": 3, "constant": "strength"}),
    ):
        name = f"{settings['kind']} {HOSTILE_NAME}"
        project, key = project.added(
            "analyses", Analysis(name=name, settings=settings, models=(keys[kind],), motions=(shaking,))
        )
        if run:
            project = project.put(
                "results", key, SavedResult(inputs=project.inputs(key), result=run_to_end(project.start(key)))
            )
    return project
