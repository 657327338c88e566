"""Every analysis on member models of every sort, and their results in saved projects."""

import json

import numpy as np
import pytest

import yure
from support import member_cases as cases
from support.records import DATA
from yure.motion.export import write_csv
from yure_app.cli.commands import run

TARGET = "kokuji:very-rare:2"
_BUCKLING = {"kind": "buckling", "size": "φ-139.8x4.5", "layout": "chevron"}
_DAMPERS = [
    {"direction": "x", "x": "1", "kind": "friction", "stiffness": 8e4, "slip_force": 150.0},
    {"direction": "y", "x": "1", "kind": "steel", "stiffness": 6e4, "yield_force": 200.0, "post_yield_ratio": 0.02},
    {"direction": "y", "x": "3", "kind": "oil", "stiffness": 1e5, "coefficient": 900.0},
]


def _without_floors():
    model = cases.frame()
    nodes = [
        each if each.support else each.replace(mass=each.vertical_mass, vertical_mass=None) for each in model.nodes
    ]
    return model.replace(floors=[], nodes=nodes)


def _with(model, **changes):
    return model.replace(members=[each.replace(**changes) for each in model.members])


MODELS = cases.MODELS | {
    "buckling braces": lambda: cases.frame(braces=[{"direction": "x", "x": "1", **_BUCKLING}]),
    "three dampers": lambda: cases.frame(dampers=_DAMPERS, damping=yure.Damping(kind="modal", ratio=0.02)),
    "elastic": lambda: _with(cases.frame(), hinges=None),
    "no hardening": lambda: _with(cases.frame(base="pinned"), post_yield_ratio=0.0),
    "takeda": lambda: yure.to_members(yure.load_model(DATA / "small-frame.toml").replace(hinges="takeda")),
    "no floors": _without_floors,
    "one storey": lambda: cases.frame(storeys=1, heights=[4.0]),
    "skew": lambda: cases.reference_model("skew-elastic"),
}


def short():
    return yure.trimmed(cases.motion(), 0, 7)


def _condensed(model):
    return yure.modes(yure.condense(model, "shear"))


ANALYSES = {
    "modes": yure.modes,
    "static": lambda model: yure.static(model, p_delta=True),
    "history": lambda model: yure.time_history(model, short(), scale=0.6, p_delta=True),
    "pushover": lambda model: yure.pushover(model, ["ai", "map1", "map2"], until_drift=0.02, steps=40),
    "cyclic": lambda model: yure.cyclic(model, [0.1, -0.1, 0.0]),
    "capacity": lambda model: yure.capacity_spectrum(model, TARGET),
    "estimate": lambda model: yure.estimate(model, TARGET, levels=[0.5]),
    "energy": lambda model: yure.energy_estimate(model, short(), scale=0.5),
    "ida": lambda model: yure.ida(model, [short()], [0.3, 0.6]),
    "sweep": lambda model: yure.direction_sweep(model, short(), count=2, scale=0.5),
    "orbits": lambda model: yure.orbit_study([model], short(), "kokuji:rare:2", count=1),
    "check": lambda model: yure.design_check(model, [short()], pgv=[0.25], angles=[0.0]),
    "condense": _condensed,
}
_ESTIMATES = "capacity", "estimate", "energy"
REFUSED = dict.fromkeys(("viscous dampers", "sliders", "three dampers"), ("bearings or dampers", _ESTIMATES))
REFUSED |= dict.fromkeys(("tension-only braces", "buckling braces"), ("go slack", (*_ESTIMATES, "condense")))
REFUSED |= dict.fromkeys(("elastic", "skew"), ("never yields", ("energy",)))
REFUSED["no floors"] = "has no floors", (*_ESTIMATES, "pushover", "cyclic", "check", "condense")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("name", MODELS)
def test_an_analysis_completes_or_says_why_it_cannot(name, analysis, tmp_path):
    if analysis in REFUSED.get(name, ("", ()))[1]:
        with pytest.raises(yure.InputError, match=REFUSED[name][0]):
            ANALYSES[analysis](MODELS[name]())
        return
    result = ANALYSES[analysis](MODELS[name]())
    assert result.outcome == "completed"
    shown = [str(each) for each in result.tables()]
    assert result.figures() or analysis == "static"
    if analysis not in ("modes", "condense"):
        yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
        opened = yure.open_project(tmp_path / "a.yure")
        assert opened.to_run() == []
        assert [str(each) for each in next(iter(opened.results.values())).result.tables()][:3] == shown[:3]


def test_a_saved_history_plays_without_running_again(tmp_path):
    result = ANALYSES["history"](cases.frame())
    yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
    opened = next(iter(yure.open_project(tmp_path / "a.yure").results.values())).result
    name, node = result.model.labels("members")[0], result.model.nodes[-1].name
    for read in (lambda each: each.member(name).end_forces, lambda each: each.node(node).displacement):
        assert read(opened) == pytest.approx(read(result), abs=1e-3 * np.abs(read(result)).max())


def test_the_command_line(tmp_path, capsys):
    def printed(*words):
        assert run([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    path, (x, y) = DATA / "members" / "isolated-vertical.toml", short().acceleration
    model, heading = yure.load_model(path), "time (s),NS (m/s2),EW (m/s2),UD (m/s2)"
    np.savetxt(
        tmp_path / "wave.csv", np.column_stack([short().time, x, y, y]), delimiter=",", header=heading, comments=""
    )
    assert printed("modes", path).keys() >= {
        "periods",
        "mass_ratios",
        "vertical_mass_ratios",
        "damping_period",
        "notices",
    }
    static = printed("static", path, "--p-delta")
    assert static["reactions"] == pytest.approx(yure.static(model, p_delta=True).reactions)
    assert static.keys() >= {"outcome", "node_names", "member_names", "bearing_axial_forces"}
    still, shaken = (printed("history", path, tmp_path / "wave.csv", *flag) for flag in ((), ("--vertical",)))
    assert (
        np.ptp(shaken["bearing_axial_force_ranges"], axis=1).sum()
        > 1.5 * np.ptp(still["bearing_axial_force_ranges"], axis=1).sum()
    )
    write_csv(short(), tmp_path / "flat.csv")
    assert run(["history", str(path), str(tmp_path / "flat.csv"), "--vertical"]) == 2
    assert "vertical" in capsys.readouterr().err


@pytest.mark.slow
def test_a_study_gives_the_same_numbers_on_a_dask_cluster():
    from distributed import Client

    model, levels = cases.MODELS["viscous dampers"](), [0.5, 1.0, 1.5]
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        theirs = yure.ida(model, [short()], levels, executor=client.get_executor())
    ours = yure.ida(model, [short()], levels)
    assert theirs.model_dump_json() == ours.model_dump_json() and theirs.outcome == "completed"


@pytest.mark.parametrize(("name", "limit"), [("sliders", 0.05), ("three dampers", 0.15), ("elastic", 0.05)])
def test_a_condensed_model_moves_as_the_members_do(name, limit):
    model = MODELS[name]().replace(damping=yure.Damping(kind="initial", ratio=0.03))
    whole, condensed = (
        yure.time_history(each, short(), scale=0.7) for each in (model, yure.condense(model, "eccentric"))
    )
    assert condensed.displacement.peaks[-1, :2] == pytest.approx(whole.displacement.peaks[-1, :2], rel=limit)
