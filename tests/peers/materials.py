"""Writes tests/data/materials.json from OpenSeesPy: python -m peers.materials."""

import json

import numpy as np
import openseespy.opensees as ops

from support.made import example
from support.records import DATA


def _followed(material, strains, sign=1.0):
    ops.wipe()
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.testUniaxialMaterial(1)
    stresses = []
    for strain in strains:
        ops.setStrain(sign * strain)
        stresses.append(round(sign * ops.getStress(), 2))
    return {"strains": strains, "stresses": stresses}


if __name__ == "__main__":
    pier, corners = example("pier-confined"), [0, 0.001, -0.004, 0.02, 0.012, 0.03, -0.025, 0.0, -0.01, 0.04]
    core = "Concrete04", -pier.core.strength, -pier.core.peak_strain, -1.0, pier.concrete.modulus
    path = np.interp(np.arange(1, 55) / 6, range(len(corners)), corners).round(7).tolist()
    cases = {
        "core": _followed(core, [0.0005, 0.002, 0.004, 0.008, 0.02], -1.0),
        "bars": _followed(("Steel02", 345_000.0, 2e8, 0.01, 20.0, 0.925, 0.15), path),
    }
    (DATA / "materials.json").write_text(json.dumps(cases) + "\n", encoding="utf-8")
