"""Example models, icons and translations that ship with Yure."""
