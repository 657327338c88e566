"""OpenSeesPy, loaded at its first command, so that the peers' models can be imported where it is not installed."""

import importlib


class _OpenSees:
    def __getattr__(self, command):
        return getattr(importlib.import_module("openseespy.opensees"), command)


ops = _OpenSees()
