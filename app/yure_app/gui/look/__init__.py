"""The name that `yure_app.gui.appearance` had in release 0.2.0."""
