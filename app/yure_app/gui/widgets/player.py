"""The player that animates a result: one clock shared by all its views, and the clock's controls."""

from PySide6.QtCore import QElapsedTimer, QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QWidget

from yure.show.language import tr
from yure_app.gui.session.jobs import FRAME_MILLISECONDS
from yure_app.gui.widgets.basics import button, combo, label, row

_SLIDER_STEPS = 2000


class Clock(QObject):
    """The playback position. It runs from 0 to `end`, and waits at `available` until the solver has got further."""

    moved = Signal(float)
    changed = Signal()

    def __init__(self, parent: QObject, rate: float = 1.0) -> None:
        """`rate` is how far the position moves in one real second at normal speed."""
        super().__init__(parent)
        self.position = self.available = self.end = 0.0
        self.rate, self.speed, self.loops = rate, 1.0, False
        self._watch = QElapsedTimer()
        self._timer = QTimer(self, interval=FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._tick)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def set_extent(self, available: float, end: float) -> None:
        self.available, self.end = available, end
        self.seek(self.position)

    def seek(self, position: float) -> None:
        self.position = min(max(position, 0.0), self.available)
        self.moved.emit(self.position)
        self.changed.emit()

    def play(self) -> None:
        self._watch.start()
        self._timer.start()
        self.seek(0.0 if self.position >= self.end else self.position)

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def _tick(self) -> None:
        if self.position >= self.end and not self.loops:
            self.pause()
        else:
            elapsed = min(self._watch.restart() / 1000, 0.25)
            self.seek(0.0 if self.position >= self.end else self.position + self.rate * self.speed * elapsed)


class PlayerBar(QWidget):
    def __init__(self, clock: Clock, *, steps: bool = False) -> None:
        """With `steps` the clock counts steps rather than seconds."""
        super().__init__()
        self.clock, self._steps, self._resume = clock, steps, False
        self.play = button(
            tr("Pause"), tr("Play or pause"), lambda: clock.pause() if clock.is_playing else clock.play()
        )
        self.play.setMinimumWidth(self.play.sizeHint().width())
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip(tr("Drag, or use the arrow keys, to move through the result"))
        self.slider.valueChanged.connect(
            lambda value: clock.seek(value if steps else value / _SLIDER_STEPS * clock.end)
        )
        self.slider.sliderPressed.connect(clock.pause)
        self.reading = label(wrap=False)
        self.reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("000.00 / 000.00 s"))
        self.speed = combo(
            tr("Playing speed"), [(speed, f"× {speed:g}") for speed in (0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0)]
        )
        self.speed.setCurrentIndex(3)
        self.speed.currentIndexChanged.connect(lambda: setattr(clock, "speed", self.speed.currentData()))
        self.setLayout(row(self.play, (self.slider, 1), self.reading, self.speed, margin=4))
        clock.changed.connect(self._follow)
        self._follow()

    def event(self, event: QEvent) -> bool:
        """Pause while the bar is hidden, and resume when it is shown, so that nothing is drawn unseen."""
        if event.type() == QEvent.Type.Hide and self.clock.is_playing:
            self._resume = True
            self.clock.pause()
        elif event.type() == QEvent.Type.Show and self._resume:
            self._resume = False
            self.clock.play()
        return super().event(event)

    def _follow(self) -> None:
        clock = self.clock
        self.setEnabled(clock.end > 0)
        self.play.setText(tr("Pause") if clock.is_playing else tr("Play"))
        self.slider.blockSignals(True)
        self.slider.setMaximum(round(clock.end) if self._steps else _SLIDER_STEPS)
        self.slider.setValue(
            int(clock.position) if self._steps else round(clock.position / (clock.end or 1) * _SLIDER_STEPS)
        )
        self.slider.blockSignals(False)
        if self._steps:
            self.reading.setText(tr("Step {step} / {last}", step=int(clock.position), last=round(clock.end)))
        else:
            self.reading.setText(f"{clock.position:.2f} / {clock.end:.2f} s")
