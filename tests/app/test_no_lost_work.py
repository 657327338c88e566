"""Nothing is overwritten or dropped unasked, from the command line or the window."""

import json
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer

import yure
from support.made import example, pulse
from support.records import DATA
from yure.analysis.history.settings import HistorySettings
from yure.analysis.ida.settings import IdaSettings
from yure.project.entries import Analysis
from yure.project.file import read_project
from yure_app.cli import projects
from yure_app.cli.commands import run
from yure_app.gui.shell import files

LONG_STUDY = IdaSettings(count=20_000, step=0.0005)
WAVE = "generate --envelope 1,3,6 --range 0.2,1"


def planned(*settings):
    project = yure.Project.of(example("eccentric-c-w1"), pulse())
    for each in settings:
        project = project.added("analyses", Analysis(name=each.kind, settings=each, models=(1,), motions=(2,)))[0]
    return project


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.yure", "other.yure"):
        yure.save_project(planned(HistorySettings()), name)
    yure.save_motion(pulse(), "record.csv")
    yure.save_model(example("mss-1.0"), "model.toml")
    Path("t.csv").write_text("T (s),Sa (m/s2)\n0.01,3\n0.5,8\n10,0.5\n")
    Path("site.EW").write_text("Origin Time 2000/01/01\n")
    shutil.copy("a.yure", "project.csv")
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("line", "told"),
    [
        (f"{WAVE} --target t.csv --out ./t.csv", "is one of the input files"),
        *(
            (f"{WAVE} --target t.csv --out {name}", "another kind")
            for name in ("a.yure", "model.toml", "site.EW", "project.csv")
        ),
        ("match record.csv --target jra:1:I --out t.csv", "another kind"),
        ("history model.toml example:pulse --export record.csv", "another kind"),
        ("run a.yure --out new/", "is a folder"),
        ("run a.yure --out record.csv", "another kind"),
        ("report a.yure --out other.yure", "another kind"),
        ("history model.toml record.csv --export project.csv", "another kind"),
        ("condense example:frame-15 --out record.csv", "another kind"),
        *(
            (f"{command} --out .", "is a folder")
            for command in ("run a.yure", "report a.yure", f"{WAVE} --target t.csv --count 2")
        ),
        *(
            (f"{command} --out {'震' * 300}", "cannot be written")
            for command in ("run a.yure", "match record.csv --target t.csv")
        ),
        (f"ida model.toml --scales 1 --motion {'震' * 300}", "震"),
        ("run a.yure --out missing/a.yure", "cannot be written"),
    ],
    ids=lambda text: text[:70].encode("ascii", "ignore").decode(),
)
def test_a_bad_output_is_refused_before_any_work(folder, capsys, monkeypatch, line, told):
    before = contents(folder)
    for module in ("projects", "motions", "analyses", "models"):
        monkeypatch.setattr(f"yure_app.cli.{module}.with_progress", None)
    assert run(line.split()) == 2
    assert told in capsys.readouterr().err and contents(folder) == before


@pytest.mark.parametrize(("name", "start"), [("x.xlsx", b"PK"), ("x.AT2", b"Written"), ("x", b"time")])
def test_the_ending_chooses_the_format_and_a_command_can_be_repeated(folder, name, start):
    for _ in range(2):
        assert run(f"{WAVE} --target t.csv --out {name}".split()) == 0
    assert Path(name).read_bytes().startswith(start) and yure.read_motion(name).samples == 601


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_standard_output_gets_a_message():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "yure_app", "modes", "example:mss-1.0"],
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert (done.returncode, done.stderr) == (2, "yure: the output cannot be written: No space left on device\n")


def test_an_edit_saved_during_a_run_is_kept_and_so_are_the_results(folder, monkeypatch, capsys):
    edited, working = planned(HistorySettings(scale=2.0)), projects.with_progress

    def meanwhile(title, work):
        yure.save_project(edited, "a.yure")
        return working(title, work)

    monkeypatch.setattr(projects, "with_progress", meanwhile)
    assert run(["run", "a.yure", "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["file"] == "a (2).yure" and "a (2).yure" in printed.err
    assert yure.open_project("a.yure") == edited and yure.open_project("a (2).yure").to_run() == []


def damage(path):
    data = bytearray(Path(path).read_bytes())
    data[data.index(b"results/3.json") + 100] ^= 1
    Path(path).write_bytes(data)
    return bytes(data)


def test_running_a_damaged_project_leaves_it_untouched(folder, capsys):
    assert run(["run", "a.yure"]) == 0
    damaged = damage("a.yure")
    assert run(["run", "a.yure", "--needed"]) == 0
    assert "The result of “history” is damaged" in capsys.readouterr().err
    assert Path("a.yure").read_bytes() == damaged and yure.open_project("a (2).yure").results


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGKILL"])
@pytest.mark.slow
def test_a_stopped_run_keeps_what_it_finished(folder, name):
    yure.save_project(planned(HistorySettings(), LONG_STUDY), "a.yure")
    with subprocess.Popen([sys.executable, "-m", "yure_app", "run", "a.yure"], stderr=subprocess.PIPE) as child:
        while child.poll() is None and not (
            4 in (kept := read_project("a.yure").results) and len(kept[4].result.runs.cases)
        ):
            time.sleep(0.1)
        child.send_signal(number := getattr(signal, name))
        assert child.wait() == (-number if name == "SIGKILL" else 128 + number)
    project = yure.open_project("a.yure")
    assert project.to_run() == [4] and project.results[4].is_resumable and len(project.results[4].result.runs.cases)


def test_a_finished_study_is_not_given_up_for_part_of_itself():
    project = planned(IdaSettings(count=2))
    part = next(progress.result for progress in project.start(3) if progress.result.remaining)
    assert project.gains_by(3, part) and not project.run().gains_by(3, part)


@pytest.mark.parametrize(("answer", "scales"), [("Keep both", [3, 2]), ("Overwrite", [2]), ("Cancel", [3])])
def test_two_windows_on_one_project(user, folder, answer, scales):
    user.window.take([folder / "a.yure"])
    user.fill(user.window.analysis.form, scale="2")
    yure.save_project(planned(HistorySettings(scale=3.0)), "a.yure")
    user.will_answer(answer)
    user.main_menu("File", "Save")
    saved = [yure.open_project(name) for name in ("a.yure", "a (2).yure") if Path(name).exists()]
    assert [each.analyses[3].settings.scale for each in saved] == scales
    assert user.window.isWindowModified() == (answer == "Cancel")


def test_an_old_autosave_does_not_erase_newer_work(user, folder):
    window = user.window
    window.take([folder / "a.yure"])
    user.fill(window.analysis.form, scale="2")
    user.wait(window.recovery.copy.exists)
    for ending in (".yure", ".origin"):
        shutil.copy(window.recovery.copy.with_suffix(ending), window.recovery.copy.with_name(f"old{ending}"))
    user.fill(window.analysis.form, scale="3")
    user.main_menu("File", "Save")
    user.will_answer("Recover")
    window.recovery.offer(window.files)
    user.will_answer("Keep both")
    user.main_menu("File", "Save")
    assert [yure.open_project(name).analyses[3].settings.scale for name in ("a.yure", "a (2).yure")] == [3, 2]


@pytest.mark.slow
def test_a_running_study_reaches_the_autosave(user):
    user.window.files.replace(planned(LONG_STUDY))
    user.click(user.window.analysis.run_button)
    copy = user.window.recovery.copy
    user.wait(lambda: copy.exists() and len(read_project(copy).results[3].result.runs.cases))
    assert user.window.workspace.jobs.pending and read_project(copy).results[3].is_resumable


def test_the_window_opens_what_is_sound(user, folder):
    yure.save_project(planned(HistorySettings(), HistorySettings(scale=2.0)).run(), "a.yure")
    damaged = damage("a.yure")
    user.window.take([folder / "a.yure"])
    assert "The result of “history” is damaged" in user.complaint() and list(user.project.results) == [4]
    user.will_answer("Keep both")
    user.main_menu("File", "Save")
    assert Path("a.yure").read_bytes() == damaged and user.window.document.path.name == "a (2).yure"


def test_the_window_turns_while_a_project_is_saved_and_opened(user, folder, monkeypatch):
    def held_up(work):
        def slowly(*arguments, **options):
            turned.clear()
            waits.append(turned.wait(30))
            return work(*arguments, **options)

        return slowly

    turned, waits, timer = threading.Event(), [], QTimer(interval=400)
    timer.timeout.connect(turned.set)
    timer.start()
    for name in ("run_saving", "run_opening"):
        monkeypatch.setattr(files, name, held_up(getattr(files, name)))
    user.window.take([folder / "a.yure"])
    user.main_menu("File", "Save")
    assert waits == [True, True]


def test_the_player_works_the_histories_out_again(user, folder):
    yure.save_project(planned(HistorySettings()).run(), "a.yure")
    user.window.take([folder / "a.yure"])
    view, whole = user.window.analysis.view, yure.time_history(example("eccentric-c-w1"), pulse())
    user.wait(lambda: view.played is not None and view.played.outcome == "completed")
    assert view.orbit.figure.series[0].x == pytest.approx(whole.displacement.history[:, -1, 0], abs=0)
    assert not view.waiting.isVisible() and not user.window.isWindowModified()


def test_removing_a_studys_motion_is_asked_about_and_then_said(user):
    project = yure.Project.of(yure.ida(example("mss-1.0"), [pulse().replace(name=name) for name in "ab"], [1.0]))
    window = user.window
    window.files.replace(project)
    user.show(window.motions)
    window.motions.in_project.choose([min(project.motions)])
    for answer, left in (("Cancel", 2), ("OK", 1)):
        user.will_answer(answer)
        user.click(window.motions.remove)
        assert len(user.project.motions) == left
    user.show(window.analysis)
    assert "no longer has 1 of the 2 motions" in window.analysis.notice.text()
    assert "no longer has 1 of the 2 motions" in str(user.run().notices[0])


def test_a_run_into_another_file_goes_on_from_what_is_there(folder, monkeypatch):
    assert run(["run", "a.yure", "--out", "b.yure"]) == 0
    monkeypatch.setattr(projects, "with_progress", None)
    assert run(["run", "a.yure", "--out", "b.yure", "--needed"]) == 0
    assert yure.open_project("b.yure").to_run() == []


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_an_export_carries_the_notices_and_can_be_repeated(folder, name):
    project = yure.open_project(DATA / "format-1" / "project.yure")
    result = project.result(next(iter(project.analyses.values())).name)
    for _ in range(2):
        result.export(name)
    assert "from an earlier version" in str(result.exported()[-1])
    assert name == "r.xlsx" or "from an earlier version" in Path(name).read_text(encoding="utf-8")
