"""Writing files where something is in the way. Windows and macOS are stood in for, as far as that can be done."""

import ctypes
import errno
import json
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import yure
from support.made import example, pulse
from yure.base import files, outputs, windows_files
from yure.project.file import run_opening, run_saving
from yure_app.cli.commands import run

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stands in for the calls of Windows")


@pytest.fixture
def windows(monkeypatch):
    """The calls of kernel32, with files that are `held` so many more times, or `forbidden`."""
    state = SimpleNamespace(held=0, forbidden=False, error=0, replaced=0, slept=0.0)

    def fails():
        state.error = 5 if state.forbidden else 32 if state.held else 0
        state.held = max(state.held - 1, 0)
        return state.error

    def replace(target, new, backup, *_):
        if fails():
            return 0
        Path(target).rename(backup)
        Path(new).rename(target)
        state.replaced += 1
        return 1

    def error(code):
        made = PermissionError(errno.EACCES, "denied")
        made.winerror = code
        return made

    kernel = SimpleNamespace(ReplaceFileW=replace, CreateFileW=lambda *_: -1 if fails() else 7, CloseHandle=lambda _: 1)
    for name, value in (
        ("WinDLL", lambda *_, **__: kernel),
        ("WinError", error),
        ("get_last_error", lambda: state.error),
    ):
        monkeypatch.setattr(ctypes, name, value, raising=False)
    for module in (outputs, files):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))
    clock = SimpleNamespace(
        sleep=lambda seconds: setattr(state, "slept", state.slept + seconds), time=outputs.time.time
    )
    monkeypatch.setattr(outputs, "time", clock)
    return state


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "a.csv").write_text("old", encoding="utf-8")
    return path


def test_a_file_that_is_held_for_a_moment_is_replaced_with_its_rights_kept(windows, old):
    windows.held = 4
    outputs.write_text(old, ".csv", "new")
    assert (old.read_text(encoding="utf-8"), windows.replaced, list(old.parent.iterdir())) == ("new", 1, [old])


@pytest.mark.parametrize(
    ("state", "cause"), [({"held": 99}, "open in another program"), ({"forbidden": True}, "permission")]
)
def test_a_lasting_refusal_names_its_real_cause_and_leaves_the_file(windows, old, state, cause):
    vars(windows).update(state)
    with pytest.raises(yure.InputError, match=cause):
        outputs.write_text(old, ".csv", "new")
    assert (old.read_text(encoding="utf-8"), list(old.parent.iterdir())) == ("old", [old]) and 1 < windows.slept < 3


def test_a_replacement_that_fails_halfway_puts_the_old_file_back(windows, old, monkeypatch):
    windows_files._kernel().ReplaceFileW = lambda target, _new, backup, *_: Path(target).rename(backup) and 0
    with pytest.raises(PermissionError):
        windows_files.replace_keeping_rights(old.with_name("new.part"), old)
    assert old.read_text(encoding="utf-8") == "old"


def test_macos_is_asked_to_flush_the_drive(old, monkeypatch):
    calls = []
    monkeypatch.setattr(outputs, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(outputs.fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(outputs.fcntl, "fcntl", lambda _, request: calls.append((request, old.read_text("utf-8"))))
    outputs.write_text(old, ".csv", "new")
    assert calls == [(51, "old")]


def _lock(monkeypatch, locked, *, from_try):
    """As Excel does: the file can be read, but not opened for writing."""
    tries, opening = [], Path.open

    def open_unless_locked(path, mode="r", *others, **options):
        if path == locked and "+" in mode and (tries.append(mode) or len(tries) >= from_try):
            raise PermissionError(errno.EACCES, "denied", str(path))
        return opening(path, mode, *others, **options)

    monkeypatch.setattr(Path, "open", open_unless_locked)


@pytest.mark.slow
@pytest.mark.parametrize("from_try", [1, 2])
def test_a_workbook_that_is_open_stops_the_run_at_once_or_loses_nothing(tmp_path, monkeypatch, capsys, from_try):
    line = [
        "history",
        "example:shear-5-bilinear",
        "example:pulse",
        "--json",
        "--export",
        str(book := tmp_path / "a.xlsx"),
    ]
    assert run(line) == 0
    expected = json.loads(capsys.readouterr().out)
    _lock(monkeypatch, book, from_try=from_try)
    assert run(line) == 2
    printed = capsys.readouterr()
    assert "a.xlsx" in printed.err and (tmp_path / "a (2).xlsx").exists() is (from_try == 2)
    assert printed.out == "" if from_try == 1 else json.loads(printed.out) == expected


def test_a_full_disk_under_a_workbook_is_an_ordinary_error(tmp_path):
    import resource
    import signal

    result, limits = yure.time_history(example("shear-5-bilinear"), pulse()), resource.getrlimit(resource.RLIMIT_FSIZE)
    before = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(yure.InputError, match=r"a\.xlsx.*cannot be written"):
            result.export(tmp_path / "a.xlsx")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, before)
    assert list(tmp_path.iterdir()) == []


def test_a_report_is_not_written_under_the_name_of_another_format(tmp_path, capsys):
    yure.save_project(yure.Project.of(yure.time_history(example("mss-1.0"), pulse(1.0))), path := tmp_path / "a.yure")
    assert run(["report", str(path), "--out", str(tmp_path / "a.docx")]) == 2
    assert "end its name in .pdf" in capsys.readouterr().err and list(tmp_path.iterdir()) == [path]


def test_saving_that_is_stopped_at_any_point_leaves_the_file_as_it_was(tmp_path):
    first, second = (yure.Project.of(yure.time_history(example("mss-1.0"), pulse(each))) for each in (1.0, 2.0))
    yure.save_project(first, path := tmp_path / "a.yure")
    before, steps = path.read_bytes(), len(list(run_saving(second, tmp_path / "b.yure")))
    (tmp_path / "b.yure").unlink()
    for count in range(1, steps):
        saving = run_saving(second, path, overwrite=True)
        assert all(next(saving).fraction < 1 for _ in range(count))
        saving.close()
        assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])
    assert steps > 5 and len(list(run_opening(path))) > 4
