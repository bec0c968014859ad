import pytest

from tools.built_site import (
    check_ids,
    check_links,
    check_self_contained,
    check_site_tex,
    read_site,
)

CLEAN = r"""
<link rel="stylesheet" href="_static/a.css?v=1"><script src="_static/a.js"></script>
<link rel="canonical" href="https://example.org/"><a href="https://example.org/">a</a>
<a href="part/b.html#there">b</a> <a href="#">top</a> <img src="_static/a%20b.png">
<math><annotation>a &lt; b</annotation></math> costs $5 <code>fit$coef</code>
<pre id="once">$ make</pre>
<math display="block"><annotation>a \tag{1}</annotation></math>
"""


def findings(folder, html="", css=""):
    files = {
        "index.html": CLEAN + html,
        "part/b.html": '<h1 id="there"><a href="../index.html">up</a></h1>',
        "_static/a.css": 'a {background: url("a b.png"), url(data:,a)}' + css,
        "_static/a.js": "",
        "_static/a b.png": "",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    site = read_site(folder)
    checks = check_site_tex, check_self_contained, check_links, check_ids
    return [message for check in checks for message in check(site)]


def test_a_clean_site_passes(tmp_path):
    assert findings(tmp_path) == []


@pytest.mark.parametrize(
    ("html", "fault"),
    [
        (r"<math><annotation>\argmin</annotation></math>", "MathJax has no"),
        ('<p id="once">again</p>', "2 elements have the id once"),
        ("<p>Let $x be</p>", "unpaired $"),
        ('<script src="https://example.org/a.js"></script>', "from outside"),
        ('<link rel="stylesheet" href="//example.org/a.css">', "from outside"),
        ('<style>@import "https://example.org/a.css";</style>', "from outside"),
        ('<a href="part/c.html">c</a>', "does not exist"),
        ('<a href="..">above the site</a>', "does not exist"),
        ('<a href="part/b.html#gone">b</a>', "points to no anchor"),
        ('<a href="#there">on another page</a>', "points to no anchor"),
        ('<img src="gone.png">', "does not exist"),
    ],
)
def test_a_fault_in_a_page(tmp_path, html, fault):
    [message] = findings(tmp_path, html=html)
    assert message.startswith("index.html: ")
    assert fault in message


def test_a_font_from_outside(tmp_path):
    messages = findings(
        tmp_path, css="@font-face {src: url(https://example.org/a.woff)}"
    )
    assert messages == ["_static/a.css: loads https://example.org/a.woff from outside"]


def test_a_missing_site_does_not_pass(tmp_path):
    with pytest.raises(FileNotFoundError, match="make book"):
        read_site(tmp_path)
