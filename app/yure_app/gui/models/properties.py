"""The panel beside a model's editor: periods, an animated mode shape, mass ratios and storey properties."""

import math
import threading
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QElapsedTimer, QEvent, QTimer, Signal
from PySide6.QtWidgets import QWidget

from yure.analysis.modal.display import device_rows, modes_table, storeys_table
from yure.analysis.modal.modes import Modes, modes, stiffness_ratios
from yure.base.messages import InputError, Message
from yure.base.values import Floats, not_positive
from yure.model import MemberModel, Model
from yure.model.display.kinds import display_of
from yure.show import units
from yure.show.drawing import MemberState, Pose
from yure.show.form import Number
from yure.show.language import say, tr
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import Banner, button, column, holding, label, plain_tip, row, split
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.tables import TableView

_MODES_SHOWN = 12
# Every mode is animated with this period, whatever its natural period.
_SECONDS_PER_CYCLE = 2.0
# A model of more nodes than this takes a noticeable time to analyse and to draw, so its mode shape stands still.
_FEW_NODES = 500
# A member model's largest movement in a mode is drawn as this share of the model's size.
_MODE_SIZE = 0.08
# More cautions than this would crowd out the modes.
_CAUTIONS_SHOWN = 3


def _advised_period(notices: Sequence[Message]) -> float | None:
    """The period at which a caution advises setting the damping, to the digits that it gives."""
    for notice in notices:
        if isinstance(advice := notice.values.get("advice"), Message) and advice.code == "damping.period":
            return float(f"{advice.values['period']:.3g}")
    return None


def _is_large(model: Model) -> bool:
    return isinstance(model, MemberModel) and len(model.nodes) > _FEW_NODES


class Properties(QWidget):
    """Runs a modal analysis in the background whenever the model changes, and shows the results.

    `refused` is called with the error if the model cannot be analysed.
    """

    period_chosen = Signal(float)
    """Carries the period in s at which the user wants the damping to be set."""

    def __init__(self, jobs: JobQueue, refused: Callable[[InputError], None]) -> None:
        super().__init__()
        self.shape, self.modes, self.storeys, self.direction = (
            StructureView(),
            TableView(),
            TableView(),
            label(role="muted"),
        )
        self.notice, self.isolation = Banner(), label(role="muted", wrap=False)
        self._period: float | None = None
        self.set_period = button(
            "", tr("Set the damping at this period"), lambda: self.period_chosen.emit(self._period)
        )
        self.set_period.hide()
        # A member model's mode shape needs the height, so its storeys' table is shown only on request.
        self.show_storeys = button(tr("Storey ratios"), tr("Show each storey's eccentricity and stiffness ratios"))
        self.show_storeys.setCheckable(True)
        self.show_storeys.toggled.connect(self._arrange)
        self.show_storeys.hide()
        tip = tr("Bearings take their secant stiffness there. Empty for their initial stiffness.")
        self.bearings = Form(
            [Number("bearing_displacement", tr("Bearing displacement"), tip, unit=units.length(), blank=tr("initial"))]
        )
        self.bearings.edited.connect(self._compute_modes)
        self.bearings.hide()
        self.modes.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.modes.setToolTip(tr("Choose a row to see that mode"))
        footer = row((self.direction, 1), self.show_storeys)
        table = holding(column(self.bearings, self.modes, footer, self.isolation, spacing=2))
        halves = split("", (self.shape, 170), (table, 350))
        halves.setStretchFactor(0, 1)
        halves.setCollapsible(1, True)
        halves.handle(1).setToolTip(tr("Drag to enlarge the mode shape"))
        caution = row((self.notice, 1), self.set_period, spacing=3)
        self.setLayout(column(caution, (halves, 2), (self.storeys, 1), spacing=3))
        # The picture is too small to share its room with buttons, so they go into a widget that is never shown.
        self.shape.controls.setParent(unseen := QWidget(self))
        unseen.hide()
        self._job, self._refused = NewestOnly(jobs, self), refused
        self._requested_model: Model | None = None
        self._shown_modes: tuple[Model, Modes] | None = None
        self._still_mode: int | None = None
        self._one_at_a_time = threading.Lock()
        self._stopwatch, self._timer = QElapsedTimer(), QTimer(self, interval=50)
        self._stopwatch.start()
        self._timer.timeout.connect(self._animate_mode)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide):
            self._timer.start() if event.type() == QEvent.Type.Show else self._timer.stop()
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize) and (layout := self.layout()):
            # A splitter ignores the extra height of wrapped text, so the minimum height is set here.
            self.setMinimumHeight(max(layout.minimumHeightForWidth(self.width()), layout.minimumSize().height()))
        return super().event(event)

    def show_model(self, model: Model | None) -> None:
        """Show the properties of `model`. With None, grey out the old ones, which no longer describe the model."""
        if model is None:
            self._job.cancel()
            self.setEnabled(False)
        is_new, self._requested_model = model is not self._requested_model, model
        if is_new:
            self._compute_modes()

    def _compute_modes(self) -> None:
        if (model := self._requested_model) is None:
            return
        self.set_period.setEnabled(False)
        self.bearings.setVisible(bool(model.all_bearings))
        bearing_displacement = None
        with self.bearings.checking():
            typed = self.bearings.values()["bearing_displacement"] if model.all_bearings else None
            if typed is not None and typed < 0:
                raise not_positive("bearing_displacement", f"{typed:g}")
            bearing_displacement = typed

        if _is_large(model):
            self.setEnabled(False)

        def work() -> tuple[Model, Modes, Floats] | None:
            # An analysis cannot be stopped, so quick edits would start many at once. Only the newest waits its turn.
            with self._one_at_a_time:
                if model is not self._requested_model:
                    return None
                result = modes(model, _MODES_SHOWN, bearing_displacement=bearing_displacement)
                return model, result, stiffness_ratios(result.model)

        self._job.run(in_one_go(work), "", self._show, self._refuse)

    def _refuse(self, error: InputError) -> None:
        self.show_model(None)
        self._refused(error)

    def _show(self, computed: tuple[Model, Modes, Floats]) -> None:
        model, result, ratios = computed
        self._shown_modes, chosen = (model, result), self.modes.currentIndex().row()
        self._still_mode = None
        self.setEnabled(True)
        self._show_cautions(result.notices)
        self.modes.show_table(modes_table(result))
        self.modes.keep_room(3)
        self.modes.selectRow(min(max(chosen, 0), len(result.periods) - 1))
        self.storeys.show_table(storeys_table(result.model, result, ratios).from_the_top())
        self.storeys.keep_room(2)
        self._arrange()
        twists = result.shapes.shape[2] == 3
        self.direction.setText(
            tr("Principal direction ψ = {degrees:z.1f}°", degrees=math.degrees(result.principal_angle))
            if twists
            else ""
        )
        rows = {
            name: units.with_unit(value, unit) for name, value, unit in device_rows(result) if isinstance(value, float)
        }
        symbols = {
            tr("Stiffness of the isolation storey"): "Keq",
            tr("Shear coefficient of the isolation storey"): "Q/W",
        }
        self.isolation.setText(
            ", ".join(f"{symbol} = {rows[name]}" for name, symbol in symbols.items() if name in rows)
        )
        self.isolation.setToolTip("\n".join(f"{name}: {value}" for name, value in rows.items()))
        self.shape.set_model(model)
        self._animate_mode()

    def _show_cautions(self, notices: Sequence[Message]) -> None:
        # The caution that the button answers comes first, so that it is never among those left out.
        lines = [say(each) for each in sorted(notices, key=lambda each: _advised_period([each]) is None)]
        self.notice.setToolTip(plain_tip("\n".join(lines)) if lines[_CAUTIONS_SHOWN:] else "")
        if rest := lines[_CAUTIONS_SHOWN:]:
            lines[_CAUTIONS_SHOWN:] = [tr("More cautions: {count}. Point here to read them.", count=len(rest))]
        self.notice.say(*lines)
        self._period = _advised_period(notices)
        self.set_period.setEnabled(True)
        self.set_period.setVisible(self._period is not None)
        self.set_period.setText(tr("Set {period:g} s", period=self._period or 0))

    def _arrange(self) -> None:
        if self._shown_modes is not None:
            model = self._shown_modes[0]
            has_storeys = model.IS_BUILDING and model.storey_heights is not None
            self.show_storeys.setVisible(has_storeys and model.HAS_NODES)
            self.storeys.setVisible(has_storeys and (self.show_storeys.isChecked() or not model.HAS_NODES))

    def _animate_mode(self) -> None:
        """Draw one frame of the selected mode's vibration, seen from the side on which it sways most."""
        if self._shown_modes is None or not self.isEnabled():
            return
        model, result = self._shown_modes
        mode = max(self.modes.currentIndex().row(), 0)
        if mode == self._still_mode:
            return
        self._still_mode, shape = mode if _is_large(model) else None, result.shapes[mode]
        self.shape.face(int(shape.shape[1] > 1 and np.abs(shape[:, 1]).max() > 1.001 * np.abs(shape[:, 0]).max()))
        cosine = math.cos(2 * math.pi * self._stopwatch.elapsed() / 1000 / _SECONDS_PER_CYCLE)
        note = tr("Mode {number}, T = {period:.3f} s", number=mode + 1, period=result.periods[mode])
        if isinstance(model, MemberModel) and result.node_shapes is not None:
            moves = result.node_shapes[mode]
            scale = _MODE_SIZE * np.ptp(model.geometry.positions, axis=0).max() / (np.abs(moves[:, :3]).max() or 1.0)
            state = MemberState(displacements=(1.0 if _is_large(model) else cosine) * scale * moves)
            self.shape.show_pose(Pose(members=state, note=note, plain=True))
        else:
            self.shape.show_pose(Pose(cosine * display_of(model).magnification(shape) * shape, note=note, plain=True))
