"""A reinforced concrete frame on a rectangular grid, and the single members that are generated from its schedules."""
