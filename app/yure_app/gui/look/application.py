"""Scripts that drive the window import `application` from here. New ones use `yure_app.gui.appearance`."""

from yure_app.gui.appearance.application import application

__all__ = ["application"]
