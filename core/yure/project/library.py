"""The personal library: a folder of motions, one file each, shared by all projects."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

from yure.base.files import reading
from yure.base.messages import InputError
from yure.base.outputs import replacing
from yure.motion.motion import Motion
from yure.project import archive
from yure.project.file import read_project, save_project
from yure.project.project import Project

_SUFFIX = ".yure-motion"
_FORMAT = 1
# The longest name of a set, in bytes. The file's name is twice as long, and must fit the file system.
_LONGEST_NAME = 90


def _load(path: Path) -> Motion:
    with archive.opening(path) as zipped:
        index = zipped.read_json(archive.INDEX)
        archive.check_format(index, _FORMAT)
        return zipped.validated(Motion, index["motion"])


class Library:
    """The motions in the library's folder. Each file is read once and then cached."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._read: dict[Path, Motion] = {}

    def contents(self) -> tuple[dict[Path, Motion], list[InputError]]:
        """The motions by their files' paths, and an error for each file that cannot be read."""
        paths = sorted(self.folder.glob(f"*{_SUFFIX}"))
        errors = []
        for path in paths:
            try:
                if path not in self._read:
                    self._read[path] = _load(path)
            except InputError as error:
                errors.append(error)
        return {path: self._read[path] for path in paths if path in self._read}, errors

    def add(self, motion: Motion) -> Path:
        """Store a motion, and return its file's path.

        The file is named by a hash of the motion. So adding a motion twice keeps one copy, and two windows never clash.
        """
        digest = hashlib.sha256(f"{motion.name}{motion.dt}".encode() + motion.acceleration.tobytes()).hexdigest()
        path = self.folder / f"{digest[:16]}{_SUFFIX}"
        with reading(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        with replacing(path, ".yure") as stream, archive.writing(stream) as zipped:
            zipped.write_json(archive.INDEX, {**archive.heading(_FORMAT), "motion": zipped.dumped(motion)})
        return path

    def remove(self, path: Path) -> None:
        with reading(path):
            path.unlink(missing_ok=True)


class SetLibrary:
    """Named sets of motions. Each set is stored as a project file of its own."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def _path(self, name: str) -> Path:
        # Spell the name in hexadecimal. It may hold any character, and file systems differ in which they accept.
        return self.folder / f"{name.encode().hex()}.yure"

    def names(self) -> list[str]:
        stems = (path.stem for path in self.folder.glob("*.yure") if re.fullmatch(r"(?:[0-9a-f]{2})+", path.stem))
        return sorted(bytes.fromhex(stem).decode(errors="replace") for stem in stems)

    def motions(self, name: str) -> list[Motion]:
        return read_project(self._path(name)).motion_set(name)

    def add(self, name: str, motions: Sequence[Motion]) -> None:
        if len(name.encode()) > _LONGEST_NAME:
            raise InputError("set.long", "is too long").at(field="name")
        with reading(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        save_project(Project().with_set(name, motions), self._path(name))

    def remove(self, name: str) -> None:
        with reading(self._path(name)):
            self._path(name).unlink(missing_ok=True)
