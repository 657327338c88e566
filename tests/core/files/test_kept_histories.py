"""A project keeps a time history's peaks, and works the long histories out again."""

import pickle

import numpy as np
import pytest

import yure
from support.made import codes, example, pulse
from support.records import DATA
from yure.analysis.history import outline
from yure.project.entries import SavedResult

MODELS = {
    "shear": lambda: yure.AiDesign(storeys=15).building(),
    "eccentric": lambda: example("eccentric-4-bilinear"),
    "pier": lambda: example("pier-10").replace(elements=4),
    "frame": lambda: yure.load_model(DATA / "small-frame.toml"),
}


def reopened(project, folder):
    yure.save_project(project, folder / "a.yure")
    (saved,) = yure.open_project(folder / "a.yure").results.values()
    return saved


@pytest.mark.parametrize("kind", MODELS)
def test_tables_and_figures_need_no_run_and_the_histories_come_back(kind, tmp_path, monkeypatch):
    whole = yure.time_history(MODELS[kind](), yure.trimmed(pulse(), 0, 8), incidence=0.4)
    project = yure.Project.of(whole)
    kept = reopened(project, tmp_path).result
    with monkeypatch.context() as patch:
        patch.setattr(outline, "run_history", None)
        assert yure.open_project(tmp_path / "a.yure") == project and outline.cached_full_result(kept) is None
        assert list(map(str, kept.tables())) == list(map(str, whole.tables()))
        for drawn, figure in zip(kept.figures(), whole.figures(), strict=True):
            assert drawn.title == figure.title
            for found, series in zip(drawn.series, figure.series, strict=True):
                for axis in "xy":
                    values = np.asarray(getattr(series, axis))
                    assert getattr(found, axis) == pytest.approx(values, abs=1e-4 * np.abs(values).max())
    for each in (kept, pickle.loads(pickle.dumps(kept))):
        assert np.array_equal(each.forces, whole.forces) and np.array_equal(each.energy.input, whole.energy.input)
        assert np.array_equal(each.storey_shear.history, whole.storey_shear.history)


def test_fifteen_storeys_for_two_minutes_take_under_a_megabyte(tmp_path):
    motion = yure.Motion(dt=0.01, acceleration=np.random.default_rng(1).normal(size=(2, 12_001)))
    reopened(yure.Project.of(yure.time_history(MODELS["shear"](), motion)), tmp_path)
    assert (tmp_path / "a.yure").stat().st_size < 1e6


def test_histories_from_another_version_are_marked(tmp_path, monkeypatch):
    project = yure.Project.of(yure.time_history(example("eccentric-c-w1"), pulse()))
    assert "history.other-version" not in codes(reopened(project, tmp_path))
    monkeypatch.setattr(outline, "__version__", "9.0")
    assert "history.other-version" in codes(reopened(project, tmp_path).result)


def test_histories_that_cannot_be_made_again_stay_in_the_file(tmp_path):
    whole = yure.time_history(example("eccentric-c-w1"), pulse())
    project = yure.Project.of(whole)
    (key,) = project.results
    project = project.put("results", key, SavedResult(inputs=project.inputs(key), result=whole, revision=0))
    assert reopened(project, tmp_path).result == whole


def test_only_the_latest_histories_stay_in_memory(monkeypatch):
    monkeypatch.setattr(outline, "_REMEMBERED_BYTES", 1)
    project = yure.Project.of(*(yure.time_history(example("eccentric-c-w1"), pulse(), scale=s) for s in (1, 2)))
    assert [outline.cached_full_result(saved.result) is None for saved in project.results.values()] == [True, False]
