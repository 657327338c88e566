"""A member model's analyses and results, through the window's controls."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import yure
from support import member_cases as cases


def shown(panel):
    model = panel.table.model()
    return [[model.index(row, place).data() for place in range(model.columnCount())] for row in range(model.rowCount())]


def number(text):
    return float(text.replace("−", "-").replace(",", ""))


def start(user, model):
    x, y = yure.trimmed(cases.motion(), 0, 6).acceleration
    motion = yure.Motion.of([x, y], cases.motion().dt, 0.5 * y, name="Wave")
    user.window.files.replace(yure.Project.of(model.replace(name="Office"), motion))
    return user.window.analysis


def test_a_click_on_a_member_shows_its_static_forces(user):
    tab = start(user, cases.frame())
    user.add_analysis("Static loads")
    result = user.run()
    user.look_through(tab.view)
    tab.view.structure.part_picked.emit("members", 0, False)
    assert number(shown(tab.view.part)[0][1]) == pytest.approx(-result.member_forces[0, 0], abs=0.5)
    assert result.reactions[:, 2].sum() == pytest.approx(3 * 9 * 14 * 7)


def test_vertical_shaking_shows_in_a_clicked_bearing(user):
    tab = start(user, cases.MODELS["sliders"]())
    user.add_analysis("Time history", vertical=True)
    result = user.run()
    user.look_through(tab.view)
    user.wait()
    tab.view.structure.part_picked.emit("bearings", 0, False)
    user.wait()
    name, *forces = shown(tab.view.part)[-1]
    assert (name, result.settings.vertical) == ("N", True)
    assert [*map(number, forces)] == pytest.approx(result.members.envelopes.bearing_forces[0], abs=0.5)


def test_a_click_on_a_brace_in_a_push_shows_its_curve(user):
    tab = start(user, cases.MODELS["tension-only braces"]())
    user.add_analysis("Pushover", steps="40")
    user.run()
    user.look_through(tab.view)
    player = tab.view.player
    player.structure.part_picked.emit("braces", 0, False)
    assert player.loop.isVisible() and np.max(player.loop.figure.series[0].y) == pytest.approx(150)


def test_a_case_of_an_edited_model_comes_back_under_another_name(user):
    tab = start(user, cases.frame())
    user.add_analysis("Design check", waves="0")
    user.run()
    (key, model), check = next(iter(user.project.models.items())), tab.list.key
    user.window.document.put("", "models", key, model.replace(damping=yure.Damping(kind="tangent", ratio=0.02)))
    for _ in range(2):
        tab.list.choose(check)
        user.wait()
        table = tab.view.verdicts
        QTest.mouseClick(
            table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(0, 1)).center()
        )
        user.wait()
    assert [each.name for each in user.project.models.values()] == ["Office", "Office, before editing"]
