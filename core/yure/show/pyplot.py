"""Drawing a `Figure` with matplotlib."""

from typing import Any

import numpy as np

from yure.show import palette, units
from yure.show.optional import optional

_STYLES: dict[str, dict[str, Any]] = {
    "bold": {"linewidth": 2.4},
    "thin": {"linewidth": 0.8},
    "dashed": {"linestyle": "--"},
    "dotted": {"linestyle": ":", "linewidth": 1.0},
    "rings": {"marker": "o", "markersize": 4, "linestyle": "none", "fillstyle": "none"},
    "marked": {"marker": "o", "markersize": 4},
    "points": {"marker": "o", "markersize": 4, "linestyle": "none"},
    "crosses": {"marker": "x", "linestyle": "none"},
    "triangles": {"marker": "^", "linestyle": "none"},
}


def _colour(which: int | str) -> str:
    return palette.SERIES[which % len(palette.SERIES)] if isinstance(which, int) else palette.ROLES.get(which, which)


def _escape_dollars(text: str) -> str:
    """Escape dollar signs, because matplotlib typesets the text between two of them as a formula."""
    return text.replace("$", r"\$")


def draw(figure: Any, axes: Any) -> None:
    """Draw a `yure.show.figure.Figure` on matplotlib's `axes`, in the display units."""

    def shown(values: Any, axis: Any) -> Any:
        return np.asarray(values, dtype=float) * axis.unit.per_core_unit

    legend: dict[str, Any] = {}
    for series in sorted(figure.series, key=lambda each: each.guide):
        x, y, colour = shown(series.x, figure.x), shown(series.y, figure.y), _colour(series.colour)
        if series.style in ("area", "band"):
            lower = 0 if series.lower is None else shown(series.lower, figure.y)
            drawn = axes.fill_between(x, lower, y, color=colour, alpha=0.45, linewidth=0)
        elif series.guide:
            # Add the line as a bare artist, so that it does not widen the axes.
            drawn = axes.add_artist(optional("matplotlib.lines").Line2D(x, y, color=colour, linewidth=0.6, alpha=0.5))
        else:
            (drawn,) = axes.plot(x, y, color=colour, **{"linewidth": 1.3, **_STYLES.get(series.style, {})})
        if series.name:
            legend.setdefault(_escape_dollars(series.name), drawn)
    for name, style in figure.keys:
        legend[name] = optional("matplotlib.lines").Line2D([], [], color=_colour("muted"), **_STYLES[style])
    for label in figure.labels:
        place = shown(label.x, figure.x), shown(label.y, figure.y)
        axes.text(
            *place,
            _escape_dollars(label.text),
            color=_colour(label.colour),
            ha="right" if label.before else "center",
            va="center",
            clip_on=True,
        )
    for name, axis in (("x", figure.x), ("y", figure.y)):
        _set_up_axis(axes, name, axis)
    if figure.equal:
        reach = np.abs([*axes.get_xlim(), *axes.get_ylim()]).max()
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set_title(_escape_dollars(figure.title))
    axes.grid(alpha=0.3)
    axes.axis(not figure.polar)
    if legend:
        axes.legend(list(legend.values()), list(legend), fontsize="small")


def _set_up_axis(axes: Any, name: str, axis: Any) -> None:
    """Set the label, scale, limits and ticks of the axis called `name`, which is "x" or "y"."""
    axes.set(**{f"{name}label": _escape_dollars(units.titled(axis.label, axis.unit).strip())})
    limit = getattr(axes, f"set_{name}lim")
    if axis.log:
        axes.set(**{f"{name}scale": "log"})
    elif axis.span:
        limit(*(end * axis.unit.per_core_unit for end in axis.span))
    elif axis.from_zero:
        limit(min(getattr(axes, f"get_{name}lim")()[0], 0) * (axes.dataLim.min["xy".index(name)] < 0), None)
    if axis.named:
        getattr(axes, f"{name}axis").set_major_formatter(lambda value, _: dict(axis.named).get(value, f"{value:g}"))
    if axis.whole:
        getattr(axes, f"{name}axis").set_major_locator(
            optional("matplotlib.ticker").MaxNLocator(integer=True, min_n_ticks=1)
        )
