"""Working the window as a person does: by clicks, keys and menus."""

import time

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QDialogButtonBox, QListWidget, QMessageBox

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


class User:
    def __init__(self, window):
        self.window = window

    @property
    def project(self):
        return self.window.document.project

    @property
    def result(self):
        return self.project.results[self.window.analysis.list.key].result

    def wait(self, condition=None, seconds=200):
        """By default until no job is left."""
        deadline = time.monotonic() + seconds
        QApplication.processEvents()
        while not (condition or (lambda: self.window.workspace.jobs.is_idle and not self.window.is_redrawing))():
            assert time.monotonic() < deadline, "the window never got there"
            QApplication.processEvents()
            # Unlike Qt's own waiting, this lets the worker threads have the GIL.
            time.sleep(0.004)
        QApplication.processEvents()

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        QTest.mouseClick(button, LEFT)

    def menu(self, owner, *texts):
        """`owner` is a button with a menu, a menu bar, or a widget with a context menu."""
        actions = owner.menu().actions() if hasattr(owner, "menu") else owner.actions()
        for text in texts:
            (action,) = [each for each in actions if each.text().replace("&", "").partition("\t")[0] == text]
            actions = action.menu().actions() if action.menu() else []
        assert action.isEnabled()
        action.trigger()
        self.wait(lambda: not self.window.is_redrawing or QApplication.activeModalWidget())

    def main_menu(self, *texts):
        self.menu(self.window.menuBar(), *texts)

    def show(self, page):
        """Bring a tab's page to the front."""
        tabs = page.parent().parent()
        QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(tabs.indexOf(page)).center())
        self.wait()

    def type(self, edit, text):
        edit.selectAll()
        QTest.keyClicks(edit, text) if text else QTest.keyClick(edit, Qt.Key.Key_Delete)
        edit.editingFinished.emit()

    def choose(self, box, start):
        box.setCurrentIndex(next(index for index in range(box.count()) if box.itemText(index).startswith(start)))

    def fill(self, form, **entries):
        """By the ends of the fields' keys. A choice is given by the start of its text."""
        for key, entry in entries.items():
            QApplication.processEvents()
            (widget,) = [
                form.inputs[name]
                for name, field in form.fields.items()
                if field.key.rpartition(".")[2] == key and form.inputs[name].isVisible()
            ]
            if isinstance(widget, QComboBox):
                self.choose(widget, entry)
            elif isinstance(widget, QCheckBox):
                widget.setChecked(entry)
            elif isinstance(widget, QListWidget):
                for item in map(widget.item, range(widget.count())):
                    item.setCheckState(
                        Qt.CheckState.Checked if item.text().startswith(entry) else Qt.CheckState.Unchecked
                    )
            else:
                self.type(widget, entry)

    def select_cell(self, sheet, row, key):
        view = sheet.view
        index = sheet.model.index(sheet.model.turned(row), [column.place[-1] for column in sheet.columns].index(key))
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(index).center())

    def enter_cell(self, sheet, row, key, text):
        self.select_cell(sheet, row, key)
        QTest.keyClick(sheet.view, text[0])
        editor = sheet.view.indexWidget(sheet.view.currentIndex())
        QTest.keyClicks(editor, text[1:])
        QTest.keyClick(editor, Qt.Key.Key_Return)
        QApplication.processEvents()

    def drag(self, sketch, start, end):
        first, last = (QPoint(*map(round, sketch.to_pixels(point))) for point in (start, end))
        QTest.mousePress(sketch, LEFT, pos=first)
        QTest.mouseMove(sketch, last)
        QTest.mouseRelease(sketch, LEFT, pos=last)

    @property
    def dialog(self):
        self.wait(QApplication.activeModalWidget, seconds=30)
        return QApplication.activeModalWidget()

    def accept(self, **entries):
        dialog = self.dialog
        self.fill(dialog.form, **entries)
        self.wait()
        self.click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))
        self.wait()

    def complaint(self):
        """The text of the message box that is up, which is then closed."""
        box = self.dialog
        assert isinstance(box, QMessageBox)
        text = box.text()
        box.accept()
        return text

    def will_answer(self, text):
        """For a question that blocks until it is answered."""

        def answer():
            if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
                next(each for each in box.buttons() if text in each.text().replace("&", "")).click()
            else:
                QTimer.singleShot(10, self.window, answer)

        QTimer.singleShot(0, self.window, answer)

    def add_analysis(self, kind, **entries):
        self.show(self.window.analysis)
        self.menu(self.window.analysis.new, kind)
        self.fill(self.window.analysis.form, **entries)

    def run(self):
        self.click(self.window.analysis.run_button)
        self.wait()
        assert not self.window.analysis.form.complaint
        return self.result

    def look_through(self, tabs):
        """Every page is filled and painted, so that a fault in any of them fails the test."""
        for index in reversed(range(tabs.count())):
            self.show(tabs.widget(index))
            assert not tabs.widget(index).grab().isNull()
