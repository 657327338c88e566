"""A motion's waveforms and measures, and the units that everything is shown in."""

import math

import numpy as np
import pytest

import yure
from support.checks import Within, check_fields, check_figure, check_table, in_every_unit, printed_json
from support.exact import G, oscillate
from yure.motion.display import waveforms as shown
from yure.show import units

DT = 0.005
TIME = np.arange(1601) * DT
NAMES = ("Acceleration", "m/s²"), ("Velocity", "m/s"), ("Displacement", "m")


def packet(size, omega, middle, time=TIME):
    """Acceleration, velocity and displacement of u = size·exp(−s²)·sin ωs, with s the time from the middle."""
    s = time - middle
    wave, rate = size * np.exp(-(s**2) + 1j * omega * s), -2 * s + 1j * omega
    return np.imag([wave * (rate**2 - 2), wave * rate, wave])


# (quantity, component, time)
WAVES = np.stack([packet(0.05, 9.0, 3.8), packet(0.11, 4.0, 4.2)], axis=1)
MOTION = yure.Motion(name="packets", dt=DT, acceleration=WAVES[0])


def jma_intensity(acceleration, dt):
    f = np.abs(np.fft.fftfreq(acceleration.shape[1], dt))
    f[0], y = 1e-9, f / 10
    high = 1 + 0.694 * y**2 + 0.241 * y**4 + 0.0557 * y**6 + 0.009664 * y**8 + 0.00134 * y**10 + 0.000155 * y**12
    filtered = np.fft.ifft(np.fft.fft(100 * acceleration) * np.sqrt((1 - np.exp(-((f / 0.5) ** 3))) / f / high)).real
    return 2 * math.log10(sorted(np.linalg.norm(filtered, axis=0))[-round(0.3 / dt)]) + 0.94


@in_every_unit
def test_waveforms_and_orbits_are_the_integrals_of_the_acceleration():
    for index, (figure, (name, unit)) in enumerate(zip(shown.waveforms(MOTION), NAMES, strict=True)):
        x, y = WAVES[index]
        check_figure(figure, (name, "Time (s)", f"({unit})"), [("X", TIME, x), ("Y", TIME, y)], 1e-3)
        check_figure(shown.orbit(MOTION, index), (f"Orbit: {name}", f"X ({unit})", f"Y ({unit})"), [("", x, y)], 1e-3)


@in_every_unit
def test_before_and_after_each_keep_their_own_time():
    after = yure.Motion(dt=2 * DT, acceleration=-2 * WAVES[0, :, ::2])
    for figure, (name, unit), values in zip(shown.before_and_after(MOTION, after, 1), NAMES, WAVES[:, 1], strict=True):
        series = [("before", TIME, values), ("after", TIME[::2], -2 * values[::2])]
        check_figure(figure, (f"{name} Y", "Time (s)", f"({unit})"), series, 1e-3)


def test_measures_of_each_component_and_of_the_vector():
    squares = np.concatenate([WAVES**2, (WAVES**2).sum(axis=1, keepdims=True)], axis=1)
    growth, periods = np.cumsum(squares[0], axis=1) * DT, np.linspace(0.1, 2.5, 49)
    angles = np.radians([0, 90, 22.5, 45, 67.5, 112.5, 135, 157.5])
    speeds = [oscillate(WAVES[0], DT, period, 0.2)[3] @ [np.cos(angles), np.sin(angles)] for period in periods]
    intensities = np.trapezoid(np.abs(speeds).max(axis=1), periods, axis=0) / 2.4
    assert 5.8 <= jma_intensity(WAVES[0], DT) < 5.895
    columns = {
        "Component": ["X", "Y", "Vector"],
        **dict(zip(("PGA (m/s²)", "PGV (m/s)", "PGD (m)"), np.sqrt(squares.max(axis=2)), strict=True)),
        "Arias (m/s)": np.pi / (2 * G) * growth[:, -1],
        "5–95 % time (s)": Within([DT * np.sum(np.abs(each / each[-1] - 0.5) < 0.45) for each in growth], 4e-3),
        "SI (m/s)": [*intensities[:2], intensities.max()],
        "JMA intensity": ["", "", "5.8 (6−)"],
    }
    found = yure.measures(MOTION)
    in_every_unit(lambda: check_table(*found.tables(), "Measures", columns, 1e-3))()


@pytest.mark.parametrize("axes", ["X", "XY"])
@in_every_unit
def test_measures_are_drawn_as_waveforms_and_for_two_components_an_orbit(axes):
    expected = [
        ((name, "Time (s)", f"({unit})"), [(axis, TIME, wave) for axis, wave in zip(axes, waves, strict=False)])
        for (name, unit), waves in zip(NAMES, WAVES, strict=True)
    ]
    expected += [(("Orbit: Acceleration", "X (m/s²)", "Y (m/s²)"), [("", *WAVES[0])])] * (axes == "XY")
    figures = yure.measures(yure.Motion(dt=DT, acceleration=WAVES[0, : len(axes)])).figures()
    for figure, each in zip(figures, expected, strict=True):
        check_figure(figure, *each, 1e-3)


@pytest.mark.parametrize(
    ("intensity", "text"),
    [
        (0.49, "0.4 (0)"),
        (4.494, "4.4 (4)"),
        (4.496, "4.5 (5−)"),
        (5.49, "5.4 (5+)"),
        (6.0, "6.0 (6+)"),
        (6.5, "6.5 (7)"),
    ],
)
def test_intensity_is_rounded_to_two_decimals_and_then_cut(intensity, text):
    assert shown.intensity_text(intensity) == text


def test_info_command_reads_gal_and_takes_the_intensity_of_all_three_components(tmp_path):
    rows = np.vstack([WAVES[0], packet(0.01, 15.0, 4.0)[0]])
    lines = [",".join(map(repr, row)) for row in np.c_[TIME, 100 * rows.T].tolist()]
    (tmp_path / "wave.csv").write_text("\n".join(["time (s),NS (gal),EW (gal),UD (gal)", *lines]), encoding="utf-8")
    intensity = jma_intensity(rows, DT)
    components = [
        {"name": name, "station": "", "dt": DT, "n": 1601, "pga": np.abs(row).max()}
        for name, row in zip(("NS", "EW", "UD"), rows, strict=True)
    ]
    expected = {"jma_intensity": math.floor(10 * round(intensity, 2)) / 10, "jma_intensity_unrounded": intensity}
    check_fields(
        printed_json("info", tmp_path / "wave.csv"),
        {"components": components, "sensors": [{"station": "", **expected}], **expected},
    )


def test_every_unit_is_as_large_as_its_label_says():
    """The core works in kN, m, t and s."""
    factors = {"cm": 100, "mm": 1e3, "gal": 100, "mrad": 1e3, "°": 57.29577951, "%": 100, "N/mm²": 1e3 / 1e6}
    factors |= dict.fromkeys(("", "m", "m/s²", "s", "Hz", "rad", "kN", "kN·m", "kJ", "m²/s²", "t", "t·m²", "kN/m"), 1)
    named = [each for each in vars(units).values() if isinstance(each, units.Unit)]
    every = [*named, *units.LENGTHS.values(), *units.ACCELERATIONS.values()]
    assert [unit.per_core_unit for unit in every] == pytest.approx([factors[unit.label] for unit in every])


def test_numbers_keep_four_digits_and_drift_angles_are_reciprocals():
    values = 0.012345678, -9.9996, 123456.7, 2.5e-7, 0, math.nan
    assert list(map(units.number, values)) == ["0.01235", "-10.00", "123457", "2.500e-07", "0", "–"]
    assert list(map(units.reciprocal, (0.005, -1 / 74.6, 0.16, 0))) == ["1/200", "1/75", "1/6.2", "0"]
    assert units.with_unit(0.0123, units.length()) == "12.30 mm"
    assert units.with_unit(math.pi / 6, units.DEGREE) == "30.00°"


@in_every_unit
def test_a_vertical_component_is_drawn_and_measured():
    upward = packet(0.02, 14.0, 3.5)
    motion = MOTION.replace(vertical=upward[0])
    vertical = shown.vertical_of(motion)
    for figure, values in zip(shown.waveforms(motion, with_vertical=True), upward, strict=True):
        assert figure.series[2].y == pytest.approx(values, abs=2e-3 * np.abs(values).max())
    titles = "Vertical acceleration", "Time (s)", "(m/s²)"
    check_figure(shown.vertical_waveform(vertical), titles, [("Z (UD)", TIME, upward[0])])
    names, peaks, *_ = shown.measures_table(yure.measures(motion), yure.measures(vertical)).columns
    assert (names.values[3], peaks.values[3]) == ("Z (UD)", pytest.approx(np.abs(upward[0]).max()))
