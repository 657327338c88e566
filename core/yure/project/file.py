"""The project file. Each model, motion, analysis and result is stored apart, so that damage to one spares the rest."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.base.outputs import clear_abandoned, replacing
from yure.base.progress import Progress, drain
from yure.base.values import expect
from yure.project import archive
from yure.project.archive import INDEX, Archive
from yure.project.entries import Analysis, SavedResult
from yure.project.project import Project

FORMAT = 3
_SPARE_INDEX = "index-spare.json"
_SHELVES = "models", "motions", "matches", "analyses", "results"
_DAMAGED = "damaged"

Entry = tuple[str, str, str, Callable[[], Any]]
"""Its shelf, key and name, and what reads its fields."""


def save_project(project: Project, path: FilePath, *, overwrite: bool = False) -> None:
    """Unless `overwrite`, it refuses if the file has changed since `project` was opened from it or saved to it."""
    expect(project, Project, "project", "yure.Project.of")
    drain(run_saving(project, path, overwrite=overwrite))


def run_saving(project: Project, path: FilePath, *, overwrite: bool = False) -> Iterator[Progress[None]]:
    """The file is replaced just before the last yield. Closed sooner, this leaves it as it was."""
    count = sum(len(getattr(project, shelf)) for shelf in _SHELVES)
    with replacing(path, ".yure") as stream:
        with archive.writing(stream) as zipped:
            names: dict[str, dict[int, str]] = {shelf: {} for shelf in _SHELVES}
            for shelf in _SHELVES:
                for key, entry in getattr(project, shelf).items():
                    zipped.write_json(f"{shelf}/{key}.json", zipped.dumped(entry))
                    owner = {"matches": project.motions, "results": project.analyses}.get(shelf, {}).get(key, entry)  # type: ignore[attr-defined]
                    names[shelf][key] = getattr(owner, "name", "")
                    yield Progress(0.5 * sum(map(len, names.values())) / count, None)
            index = {
                **archive.heading(FORMAT),
                "project": zipped.dumped(project, exclude=set(_SHELVES)),
                "entries": names,
            }
            for name in (INDEX, _SPARE_INDEX):
                zipped.write_json(name, index)
            for share in zipped.write_arrays():
                yield Progress(0.5 + 0.49 * share, None)
        if not overwrite:
            check_unchanged(project, path)
        # Both count as its own for now, in case the program is stopped just after the file is replaced.
        if (before := stamp_of(project, path)) is not None and not overwrite:
            note_stamp(project, path, f"{before} {zipped.stamp}")
    note_stamp(project, path, zipped.stamp)
    yield Progress(1.0, None)


def stamp_of(project: Project, path: FilePath) -> str | None:
    return project._stamps.get(os.path.normcase(os.path.realpath(path)))


def note_stamp(project: Project, path: FilePath, stamp: str) -> None:
    project._stamps[os.path.normcase(os.path.realpath(path))] = stamp


def has_changed(path: FilePath, stamp: str | None) -> bool:
    if stamp is None or not os.path.lexists(path):
        return False
    with suppress(InputError), archive.opening(path) as zipped:
        return zipped.stamp not in stamp.split()
    return True


def check_unchanged(project: Project, path: FilePath) -> None:
    if has_changed(path, stamp := stamp_of(project, path)):
        if stamp == _DAMAGED:
            raise InputError("project.kept", "is damaged, and is left as it is; save under another name").at(file=path)
        raise InputError("project.changed", "has been changed by another window or program since it was read").at(
            file=path
        )


def open_project(path: FilePath) -> Project:
    """A .yure file, of this or any earlier release. If parts are damaged it warns, and has them in its `notices`."""
    project = read_project(path)
    for notice in project.notices:
        warnings.warn(f"{path}: {notice}", stacklevel=2)
    return project


def read_project(path: FilePath) -> Project:
    return drain(run_opening(path))


def run_opening(path: FilePath) -> Iterator[Progress[Project]]:
    try:
        yield from _read(path, salvaging=False)
    except InputError as error:
        if error.code in ("project.damaged", "project.large", "file.unreadable"):
            with suppress(InputError):
                yield from _read(path, salvaging=True)
                return
        raise


def _read(path: FilePath, salvaging: bool) -> Iterator[Progress[Project]]:
    with archive.opening(path, salvaging=salvaging) as zipped:
        index = _index(zipped)
        archive.check_format(index, FORMAT)
        entries = _entries_of_format_1(index) if index["format"] == 1 else _entries(zipped, index)
        try:
            project = zipped.validated(Project, index["project"])
        except InputError as error:
            raise archive.damaged(str(error)) from None
        losses = [message("lost.directory", "The file is damaged; what is sound in it was recovered.")] * salvaging
        for done, (shelf, key, name, read) in enumerate(entries):
            yield Progress(done / len(entries), project)
            try:
                (entry,) = getattr(zipped.validated(Project, {shelf: {key: read()}}), shelf).values()
                if shelf == "results" and int(key) not in project.analyses:
                    # What the result was computed from says what its lost analysis was.
                    project = _with_analysis_of(project, int(key), name, entry)
                project = project.put(shelf, int(key), entry)  # type: ignore[arg-type]
            except (InputError, OSError, *archive.DAMAGE):
                losses.append(_loss(shelf, name))
        project._losses = tuple(losses)
        note_stamp(project, path, _DAMAGED if losses else zipped.stamp)
    clear_abandoned(Path(path).parent)
    yield Progress(1.0, project)


def _with_analysis_of(project: Project, key: int, name: str, saved: SavedResult) -> Project:
    used = {
        shelf: [
            known
            for each in getattr(saved.inputs, shelf)
            for known, held in getattr(project, shelf).items()
            if held == each
        ]
        for shelf in ("models", "motions")
    }
    return project.put("analyses", key, Analysis(name=name, settings=saved.inputs.settings, **used))


def _index(zipped: Archive) -> Any:
    try:
        return zipped.read_json(INDEX)
    except (OSError, *archive.DAMAGE):
        if _SPARE_INDEX not in zipped.zipped.namelist():
            raise
        return zipped.read_json(_SPARE_INDEX)


def _entries(zipped: Archive, index: dict[str, Any]) -> list[Entry]:
    return [
        (shelf, key, name, partial(zipped.read_json, f"{shelf}/{key}.json"))
        for shelf in _SHELVES
        for key, name in index["entries"][shelf].items()
    ]


def _entries_of_format_1(index: dict[str, Any]) -> list[Entry]:
    """They are taken out of the index, which holds them all. Its results predate the first correction."""
    shelves = {shelf: index["project"].pop(shelf, {}) for shelf in _SHELVES}
    owners = shelves["models"] | shelves["motions"] | shelves["analyses"]
    return [
        (
            shelf,
            key,
            owners.get(key, {}).get("name", ""),
            partial(dict, {"revision": 0} if shelf == "results" else {}, **fields),
        )
        for shelf, entries in shelves.items()
        for key, fields in entries.items()
    ]


def _loss(shelf: str, name: str) -> Message:
    return {
        "models": message("lost.model", "The model “{name}” is damaged and was left out.", name=name),
        "motions": message("lost.motion", "The motion “{name}” is damaged and was left out.", name=name),
        "matches": message("lost.match", "The fit sheet of “{name}” is damaged and was left out.", name=name),
        "analyses": message(
            "lost.analysis", "The settings of “{name}” are damaged. Check that analysis, or add it again.", name=name
        ),
        "results": message(
            "lost.result", "The result of “{name}” is damaged and was left out. Run it again.", name=name
        ),
    }[shelf]
