import pytest

from tests.browser.student import Student
from tools.page import ROOT
from tools.pyodide import cached
from tools.site_server import serve


@pytest.fixture(scope="module")
def site(needs_browser):
    """The real site, which `make test` builds first."""
    folder = ROOT / "_build/html"
    assert (folder / "index.html").exists(), "there is no site: run `make book`"
    with serve(folder) as site:
        yield site


@pytest.fixture(scope="session")
def pyodide():
    return cached()


@pytest.fixture
def student(browser, site):
    """With a new browser profile. No test may leave a script's error behind."""
    site.requests.clear()
    site.faults.clear()
    with Student(browser, site) as student:
        yield student
