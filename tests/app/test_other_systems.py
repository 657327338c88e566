"""What Windows and macOS need, as far as it can be shown anywhere, and the command line's language."""

import faulthandler
import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QStandardPaths, qVersion
from PySide6.QtWidgets import QApplication, QFileDialog

from yure.compiled.cache import SourceKeyedCache
from yure.solver.integrators import newmark
from yure_app.cli import terminal
from yure_app.cli.commands import run
from yure_app.gui.session import preferences
from yure_app.gui.shell import faults
from yure_app.home import data_folder


def test_file_dialogs_start_in_documents_and_then_in_the_last_folder(user, monkeypatch, tmp_path):
    documents, other, proposed = tmp_path / "Documents", tmp_path / "job", []
    for folder in (documents, other):
        folder.mkdir()
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda _: str(documents))
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *given: proposed.append(given[2]) or (str(other / "a.yure"), "")
    )
    for _ in range(2):
        user.main_menu("File", "Save as…")
    assert [os.path.dirname(each) for each in proposed] == [str(documents), str(other)]  # noqa: PTH120
    preferences.remember("folder", str(tmp_path / "gone"))
    assert preferences.folder() == str(documents)


def test_wildcards_are_expanded_as_a_shell_would(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b[1].csv", "a[1].csv", "c.txt"):
        (tmp_path / name).touch()
    given = ["info", "*[1].csv", "?.txt", "*.none", "--out=*.txt"]
    assert list(terminal.with_wildcards(given)) == ["info", "a[1].csv", "b[1].csv", "c.txt", "*.none", "--out=*.txt"]


@pytest.mark.slow
def test_output_in_code_page_932_spells_out_what_it_lacks():
    command = [
        sys.executable,
        "-m",
        "yure_app",
        "match",
        "example:design",
        "--target",
        "kokuji:rare:1",
        "--out",
        "a.csv",
    ]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp932"}, capture_output=True, cwd=data_folder()
    )
    printed = done.stdout.decode("cp932")
    assert ">=" in printed and "?" not in printed


def test_kernels_built_on_one_macos_serve_the_next():
    def key(triple):
        target = SimpleNamespace(magic_tuple=lambda: (triple, "apple-m1", "+neon"))
        return SourceKeyedCache(newmark.advance.py_func)._index_key((), target)

    assert key("arm64-apple-darwin23.6.0") == key("arm64-apple-darwin25.1.0") != key("x86_64-apple-darwin23.6.0")


def test_the_log_of_crashes_outlives_only_a_crash(monkeypatch):
    for name in ("enable", "disable"):
        monkeypatch.setattr(faulthandler, name, lambda *_: None)
    forget = faults.log_crashes()
    (log,) = data_folder().glob("crash-*.log")
    forget()
    assert not log.exists()


def test_the_about_box_names_qt_and_its_source(user):
    user.main_menu("Help", "About Yure")
    assert f"Qt {qVersion()}" in (text := user.complaint()) and "source code" in text


def test_the_first_window_leaves_room_for_its_title_bar(user):
    window = type(user.window)(lambda _: None)
    assert window.height() <= QApplication.primaryScreen().availableSize().height() - 40
    window.workspace.jobs.shut_down()
    window.recovery.close()
    window.deleteLater()


def test_the_command_line_speaks_the_chosen_language_but_not_in_json(qapp, capsys):
    def printed(*arguments):
        run(list(arguments))
        return capsys.readouterr()

    command = "history", "example:shear-5-standard", "example:pulse"
    english = printed(*command, "--json").out
    assert "Storey peaks" in printed(*command).out
    preferences.remember("language", "ja")
    tables, fields = printed(*command), printed(*command, "--json")
    assert all(word in tables.out for word in ("各層の最大応答", "2階", "RF")) and "1階" not in tables.out
    assert "参考" in fields.err and json.loads(fields.out) == json.loads(english)
    assert "ファイルが見つかりません" in printed("info", "none.csv").err
