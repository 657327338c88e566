import json

import pytest

from support.records import RECORDS, needs_records
from yure.base.progress import run_to_end
from yure.motion.formats.layout import Layout
from yure.motion.importing import run_import
from yure.motion.measures import jma_intensity
from yure.motion.reading import read_record

pytestmark = needs_records
LISTING = RECORDS / "expected.json"
EXPECTED = json.loads(LISTING.read_text(encoding="utf-8")) if LISTING.exists() else {}


@pytest.mark.parametrize("name", EXPECTED)
def test_every_real_file(name):
    expected = EXPECTED[name]
    needs = expected.get("needs", {})
    traces = read_record(RECORDS / name, Layout(unit=needs.get("unit"), dt=needs.get("dt"))).traces
    for trace, component in zip(traces, expected["components"], strict=True):
        assert (trace.dt, trace.pga) == pytest.approx((component["dt"], component["pga_m_s2"]), rel=1e-5)
        assert len(trace.acceleration) == component["n"]
        assert needs or trace.name == component["name"]
    if "jma_intensity_unrounded" in expected:
        intensity = jma_intensity([trace.acceleration for trace in traces], traces[0].dt)
        assert intensity == pytest.approx(expected["jma_intensity_unrounded"], abs=0.005)


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("knet/XXX0010001010000.UD", ("EW", "NS")),
        ("kiknet/XXXH010001010000.NS1", ("EW1", "NS1")),
        ("at2/RSN6_IMPVALL.I_I-ELC180-hor1.AT2", ("270", "180")),
        ("smc/0111a.smc", ("270", "360")),
        ("esm/HL.DLFA..HNN.D.20190728.160908.C.ACC.ASC", ("HNE", "HNN")),
    ],
)
def test_siblings_are_found(name, labels):
    assert [motion.labels for motion in run_to_end(run_import([RECORDS / name])).motions] == [labels]
