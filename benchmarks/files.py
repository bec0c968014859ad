"""`read_table` on a large clean CSV file, beside `pandas.read_csv`."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import linreg_teach as lt
from benchmarks._timing import Race, seconds

# Rows and decimals that make about 100 MB.
_FILES = {"4 decimals": (1_250_000, 4), "every digit": (570_000, 30)}
# Not tracemalloc, which cannot see the buffers of pandas' parser. Linux only.
_PEAK = """
import re, sys, {module}
{module}.{function}(sys.argv[1])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def _table(rows: int, decimals: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    numbers = rng.normal(scale=10, size=(rows, 8)).round(decimals)
    return pd.DataFrame(numbers, columns=[f"x{j}" for j in range(8)]).assign(
        count=rng.integers(0, 1000, rows),
        region=rng.choice(["north", "south", "East side"], rows),
        plot=rng.choice([f"plot {n}" for n in range(200)], rows),
    )


def _megabytes(module: str, function: str, path: Path) -> float:
    """The most memory that a new process holds while it reads the file."""
    code = _PEAK.format(module=module, function=function)
    return int(subprocess.check_output([sys.executable, "-c", code, path])) * 1024 / 1e6


def run() -> Iterator[Race]:
    for name, shape in _FILES.items():
        with tempfile.TemporaryDirectory() as folder:
            path, table = Path(folder, "data.csv"), _table(*shape)
            table.to_csv(path, index=False)
            pd.testing.assert_frame_equal(lt.read_table(path), table, check_exact=True)
            del table
            task, peer = f"Reading 100 MB of CSV, {name}", "`pandas.read_csv`"
            ours, theirs = (
                seconds(partial(f, path)) for f in (lt.read_table, pd.read_csv)
            )
            yield Race(task, peer, ours, theirs, 1 / 3)
            ours = _megabytes("linreg_teach", "read_table", path)
            yield Race(
                task, peer, ours, _megabytes("pandas", "read_csv", path), 1 / 2, "MB"
            )
