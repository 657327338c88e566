"""A target from a file is the spectrum that the file means, or is refused by name."""

import numpy as np
import pytest

import yure
from support.files.layouts import write
from support.made import codes, example, pulse

PERIODS = np.array([0.05, 0.16, 0.3, 0.64, 1, 2, 5])
SA = np.minimum(np.minimum(3.2 + 30 * PERIODS, 8), 5.12 / PERIODS)
G, OMEGA = SA / 9.80665, 2 * np.pi / PERIODS


def target(folder, header, *columns, **options):
    rows = (",".join(f"{value:.9g}" for value in row) for row in zip(*columns, strict=True))
    return yure.design_spectrum(write(folder / "t.csv", [*header, *rows]), **options)


@pytest.mark.parametrize(
    ("header", "columns", "notices"),
    [
        (["T (s),Sa (m/s2)"], (PERIODS, SA), []),
        (["Period (s),Sa (g)", "h = 5 %"], (PERIODS, G), []),
        (["Period,Sa", "s,g"], (PERIODS, G), []),
        (["周期,加速度応答(gal)"], (PERIODS, 100 * SA), []),
        (["Sa [g],Period [s]"], (G, PERIODS), []),
        (["周期(s),設計水平震度"], (PERIODS, G), ["target.header-unit", "target.heading"]),
        (
            ["Design spectrum in g", "damping 2 %", "T,Sa"],
            (PERIODS, G),
            ["target.header-unit", "target.damping", "table.title"],
        ),
        (["# unit: gal"], (PERIODS, 100 * SA), ["target.header-unit"]),
        (["Frequency,Sa (g)"], (1 / PERIODS, G), []),
        (["Period (s),pSv (cm/s)"], (PERIODS, 100 * SA / OMEGA), ["target.converted"]),
        (["f (Hz),Sd (mm)"], (1 / PERIODS, 1000 * SA / OMEGA**2), ["target.converted"]),
        (["T,Sv (m/s),Sa (g)"], (PERIODS, SA / OMEGA, G), ["target.unused"]),
        ([], (PERIODS, SA), ["target.assumed-unit"]),
        (["ag = 0.25g, 最大加速度 350gal", "SDS=1.0g", "T,Sa"], (PERIODS, SA), ["target.assumed-unit", "table.title"]),
        (["T(ms),Sa/g"], (1000 * PERIODS, G), []),
        (["omega(rad/s),Sa(g)"], (OMEGA, G), []),
        (["T,Sa 2% (g),Sa 5% (g)"], (PERIODS, 2 * G, G), ["target.unused"]),
    ],
    ids=range(17),
)
def test_the_spectrum_is_found_however_it_is_headed(tmp_path, header, columns, notices):
    found = target(tmp_path, header, *columns)
    assert found.acceleration(PERIODS) == pytest.approx(SA) and codes(found) == notices


@pytest.mark.parametrize(
    ("header", "columns", "told"),
    [
        (["T,pSv"], (PERIODS, SA / OMEGA), "gives velocity"),
        ([], (SA + PERIODS / 100, PERIODS), "wrong order"),
        (["The values are either (g) or else (gal) here", "T,Sa"], (PERIODS, G), "several units"),
        (["T,Sa 2% (g),Sa 3% (g)"], (PERIODS, G, G), "none for 5 %"),
    ],
    ids=range(4),
)
def test_a_doubtful_table_is_refused_by_name(tmp_path, header, columns, told):
    with pytest.raises(yure.InputError, match=told):
        target(tmp_path, header, *columns)


def test_an_assumed_unit_follows_the_target_into_what_is_made_with_it(tmp_path):
    assumed = target(tmp_path, [], PERIODS, G)
    for result in (yure.match_spectrum(pulse(), assumed), yure.capacity_spectrum(example("shear-5-standard"), assumed)):
        assert "target.assumed-unit" in codes(result)
    told = target(tmp_path, [], PERIODS, G, unit="g")
    assert told.acceleration(PERIODS) == pytest.approx(SA) and not told.notices


@pytest.mark.parametrize("header", [["Sa in g", "Period,2%,5%,10%"], ["単位: g", "周期,h=0.02,h=0.05,h=0.10"]])
def test_the_column_for_the_damping_is_chosen(tmp_path, header):
    columns = PERIODS, 1.25 * G, G, 0.75 * G
    assert target(tmp_path, header, *columns).acceleration(PERIODS) == pytest.approx(SA)
    assert target(tmp_path, header, *columns, damping=0.1).acceleration(PERIODS) == pytest.approx(0.75 * SA)
    with pytest.raises(yure.InputError, match="columns for 2, 5, 10 % damping, and none for 3 %"):
        target(tmp_path, header, *columns, damping=0.03)
