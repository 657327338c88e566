"""The project and its file, and the user's personal library of motions."""

from yure.project.file import open_project, save_project
from yure.project.project import Project, Shelf

__all__ = ["Project", "Shelf", "open_project", "save_project"]
