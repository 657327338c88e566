"""A project with every kind of model, hysteresis rule, device, target and result. Run on a release, this saves it."""

import sys

import yure
from support.made import example, noise, stacked
from support.records import DATA

DAMPING = yure.Damping(kind="tangent", ratio=0.03)
FACTORS = {"lower": yure.Variation(stiffness=0.9, strength=0.8), "upper": yure.Variation(stiffness=1.2, strength=1.3)}
SHORT_FIT = yure.Criteria(shortest_period=0.2, longest_period=2.0)


def springs():
    """One of each rule."""
    lines = {"stiffness": 2e5, "crack_force": 300.0, "yield_force": 900.0, "yield_deformation": 0.015}
    lines["post_yield_ratio"] = 0.01
    return [
        yure.Elastic(stiffness=2e5),
        yure.Bilinear(stiffness=2e5, yield_force=900.0, post_yield_ratio=0.02),
        *(rule(**lines, unloading_exponent=0.4) for rule in (yure.Takeda, yure.TakedaInitial, yure.Muto)),
        *(rule(**lines) for rule in (yure.NormalTrilinear, yure.OriginOriented, yure.PeakOriented, yure.Slip)),
        yure.RambergOsgood(stiffness=2e5, yield_force=900.0, alpha=1.0, exponent=5.0, post_yield_ratio=0.02),
    ]


def dampers():
    return [
        yure.OilDamper(stiffness=1e5, coefficient=500.0, relief_force=80.0, post_relief_ratio=0.1, **FACTORS),
        yure.ViscousDamper(stiffness=1e5, coefficient=150.0, exponent=0.4),
        yure.SteelDamper(stiffness=4e4, yield_force=60.0, post_yield_ratio=0.02),
        yure.FrictionDamper(stiffness=6e4, slip_force=40.0, count=2),
    ]


def bearings():
    rubber = {"diameter": 0.5, "rubber_thickness": 0.16}
    return [
        yure.ElasticBearing(stiffness=300.0, rubber_thickness=0.16),
        yure.BilinearBearing(stiffness=3000.0, yield_force=30.0, post_yield_ratio=0.1, rubber_thickness=0.16),
        yure.NaturalRubber(shear_modulus=300.0, **rubber),
        yure.LeadRubber(lead_diameter=0.1, **rubber, **FACTORS),
        yure.HighDampingRubber(**rubber),
        yure.Slider(stiffness=9000.0, load=600.0, friction=0.03, fast_friction=0.06, rate=20.0, radius=4.0),
    ]


def models():
    every_rule = [yure.ShearStorey(height=3.2, mass=30.0, spring=spring) for spring in springs()]
    isolation = yure.ShearStorey(height=1.5, mass=200.0, bearings=bearings(), clearance=0.5)
    damped = yure.ShearStorey(height=3.5, mass=150.0, spring=springs()[1], dampers=dampers(), bending_stiffness=5e8)
    soil = yure.Base(mass=80.0, inertia=4000.0, sway_stiffness=8e5, rocking_stiffness=9e7, sway_damping=2000.0)
    frame = yure.load_model(DATA / "small-frame.toml")
    walled = [storey.replace(walls=[yure.Wall(direction="y", x="1", thickness=0.18)]) for storey in frame.storeys]
    every = {
        "oscillator": example("oscillator-h09"),
        "mss": example("mss-0.4"),
        "rules": yure.ShearBuilding(damping=DAMPING, storeys=every_rule),
        "devices": yure.ShearBuilding(damping=DAMPING, storeys=[isolation, damped]),
        "soil": stacked(example("shear-5-standard"), 2).replace(base=soil),
        "eccentric": example("eccentric-c-w1"),
        "isolated": example("isolated-3-sliders"),
        "fibre pier": example("pier-10").replace(elements=2),
        "jsce pier": example("pier-10-jsce").replace(elements=2, linear_elements=0),
        "hinged pier": example("pier-confined").replace(elements=3),
        "frame": frame.replace(storeys=walled, hinges="takeda", column_hinges="interacting", damping=DAMPING),
    }
    return {name: model.replace(name=name) for name, model in every.items()}


def results():
    """By the library function that returns each."""
    made, target = models(), yure.design_spectrum("kokuji:rare:2")
    motion = yure.resampled(noise(samples=560), 0.02)
    match = yure.match_spectrum(motion, target, criteria=SHORT_FIT)
    wave = yure.generate_motion("jra:1:II", rise=1, hold=3, duration=6, dt=0.02, criteria=SHORT_FIT)
    roof = yure.Measurement(time=[1, 2, 3], values=[0.002, -0.004, 0.003], quantity="displacement", storey="top")
    both = {"angles": [0.0, 1.0]}
    return {
        "match_spectrum": match,
        **{f"time_history {name}": yure.time_history(model, motion) for name, model in made.items()},
        "design_check devices": yure.design_check(made["devices"], [motion, match.motion], pgv=[0.25, 0.5], **both),
        "design_check frame": yure.design_check(made["frame"], [motion], pgv=0.2, **both),
        "design_check pier": yure.design_check(made["hinged pier"], [wave.replace(use="very-rare")], **both),
        "design_check waves": yure.design_check(made["soil"], pgv=0.25, waves=1),
        "pushover": yure.pushover(made["frame"], "ai", until_drift=0.005, steps=10),
        "pushover patterns": yure.pushover(made["eccentric"], ["ai", "map2"], until_drift=0.01, steps=10),
        "cyclic": yure.cyclic(made["hinged pier"], [0.0, 0.02, -0.02], measured=[0.0, 500.0, -500.0]),
        "cyclic in plan": yure.cyclic(made["eccentric"], shape="square", amplitudes=[0.02], cycles=1, twist="held"),
        "sequence": yure.sequence(made["eccentric"], motion, scales=[1.0, 0.5], measurements=[roof]),
        "capacity_spectrum": yure.capacity_spectrum(made["soil"], "ec8:1:C:0.1"),
        "estimate": yure.estimate(made["eccentric"], target, motions=[match.motion], check=True, method="refined"),
        "energy_estimate": yure.energy_estimate(made["oscillator"], motion, check=True),
        "ida": yure.ida(made["devices"], [motion], [0.5, 1.0]),
        "orbit_study": yure.orbit_study([made["mss"]], [motion], "asce7:0.3:0.1:8", count=2, step=0.02),
        "direction_sweep": yure.direction_sweep(made["eccentric"], motion, count=4),
        "inelastic_spectrum": yure.inelastic_spectrum(motion, count=3, constant="strength"),
    }


def project():
    made = yure.Project.of(title="校舎 A", client="Client", author="Author", job_number="26-001")
    for name, result in results().items():
        made = made.adding(result, name)
    return made.with_set("All", made.motions.values())


if __name__ == "__main__":
    yure.save_project(project(), sys.argv[1])
