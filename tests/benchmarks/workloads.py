"""The work that this version and the last release are both timed on. It uses only what both export.

Run as a program, it reads the name of a workload on each line of its input, and answers with the processor time.
Its argument is the folder that holds `motion.npy`.
"""

import itertools
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import yure
from support.frames import regular_frame

_LEAST_SECONDS = 0.2
_names = map(str, itertools.count())


def _example(name):
    return yure.load_model(f"example:{name}")


def _history(make_model, motion, seconds=None):
    return partial(yure.time_history, make_model(), yure.trimmed(motion, 0, seconds) if seconds else motion, step=0.005)


def _ida(name, motion):
    model, scales, executor = _example(name), np.linspace(0.1, 1.5, 64), ThreadPoolExecutor(1)
    # The model is renamed, so that nothing is kept from the round before.
    return lambda: yure.ida(model.replace(name=next(_names)), [motion], scales, executor=executor)


def _push(make_model, pattern, drift, _motion):
    return partial(yure.pushover, make_model(), pattern, until_drift=drift)


def _estimate(motion):
    return partial(yure.estimate, _example("eccentric-c-w1"), yure.design_spectrum("kokuji:very-rare:2"))


def _check(motion):
    # The angle is given, since this version would by default run each motion reversed as well.
    motions = [motion.scaled(scale).replace(name=str(scale)) for scale in np.linspace(0.3, 0.8, 6)]
    return partial(yure.design_check, _example("office-10"), motions, angles=[0.0], executor=ThreadPoolExecutor(1))


def _with_fibre_columns():
    return _example("frame-15").replace(column_hinges="interacting")


# Each takes the motion, and returns the call to time.
WORKLOADS = {
    **{
        f"Time history of {name}": partial(_history, partial(_example, name))
        for name in ("mss-1.0", "shear-5-bilinear", "eccentric-4-bilinear", "isolated-3", "shear-5-oil", "office-10")
    },
    **{
        f"Time history of {name}, 8 s": partial(_history, partial(_example, name), seconds=8)
        for name in ("pier-10", "frame-15")
    },
    "Time history of frame-15 with fibre columns, 4 s": partial(_history, _with_fibre_columns, seconds=4),
    **{
        f"IDA of {name}, 64 runs": partial(_ida, name)
        for name in ("eccentric-c-w1", "oscillator-h09", "shear-5-standard")
    },
    "Design check of office-10, six motions": _check,
    "Estimate for eccentric-c-w1": _estimate,
    "Ai pushover of frame-15 to 1/100": partial(_push, partial(_example, "frame-15"), "ai", 1 / 100),
    "MAP 2 of frame-15 to 1/50": partial(_push, partial(_example, "frame-15"), "map2", 1 / 50),
    **{
        "Ai pushover to 1/100 of {} × {} bays and {} storeys".format(*size): partial(
            _push, partial(regular_frame, *size), "ai", 1 / 100
        )
        for size in ((4, 4, 20), (12, 12, 3), (20, 12, 5))
    },
}


def least_time(work):
    """The least processor time of as many calls as fit in `_LEAST_SECONDS`, and at least one."""
    times = []
    while sum(times) < _LEAST_SECONDS:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


if __name__ == "__main__":
    shaking, prepared = yure.Motion(dt=0.01, acceleration=np.load(Path(sys.argv[1], "motion.npy"))), {}
    for asked in map(str.strip, sys.stdin):
        prepared[asked] = prepared.get(asked) or WORKLOADS[asked](shaking)
        print(least_time(prepared[asked]), flush=True)
