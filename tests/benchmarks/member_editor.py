"""The window's longest pause in each edit of a large member model: `python -m benchmarks.member_editor`."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import shown

# Storeys, and bays each way. They have 3,990 and 20,460 members.
SIZES = (30, 6), (60, 10)


def _measure(storeys, bays):
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    import yure
    from support.gui.user import User
    from yure_app.gui.appearance.application import application
    from yure_app.gui.shell.launch import collect_garbage_here, open_window

    collect_garbage_here(application())
    user = User(open_window())
    window, models = user.window, user.window.models
    window.resize(1366, 768)
    user.show(models)
    model = yure.steel_frame(
        spans_x=[6.4] * bays,
        spans_y=[7.2] * bays,
        storeys=storeys,
        heights=[4.0],
        floor_loads=[8.0],
        columns=[{"size": "□-900x900x40"}],
        beams=[{"size": "H-900x300x16x28"}],
    )
    turns, timer, found = [], QTimer(interval=5), {}
    timer.timeout.connect(lambda: turns.append(time.perf_counter()))
    timer.start()

    def step(name, *actions):
        """Each action has a turn of the event loop. The step lasts until the new periods are shown."""
        turns[:] = [time.perf_counter()]
        for action in actions:
            action()
            time.sleep(0.006)
            QApplication.processEvents()
        user.wait()
        turns.append(time.perf_counter())
        found[name] = max(later - earlier for earlier, later in zip(turns, turns[1:], strict=False))  # noqa: RUF007

    def typing(table, line, place, text):
        return lambda: table.model.setData(table.model.index(line, place), text)

    step("Showing the model", lambda: models.add(model))
    editor, undo = models.editor, window.document.undo_stack.undo
    nodes, sections, members = (editor.tables[key] for key in ("nodes", "sections", "members"))
    step("Moving a node", typing(nodes, 500, 1, "0.1"))
    step("Picking a member in the drawing", lambda: editor.structure.part_picked.emit("members", 3000, False))
    step("Typing an unknown section", typing(members, 3000, 3, "G9"))
    step("Undoing that", undo)
    step("Selecting all members", members.view.selectAll)
    step("Setting a value in them all", typing(members, 0, 10, "0.02"))
    step("Filtering, and clearing the filter", lambda: members.filter.setText("x3"), members.filter.clear)
    step("Copying all members, and pasting them back", members.view.selectAll, members.copy, undo, members.paste)
    step("Renaming the beams' section", lambda: editor.pages.setCurrentWidget(sections), typing(sections, 1, 0, "G2"))
    assert not user.project.drafts and models.model.members[-1].section == "G2"
    assert {each.post_yield_ratio for each in models.model.members} == {0.02}
    return found


def pauses():
    """A row for each kind of edit, with a column for each of `SIZES`."""
    measured = []
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            environment = os.environ | {"YURE_DATA": folder, "QT_QPA_PLATFORM": "offscreen"}
            command = [sys.executable, "-m", "benchmarks.member_editor", *map(str, size)]
            done = subprocess.run(
                command, cwd=Path(__file__).parents[1], env=environment, stdout=subprocess.PIPE, check=True
            )
        measured.append(json.loads(done.stdout))
    return [(name, *(shown(each[name]) for each in measured)) for name in measured[0]]


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps(_measure(*map(int, sys.argv[1:]))), flush=True)
        os._exit(0)
    for row in pauses():
        print(*row, sep="\t")
