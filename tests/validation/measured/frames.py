"""What the comparisons with the two measured concrete frames share.

The assumptions were fixed before the first run, and nothing is fitted:

- Each model is the one in the folder of measurements, with P-Δ, a fixed base and 3 % tangent damping.
- `BEST` is the prediction. It has joint panels, with the default 0.2 % of hoops, and hinges that slip.
- The other `VARIANTS` only show what each option contributes.
- A column crushes where its core passes Priestley's strain, with the hoops of the model's schedule.
"""

import functools
import os
from pathlib import Path

import pytest

import yure
from support.records import ROOT

FOLDER = Path(os.environ.get("YURE_MEASURED") or ROOT.parent / "shared" / "measured")
BEST, PLAIN = "Joint panels and slip", "Rigid joints, no slip"
VARIANTS = {
    BEST: {"joint_panels": True, "hinges": "takeda-slip"},
    "Slip alone": {"hinges": "takeda-slip"},
    "Joint panels alone": {"joint_panels": True},
    PLAIN: {},
}


def needs(building):
    return pytest.mark.skipif(
        not (FOLDER / building / "measured.csv").exists(),
        reason="needs the measured response of buildings: set YURE_MEASURED to its folder",
    )


@functools.cache
def result(building, motion, variant):
    model = yure.load_model(FOLDER / building / "model.toml").replace(**VARIANTS[variant])
    return yure.time_history(model, yure.read_motion(FOLDER / building / motion), p_delta=True)
