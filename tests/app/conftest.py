from support.window import pick, user

__all__ = ["pick", "user"]
