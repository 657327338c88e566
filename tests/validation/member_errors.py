"""How far member models' results lie from OpenSeesPy's, for the tests and for docs/validation.md."""

import numpy as np

import yure
from support import member_cases as cases
from support.files.markdown import table
from support.records import RECORDS, reference
from yure.analysis.history import KIND

# The columns of the last axis that hold like values.
LIKE = {6: ([0, 1, 2], [3, 4, 5]), 12: ([0, 6], [1, 2, 7, 8], [3, 4, 5, 9, 10, 11])}


def error(found, known, like=None, least=1e-12):
    """Over the known value, or over a tenth of the largest like value if that is more."""
    found, known = np.asarray(found, dtype=float), np.asarray(known, dtype=float)
    assert found.shape == known.shape
    if like:
        return max(error(found[..., each], known[..., each]) for each in like)
    return (np.abs(found - known) / np.maximum(np.abs(known), max(0.1 * np.abs(known).max(), least))).max()


def _motion(given):
    channels = []
    for source in (given[axis] for axis in "xyz" if axis in given):
        path = RECORDS / source["file"]
        if "TAK" in path.name:
            values, dt = np.loadtxt(path).ravel() / 100, 0.01
        else:
            record = yure.read_motion(path, **({} if path.suffix == ".AT2" else {"unit": "gal"}))
            values, dt = [*record.acceleration, record.vertical][source.get("channel", 1) - 1], record.dt
        first = round(given["start"] / dt)
        channels.append(np.append(0.0, values[first + 1 : first + round(given["duration"] / dt) + 1]) * given["scale"])
    return yure.Motion.of(channels[:2], dt, *channels[2:])


def history_errors(name):
    """Each quantity of a reference model's time history, with its largest error."""
    known = reference(f"members/{name}")
    options = {"step": known["step"], "p_delta": known["p_delta"], "vertical": "z" in known["motion"]}
    found = KIND.numbers(yure.time_history(cases.reference_model(name), _motion(known["motion"]), **options))
    for key, values in known["history"].items():
        ours, like = found[key], None
        if key == "energy":
            ours, values = ours["input"], values["input"]
        elif key == "peak_node_accelerations":
            assert [each is None for each in ours] == [each is None for each in values]
            ours, values = ([each for each in rows if each is not None] for rows in (ours, values))
        elif key.endswith("shears"):
            ours = np.asarray(ours)[:, :2]
        elif key == "member_force_ranges":
            like = LIKE[12]
        elif key.startswith(("peak_floor", "peak_storey", "peak_accel")):
            like = [0, 1], [2]
        yield key, error(ours, values, like, 0.001 * (key == "peak_hinge_rotations") or 1e-12)


def _rows():
    for name in cases.REFERENCES:
        errors = dict(history_errors(name))
        yield name, errors["peak_storey_drifts"], f"{100 * max(errors.values()):.2f} % in any peak"
    known = reference("members/cases")
    for name, model in cases.MODELS.items():
        drifts = yure.time_history(model(), cases.motion(), step=cases.STEP).storey_drift.peaks[:, :2]
        other = ""
        if name in cases.PUSHED:
            roofs, shears = np.transpose(known[f"{name}, pushed"])
            push = yure.pushover(model(), "uniform", until_displacement=cases.PUSH_ROOF, p_delta=True, direction=0.0)
            ours = np.interp(roofs, push.displacements[:, -1, 0], push.storey_shears[:, 0])
            other = f"{100 * np.abs(ours / shears - 1).max():.2f} % in a push's base shear"
        yield name, np.abs(drifts / np.array(known[name]["drifts"])[:, :2] - 1).max(), other


def section():
    rows = [(name, f"{100 * drift:.2f} %", other) for name, drift, other in _rows()]
    return f"""## Member models

The largest differences from OpenSeesPy. The first four models are under real records, and every peak of their floors,
members and devices is compared. The others are frames of three storeys under a synthetic pulse. There OpenSees has
its own fibres and five sections in each interacting column, and its push has its own P-Δ.

{table(("Model", "Peak storey drifts", "Other"), rows)}

The [buckling brace](members.md) is compared with a bowed pipe of fibres."""
