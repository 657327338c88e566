"""The calculation report. It needs Qt to draw, and nothing from the tabs."""
