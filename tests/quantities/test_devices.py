"""What is shown of bearings and dampers, against the histories and the values typed."""

import functools

import numpy as np
import pytest

import yure
from support.checks import check_table, printed_json
from support.made import NO_DAMPING, elastic, pulse
from yure.analysis.history import device_display
from yure.model.display.inputs import device_tables

BEARING = yure.LeadRubber(count=6, diameter=0.8, lead_diameter=0.16, rubber_thickness=0.2, upper={"strength": 1.3})
OIL = yure.OilDamper(name="OD1", count=2, stiffness=1e5, coefficient=1200)
STEEL = yure.SteelDamper(count=3, stiffness=1e5, yield_force=100, post_yield_ratio=0.02)
MODEL = yure.ShearBuilding(
    damping=NO_DAMPING,
    storeys=[
        {"height": 1.5, "mass": 900, "bearings": [BEARING], "dampers": [OIL], "clearance": 0.5},
        {"height": 4.0, "mass": 1400, "spring": elastic(4e5), "dampers": [STEEL]},
    ],
)


@functools.cache
def history():
    return yure.time_history(MODEL, pulse(), step=0.01)


def by_equilibrium():
    """The drifts, and the forces of all the steel dampers and of the oil dampers and bearings together."""
    result = history()
    drifts = np.diff(result.displacement.history[..., 0], prepend=0).T
    inertia = -(result.acceleration.history[..., 0] * [900, 1400]).T
    return drifts, inertia[1] - 4e5 * drifts[1], inertia.sum(axis=0)


def test_the_tables_of_a_history():
    result, (drifts, steel, isolation) = history(), by_equilibrium()
    oil = result.forces[:, result.springs.names.index("OD1")]
    moved, work = np.abs(drifts).max(axis=1), np.trapezoid([oil, steel, isolation - oil], drifts[[0, 1, 0]])
    dampers, bearings = device_display.tables(result)
    expected = {
        "Storey": [1, 2],
        "Name": ["OD1", "D1"],
        "Kind": ["Oil", "Yielding steel"],
        "Count": [2, 3],
        "Stroke (m)": moved,
        "Force of one (kN)": [np.abs(oil).max() / 2, np.abs(steel).max() / 3],
        "Energy of one (kJ)": work[:2] / [2, 3],
        "Ductility": [None, moved[1] / 0.001],
        "Energy over Qy·δy": [None, work[1] / 0.3],
    }
    check_table(dampers, "Dampers", expected, 1e-3)
    expected = {
        "Storey": [1],
        "Name": ["B1"],
        "Kind": ["Lead rubber"],
        "Count": [6],
        "Displacement (m)": moved[:1],
        "Shear strain": moved[:1] / 0.2,
        "Force of one (kN)": [np.abs(isolation - oil).max() / 6],
        "Energy of one (kJ)": work[2:] / 6,
    }
    check_table(bearings, "Bearings", expected, 1e-3)
    assert [value for _, value, _ in device_display.energy_rows(result)] == pytest.approx(
        [work[:2].sum(), work[2]], rel=1e-3
    )
    peaks = [moved[0], moved[0] / 0.2, np.abs(isolation).max() / 2300 / 9.80665]
    assert [value for _, value, _ in device_display.peak_rows(result)] == pytest.approx(peaks, rel=1e-3)
    wave, *limits = device_display.bearing_orbit(result).series
    assert wave.y == pytest.approx(drifts[0], abs=1e-9) and [each.y[0] for each in limits] == [-0.5, 0.5]


def test_the_report_lists_the_devices_as_typed():
    found = {
        table.title: {each.label: each.cell(0) for each in table.columns}
        for table in device_tables(MODEL)
        if table.columns
    }
    assert found == {
        "Dampers: Oil": {"Storey": 1, "Name": "OD1", "Count": "2", "K": "100", "C1": "1.2"},
        "Dampers: Yielding steel": {"Storey": 2, "Name": "D1", "Count": "3", "K": "100", "Qy": "100", "K2/K": "0.02"},
        "Bearings: Lead rubber": {
            "Storey": 1,
            "Name": "B1",
            "Count": "6",
            "D": "800",
            "Dp": "160",
            "Hr": "200",
            "G": "0.385",
            "σp": "7.967",
            "Gp": "0.588",
            "K/K2": "13",
            "Upper K": "1",
            "Upper Q": "1.3",
        },
    }


def test_the_command_line_gives_the_same():
    printed = printed_json("history", "example:isolated-3", "example:pulse")
    result = yure.time_history(yure.load_model("example:isolated-3"), yure.example_motion("pulse"))
    assert printed["bearing_displacements"] == pytest.approx(result.devices.bearing_peaks[:, 0])
    assert printed["device_energy"] == pytest.approx({"dampers": 0, "bearings": result.devices.energies[-1, 1]})
    secant = 4 * (1000 + 160 / 0.3)
    rigid = 2 * np.pi * np.sqrt(1600 / secant)
    assert printed_json("modes", "example:isolated-3", "--bearing-displacement", "0.3")["periods"][0] == pytest.approx(
        rigid, rel=0.02
    )


def test_a_check_judges_the_devices_by_their_peaks():
    drifts, steel, isolation = by_equilibrium()
    oil, moved = history().forces[:, history().springs.names.index("OD1")], np.abs(drifts).max(axis=1)
    expected = {
        ("shear_strain", "strain_limit"): moved[0] / 0.2,
        ("isolation_coefficient", "isolation_limit"): np.abs(isolation).max() / 2300 / 9.80665,
        ("damper_force", "damper_force_limit"): max(np.abs(oil).max() / 2, np.abs(steel).max() / 3),
        ("damper_stroke", "stroke_limit"): moved.max(),
    }
    isolation_storey = MODEL.storeys[0].replace(bearings=[BEARING.replace(upper=None)])
    standard = MODEL.replace(storeys=[isolation_storey, *MODEL.storeys[1:]])
    for share in (0.99, 1.01):
        limits = {limit: share * value for (_, limit), value in expected.items()}
        result = yure.design_check(standard, [yure.one_component(pulse(), 0)], step=0.01, **limits)
        verdicts = {each.quantity: each for each in result.verdicts}
        for (quantity, _), value in expected.items():
            assert (verdicts[quantity].value, verdicts[quantity].passed) == (pytest.approx(value, rel=1e-3), share > 1)
