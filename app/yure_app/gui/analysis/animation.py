"""Export of a result's player as an animated GIF, a format that PowerPoint can play."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from yure.base.messages import InputError
from yure.base.outputs import replacing
from yure.show import units
from yure.show.form import Number, Values
from yure.show.language import tr
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.session.jobs import JobQueue, in_one_go
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.form_dialog import FormDialog

# A GIF counts time in hundredths of a second, so this must be a multiple of 10.
_MILLISECONDS_PER_FRAME = 60
_MOST_FRAMES = 600
_LONGEST_SIDE_PIXELS = 1280


def ask_animation(parent: QWidget, view: ResultView | None, jobs: JobQueue) -> None:
    """Ask for the start, the end and the playing speed, then save that part of the view's player as a GIF."""
    if view is None or view.clock is None or view.stage is None or not view.clock.available:
        dialogs.complain(
            parent,
            InputError("animation.none", "first show a time history, a pushover or an orbit study in the Analysis tab"),
        )
        return
    clock, unit = view.clock, units.SECOND if view.clock.rate == 1 else units.NONE
    fields = [
        Number("start", tr("Start"), tr("First instant kept"), unit=unit),
        Number("end", tr("End"), tr("Last instant kept"), unit=unit),
        Number("speed", tr("Playing speed"), tr("1 is the player's normal speed")),
    ]

    def export(values: Values) -> None:
        if not 0 <= values["start"] < values["end"] <= clock.available + 1e-6:
            raise InputError(
                "motion.trim", "the start must lie between 0 and the end, {end:g} s", end=clock.available
            ).at(field="start")
        step = clock.rate * values["speed"] * _MILLISECONDS_PER_FRAME / 1000
        if step * _MOST_FRAMES < values["end"] - values["start"]:
            error = InputError(
                "animation.long",
                "the film may last {limit:g} s at most: play faster, or choose a shorter part",
                limit=_MOST_FRAMES * _MILLISECONDS_PER_FRAME / 1000,
            )
            raise error.at(field="speed")
        if path := dialogs.ask_save(parent, tr("Export"), "yure", {".gif": tr("Animated GIF")}):
            count = math.ceil((values["end"] - values["start"]) / step) + 1
            if frames := _record_frames(
                parent, view, [min(values["start"] + index * step, values["end"]) for index in range(count)]
            ):
                jobs.submit(tr("Export"), in_one_go(lambda: _write(frames, path))).refused.connect(
                    lambda error: dialogs.complain(parent, error)
                )

    defaults = {"start": 0.0, "end": round(min(clock.available, 30 * clock.rate), 3), "speed": 1.0}
    FormDialog(
        parent, tr("Animated GIF"), tr("The picture has the size that the player has now."), fields, defaults, export
    ).open()


@contextmanager
def _filmed(stage: QWidget) -> Iterator[None]:
    """Within the block, the structures on `stage` are drawn with smooth edges and without their controls."""
    structures = [each for each in stage.findChildren(StructureView) if not each.controls.isHidden()]

    def film(is_on: bool) -> None:
        for each in structures:
            each.sketch.is_filmed = is_on
            each.controls.setVisible(not is_on)
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    film(True)
    try:
        yield
    finally:
        film(False)


def _record_frames(parent: QWidget, view: ResultView, instants: list[float]) -> list[Any]:
    """Capture the player at each of `instants`, as a Pillow image. Returns an empty list if the user cancels."""
    from PIL import Image

    assert view.clock is not None and view.stage is not None
    view.setCurrentIndex(0)
    view.clock.pause()
    original_position, frames, palette = view.clock.position, [], None
    progress = QProgressDialog(tr("Drawing the frames…"), tr("Cancel"), 0, len(instants) + 1, parent, minimumDuration=0)
    progress.setWindowModality(Qt.WindowModality.ApplicationModal)
    # All frames share one palette, so that the colours do not flicker. The last instant shows every colour, so it is
    # captured first to make the palette. That extra frame is dropped on return.
    with _filmed(view.stage):
        for instant in [instants[-1], *instants]:
            view.clock.seek(instant)
            image = view.stage.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
            picture = Image.frombuffer(
                "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine(), 1
            )
            picture.thumbnail((_LONGEST_SIDE_PIXELS, _LONGEST_SIDE_PIXELS))
            palette = palette or picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
            frames.append(picture.quantize(palette=palette, dither=Image.Dither.NONE))
            progress.setValue(len(frames))
            if progress.wasCanceled():
                frames = []
                break
    progress.deleteLater()
    view.clock.seek(original_position)
    return frames[1:]


def _write(frames: list[Any], path: Path) -> None:
    with replacing(path, ".gif") as stream:
        frames[0].save(
            stream,
            "GIF",
            save_all=True,
            append_images=frames[1:],
            duration=_MILLISECONDS_PER_FRAME,
            loop=0,
            optimize=False,
        )
