from support.window import user

__all__ = ["user"]
