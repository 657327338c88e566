"""How far a building or pier moves when the ground shakes in both horizontal directions.

The names exported here are the public interface. Units are kN, m, t, s and radians.
"""

# These give modes, spectra and fits their tables and figures.

from yure.analysis.modal import display as _modes  # noqa: F401
from yure.motion.display import computed as _computed  # noqa: F401
from yure.motion.display import fit as _fit  # noqa: F401
from yure.motion.display import waveforms as _waveforms  # noqa: F401

# isort: split
from yure.analysis.capacity import capacity_spectrum
from yure.analysis.check import design_check
from yure.analysis.check.settings import CheckLevel
from yure.analysis.comparing import compare
from yure.analysis.cyclic import cyclic
from yure.analysis.cyclic.loop import Loop
from yure.analysis.cyclic.reading import read_loop
from yure.analysis.energy import energy_estimate
from yure.analysis.estimate import estimate
from yure.analysis.gravity import static
from yure.analysis.history import time_history
from yure.analysis.ida import ida
from yure.analysis.inelastic import inelastic_spectrum
from yure.analysis.measured.measurement import Measurement
from yure.analysis.measured.reading import read_measurement
from yure.analysis.modal.modes import modes
from yure.analysis.orbits import orbit_study
from yure.analysis.pushover import condense, pushover
from yure.analysis.rubber import fit_compound
from yure.analysis.sequence import sequence
from yure.analysis.springs.moment_curvature import moment_curvature
from yure.analysis.sweep import direction_sweep
from yure.base.messages import InputError
from yure.importers.compound_table import read_compound
from yure.importers.spreadsheet.schedules import read_schedule
from yure.importers.spreadsheet.storeys import read_storeys
from yure.model.components.bearings import (
    BilinearBearing,
    ElasticBearing,
    HighDampingRubber,
    LeadRubber,
    NaturalRubber,
    Slider,
)
from yure.model.components.compound import Compound
from yure.model.components.confinement import Hoops
from yure.model.components.dampers import FrictionDamper, OilDamper, SteelDamper, ViscousDamper
from yure.model.components.damping import Damping
from yure.model.components.devices import Variation
from yure.model.components.equal_area import to_ramberg_osgood, to_trilinear
from yure.model.components.materials import Jsce, KentPark, Mander, MenegottoPinto, Steel
from yure.model.components.springs import (
    Bilinear,
    Elastic,
    Muto,
    NormalTrilinear,
    OriginOriented,
    PeakOriented,
    RambergOsgood,
    Slip,
    SteelTrilinear,
    Takeda,
    TakedaInitial,
)
from yure.model.file import load_model, save_model
from yure.model.grid_frame.frame import Beam, Column, FrameStorey, SpaceFrame, Wall
from yure.model.members.conversion import to_members
from yure.model.members.devices import between
from yure.model.members.generator import steel_frame
from yure.model.members.model import MemberModel
from yure.model.members.parts import Brace, Floor, Member, Node
from yure.model.members.sections import (
    BoxSection,
    ConcreteBeam,
    ConcreteColumn,
    GeneralSection,
    HSection,
    PipeSection,
)
from yure.model.members.walls import WallPanel
from yure.model.pier.cantilever import Bars, Pier
from yure.model.storeys.ai_design import AiDesign
from yure.model.storeys.eccentric import EccentricBuilding, EccentricStorey, Frame, slab_inertia
from yure.model.storeys.mss import MultipleShearSpring
from yure.model.storeys.oscillator import Oscillator
from yure.model.storeys.shear import Base, ShearBuilding, ShearStorey
from yure.motion.energy import energy_spectrum, time_varying_function
from yure.motion.examples import example_motion
from yure.motion.export import save_motion
from yure.motion.matching import check_fit, match_spectrum
from yure.motion.matching.fit import Criteria
from yure.motion.measures import measures
from yure.motion.motion import Motion
from yure.motion.orbits import elliptical, orbit_cases
from yure.motion.processing import (
    baseline_corrected,
    filtered,
    on_principal_axes,
    one_component,
    paired,
    phase_shifted,
    resampled,
    swapped,
    trimmed,
)
from yure.motion.reading import read_motion
from yure.motion.spectra import fourier_amplitude, response_spectrum, rotd50
from yure.motion.synthetic import generate_motion
from yure.motion.targets import design_spectrum
from yure.project import Project, open_project, save_project
from yure.reporting import write_report
from yure.show.units import set_display_units
from yure.version import __version__

__all__ = [
    "AiDesign",
    "Bars",
    "Base",
    "Beam",
    "Bilinear",
    "BilinearBearing",
    "BoxSection",
    "Brace",
    "CheckLevel",
    "Column",
    "Compound",
    "ConcreteBeam",
    "ConcreteColumn",
    "Criteria",
    "Damping",
    "EccentricBuilding",
    "EccentricStorey",
    "Elastic",
    "ElasticBearing",
    "Floor",
    "Frame",
    "FrameStorey",
    "FrictionDamper",
    "GeneralSection",
    "HSection",
    "HighDampingRubber",
    "Hoops",
    "InputError",
    "Jsce",
    "KentPark",
    "LeadRubber",
    "Loop",
    "Mander",
    "Measurement",
    "Member",
    "MemberModel",
    "MenegottoPinto",
    "Motion",
    "MultipleShearSpring",
    "Muto",
    "NaturalRubber",
    "Node",
    "NormalTrilinear",
    "OilDamper",
    "OriginOriented",
    "Oscillator",
    "PeakOriented",
    "Pier",
    "PipeSection",
    "Project",
    "RambergOsgood",
    "ShearBuilding",
    "ShearStorey",
    "Slider",
    "Slip",
    "SpaceFrame",
    "Steel",
    "SteelDamper",
    "SteelTrilinear",
    "Takeda",
    "TakedaInitial",
    "Variation",
    "ViscousDamper",
    "Wall",
    "WallPanel",
    "__version__",
    "baseline_corrected",
    "between",
    "capacity_spectrum",
    "check_fit",
    "compare",
    "condense",
    "cyclic",
    "design_check",
    "design_spectrum",
    "direction_sweep",
    "elliptical",
    "energy_estimate",
    "energy_spectrum",
    "estimate",
    "example_motion",
    "filtered",
    "fit_compound",
    "fourier_amplitude",
    "generate_motion",
    "ida",
    "inelastic_spectrum",
    "load_model",
    "match_spectrum",
    "measures",
    "modes",
    "moment_curvature",
    "on_principal_axes",
    "one_component",
    "open_project",
    "orbit_cases",
    "orbit_study",
    "paired",
    "phase_shifted",
    "pushover",
    "read_compound",
    "read_loop",
    "read_measurement",
    "read_motion",
    "read_schedule",
    "read_storeys",
    "resampled",
    "response_spectrum",
    "rotd50",
    "save_model",
    "save_motion",
    "save_project",
    "sequence",
    "set_display_units",
    "slab_inertia",
    "static",
    "steel_frame",
    "swapped",
    "time_history",
    "time_varying_function",
    "to_members",
    "to_ramberg_osgood",
    "to_trilinear",
    "trimmed",
    "write_report",
]
