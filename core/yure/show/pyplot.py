"""A figure drawn with matplotlib."""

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


def _as_text(text: str) -> str:
    """matplotlib would set what stands between two dollar signs as a formula."""
    return text.replace("$", r"\$")


def draw(figure: Any, axes: Any) -> None:
    """`figure` is a `yure.show.figure.Figure`."""

    def shown(values: Any, axis: Any) -> Any:
        return np.asarray(values, dtype=float) * axis.unit.per_core_unit

    legend: dict[str, Any] = {}
    for series in sorted(figure.series, key=lambda each: each.guide):
        x, y, colour = shown(series.x, figure.x), shown(series.y, figure.y), _colour(series.colour)
        if series.style in ("area", "band"):
            lower = 0 if series.lower is None else shown(series.lower, figure.y)
            drawn = axes.fill_between(x, lower, y, color=colour, alpha=0.45, linewidth=0)
        elif series.guide:
            # As an artist, so that it does not widen the axes.
            drawn = axes.add_artist(optional("matplotlib.lines").Line2D(x, y, color=colour, linewidth=0.6, alpha=0.5))
        else:
            (drawn,) = axes.plot(x, y, color=colour, **{"linewidth": 1.3, **_STYLES.get(series.style, {})})
        if series.name:
            legend.setdefault(_as_text(series.name), drawn)
    for name, style in figure.keys:
        legend[name] = optional("matplotlib.lines").Line2D([], [], color=_colour("muted"), **_STYLES[style])
    for label in figure.labels:
        place = shown(label.x, figure.x), shown(label.y, figure.y)
        axes.text(
            *place,
            _as_text(label.text),
            color=_colour(label.colour),
            ha="right" if label.before else "center",
            va="center",
            clip_on=True,
        )
    for name, axis in (("x", figure.x), ("y", figure.y)):
        _describe(axes, name, axis)
    if figure.equal:
        reach = np.abs([*axes.get_xlim(), *axes.get_ylim()]).max()
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set_title(_as_text(figure.title))
    axes.grid(alpha=0.3)
    axes.axis(not figure.polar)
    if legend:
        axes.legend(list(legend.values()), list(legend), fontsize="small")


def _describe(axes: Any, name: str, axis: Any) -> None:
    axes.set(**{f"{name}label": _as_text(units.titled(axis.label, axis.unit).strip())})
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
