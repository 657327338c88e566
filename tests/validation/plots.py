"""The pictures of docs/validation.md."""

from support.records import ROOT
from yure_app.gui.appearance.application import application
from yure_app.gui.plots.grid import PlotGrid


def picture(name, description, figures, across, height):
    """Draws it, and returns its Markdown."""
    application()
    grid = PlotGrid(across)
    grid.show_figures(figures)
    grid.resize(1260, height)
    grid.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"))
    return f"![{description}](images/{name}.png)"
