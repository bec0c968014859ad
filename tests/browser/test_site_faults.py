"""Each check of test_site.py catches a fault planted in a small site."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab_page import build_site
from tests.browser.site_controls import open_phone_menu, search, unfold_solution
from tests.browser.site_reader import CHECKS, Reader
from tools.site_server import serve

SOUND = r"""An aardvark, $\hat\beta$ and [a link](index.md).

```python
print("A line of code that is wider than a phone, and scrolls in a box of its own.")
```

<div class="exercise">
<details class="exercise-hint"><summary>Hint</summary><p>Think.</p></details>
<details class="solution"><summary>Solution</summary><p>Forty-two.</p></details>
</div>
"""
FORMULA = """<p><i class="math" %s><math></math><span class="katex-html">
<span class="base">%s</span></span></i></p>"""
# All are planted in one page. For each: its check, its HTML, and what is reported.
FAULTS = {
    "cut off": (
        "mathematics",
        FORMULA % ('style="margin-left: -90px"', "x"),
        "cut off",
    ),
    "idle stop": ("mathematics", FORMULA % ('tabindex="0"', "x"), "a Tab stop"),
    "not typeset": ("mathematics", '<p class="math">x^2</p>', "not drawn"),
    "exception": ("scripts", "<script>undeclared()</script>", "undeclared is not"),
    "logged error": ("scripts", "<script>console.error('Logged')</script>", "Logged"),
    "rejection": ("scripts", "<script>Promise.reject(Error('No'))</script>", "No"),
    "outside image": ("outside", '<img alt="A" src="http://OTHER/a.png">', "/a.png"),
    "https": ("outside", '<script src="https://OTHER/b.js"></script>', "/b.js"),
    "fetch": ("outside", "<script>fetch('http://OTHER/c')</script>", "/c"),
    "socket": ("outside", "<script>new WebSocket('ws://OTHER/d')</script>", "/d"),
    "missing script": ("files", '<script src="gone.js"></script>', "gone.js: 404"),
    "missing image": ("files", '<img alt="A" src="gone.png">', "gone.png: 404"),
    "not an image": ("files", '<img alt="A" src="objects.inv">', "inv shows no"),
    "missing page": ("links", '<a href="gone.html">A</a>', "gone.html does not"),
    "from the root": ("links", '<a href="/index.html">A</a>', "index.html does not"),
    "anchor": ("links", '<a href="sound.html#gone">A</a>', "sound.html#gone points"),
    "own anchor": ("links", '<a href="#lost">A</a>', "#lost points"),
    "wide when unfolded": (
        "width",
        '<details><summary>A</summary><p style="width: 600px">Wide</p></details>',
        "Wide",
    ),
    "no alt text": ("axe light", '<img src="_static/file.png">', "image-alt"),
    "pale": ("axe light", '<p style="color: #bbb">Pale</p>', "Pale"),
    "dim": ("axe dark", '<p style="color: #333">Dim</p>', "Dim"),
    # These three are like earlier elements, which thinning must not take them for.
    "second link is empty": (
        "axe light",
        '<p><a href="index.html">A</a></p><p><a href="index.html"></a></p>',
        "link-name",
    ),
    "pale by its place": (
        "axe light",
        "<style>.list li + li { color: #ccc }</style>"
        '<ul class="list"><li>First</li><li>Second</li></ul>',
        "Second",
    ),
    "pale token": (
        "axe light",
        "<style>.faint { color: #ccc }</style><pre><span>a</span></pre>"
        f'<pre><span>{"a" * 99}</span><span class="faint">Faint</span></pre>',
        "Faint",
    ),
    "no way to scroll": (
        "axe light",
        f'<div style="overflow: auto; white-space: pre">{"Stuck " * 30}</div>',
        "scrollable-region-focusable",
    ),
}


@pytest.fixture(scope="module")
def site(needs_browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("faults")
    built = build_site(root, sound=SOUND)
    assert built.returncode == 0, built.stderr
    with serve(root / "_build/html") as site:
        yield site


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    """A second server on this machine, which stands for the rest of the web."""
    with serve(tmp_path_factory.mktemp("other")) as other:
        yield other


@pytest.fixture(scope="module")
def reader(browser, site, other):
    faults = "".join(html for _, html, _ in FAULTS.values())
    host = other.origin.removeprefix("http://")
    plant(site, "faulty.html", faults.replace("OTHER", host))
    return Reader(browser, site)


def plant(site, name, html):
    sound = (site.folder / "sound.html").read_text(encoding="utf-8")
    planted = sound.replace("</section>", f"{html}</section>", 1)
    (site.folder / name).write_text(planted, encoding="utf-8")


@pytest.mark.parametrize("check", CHECKS)
def test_a_sound_page_passes(reader, check):
    assert reader.faults("sound.html", check) == []


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(reader, fault):
    check, _, report = FAULTS[fault]
    found = reader.faults("faulty.html", check)
    assert any(report in each for each in found), found


def test_every_check_has_a_planted_fault():
    assert {check for check, _, _ in FAULTS.values()} == set(CHECKS)


def test_outside_requests_are_never_sent(reader, site, other):
    reader.faults("faulty.html", "outside")
    assert f"GET {other.origin}/a.png HTTP/1.1" in site.requests
    assert other.requests == []


def test_search_fails_on_a_word_that_the_index_lacks(reader, site):
    plant(site, "unindexed.html", "<p>Zebra</p>")
    reader.open("unindexed.html")
    search(reader.tab, "aardvark", "sound")
    with pytest.raises(AssertionError, match="does not find"):
        search(reader.tab, "zebra", "sound")


@pytest.mark.parametrize(
    ("use", "script", "report"),
    [
        # The theme listens to the first button, as happens with `navbar_persistent`.
        (
            open_phone_menu,
            "document.body.insertAdjacentHTML("
            "'afterbegin', '<button class=primary-toggle hidden></button>')",
            "menu stays shut",
        ),
        (unfold_solution, "document.querySelector('.solution').open = true", "unasked"),
        (unfold_solution, "onclick = (event) => event.preventDefault()", "stays shut"),
    ],
    ids=["dead menu", "open solution", "stuck solution"],
)
def test_a_broken_control_is_caught(reader, site, request, use, script, report):
    expect.set_options(timeout=5000)  # each of these must run out
    reader.open("sound.html")
    use(reader.tab)
    name = f"{request.node.callspec.id}.html"
    plant(site, name, f"<script>{script}</script>")
    reader.open(name)
    with pytest.raises(AssertionError, match=report):
        use(reader.tab)
