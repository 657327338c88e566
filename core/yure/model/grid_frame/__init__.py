"""A reinforced concrete frame on a rectangular grid, and the members that its schedules stand for."""
