"""What crowds a window of 1280 × 720, and what must be told apart there."""

import numpy as np
import pytest
from PySide6.QtWidgets import QFileDialog, QLabel

import yure
from support.made import example, noise, pulse
from yure.model.display.kinds import display_of
from yure.show.figure import Axis, Figure, Label, Series
from yure.show.table import Column, Table
from yure_app.gui.appearance import translation
from yure_app.gui.plots.plot import Plot
from yure_app.gui.widgets.tables import TableView

pytestmark = pytest.mark.slow


@pytest.fixture
def small(user):
    user.window.resize(1280, 650)
    return user


def test_profiles_keep_their_room_and_two_directions_differ(small):
    small.window.document.load(yure.Project.of(example("eccentric-4-bilinear"), pulse(4.0), noise()), None)
    small.add_analysis("Design check", waves="0")
    result, grid = small.run(), small.window.analysis.view.profiles
    small.show(grid)
    assert len(grid.plots) > 10
    for plot in grid.plots:
        ticks = plot.item.getAxis("bottom").tickValues(*plot.box.viewRange()[0], plot.box.width())[0][1]
        assert min(plot.box.width(), plot.box.height()) > 5 * grid.fontMetrics().height() and len(ticks) >= 2
    cases, figure = [result.cases[index] for index in result.finished(1)], grid.plots[0].figure
    assert [each.style for each in figure.series[:4]] == ["dotted" if case.angle else "thin" for case in cases]
    assert ("Direction 90°", "muted", "dotted") in figure.legend


@pytest.mark.parametrize("name", ["frame-15", "isolated-6"])
def test_the_modes_table_is_whole(small, name):
    small.main_menu("View", "Language / 言語", "日本語")
    tab = small.window.models
    small.show(tab)
    tab.add(example(name))
    small.wait()
    table, below = tab.properties.modes, tab.properties.direction
    assert table.horizontalScrollBar().maximum() == 0 and table.geometry().bottom() < below.geometry().top()


def test_labels_that_would_cover_each_other_are_left_out(qtbot):
    plot = Plot()
    qtbot.addWidget(plot)
    plot.resize(400, 300)
    plot.show()
    labels = [Label("8", 5, y, is_optional=True) for y in (2.0, 2.1, 8.0)]
    plot.show_figure(Figure("", Axis(""), Axis(""), [Series("", [0, 10], [0, 10])], labels=labels))
    assert [each.isVisible() for each in plot._labels] == [True, False, True]
    plot.box.setYRange(1.9, 2.2)
    plot.grab()
    assert all(each.isVisible() for each in plot._labels)


def test_an_untouched_demonstration_follows_the_language_and_an_edited_one_stays(user):
    user.window.demonstrate("energy")
    user.wait()
    user.main_menu("View", "Language / 言語", "日本語")
    user.wait(lambda: len(user.project.results) == 2)
    assert not any(each.name.isascii() for each in user.project.analyses.values())
    user.window.document.add("", "motions", noise())
    edited = user.project
    user.window.prefer("language", "en")
    user.wait(lambda: translation.current_language() == "en")
    assert user.project == edited


def test_qts_own_file_dialog_is_japanese(qtbot):
    with translation.using_language("ja"):
        dialog = QFileDialog(options=QFileDialog.Option.DontUseNativeDialog)
        qtbot.addWidget(dialog)
        texts = [each.text() for each in dialog.findChildren(QLabel)]
    assert len(texts) == 3 and not any(map(str.isascii, texts))


def test_a_piers_pushover_starts_without_ai(user):
    user.window.document.load(yure.Project.of(example("pier-10")), None)
    user.add_analysis("Pushover")
    assert user.window.analysis.analysis.settings.patterns == ("uniform", "map2")


def test_a_long_name_leaves_the_verdict_in_view_and_the_worst_warning_first(small):
    model = example("isolated-3")
    model = model.replace(storeys=[model.storeys[0].replace(clearance=0.06), *model.storeys[1:]])
    motions = noise().replace(name="Imperial Valley-02, 5/19/1940, El Centro Array #9, " * 2), pulse(4.0)
    small.window.document.load(yure.Project.of(model, *motions), None)
    small.add_analysis("Design check", waves="0")
    result = small.run()
    table = small.window.analysis.view.verdicts
    assert table.horizontalScrollBar().maximum() == 0
    assert table.viewport().rect().contains(table.visualRect(table.model().index(min(table.table.alarming), 0)))
    assert f"moves {np.nanmax(result.envelope('bearing_displacement')):.3f} m" in small.window.analysis.notice.text()


def test_a_saved_history_plays_as_soon_as_it_is_presented(user, tmp_path):
    result = yure.time_history(example("oscillator-h09"), pulse(6.0))
    yure.save_project(yure.Project.of().adding(result, "Saved"), tmp_path / "a.yure")
    user.window.take([tmp_path / "a.yure"])
    user.show(user.window.models)
    user.main_menu("View", "Presentation")
    user.wait(lambda: user.window.analysis.view is not None and user.window.analysis.view.played is not None)
    user.wait()
    assert user.window.analysis.view.clock.is_playing


@pytest.mark.parametrize(
    ("names", "marks"), [((None, "1F", "2F", "3F"), ["Iso.", "1F", "2F", "3F"]), ((None, *"123"), [])]
)
def test_plots_name_storeys_unless_the_names_are_other_numbers(names, marks):
    model = example("isolated-3")
    model = model.replace(storeys=[each.replace(name=name) for each, name in zip(model.storeys, names, strict=True)])
    assert [name for _, name in display_of(model).levels().axis.named] == marks


def test_a_table_may_be_resized_while_it_loses_columns(qtbot):
    view = TableView()
    qtbot.addWidget(view)
    view.show()
    view.show_table(Table("", [Column("a", ["a long name " * 9])] * 3))
    view.model().modelReset.connect(lambda: view.resize(view.width() + 9, 200))
    view.show_table(Table("", [Column("a", [1.0])]))
    assert view.model().columnCount() == 1
