"""A shear building is statically determinate: its base shear at a step gives every other number of that step."""

import functools

import numpy as np
import pytest
import scipy

from support.checks import Within, check_fields, check_figure, check_table, close, in_every_unit, printed_json
from support.exact import ai_shears, from_above
from yure.analysis.pushover import display as pushover
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.static.display import damage_order, load_pattern
from yure.base.progress import run_to_end
from yure.model.display.kinds import display_of
from yure.model.file import model_from, save_model

MASSES, HEIGHTS, BASE_SHEAR = np.array([140.0, 90.0, 60.0]), np.array([4.5, 3.0, 3.6]), 1100.0
# Stiffness, yield force, yield deformation and post-yield ratio. Each cracks at a third of its yield force.
SPRINGS = (2e5, 900.0, 0.015, 0.03), (1e5, 510.0, 0.012, 0.06), (8e4, 720.0, 0.02, 0.02)
# Each storey's share of the base shear.
SHARES = {"Ai": ai_shears(MASSES, 0.02 * 11.1), "Uniform": np.array([290, 150, 60]) / 290}
SHARES["Triangular"] = from_above(MASSES * (4.5, 7.5, 11.1)) / (MASSES @ (4.5, 7.5, 11.1))
STOREYS, AXES = [1, 2, 3], ("Storey drift (m)", "Storey shear (kN)")


def building():
    keys = "stiffness", "yield_force", "yield_deformation", "post_yield_ratio"
    springs = [
        dict(zip(keys, each, strict=True), kind="takeda", crack_force=each[1] / 3, unloading_exponent=0.4)
        for each in SPRINGS
    ]
    storeys = [{"height": h, "mass": m, "spring": s} for h, m, s in zip(HEIGHTS, MASSES, springs, strict=True)]
    return model_from({"kind": "shear", "damping": {"kind": "initial", "ratio": 0.03}, "storeys": storeys})


@functools.cache
def pushed(patterns=("ai", "uniform", "triangular")):
    settings = PushoverSettings(patterns=patterns, until="base_shear", base_shear=BASE_SHEAR, steps=200)
    return run_to_end(run_pushover(building(), settings))


def envelope(storey):
    """Drifts and shears at the corners."""
    stiffness, strength, reach, ratio = SPRINGS[storey]
    return (0, strength / 3 / stiffness, reach, reach + 1), (0, strength / 3, strength, strength + ratio * stiffness)


def drifts_under(shears):
    return np.stack([np.interp(shears[..., i], *envelope(i)[::-1]) for i in range(3)], axis=-1)


def curves(index):
    """(step, storey) of drift and shear."""
    shears = np.outer(pushed().paths[index].storey_shears[:, 0], list(SHARES.values())[index])
    assert shears[[0, -1], 0] == pytest.approx([0, BASE_SHEAR])
    return drifts_under(shears), shears


def loop_damping(storey, drift):
    """A steady Takeda loop is a parallelogram of area 2·Q·δr, δr being the drift left on unloading; h = area/2πQδ."""
    (_, crack, reach, _), (_, cracking, strength, _) = corners = envelope(storey)
    if drift <= crack:
        return 0.0
    force = np.interp(drift, *corners)
    slope = (cracking + force) / (crack + drift)
    if drift > reach:
        slope = (cracking + strength) / (crack + reach) * (drift / reach) ** -0.4
    return 2 * force * (drift - force / slope) / (2 * np.pi * force * drift)


def broken(rows):
    return np.concatenate([[*row, np.nan] for row in rows])


def equivalent(drifts, shears):
    """D* = Σm·u²/Σm·u and A* = ΣP·u/Σm·u."""
    moved, loads = np.cumsum(drifts[1:], axis=1), -np.diff(shears[1:], append=0.0)
    return [np.append(0, each / (moved @ MASSES)) for each in (moved**2 @ MASSES, (loads * moved).sum(axis=1))]


def events(name):
    """Base shear, storey and event, in order."""
    every = [
        (spring[1] * part / share, storey, event)
        for storey, spring, share in zip(STOREYS, SPRINGS, SHARES[name], strict=True)
        for event, part in (("cracks", 1 / 3), ("yields", 1))
    ]
    return sorted(each for each in every if each[0] < BASE_SHEAR)


def step_at(index, base_shear):
    shears = curves(index)[1][:, 0]
    return np.interp(base_shear, shears, np.arange(len(shears)))


@in_every_unit
def test_last_step_is_listed_from_the_top_and_set_against_the_first_pattern():
    columns, first = {"Storey": [3, 2, 1]}, BASE_SHEAR * SHARES["Ai"]
    for name, shares in SHARES.items():
        drifts = drifts_under(BASE_SHEAR * shares)
        columns[f"{name} shear (kN)"], columns[f"{name} drift (m)"] = BASE_SHEAR * shares[::-1], drifts[::-1]
        columns[f"{name} drift angle"] = (drifts / HEIGHTS)[::-1]
        if name != "Ai":
            columns[f"Shear ratio {name}/Ai"] = (shares / SHARES["Ai"])[::-1]
            columns[f"Drift ratio {name}/Ai"] = (drifts / drifts_under(first))[::-1]
    check_table(pushover.tables(pushed())[0], "Last step", columns)


@in_every_unit
def test_the_trilinear_of_a_trilinear_spring_is_itself_and_a_storey_short_of_yield_has_none():
    rows = []
    for name, shares in SHARES.items():
        for storey in (2, 1, 0):
            stiffness, strength, reach, ratio = SPRINGS[storey]
            fitted = (
                strength / 3,
                strength,
                reach,
                ratio,
                loop_damping(storey, drifts_under(BASE_SHEAR * shares)[storey]),
            )
            unyielded = None, "not reached", None, None, None
            rows.append((name, storey + 1, stiffness, *(unyielded if storey == 2 else fitted)))
    headings = "Pattern", "Storey", "Stiffness (kN/m)", "Cracking force (kN)", "Yield force (kN)"
    headings += "Yield deformation (m)", "Post-yield ratio", "h_eq"
    columns = zip(headings, zip(*rows, strict=True), strict=True)
    check_table(pushover.tables(pushed())[1], "Equal-area trilinears", columns, 2e-3)


def test_storeys_crack_and_yield_when_their_share_of_the_base_shear_reaches_their_strength():
    rows = [
        (name, step_at(index, shear), shear, f"Storey {storey}: X", event)
        for index, name in enumerate(SHARES)
        for shear, storey, event in events(name)
    ]
    columns = zip(("Pattern", "Step", "Base shear (kN)", "Name", "Event"), zip(*rows, strict=True), strict=True)
    *_, table = tables = pushover.tables(pushed())
    assert len(tables) == 3
    check_table(table, "Order of cracking and yielding", columns, 0.01)
    series = []
    for event in ("cracks", "yields"):
        shears, storeys, _ = zip(*(each for each in events("Ai") if each[2] == event), strict=True)
        series.append((event, Within(step_at(0, shears), 0.02), storeys))
    check_figure(
        damage_order(pushed().paths[0], pushed().springs, display_of(pushed().model).levels()),
        ("Sequence", "Step", "Storey"),
        series,
    )


@in_every_unit
def test_the_patterns_are_compared_in_four_figures():
    storeys, profiles, oscillators, dampings = [], [], [], []
    for index, name in enumerate(SHARES):
        drifts, shears = curves(index)
        storeys += [(name, broken(drifts.T), broken(shears.T)), ("", drifts[-1], shears[-1])]
        profiles.append((name, drifts[-1] / HEIGHTS, STOREYS))
        oscillators.append((name, *equivalent(drifts, shears)))
        for storey in (0, 1):
            reached = np.linspace(0, drifts[-1, storey], 80)
            dampings.append((name, reached, Within([loop_damping(storey, each) for each in reached], 5e-3)))
    expected = [
        (("Storey curves", *AXES), storeys),
        (("Drift at the last step", "Drift angle (rad)", "Storey"), profiles),
        (("Equivalent oscillator", "D* (m)", "A* (m/s²)"), oscillators),
        (("Takeda equivalent damping of each storey", AXES[0], "h_eq"), dampings),
    ]
    for figure, each in zip(pushover.figures(pushed()), expected, strict=True):
        check_figure(figure, *each)


@in_every_unit
def test_one_pattern_is_plotted_and_exported_step_by_step():
    path, (drifts, shears) = pushed().paths[0], curves(0)
    marked = [round(path.steps * eighth / 8) for eighth in range(1, 9)]
    series = [("equal steps", broken(drifts[marked]), broken(shears[marked]))]
    series += [(str(i + 1), drifts[:, i], shears[:, i]) for i in range(3)]
    check_figure(pushover.storey_curves(path), ("Storey curves, Ai", *AXES), series)
    columns = [
        (heading, [*values, *[None] * (len(drifts) - len(values))])
        for name, x, y in series
        for heading, values in ((AXES[0], x), (f"Storey shear: {name} (kN)", y))
    ]
    storeys, oscillator = pushover.step_tables(pushed())[:2]
    check_table(storeys, "Storey curves, Ai", columns)
    check_table(
        oscillator, "Equivalent oscillator", zip(("D* (m)", "A* (m/s²)"), equivalent(drifts, shears), strict=True)
    )


def first_mode_loads(stiffnesses):
    rows = np.eye(3) - np.eye(3, k=-1)
    return MASSES * scipy.linalg.eigh(rows.T @ np.diag(stiffnesses) @ rows, np.diag(MASSES))[1][:, 0]


@pytest.mark.parametrize("pattern", ["mode", "map1", "map2"])
def test_the_load_pattern_starts_as_the_first_mode_and_adapts_to_the_step_before(pattern):
    path, step = pushed((pattern,)).paths[0], 60
    shears, first = path.storey_shears[step - 1], first_mode_loads([spring[0] for spring in SPRINGS])
    drifts = drifts_under(shears)
    close(path.storey_drifts[step - 1], drifts, 1e-6)
    now = {"mode": first, "map1": MASSES * np.cumsum(drifts), "map2": first_mode_loads(shears / drifts)}[pattern]
    series = [("first", first / first.sum(), STOREYS), ("now", now / now.sum(), STOREYS)]
    check_figure(
        load_pattern(path, step, display_of(pushed().model).levels(floors=True)),
        ("Load pattern", "Share of base shear", "Floor"),
        series,
        1e-3,
    )


@pytest.mark.parametrize("names", [["Ai"], ["Triangular", "Uniform", "Ai"]])
def test_pushover_command_has_every_pattern_and_the_first_at_the_top(tmp_path, names):
    save_model(building(), tmp_path / "model.toml")
    paths = []
    for name in names:
        shears = BASE_SHEAR * SHARES[name]
        rows = zip(shears, drifts_under(shears), HEIGHTS, (Within(900, 2e-3), Within(510, 2e-3), None), strict=True)
        storeys = [{"shear": q, "drift": d, "drift_angle": d / h, "yield_force": y} for q, d, h, y in rows]
        paths.append({"pattern": name.lower(), "outcome": "completed", "storeys": storeys})
    options = ["--pattern", ",".join(names).lower()] * (len(names) > 1)
    printed = printed_json("pushover", tmp_path / "model.toml", "--until-base-shear", BASE_SHEAR, *options)
    check_fields(printed, {"outcome": "completed", "storeys": paths[0]["storeys"], "paths": paths})
