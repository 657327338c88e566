"""The estimate of a pier, whose deformations are curvatures."""

import numpy as np
import pytest

import yure
from support.by_hand import printed_json
from support.made import example
from yure.analysis.estimate import display as estimate


def test_a_piers_curvatures_add_up_to_its_modal_peak(capsys, tmp_path):
    """One weightless element has sections at (1 ∓ 1/√3)·H/2, and its top sways by D* = Σ κ·arm·H/2.

    A round pier bends along its load, so U+ and U− bend it across by γ times as much.
    """
    pier, arms = example("pier-10").replace(elements=1, unit_weight=0.0), 5 * (1 + np.array([1, -1]) / 3**0.5)
    printed = printed_json(capsys, tmp_path, "estimate --target kokuji:very-rare:2", pier)
    peaks = "modal_displacements", "peak_deformations", "ductilities"
    assert list(printed) == [
        "outcome",
        *peaks,
        "peak_curvatures",
        "principal_angle_deg",
        "method",
        "spring_names",
        "levels",
    ]
    assert printed["outcome"] == "completed"
    assert printed["spring_names"] == [f"z = {10 - arm:.2f} m, {part}" for arm in arms for part in "NXY"]
    unknown = {"measured": None, "checked": None}
    assert printed["levels"][0].pop("drift_angles") == {}
    assert printed["levels"] == [{"level": 1, **{key: printed[key] for key in peaks}, "trust": unknown, "checks": []}]
    sways, curvatures = printed["modal_displacements"], np.array(printed["peak_curvatures"])
    assert 5 * arms @ curvatures == pytest.approx(sways, rel=1e-4)
    assert np.reshape(printed["peak_deformations"], (2, 3))[:, 1:] == pytest.approx(curvatures)
    table = estimate.tables(yure.estimate(pier, yure.design_spectrum("kokuji:very-rare:2")))[1]
    columns = dict(zip(table.headings, zip(*table.rows(), strict=True), strict=True))
    assert columns["Curvature (1/m)"] == pytest.approx(curvatures.ravel())
    for push, shares in (("U+", [1, 0.5]), ("U−", [1, 0.5]), ("V+", [0.5, 1]), ("V−", [0.5, 1])):
        assert columns[f"{push} (1/m)"] == pytest.approx((curvatures * shares).ravel(), rel=0.01)
