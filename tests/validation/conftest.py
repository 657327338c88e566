from support.gui.window import user

__all__ = ["user"]
