"""The OpenSees that the peers' models are built in: OpenSeesPy, or the engine of xara."""

import importlib

MODULES = {"OpenSeesPy": "openseespy.opensees", "xara": "opensees.openseespy"}


class _Chosen:
    name = "OpenSeesPy"

    def __getattr__(self, command):
        return getattr(importlib.import_module(MODULES[self.name]), command)


ops = _Chosen()
