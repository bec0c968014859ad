"""A Sphinx extension that runs notebooks side by side, where MyST-NB would queue them.

It only fills the cache. A notebook that is still not there when its page is read, such
as one whose cell raised, is run and reported by MyST-NB as usual.
"""

import os
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn, JupyterCacheAbstract
from jupyter_cache.executors.utils import single_nb_execution
from sphinx.application import Sphinx
from sphinx.util import logging

_LOG = logging.getLogger(__name__)
_MOST_WORKERS = 8  # a kernel takes a few hundred megabytes


def _fill_cache(app: Sphinx, env: Any, docnames: list[str]) -> None:
    config = env.mystnb_config
    if config.execution_mode != "cache":
        return
    cache = get_cache(config.execution_cache_path)
    paths = {name: Path(env.doc2path(name)) for name in docnames}
    waiting = [name for name, path in paths.items() if _needs_a_run(path, cache)]
    workers = min(len(waiting), os.cpu_count() or 1, _MOST_WORKERS)
    if not workers:
        return
    pool = ProcessPoolExecutor(workers)
    try:
        timeout = config.execution_timeout
        runs = {pool.submit(_run, paths[name], timeout): name for name in waiting}
        for count, run in enumerate(as_completed(runs), start=1):
            outcome = "failed" if run.exception() else "ran"
            _LOG.info(f"[{count}/{len(runs)}] {runs[run]} {outcome}")
            if not run.exception():
                cache.cache_notebook_bundle(
                    run.result(), check_validity=False, overwrite=True
                )
    finally:
        pool.shutdown(cancel_futures=True)


def _needs_a_run(path: Path, cache: JupyterCacheAbstract) -> bool:
    if path.suffix != ".ipynb":
        return False
    try:
        cache.match_cache_file(str(path))
    except KeyError:
        return True
    return False


def _run(path: Path, timeout: int) -> CacheBundleIn:
    notebook = nbformat.read(path, as_version=4)
    # MyST-NB would end a line wherever the kernel happened to cut what a cell printed.
    settings: dict[str, Any] = {"allow_errors": False, "coalesce_streams": True}
    attempt = partial(
        single_nb_execution, notebook, str(path.parent), timeout, **settings
    )
    try:
        run = attempt()
    except RuntimeError:  # no kernel started, as when another program took its port
        run = attempt()
    if run.err:
        raise RuntimeError(run.exc_string)
    return CacheBundleIn(notebook, str(path), data={"execution_seconds": run.time})


def setup(app: Sphinx) -> None:
    app.connect("env-before-read-docs", _fill_cache)
