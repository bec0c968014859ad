"""The environment in which notebooks run, so that every machine prints the same."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


@contextmanager
def kernel_environment() -> Iterator[dict[str, str]]:
    """Variables that select this Python's kernel and hide the user's own settings."""
    with TemporaryDirectory() as empty:
        environment = os.environ | {
            "JUPYTER_PATH": str(Path(sys.prefix, "share", "jupyter")),
            "IPYTHONDIR": empty,
            "MATPLOTLIBRC": os.devnull,
            "PYTHONUTF8": "1",  # Windows would read and write its own code page
            # Threads gain nothing on small data, and fight when notebooks run at once.
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            "VECLIB_MAXIMUM_THREADS": "1",
        }
        environment.pop("MPLBACKEND", None)
        yield environment
