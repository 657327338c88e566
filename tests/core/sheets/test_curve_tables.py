"""Tables of storey curves, whose columns may not be the drifts and shears that they look like."""

import numpy as np
import pytest

import yure
from yure.importers.curve_fit import Curve, fitted
from yure.importers.spreadsheet.storeys import storeys_from

DRIFTS = np.array([0, 1, 2, 4, 6, 8, 12, 16, 24, 32, 40, 60, 80.0])
SHEARS = np.interp(DRIFTS, [0, 2, 12, 80], [0, 500, 1250, 1420])
HEIGHTS, STRENGTHS = {3: 3000, 2: 4000, 1: 5000}, {3: 1, 2: 1.6, 1: 2}


@pytest.fixture
def fit(tmp_path):
    def read(headings, cells, order=1):
        """In `cells`, d is the drift, u the floor's displacement, r the angle, q the shear and p the floor's load."""
        rows = [f"階,{headings}"]
        for storey, height in HEIGHTS.items():
            for d, q in zip(DRIFTS[::order], SHEARS[::order], strict=True):
                load = q * (STRENGTHS[storey] - STRENGTHS.get(storey + 1, 0))
                values = {"d": d, "u": d * storey, "r": d / height, "q": q * STRENGTHS[storey], "p": load, "h": height}
                values |= {"fraction": f"1/{height / d:.4f}" if d else "0", "minus_d": -d, "minus_q": -values["q"]}
                rows += [f"{storey},{line}" for line in cells.format(**values).split("|")]
        (tmp_path / "q.csv").write_text("\n".join(rows), encoding="utf-8")
        (tmp_path / "s.csv").write_text("階,階高(m),重量(kN)\n3,3,4000\n2,4,4200\n1,5,4500", encoding="utf-8")
        model, notices = storeys_from(tmp_path / "s.csv", {}, None, None, 0.02, tmp_path / "q.csv")
        return model.storeys, {each.code: str(each) for each in notices if each.code != "sheet.kept"}

    return read


@pytest.mark.parametrize(
    ("headings", "cells", "codes"),
    [
        ("層間変位(mm),層せん断力(kN)", "{d},{q}", ""),
        ("X方向 層間変位 δx(mm),X方向 層せん断力 Qx(kN)", "{minus_d},{minus_q}", ""),
        ("Storey drift (mm),Storey shear (kN)", "{d},{q}", ""),
        ("δ(mm),Q(kN)", "{d},{q}", ""),
        ("水平変位δ(mm),層間変形角R(rad),層せん断力Q(kN)", "{u},{r:.8f},{q}", "sheet.unused"),
        ("Σδ(mm),R(rad),Q(kN)", "{u},{r:.8f},{q}", "sheet.unused"),
        ("変位(mm),層間変位(mm),層間変形角,外力(kN),Q(kN)", "{u},{d},{fraction},{p},{q}", "sheet.unused"),
        ("階高(mm),層間変位(mm),Q(kN),Ci", "{h},{d},{q},0.2", "sheet.unused"),
        ("層間変形角(%),Q(kN)", "{fraction},{q}", ""),
        ("層間変形角(×10^-3 rad),Q(kN)", "{fraction},{q}", ""),
        ("層間変形角,Q(kN)", "{fraction},{q}", ""),
        ("層間変形角(rad),Q(kN)", "{r:.6%},{q}", ""),
        ("層間変形角(%),Q(kN)", "{r:.6%},{q}", ""),
        ("層間変位(mm),P(kN)", "{d},{q}", "curves.loads"),
    ],
)
def test_each_way_to_list_the_curves_gives_the_same_springs(fit, headings, cells, codes):
    storeys, said = fit(headings, cells)
    found = [(each.spring.yield_deformation, each.spring.yield_force) for each in storeys]
    assert np.array(found) == pytest.approx(np.array([(0.012, 2500), (0.012, 2000), (0.012, 1250)]), rel=0.01)
    assert [*said] == [*codes.split(), "sheet.rule"]


@pytest.mark.parametrize(
    ("headings", "cells", "code"),
    [
        *((f"{each}(mm),Q(kN)", "{u},{q}", "curves.drift-or-displacement") for each in ("水平変位δ", "δ", "変形")),
        *((f"{each}(mm),Q(kN)", "{u},{q}", "curves.absolute") for each in ("累積変形", "Σδ", "Cumulative drift")),
        ("層間変位(mm),層間変形角(rad),Q(kN)", "{u},{r:.8f},{q}", "curves.disagree"),
        ("層間変位(mm),水平力(kN)", "{d},{p}", "curves.shear-or-load"),
        ("層間変位(mm),Base shear (kN)", "{d},{q}", "curves.base"),
        ("層間変位(mm),ΔQ(kN)", "{d},{q}", "curves.increment"),
        *((f"層間変位(mm),{each}", "{d},{q}", "curves.coefficient") for each in ("Q/W(%)", "層せん断力係数", "Ci")),
        ("層間変位X(mm),Qy(kN)", "{d},{q}", "curves.directions"),
        ("方向,層間変位(mm),Q(kN)", "X,{d},{q}|Y,{d},{p}", "curves.directions"),
        ("層間変位(mm),Q(kN)", "{d},{q}|{minus_d},{minus_q}", "curves.senses"),
        ("層間変位(mm),Q(kN)", "{fraction},{q}", "record.not-number"),
    ],
)
def test_what_may_not_be_a_storeys_drift_or_shear_is_refused(fit, headings, cells, code):
    with pytest.raises(yure.InputError) as caught:
        fit(headings, cells)
    assert caught.value.code == code


def test_steps_listed_from_the_last_are_refused(fit):
    with pytest.raises(yure.InputError, match="from the first"):
        fit("層間変位(mm),Q(kN)", "{d},{q}", order=-1)


@pytest.mark.parametrize(
    ("heading", "word"),
    [
        ("層せん断力 2構面分(kN)", "2構面分"),
        ("層せん断力(ダンパー含む)(kN)", "ダンパー含む"),
        ("Shear per frame (kN)", "per frame"),
    ],
)
def test_unknown_words_in_a_heading_are_named(fit, heading, word):
    assert f"“{word}” was not applied" in fit(f"層間変位(mm),{heading}", "{d},{q}")[1]["sheet.unread-word"]


@pytest.mark.parametrize("on_the_line", [[], [(25, 2150)]])
def test_a_curve_of_corners_yields_at_its_yield_corner_and_not_at_a_later_bend(on_the_line):
    drifts, shears = np.array(sorted([(0, 0), (3, 900), (10, 2000), (40, 2300), (80, 2400), *on_the_line]), float).T
    spring, _, is_sure = fitted(Curve("", drifts / 1000, shears), "takeda", 1)
    assert spring.yield_point == pytest.approx((0.01, 2000), rel=0.01) and not is_sure
