"""Getting to a first result soon. Each import compiles its source, which is slow."""

import gc
import importlib
import logging
import sys
from types import ModuleType
from typing import Any

# Imported by the package, by chapters or by scipy, and seldom used by a first cell.
_SLOW = {
    "numpy": "f2py testing",
    "scipy": "integrate interpolate optimize signal stats",
}


class _Deferred(ModuleType):
    """Stands for a module in `from scipy import stats`, until it is first used."""

    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module(self.__name__), name)

    def __dir__(self) -> list[str]:
        return dir(importlib.import_module(self.__name__))


def start() -> ModuleType:
    # A file of the reader's lies in the working folder, and must never be imported.
    sys.path[:] = filter(None, sys.path)
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    gc.disable()
    for package, names in _SLOW.items():
        for name in names.split():
            stand_in = _Deferred(f"{package}.{name}")
            setattr(importlib.import_module(package), name, stand_in)
    requests = importlib.import_module(".requests", __package__)
    gc.freeze()
    gc.enable()
    return requests
