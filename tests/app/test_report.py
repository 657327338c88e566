import re

import pypdf
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

import yure
from support.made import example, pulse
from support.records import DATA
from support.sample_project import HOSTILE_NAME
from yure.analysis.estimate import display as estimate
from yure.analysis.estimate.mode_display import against_decomposed
from yure.analysis.modal.modes import automatic_values
from yure.model.display.kinds import display_of
from yure.show.figure import Axis, Figure, Series
from yure.show.table import Column, Table
from yure_app.gui.appearance import translation
from yure_app.gui.plots.plot import Plot
from yure_app.report.pages import Pages


@pytest.mark.parametrize(("language", "word"), [("English", "Calculation report"), ("日本語", "層間変形角")])
@pytest.mark.slow
def test_a_report_of_every_kind_of_result(user, pick, tmp_path, language, word):
    if language != "English" and translation.japanese_font() is None:
        pytest.skip("needs a Japanese font")
    user.window.take([DATA / "format-1" / "project.yure"])
    pick(tmp_path / "計算書.pdf")
    user.main_menu("File", "Calculation report…")
    user.accept(language=language, job_number="J-42")
    pages = pypdf.PdfReader(tmp_path / "計算書.pdf").pages
    texts = [" ".join(page.extract_text().split()) for page in pages]
    whole = " ".join(texts)
    assert word in whole and "J-42" in texts[0] and HOSTILE_NAME in texts[0]
    assert f"{1000 * next(iter(user.project.results.values())).result.peak_displacement:.4g}" in whole
    for number, (page, text) in enumerate(zip(pages, texts, strict=True), 1):
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert f"{number} / {len(pages)}" in text or number == 1
        # Only the solid 3D view of a frame is made of pixels.
        assert not page.images or "Hinges at the last step" in text or "ヒンジ" in text
        for font in page["/Resources"]["/Font"].values():
            assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    assert translation.current_language() == "en"


def test_axes_stay_on_their_curves_at_any_resolution(qtbot):
    plot = Plot()
    qtbot.addWidget(plot)
    plot.resize(400, 300)
    plot.show()
    plot.show_figure(Figure("", Axis(""), Axis(""), [Series("", [0, 10], [0, 10], 0)]))
    pictures = []
    for dots_per_inch in (96, 300):
        image = QImage(400, 300, QImage.Format.Format_RGB32)
        image.setDotsPerMeterX(round(dots_per_inch / 0.0254))
        image.setDotsPerMeterY(round(dots_per_inch / 0.0254))
        with QPainter(image) as painter:
            plot.paint_into(painter, QRectF(0, 0, 400, 300))
        pictures.append(image.copy(100, 60, 280, 150))
    assert bytes(pictures[0].constBits()) == bytes(pictures[1].constBits())


def _text_of(result, path):
    yure.write_report(result, path)
    return " ".join(" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages)


@pytest.mark.slow
def test_a_report_speaks_only_of_what_its_model_has(qapp, tmp_path):
    pier, isolated = (
        _text_of(yure.time_history(example(name), pulse(2.0)), tmp_path / f"{name}.pdf")
        for name in ("pier-confined", "isolated-3")
    )
    assert "damper" in isolated and "damper" not in pier and "Floor spectra" not in pier


def test_a_hinged_piers_automatic_modulus_gives_its_upper_stiffness():
    pier = example("pier-confined")
    given = pier.replace(linear_modulus=float(automatic_values(pier)["linear_modulus"][0]))
    shears = [yure.pushover(each, "uniform", until_displacement=0.002).storey_shears[-1, 0] for each in (pier, given)]
    assert shears[0] == pytest.approx(shears[1], rel=1e-3)


def test_a_large_frames_tables_have_every_member():
    frame = example("frame-15")
    tables = [each for each in display_of(frame).derived_tables() if each.title.startswith("Hinges")]
    names = [name for table in tables for name in table.columns[0].values]
    assert len(tables) == 15 and len(names) < 300
    assert len(names) + sum(int(name.split()[-3]) for name in names if name.endswith("like it")) == 15 * (2 * 16 + 22)


def test_a_japanese_envelope_says_which_floor_it_means():
    result = yure.design_check(example("shear-5-bilinear"), [pulse(3.0)])
    with translation.using_language("ja"):
        assert "上階床の変位" in [column.label for column in result.tables()[3].columns]


def test_bars_outside_the_hoops_draw_a_warning():
    pier = example("pier-confined")
    assert not pier.notices
    assert [each.code for each in pier.replace(diameter=None, width=2.0, depth=3.0).notices] == ["pier.outside"]


def test_a_motion_left_out_of_an_estimates_mean_is_left_out_of_its_plots():
    faint = pulse(4.0).scaled(0.01)
    result = yure.estimate(example("shear-5-bilinear"), "kokuji:very-rare:2", check=True, waves=1, motions=[faint])
    level = result.levels[0]
    (figure,) = estimate.frame_peak_figures(result, level, 0)
    assert [check.counts for check in level.checks] == [False, True]
    assert figure.series[1].x == pytest.approx(result.ductilities_of(level.checks[1]))
    assert len(against_decomposed(result)[0].series[1].x) == 1


def test_an_estimate_counts_the_springs_that_the_sum_of_all_modes_governs():
    result = yure.estimate(example("eccentric-4-bilinear"), "kokuji:very-rare:2", method="refined")
    level = result.levels[0]
    pushed = abs(level.combined[0].deformations[-1])
    for path in level.combined[1:]:
        pushed = pushed.clip(min=abs(path.deformations[-1]))
    count = int((level.all_modes > pushed).sum())
    assert 0 < count < 56 and f"for {count} of 56 springs" in result.table("Modal peaks").note


def _printed(qapp, path, columns):
    """The text of each page of a document with one table."""
    pages = Pages(qapp.font())
    pages.table(Table("T", columns))
    list(pages.write(path, "", ""))
    return [page.extract_text() for page in pypdf.PdfReader(path).pages]


@pytest.mark.parametrize(("full", "empty", "parts"), [(12, 0, 1), (8, 14, 1), (22, 0, 2)])
def test_a_wide_table_is_fitted_or_repeats_its_names(qapp, tmp_path, full, empty, parts):
    columns = [Column("Storey", [1, 1]), Column("Name", ["left", "right"])]
    columns += [Column(f"F{each}", [1234.5, 1.0], decimals=2) for each in range(full)]
    columns += [Column(f"Zero{each}", [0.0, None], decimals=4) for each in range(empty)]
    (text,) = _printed(qapp, tmp_path / "wide.pdf", columns)
    assert text.count("right") == parts and text.count("1234.50") == full and ("Left out" in text) == bool(empty)


def test_a_long_narrow_table_stands_in_blocks_and_keeps_every_row_in_order(qapp, tmp_path):
    names = [f"N{each:03}" for each in range(400)]
    texts = _printed(qapp, tmp_path / "long.pdf", [Column("Node", names)])
    assert len(texts) == 2 and re.findall(r"N\d{3}", " ".join(texts)) == names
