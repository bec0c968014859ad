"""The theme's icons from a font of 2 kB, in the place of a script of 1.5 MB."""

import base64
import io
import re
from pathlib import Path

from fontTools import subset, ttLib
from sphinx.application import Sphinx

# Any other icon still shows, from the theme's whole font.
_USED = """angle-left angle-right bars chevron-down circle-half-stroke circle-info
download expand file file-pdf list magnifying-glass moon rocket sun
triangle-exclamation"""


def _write(app: Sphinx, failure: Exception | None) -> None:
    if failure:
        return
    static = Path(app.outdir, "_static")
    theme = (static / "styles/pydata-sphinx-theme.css").read_text(encoding="utf-8")
    rule = rf'\.fa-(?:{"|".join(_USED.split())}):before[^{{]*\{{content:"\\(\w+)"'
    codes = sorted(set(re.findall(rule, theme)))
    whole = static / "vendor/fontawesome/webfonts/fa-solid-900.ttf"
    font = ttLib.TTFont(whole, recalcTimestamp=False)
    subsetter = subset.Subsetter()
    subsetter.populate(unicodes=[int(code, 16) for code in codes])
    subsetter.subset(font)
    font.flavor = "woff"
    font.save(file := io.BytesIO())
    content = base64.b64encode(file.getvalue()).decode()
    (static / "icons.css").write_text(
        '@font-face { font-family: "Font Awesome 6 Free"; font-weight: 900; '
        f"unicode-range: {', '.join(f'U+{code}' for code in codes)}; "
        f"src: url(data:font/woff;base64,{content}) }}"
    )
    # The theme's template asks for the script whatever the settings say.
    (static / "scripts/fontawesome.js").write_text("")
    (static / "scripts/fontawesome.js.map").unlink(missing_ok=True)


def setup(app: Sphinx) -> None:
    app.add_css_file("icons.css")
    app.connect("build-finished", _write)
