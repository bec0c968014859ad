import pkgutil
import re

import linreg_teach as lt
from published import errata, examples
from tools.page import ROOT


def named(pattern, page):
    text = (ROOT / "book/appendices" / page).read_text(encoding="utf-8")
    return sorted(re.findall(pattern, text))


def test_the_appendix_prints_every_record_once():
    sources = {m.name for m in pkgutil.iter_modules(errata.__path__)} - {"example"}
    page = "published-results.md"
    assert named(r"\{published-figures\} (\w+)", page) == sorted(examples())
    assert named(r"\{errata\} (\w+)", page) == sorted(sources)


def test_the_exercises_in_the_map_of_the_sources_exist():
    ids = named(r"[ (]`(\w+(?:-\w+)+)`", "source-map.md")
    assert ids
    assert set(ids) <= set(lt.exercises().index)
