from support.gui.window import pick, user

__all__ = ["pick", "user"]
