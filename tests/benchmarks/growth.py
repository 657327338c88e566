"""Time and memory when one size is multiplied by ten."""

import tracemalloc

import numpy as np

import yure
from benchmarks.timing import best, shown
from support.made import example, noise, stacked
from support.records import el_centro

PERIODS = np.geomspace(0.02, 10, 300)


def _record(seconds):
    motion = el_centro()
    return motion.replace(acceleration=np.tile(motion.acceleration, 60)[:, : round(seconds / motion.dt)])


def _frame(factor):
    """frame-15 without walls, or a frame of twice its storeys on five times its plan."""
    model, is_large = example("frame-15"), factor > 1
    storeys = [each.replace(walls=[], mass=each.mass * (3 if is_large else 1)) for each in model.storeys]
    if not is_large:
        return model.replace(storeys=storeys)
    everywhere = {"x": "", "y": ""}
    storeys = [
        each.replace(
            columns=[each.columns[0].replace(**everywhere)], beams=[b.replace(**everywhere) for b in each.beams[1:]]
        )
        for each in storeys
        for _ in range(2)
    ]
    return model.replace(grid_x=(6.2 * np.arange(10)).tolist(), grid_y=(6.5 * np.arange(7)).tolist(), storeys=storeys)


def _megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def tenfold():
    building, short = example("eccentric-c-w1"), _record(30)
    for name, make, size, work in (
        (
            "Time history, 10 to 100 storeys",
            lambda n: stacked(building, n),
            10,
            lambda model: yure.time_history(model, short, step=0.005),
        ),
        ("Time history, 60 to 600 s", _record, 60, lambda motion: yure.time_history(building, motion)),
        ("Frame of 570 to 5,790 members, 2 s", _frame, 1, lambda model: yure.time_history(model, _record(2))),
        ("frame-15, 60 to 600 s", _record, 60, lambda motion: yure.time_history(example("frame-15"), motion)),
        ("Response spectra, 300 to 3,000 s", _record, 300, lambda motion: yure.response_spectrum(motion, PERIODS)),
        ("Energy spectra, 300 to 3,000 s", _record, 300, lambda motion: yure.energy_spectrum(motion, PERIODS)),
        (
            "IDA of mss-1.0, 1,000 to 10,000 runs",
            lambda n: np.linspace(0.1, 4, n),
            1000,
            lambda scales: yure.ida(example("mss-1.0"), [short], scales),
        ),
        (
            "Design check of office-10, 12 to 120 motions",
            lambda n: [noise(seed, samples=2000) for seed in range(n)],
            12,
            lambda motions: yure.design_check(example("office-10"), motions, pgv=[0.25, 0.5]),
        ),
    ):
        works = [lambda work=work, given=make(factor * size): work(given) for factor in (1, 10)]  # noqa: B008
        small, large = (best(each, 1 if "rame" in name else 3) for each in works)
        yield (
            name,
            f"{shown(small)} to {shown(large)}",
            f"{large / small:.1f}",
            " to ".join(f"{_megabytes(each):.0f}" for each in works),
        )
