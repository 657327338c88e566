"""Sizes beyond which input is refused. The manual states them."""

RECORD_BYTES = 200_000_000
SAMPLES = 5_000_000
LINE_CHARACTERS = 50_000_000
STOREYS = 200
SPRINGS = 20_000
# Of a member model: its members, braces and devices together, and apart from them its nodes.
MEMBERS = 40_000
PROJECT_BYTES = 4_000_000_000
TIME_STEPS = 200_000_000
# A time history that would be larger than this stores only some of its steps. Peaks still come from every step.
HISTORY_BYTES = 400_000_000
