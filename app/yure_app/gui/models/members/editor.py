"""The editor of member models: tables of the parts, which share one selection with the drawing."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTableView, QTabWidget, QWidget

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import not_positive
from yure.model import MemberModel, Model
from yure.model.display.drafts import Draft
from yure.model.display.members import edits, floor_edits
from yure.model.display.members.columns import LISTS, part_sheets
from yure.model.display.members.design_fields import FLOOR_LOAD
from yure.model.display.members.places import Spot, labelled, notice_spot, row_label, spot_of
from yure.model.display.members.tables import properties_table, weights_table
from yure.model.display.members.validation import DraftMemory
from yure.model.members.loads import downward_loads
from yure.show.drawing import Pose
from yure.show.form import Number, Tick, Values
from yure.show.language import say, tr
from yure_app.gui.models.compound.dialog import ask_compound, compound_button
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.members.table import Change, PartTable
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import button, column, holding, label, row
from yure_app.gui.widgets.form_dialog import FormDialog
from yure_app.gui.widgets.tables import TableView
from yure_app.gui.widgets.waiting import wait_for

_NAMES_LISTED = 6


class MemberEditor(Editor):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        self._memory, self._sheets_by_key, self._notice_job = DraftMemory(), part_sheets(), NewestOnly(jobs, self)
        self.selection: dict[str, list[int]] = {}
        """The indices of the selected parts by their list, in the order in which they were picked."""
        self._fault: Spot | None = None
        self._cautions: dict[Spot, str] = {}
        self._noticed: Model | None = None
        self._is_typing, self._next_spot = False, 0
        self.tables = {key: self._table(key) for key in self._sheets_by_key}
        self.pages, self.loads, self.computed, self.weights = QTabWidget(), QTabWidget(), TableView(), TableView()
        self._note, self.summary = label(role="muted"), label(role="muted")
        for key, table in self.tables.items():
            if not table.sheet.fixed:
                self.pages.addTab(table, table.sheet.title)
                continue
            self.loads.addTab(table, table.sheet.title)
            if key == "member loads":
                self.pages.addTab(self.loads, tr("Loads"))
        self.loads.addTab(self.weights, tr("Sums by floor"))
        self.pages.addTab(holding(column((self.computed, 1), self._note, margin=2)), tr("Properties"))
        self.show_fault = button("", tr("Go to the row that is marked"), self._go_to_next_spot)
        self.setLayout(column(self.header(period=True), (self.pages, 1), row((self.summary, 1), self.show_fault)))
        self.spread_load = button(
            tr("Spread a floor load…"),
            tr("Load the beams around the bays of the selected floors"),
            self._ask_floor_load,
        )
        self.take_masses = button(
            tr("Take masses from the loads"),
            tr("Set the selected floors' mass, centre, inertia and vertical masses from the loads on their level"),
            self._take_masses,
        )
        self.tables["floors"].footer.addLayout(row(self.spread_load, self.take_masses, None, spacing=3))
        self.compound = compound_button(self._ask_compound)
        self.tables["bearings"].footer.addLayout(row(self.compound, None))
        for tabs in (self.pages, self.loads):
            tabs.currentChanged.connect(self._fill_page)
        self.structure.part_picked.connect(self._pick)
        # Drawing waits for its own turn of the event loop, so that its time does not add to that of an edit.
        self._redraw = QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._draw_now)

    def _table(self, key: str) -> PartTable:
        sheet = self._sheets_by_key[key]
        others = (each for each in self._sheets_by_key.values() if each.parts == sheet.parts and each is not sheet)
        table = PartTable(sheet, edits.empty_row(sheet.parts), [c for each in others for c in each.columns])
        table.edited.connect(partial(self._change, edits.with_cells, sheet.parts))
        table.replaced.connect(partial(self._change, edits.with_rows, sheet.parts))
        table.adding.connect(partial(self._add, key))
        table.copying.connect(partial(self._copy, key))
        table.removing.connect(partial(self._remove, key))
        table.chosen.connect(partial(self._take_selection, key))
        return table

    def draft_of(self, model: Model) -> Draft:
        assert isinstance(model, MemberModel)
        return self._memory.draft_of(model)

    def validated(self, draft: Draft) -> Model:
        if isinstance(outcome := self._memory.outcome(draft), InputError):
            raise outcome
        return outcome

    def forget_model(self) -> None:
        for table in self.tables.values():
            table.filter.clear()
        self.selection, self._fault = {}, None

    def to_form(self, draft: Draft) -> Draft:
        """A form copies its values in depth, so it is given none of the lists."""
        return {key: value for key, value in draft.items() if key not in LISTS}

    def from_form(self, values: Draft) -> Draft:
        return self.draft | values

    def _commit(self, make: Callable[[Draft], Draft], *, is_typing: bool = True) -> bool:
        """Emit the draft that `make` gives for the present one. Returns False if that was refused or cancelled.

        The draft is made and validated in another thread, so that a large edit does not freeze the window.
        """
        before, memory = self.draft, self._memory

        def work() -> Draft:
            memory.outcome(draft := make(before))
            return draft

        with dialogs.reporting(self):
            draft = wait_for(self, tr("Checking the model…"), work)
            self._is_typing = is_typing
            self.edited.emit(draft)
            self._is_typing = False
            return True
        return False

    def _change(self, join: Callable[[Draft, str, list[Draft]], Draft], parts: str, change: Change) -> None:
        self._commit(lambda draft: join(draft, parts, change(draft[parts])))

    def _append(self, key: str, rows: list[Draft]) -> None:
        """Add rows at the end, where they change no other part's number, and select them."""
        count = len(self.draft[key])
        if self._commit(lambda draft: edits.with_rows(draft, key, [*draft[key], *rows])):
            self.tables[key].reveal(count, int(key not in ("nodes", "sections")), as_current=True)
            self._select({key: list(range(count, count + len(rows)))})
            self.tables[key].view.setFocus()

    def _add(self, key: str) -> None:
        nodes = [self.draft["nodes"][index].get("name") for index in self.selection.get("nodes", ())]
        self._append(key, [edits.new_row(self.draft, key, self.tables[key].current, nodes)])

    def _copy(self, key: str) -> None:
        self._append(key, edits.copies(self.draft[key], key, self.tables[key].selected))

    def _remove(self, key: str) -> None:
        removed = set(self.tables[key].selected)
        if (users := edits.users(self.draft, key, removed)) and not dialogs.confirm(self, self._question(key, users)):
            return
        self._select({})
        self._commit(lambda draft: edits.without(draft, key, removed), is_typing=False)

    def _question(self, key: str, users: dict[str, list[int]]) -> str:
        lines = []
        for parts, indices in users.items():
            rows = [self.draft[parts][index] for index in indices[:_NAMES_LISTED]]
            ends = [each.get("nodes") or (each.get("start"), each.get("end")) for each in rows]
            names = [
                f"{each.get('name') or ''} {'/'.join(map(str, at))}".strip()
                for each, at in zip(rows, ends, strict=True)
            ]
            more = ", …" * (len(indices) > len(rows))
            lines.append(f"• {self._sheets_by_key[parts].title} ({len(indices):,}): {', '.join(names)}{more}")
        if key == "nodes":
            return tr(
                "These are joined to the nodes, and go with them:\n{parts}\n\nRemove them all?", parts="\n".join(lines)
            )
        return tr("These will need another section:\n{parts}\n\nRemove it?", parts="\n".join(lines))

    def _valid(self, draft: Draft) -> MemberModel:
        model = self.validated(draft)
        assert isinstance(model, MemberModel)
        return model

    def _take_masses(self) -> None:
        floors = self.tables["floors"].selected
        self._commit(lambda draft: floor_edits.with_masses_from_loads(draft, self._valid(draft), floors))

    def _ask_compound(self) -> None:
        def use(rows: list[Draft]) -> None:
            self._commit(lambda draft: edits.with_cells(draft, "bearings", rows))

        ask_compound(self, self.jobs, self.draft["bearings"], self.tables["bearings"].selected, use)

    def _ask_floor_load(self) -> None:
        floors = self.tables["floors"].selected
        values: Values = {"load": None, "masses": True}
        with suppress(InputError):
            values["load"] = floor_edits.usual_floor_load(self._valid(self.draft), floors[0]) or None

        def use(values: Values) -> None:
            if values["load"] <= 0:
                raise not_positive("load", f"{values['load']:g}")

            def make(draft: Draft) -> Draft:
                draft = floor_edits.with_floor_load(draft, self._valid(draft), floors, values["load"])
                if values["masses"]:
                    return floor_edits.with_masses_from_loads(draft, self._valid(draft), floors)
                return draft

            self._commit(make)

        fields = [
            Number("load", tr("Floor load"), tr("The seismic weight, with that of the steel."), unit=FLOOR_LOAD),
            Tick("masses", self.take_masses.text(), self.take_masses.toolTip()),
        ]
        about = tr(
            "Floors to load: {count}. Every bay that their beams enclose is loaded, and those beams' wz is replaced. "
            "Loads on nodes stay.",
            count=len(floors),
        )
        FormDialog(self, tr("Floor load"), about, fields, values, use).open()

    def _select(self, selection: dict[str, list[int]]) -> None:
        self.selection = {parts: indices for parts, indices in selection.items() if indices}
        self._fill_page()
        self.draw()

    def _take_selection(self, key: str) -> None:
        self.selection = {self.tables[key].sheet.parts: self.tables[key].selected}
        self.draw()

    def _pick(self, parts: str, index: int, extends: bool) -> None:
        """A click in the drawing selects the part, or with Ctrl or Shift adds it to the selection or takes it out."""
        selection = {key: list(indices) for key, indices in self.selection.items() if extends}
        if parts:
            indices = selection.setdefault(parts, [])
            indices.remove(index) if index in indices else indices.append(index)
            # A table of loads stays in front for a part that it lists.
            shown = self._shown_table()
            key = next(
                (key for key, table in self.tables.items() if table is shown and table.sheet.parts == parts), parts
            )
            self._show(Spot(key, index), as_current=True)
        self._select(selection)

    def _shown_table(self) -> QWidget:
        page = self.pages.currentWidget()
        return self.loads.currentWidget() if page is self.loads else page

    def _show(self, spot: Spot, *, as_current: bool = False) -> None:
        table = self.tables[spot.sheet]
        if table.sheet.fixed:
            self.loads.setCurrentWidget(table)
        self.pages.setCurrentWidget(self.loads if table.sheet.fixed else table)
        table.reveal(spot.row, spot.column, as_current=as_current)

    def _spots(self) -> list[Spot]:
        return [self._fault] if self._fault else list(self._cautions)

    def _go_to_next_spot(self) -> None:
        if spots := self._spots():
            spot = spots[self._next_spot % len(spots)]
            self._show(spot, as_current=True)
            self._select({self.tables[spot.sheet].sheet.parts: [spot.row]})
            self.tables[spot.sheet].view.setFocus()
            self._next_spot += 1
            self._show_marks()

    def show_draft(self, draft: Draft, model: Model, error: InputError | None) -> None:
        # An index means another part once its list has lost rows, as after undo.
        self.selection = {key: each for key, each in self.selection.items() if len(draft[key]) >= len(self.draft[key])}
        before, self._fault = self._fault, spot_of(error, draft, self._sheets_by_key) if error else None
        if model is not self._noticed or self._memory.outcome(draft) is not model:
            self._find_cautions(model if self._memory.outcome(draft) is model else None)
        super().show_draft(draft, model, error)
        if self._fault and self._fault != before and not self._would_interrupt(self._fault):
            self._show(self._fault)

    def _would_interrupt(self, spot: Spot) -> bool:
        """Whether showing the spot would take the user away from the table that they are typing in."""
        shown = self._shown_table()
        if not isinstance(shown, PartTable):
            return False
        is_editing = shown.view.state() == QTableView.State.EditingState
        return is_editing or (self._is_typing and shown is not self.tables[spot.sheet])

    def _find_cautions(self, model: Model | None) -> None:
        self._noticed, self._cautions = model, {}
        self._notice_job.cancel()
        if isinstance(model, MemberModel):

            def work() -> tuple[dict[Spot, str], float, float]:
                spots = dict[Spot, str]()
                for notice in model.notices:
                    if spot := notice_spot(notice, model):
                        spots[spot] = f"{spots.get(spot, '')}\n{say(notice)}".strip()
                return spots, float(downward_loads(model).sum()), GRAVITY * model.total_mass

            self._notice_job.run(in_one_go(work), "", self._show_cautions, lambda _: None)
        self.summary.setEnabled(model is not None)

    def _show_cautions(self, found: tuple[dict[Spot, str], float, float]) -> None:
        self._cautions, load, weight = found
        self.summary.setText(
            tr("Loads {load:z,.0f} kN downward; masses weigh {weight:,.0f} kN", load=load, weight=weight)
        )
        self._show_marks()
        if self._cautions:
            self.draw()

    def _show_marks(self) -> None:
        marks = {spot: ("caution", text) for spot, text in self._cautions.items()}
        if self._fault and self._error:
            marks[self._fault] = "error", say(labelled(self._error, self.draft, self._sheets_by_key).cause)
        for key, table in self.tables.items():
            table.mark({(spot.row, spot.column): mark for spot, mark in marks.items() if spot.sheet == key})
        self.show_fault.setVisible(bool(spots := self._spots()))
        if spots:
            place = row_label(spots[self._next_spot % len(spots)], self.draft, self._sheets_by_key)
            self.show_fault.setText(tr("Go to {place}", place=place[:48]).replace("&", "&&"))

    def refresh(self) -> None:
        self._fill_page()
        self._show_marks()
        self.draw()

    def _fill_page(self) -> None:
        """Bring the page in front up to date. The others wait until they are shown."""
        shown = self._shown_table()
        if not isinstance(self.model, MemberModel):
            return
        if isinstance(shown, PartTable):
            shown.show_rows(self.draft[shown.sheet.parts])
            if sorted(selected := self.selection.get(shown.sheet.parts, [])) != shown.selected:
                shown.select(selected)
            return
        view, make = (self.weights, weights_table) if shown is self.weights else (self.computed, properties_table)
        view.show_table(make(self.model).from_the_top())
        view.setEnabled(self._memory.outcome(self.draft) is self.model)
        self._note.setText(self.computed.table.note)

    def _drawn(self, parts: str, indices: Sequence[int]) -> list[tuple[str, int]]:
        """What stands for these rows in the drawing: a section's members and braces, or a floor's nodes."""
        draft = self.draft
        if parts == "sections":
            return [(key, index) for key, found in edits.users(draft, parts, set(indices)).items() for index in found]
        return (
            [("nodes", each) for each in edits.tied_nodes(draft, indices)]
            if parts == "floors"
            else [(parts, each) for each in indices]
        )

    def pose(self) -> Pose:
        selected = [part for parts, indices in self.selection.items() for part in self._drawn(parts, indices)]
        spots = [(self.tables[spot.sheet].sheet.parts, [spot.row]) for spot in self._spots()]
        return Pose(selected=selected, faulty=[part for spot in spots for part in self._drawn(*spot)])

    def draw(self) -> None:
        for control in (self.spread_load, self.take_masses):
            control.setEnabled(bool(self.selection.get("floors")) and self._memory.outcome(self.draft) is self.model)
        self._redraw.start()

    def _draw_now(self) -> None:
        if self._memory.outcome(self.draft) is self.model:
            super().draw()
        else:
            self.structure.show_draft(self.draft, self.pose())
