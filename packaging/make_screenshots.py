"""Writes the manual's pictures from the real window: `python packaging/make_screenshots.py`."""

import os
import sys
import tempfile
from pathlib import Path

from PIL import Image
from PySide6.QtWidgets import QWidget

import yure
from yure_app.gui.appearance.application import application
from yure_app.gui.session import preferences
from yure_app.gui.shell.launch import collect_garbage_here, open_window

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support.gui.user import User  # noqa: E402


def save(user: User, name: str, widget: QWidget | None = None) -> None:
    user.wait()
    path = ROOT / "docs" / "images" / f"{name}.png"
    path.parent.mkdir(exist_ok=True)
    (widget or user.window).grab().save(str(path))
    with Image.open(path) as picture:
        picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


def take_compound(user: User) -> None:
    user.window.files.replace(yure.Project.of(yure.load_model("example:bncs")))
    user.show(user.window.models)
    pages = user.window.models.editor.pages
    pages.show_table("bearings", 0)
    user.click(pages.compound)
    save(user, "compound", user.dialog)
    user.dialog.reject()


def take_all(user: User) -> None:
    window = user.window
    user.run()
    window.analysis.view.clock.pause()
    window.analysis.view.clock.seek(16.4)
    save(user, "history")

    user.show(window.models)
    window.models.list.setCurrentRow(1)
    save(user, "editor")

    user.show(window.motions)
    tools = window.motions.tools
    window.motions.in_project.choose(list(user.project.motions)[2:3])
    user.choose(tools.choice, "Match")
    user.fill(tools.form, target="Road", refine=True)
    user.click(tools.make)
    save(user, "match")

    user.will_answer("Discard")
    window.demonstrate("check")
    save(user, "check")

    window.files.replace(user.project)
    window.demonstrate("isolated")
    user.show(window.models)
    user.fill(window.models.properties.bearings, bearing_displacement="300")
    save(user, "isolation")
    take_compound(user)

    window.files.replace(user.project)
    window.demonstrate("pushover")
    user.wait()
    window.analysis.list.setCurrentRow(1)
    user.choose(window.analysis.view.player.choice, "MAP 2")
    window.analysis.view.clock.seek(window.analysis.view.clock.end)
    save(user, "pushover")

    window.prefer("language", "ja")
    window.prefer("theme", "dark")
    user.wait(lambda: not window.tabs.tabText(0).isascii())
    window.files.replace(user.project)
    window.demonstrate("eccentric")
    save(user, "estimate.ja")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings:
        os.environ["YURE_DATA"] = settings
        collect_garbage_here(application())
        preferences.remember("language", "en")
        preferences.remember("theme", "light")
        user = User(open_window())
        user.window.resize(1440, 860)
        take_all(user)
        user.window.workspace.jobs.shut_down()
