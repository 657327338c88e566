"""A seeded random walk through the real window, with a ledger of what must not be lost."""

import random
import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QMessageBox, QTabWidget

import yure
from support.made import example, noise, pulse
from yure.model.display.drafts import draft_of
from yure.project.entries import Analysis
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.session import preferences

VIEWS = {
    "length": ["mm", "cm", "m"],
    "acceleration": ["m/s2", "gal"],
    "mass": ["t", "kN"],
    "order": ["top", "ground"],
    "theme": ["light", "dark"],
    "language": ["en", "ja"],
}
CELLS = "3", "450", "0.02", "12000", "-1", "x", "1e9"


def first_project():
    """Its pier and its study take long enough for other actions to fall within their jobs."""
    shear, eccentric, motion = example("shear-5-bilinear"), example("eccentric-c-w1"), pulse(4.0)
    results = [
        yure.time_history(example("isolated-3"), motion),
        yure.design_check(shear, [motion, noise()], pgv=0.3),
        yure.pushover(eccentric, "ai", until_drift=0.01, steps=20),
        yure.time_history(pier := example("pier-10"), motion.scaled(0.3)),
    ]
    project = yure.Project.of(*results)
    (key,) = (key for key, each in project.models.items() if each == pier)
    study = yure.ida(pier, [noise(samples=50)], [0.1]).settings.replace(levels=tuple(0.05 * n for n in range(1, 7)))
    return project.added(
        "analyses", Analysis(name="Study", settings=study, models=(key,), motions=tuple(project.motions))
    )[0]


class Walk:
    def __init__(self, user, seed, folder):
        self.user, self.window, self.random, self.path = user, user.window, random.Random(seed), folder / "walk.yure"
        self.window.files.replace(first_project())
        self.trail, self.during_jobs, self.ended = [], 0, set()
        self.with_results = set(user.project.results)
        self.answering = QTimer(self.window, interval=20)
        self.answering.timeout.connect(self._answer)
        self.answering.start()

    def _answer(self):
        """Questions get a yes. A dialog that shows progress has no button to accept, and is left to end."""
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            roles = QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.YesRole
            next((each for each in box.buttons() if box.buttonRole(each) in roles), box.buttons()[0]).click()

    def _visible(self, kind, parent=None):
        found = [
            each for each in (parent or self.window.tabs).findChildren(kind) if each.isVisible() and each.isEnabled()
        ]
        return self.random.choice(found) if found else None

    def _front(self, tab):
        self.window.tabs.setCurrentWidget(tab)
        if hasattr(tab, "list") and tab.list.count():
            tab.list.setCurrentRow(self.random.randrange(tab.list.count()))
        return tab

    def _press(self, button: QAbstractButton):
        if button.isEnabled():
            QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    # What the user does. Those that change no input must leave the project's inputs as they were.

    def look(self):
        self._front(self.window.tabs.widget(self.random.randrange(3)))
        if pages := self._visible(QTabWidget):
            pages.setCurrentIndex(self.random.randrange(max(pages.count(), 1)))

    def change_view(self):
        key = self.random.choice(list(VIEWS))
        self.window.prefer(key, self.random.choice(VIEWS[key]))

    def present(self):
        self.window.present(not self.window.is_presenting and self.random.random() < 0.5)

    def run(self):
        self._front(self.window.analysis)
        self.window.run() if self.random.random() < 0.7 else self.window.analysis.run_all()
        for key, job in self.window.workspace.runner.jobs.items():
            job.succeeded.connect(lambda _, key=key: self.with_results.add(key))

    def run_everything(self):
        for key in self.user.project.analyses:
            self.window.workspace.runner.run(key)

    def cancel(self):
        jobs = self.window.workspace.jobs
        self.random.choice([jobs.cancel_current, jobs.cancel_queue])()

    def save(self):
        project = self.user.project
        assert self.window.files.write(self.path, overwrite=True)
        assert _inputs(opened := yure.open_project(self.path)) == _inputs(project)
        assert opened.results.keys() >= project.results.keys()

    def edit_cell(self):
        if (sheet := self._visible(Sheet, self._front(self.window.models))) and sheet.rows:
            place = self.random.randrange(len(sheet.rows)), self.random.randrange(len(sheet.columns))
            sheet.model.setData(sheet.model.index(*place), self.random.choice(CELLS), Qt.ItemDataRole.EditRole)

    def edit_rows(self):
        if sheet := self._visible(Sheet, self._front(self.window.models)):
            self.random.choice([sheet.add_row, sheet.remove_rows])()

    def choose(self):
        if (box := self._visible(QComboBox, self._front(self.window.analysis))) and box.count():
            box.setCurrentIndex(self.random.randrange(box.count()))

    def add(self):
        if self.random.random() < 0.5:
            self._press(self._front(self.random.choice([self.window.models, self.window.analysis])).duplicate)
        else:
            self._front(self.window.analysis).add(self.random.choice(["history", "pushover", "check", "sweep"]))

    def remove(self):
        self._press(self._front(self.window.tabs.widget(self.random.randrange(3))).remove)

    def undo(self):
        stack = self.window.document.undo_stack
        stack.undo() if self.random.random() < 0.7 else stack.redo()

    def take(self, rounds):
        harmless = [*[self.look, self.change_view, self.run] * 3, self.present, self.cancel, self.save]
        changing = [
            self.edit_cell,
            self.edit_cell,
            self.edit_rows,
            self.choose,
            self.add,
            self.remove,
            *[self.undo] * 3,
        ]
        start = _inputs(self.user.project)
        # Dealt beforehand, so that every action occurs, in an order that the speed of the jobs cannot change.
        actions = (harmless + changing) * rounds
        self.random.shuffle(actions)
        for action in [self.run_everything, *actions]:
            before = _inputs(self.user.project)
            self.trail.append(action.__name__)
            self.during_jobs += bool(self.window.workspace.jobs.pending)
            action()
            until = time.monotonic() + self.random.choice([0, 0, 0.01, 0.05])
            self.user.wait(lambda until=until: time.monotonic() >= until)
            project = self.user.project
            assert action in changing or not (lost := [*_differences(before, _inputs(project))]), (
                self.trail[-4:],
                lost,
            )
            assert project.results.keys() >= self.with_results & project.analyses.keys(), self.trail[-4:]
        self.window.workspace.jobs.cancel_queue()
        self.user.wait()
        self.save()
        self.window.document.undo_stack.setIndex(0)
        assert _inputs(self.user.project) == start
        assert self.user.project.results.keys() >= self.with_results & self.user.project.analyses.keys()
        self.answering.stop()
        preferences.remember("theme", "light")


def _inputs(project):
    return (
        {key: draft_of(each) for key, each in project.models.items()},
        project.drafts,
        project.motions,
        project.analyses,
    )


def _differences(before, after):
    for old, new in zip(before, after, strict=True):
        for key in old.keys() | new.keys():
            if old.get(key) != new.get(key):
                yield repr(old.get(key)), repr(new.get(key))
