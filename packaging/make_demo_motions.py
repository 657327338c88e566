"""Write the bundled synthetic motions: `python packaging/make_demo_motions.py`."""

from pathlib import Path

import numpy as np

from yure import design_spectrum
from yure.base.progress import run_to_end
from yure.base.values import Floats
from yure.motion.examples import DT
from yure.motion.matching import MatchSettings
from yure.motion.motion import rotation
from yure.motion.synthetic import WaveSettings, run_waves

FOLDER = Path(__file__).parents[1] / "resources" / "yure_resources" / "motions"


def pair(target: str, seed: int, envelope: tuple[float, float, float], separately: bool) -> Floats:
    wave = WaveSettings(seed=seed, components=2, dt=DT, rise=envelope[0], hold=envelope[1], duration=envelope[2])
    (result,) = run_to_end(
        run_waves(wave, MatchSettings(target=design_spectrum(target), separately=separately, refine=True))
    )
    assert result.passed
    return result.motion.acceleration


def with_pulse(background: Floats, period: float, peak_velocity: float, centre: float, azimuth: float) -> Floats:
    """A windowed sine in displacement, so the ground ends at rest."""
    cycles = (np.arange(background.shape[1]) * DT - centre) / period
    velocity = np.gradient(np.sin(2 * np.pi * cycles) * np.cos(np.pi / 2 * np.clip(cycles, -1, 1)) ** 4, DT)
    acceleration = np.gradient(velocity, DT) * peak_velocity / np.abs(velocity).max()
    return background + rotation(azimuth)[:, :1] * acceleration


if __name__ == "__main__":
    motions = {
        "design": pair("kokuji:very-rare:2", 1, (2.0, 14.0, 30.0), separately=True),
        "bridge": pair("jra:2-II:II", 2, (1.5, 9.0, 25.0), separately=False),
        "pulse": with_pulse(
            pair("kokuji:very-rare:bedrock:0.6", 3, (1.5, 6.0, 20.0), separately=False), 1.6, 1.0, 5.0, 0.5
        ),
        "long": pair("jra:2-I:III:0.6", 4, (15.0, 80.0, 180.0), separately=False),
    }
    for name, acceleration in motions.items():
        np.save(FOLDER / f"{name}.npy", acceleration.astype(np.float32))
