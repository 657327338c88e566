"""A searchable, sortable list of motions."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QRect, QSize, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from yure.base.number_parsing import normalise
from yure.motion.display.spectra import with_target_names
from yure.motion.motion import Motion
from yure.show import units
from yure.show.language import tr
from yure_app.gui.widgets.basics import column, plain_tip
from yure_app.gui.widgets.wrapping import breakable, wrap_names


class _Row(QTreeWidgetItem):
    def __init__(self, key: Hashable, motion: Motion, place: int) -> None:
        numbers = (
            motion.pga * units.acceleration().per_core_unit,
            motion.pgv * units.velocity().per_core_unit,
            motion.duration,
        )
        super().__init__([with_target_names(motion.name), *(units.number(value, 3) for value in numbers)])
        self.key, self.motion = key, motion
        # A sort key for each column. The last key is the motion's position, used while no column is sorted (−1).
        self.order: tuple[Any, ...] = (with_target_names(motion.name).casefold(), *numbers, place)
        self.setToolTip(0, plain_tip(with_target_names(motion.name)))
        for index in (1, 2, 3):
            self.setTextAlignment(index, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def __lt__(self, other: Any) -> bool:
        index = self.treeWidget().header().sortIndicatorSection()
        return bool(self.order[index] < other.order[index])


class MotionList(QWidget):
    chosen = Signal()
    """The selection has changed."""

    def __init__(self) -> None:
        super().__init__()
        self._rows: dict[Any, _Row] = {}
        self.search = QLineEdit(placeholderText=tr("Search"), clearButtonEnabled=True)
        self.search.setToolTip(tr("Show only motions whose names contain these words"))
        self.search.textChanged.connect(self._filter)
        # A motion that the search hides no longer counts as selected, so a search can change the selection.
        self.search.textChanged.connect(lambda: self.chosen.emit())
        self.tree = QTreeWidget()
        self.tree.setRootIsDecorated(False)
        wrap_names(self.tree)
        self.tree.setAlternatingRowColors(True)
        self.tree.setAccessibleName(tr("Motions"))
        self.tree.setHeaderLabels(
            [tr("Name"), f"PGA\n{units.acceleration().label}", f"PGV\n{units.velocity().label}", f"{tr('Length')}\ns"]
        )
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.tree.header().sectionResized.connect(self._wrap_names)
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index in (1, 2, 3):
            header.resizeSection(index, self.fontMetrics().horizontalAdvance("0.000") + 14 + 8 * (index == 3))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.tree.setSortingEnabled(True)
        self.tree.itemSelectionChanged.connect(self.chosen)
        self.setLayout(column(self.search, self.tree))

    @property
    def keys(self) -> list[Any]:
        """The keys of the selected motions, without those that the search hides."""
        return [key for key, row in self._rows.items() if row.isSelected() and not row.isHidden()]

    @property
    def motions(self) -> list[Motion]:
        return [self._rows[key].motion for key in self.keys]

    def show_motions(self, motions: Mapping[Any, Motion]) -> None:
        """List `motions`, keeping the selection.

        If all the selected motions have gone, the last motion is selected. If none was selected, the first is.
        """
        if [(key, id(row.motion)) for key, row in self._rows.items()] == [
            (key, id(each)) for key, each in motions.items()
        ]:
            return
        selected = self.keys
        self.tree.blockSignals(True)
        for key, row in list(self._rows.items()):
            if motions.get(key) is not row.motion:
                self.tree.takeTopLevelItem(self.tree.indexOfTopLevelItem(self._rows.pop(key)))
        for place, (key, motion) in enumerate(motions.items()):
            if key not in self._rows:
                self._rows[key] = _Row(key, motion, place)
                self.tree.insertTopLevelItem(min(place, self.tree.topLevelItemCount()), self._rows[key])
        self._rows = {key: self._rows[key] for key in motions}
        self.tree.blockSignals(False)
        self._filter()
        self._wrap_names()
        self.choose([key for key in selected if key in motions] or list(motions)[-1 if selected else 0 :][:1])

    def choose(self, keys: Sequence[Any]) -> None:
        """Select these motions. The search is cleared if it hides any of them."""
        if any(self._rows[key].isHidden() for key in keys):
            self.search.clear()
        self.tree.blockSignals(True)
        self.tree.clearSelection()
        for key in keys:
            self.tree.setCurrentItem(
                self._rows[key], 0, QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows
            )
        self.tree.blockSignals(False)
        self.chosen.emit()

    def _wrap_names(self) -> None:
        """Make each row tall enough for its whole name. The names of derived motions differ only at their ends."""
        room = QRect(0, 0, self.tree.columnWidth(0) - 10, 1000)
        for row in self._rows.values():
            row.setSizeHint(
                0,
                self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, breakable(row.text(0))).size()
                + QSize(0, 6),
            )

    def _filter(self) -> None:
        words = normalise(self.search.text()).casefold().split()
        for row in self._rows.values():
            row.setHidden(not all(word in normalise(row.text(0)).casefold() for word in words))
