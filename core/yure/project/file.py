"""Saving and opening the project file.

Each model, motion, analysis and result is a separate entry of the zip, so that damage to one spares the rest. A shelf
is one of the project's dictionaries, such as `models`. A stamp is a hash of a file's content. The project remembers its
file's stamp, so that saving does not overwrite changes made by another window or program.
"""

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
from yure.base.progress import Progress, run_to_end
from yure.base.values import expect
from yure.project import archive
from yure.project.archive import INDEX, Archive
from yure.project.entries import Analysis, SavedResult
from yure.project.project import Project

FORMAT = 3
# A second copy of the index, which is read if the first is damaged.
_SPARE_INDEX = "index-spare.json"
_SHELVES = "models", "motions", "matches", "analyses", "results"
# Remembered as the stamp of a file that could be read only in part. It matches no file, so saving there is refused.
_DAMAGED = "damaged"

Entry = tuple[str, str, str, Callable[[], Any]]
"""An entry to be read: its shelf, its key, its name, and a function that reads its fields."""


def save_project(project: Project, path: FilePath, *, overwrite: bool = False) -> None:
    """Save a project as a .yure file, which the window and the command line can open. Returns None.

    The file is written whole or not at all.

    Args:
        project: The `Project` to save.
        path: The file to write. Its name usually ends in .yure.
        overwrite: By default, saving raises `InputError` if the file has changed since `project` was opened from it
            or saved to it, or if it was damaged when opened. True replaces the file all the same.

    Example:
        project = yure.Project.of(yure.load_model("example:shear-5-standard"), title="Office")
        yure.save_project(project, "office.yure")
    """
    expect(project, Project, "project", "yure.Project.of")
    run_to_end(run_saving(project, path, overwrite=overwrite))


def run_saving(project: Project, path: FilePath, *, overwrite: bool = False) -> Iterator[Progress[None]]:
    """Save the project, yielding progress.

    The file is replaced just before the last yield. If the generator is closed earlier, the file stays as it was.
    """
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
        # Accept both the old and the new stamp for now, in case the program is stopped just after the file is replaced.
        if (before := stamp_of(project, path)) is not None and not overwrite:
            note_stamp(project, path, f"{before} {zipped.stamp}")
    note_stamp(project, path, zipped.stamp)
    yield Progress(1.0, None)


def stamp_of(project: Project, path: FilePath) -> str | None:
    """The stamp that the file had when the project last read or wrote it, or None if the project has done neither."""
    return project._stamps.get(os.path.normcase(os.path.realpath(path)))


def note_stamp(project: Project, path: FilePath, stamp: str) -> None:
    """Remember the file's stamp in the project. `stamp` may hold several acceptable stamps, separated by spaces."""
    project._stamps[os.path.normcase(os.path.realpath(path))] = stamp


def has_changed(path: FilePath, stamp: str | None) -> bool:
    """Whether the file exists and no longer matches `stamp`. An unreadable file counts as changed."""
    if stamp is None or not os.path.lexists(path):
        return False
    with suppress(InputError), archive.opening(path) as zipped:
        return zipped.stamp not in stamp.split()
    return True


def check_unchanged(project: Project, path: FilePath) -> None:
    """Refuse if the file was damaged when the project read it, or has been changed by someone else since."""
    if has_changed(path, stamp := stamp_of(project, path)):
        if stamp == _DAMAGED:
            raise InputError("project.kept", "is damaged, and is left as it is; save under another name").at(file=path)
        raise InputError("project.changed", "has been changed by another window or program since it was read").at(
            file=path
        )


def open_project(path: FilePath) -> Project:
    """Open a .yure file that was saved by this or any earlier release, and return its `Project`.

    If some entries are damaged, the rest are still read. Each loss gives a warning, and is listed in the project's
    `notices`.

    Args:
        path: The file to read.

    Example:
        project = yure.open_project("job.yure")
        for analysis in project.analyses.values():
            print(analysis.name, project.result(analysis.name).outcome)
    """
    project = read_project(path)
    for notice in project.notices:
        warnings.warn(f"{path}: {notice}", stacklevel=2)
    return project


def read_project(path: FilePath) -> Project:
    """Open a project without Python warnings. The caller shows the project's `notices` itself."""
    return run_to_end(run_opening(path))


def run_opening(path: FilePath) -> Iterator[Progress[Project]]:
    """Open a project, yielding progress. If the zip cannot be read normally, try to salvage its intact entries."""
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
        losses = (
            [message("lost.directory", "The file is damaged; what is sound in it was recovered.")] if salvaging else []
        )
        for done, (shelf, key, name, read) in enumerate(entries):
            yield Progress(done / len(entries), project)
            try:
                (entry,) = getattr(zipped.validated(Project, {shelf: {key: read()}}), shelf).values()
                if shelf == "results" and int(key) not in project.analyses:
                    # The result's analysis was lost to damage. Rebuild it from the inputs that the result records.
                    project = _with_analysis_of(project, int(key), name, entry)
                project = project.put(shelf, int(key), entry)  # type: ignore[arg-type]
            except (InputError, OSError, *archive.DAMAGE):
                losses.append(_loss(shelf, name))
        project._losses = tuple(losses)
        note_stamp(project, path, _DAMAGED if losses else zipped.stamp)
    clear_abandoned(Path(path).parent)
    yield Progress(1.0, project)


def _with_analysis_of(project: Project, key: int, name: str, saved: SavedResult) -> Project:
    """The project with an analysis rebuilt from a saved result. Its models and motions are found by content."""
    used = {
        shelf: [
            entry_key
            for each in getattr(saved.inputs, shelf)
            for entry_key, entry in getattr(project, shelf).items()
            if entry == each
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
    """The entries of a file in format 1, which keeps them all inside its index. They are removed from `index`.

    Results in this format predate the first correction, so they get revision 0.
    """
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
    """The notice for an entry that is damaged and was left out."""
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
