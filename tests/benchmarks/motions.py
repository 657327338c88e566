"""Spectra and matching against other Python packages."""

import eqsig
import gmspy
import numpy as np
import pyrotd
import reqpy_M

import yure
from benchmarks.timing import against, best, within
from support.published import BRIDGE
from support.records import el_centro, takatori
from yure.motion.spectra import rotd50

PERIODS = np.geomspace(0.02, 10, 300)


def against_packages():
    motion = el_centro()
    dt, (x, y) = motion.dt, np.array(motion.acceleration)
    peers = {
        "gmspy": lambda values: gmspy.elas_resp_spec(dt, values, PERIODS),
        "pyrotd": lambda values: pyrotd.calc_spec_accels(dt, values, 1 / PERIODS),
        "eqsig": lambda values: eqsig.sdof.pseudo_response_spectra(values, dt, PERIODS, 0.05),
    }
    times = {name: best(lambda peer=peer: (peer(x), peer(y))) for name, peer in peers.items()}
    fastest = min(times, key=times.get)
    ours = best(lambda: yure.response_spectrum(motion, PERIODS), 40)
    yield against(f"Both components' spectra; Yure adds the bidirectional one ({fastest})", ours, times[fastest])
    theirs = best(lambda: pyrotd.calc_rotated_spec_accels(dt, x, y, 1 / PERIODS, percentiles=[50]), 3)
    yield against("RotD50 (pyrotd)", best(lambda: rotd50(motion, PERIODS)), theirs)


def matching():
    """The row, and the range of ratios to the target that each reaches over 0.1–5 s."""
    motion, found = takatori(), {}
    x, y = np.array(motion.acceleration)
    grid, judged = np.geomspace(0.01, 10, 300), np.geomspace(0.1, 5, 173)

    def theirs():
        made = reqpy_M.generate_rotdnn_compatible_record(x, y, 100, grid, BRIDGE.acceleration(grid), T1PSA=0.1, T2PSA=5)
        found["reqpy-M"] = yure.Motion(dt=motion.dt, acceleration=[made["sc1"], made["sc2"]])

    def ours():
        found["Yure"] = yure.match_spectrum(motion, BRIDGE, refine=True).motion

    row = against("Takatori matched to jra:2-II:II, refined (reqpy-M, RotD100)", best(ours), best(theirs, 1))
    # Each is judged by the quantity that it fits.
    spectra = {name: yure.response_spectrum(wave, judged) for name, wave in found.items()}
    ratios = spectra["Yure"].bidirectional_sa, spectra["reqpy-M"].bidirectional_psa
    return row, [f"{each.min():.2f}–{each.max():.2f}" for each in ratios / BRIDGE.acceleration(judged)]


def absolute():
    yield within(
        "Both energy spectra of El Centro, 300 periods", best(lambda: yure.energy_spectrum(el_centro(), PERIODS))
    )
