"""Each bundled example's periods, pushover and peaks. Run as a module, it stores them for the tests.

Store them again only when a correction is meant to change results.
"""

import json

import numpy as np

import yure
from support.made import example, pulse
from support.records import DATA, ROOT

STORED = DATA / "example-results.json"
NAMES = sorted(path.stem for path in (ROOT / "resources" / "yure_resources" / "models").glob("*.toml"))


def results_of(name):
    model = example(name)
    if name == "pier-confined":
        # Under its own tangent damping, a change of 1e-9 in the input moves this pier's peaks by up to 0.7 %.
        model = model.replace(damping=model.damping.replace(kind="initial"))
    limit = {"until_displacement": 0.2} if model.storey_heights is None else {"until_drift": 0.01}
    push = yure.pushover(model, "map2", steps=40, **limit)
    history = yure.time_history(model, pulse(6.0), incidence=0.3)
    return {
        "periods": yure.modes(model).periods[:6],
        "base_shear": push.storey_shears[-1, :1],
        "pushed_drifts": push.storey_drifts[-1],
        "drifts": history.storey_drift.resultant_peaks,
        "shears": history.storey_shear.resultant_peaks,
        "accelerations": history.acceleration.resultant_peaks,
        "ductility": np.array([history.ductilities.max()]),
        "input_energy": history.energy.input[-1:],
    }


if __name__ == "__main__":
    rounded = {
        name: {key: [float(f"{each:.9g}") for each in values] for key, values in results_of(name).items()}
        for name in NAMES
    }
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(values)}" for name, values in rounded.items())
    STORED.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
