"""A small site that holds the book's labs, and a reader's ways of using one."""

import json
import re
import shutil
import subprocess
import sys
import time

from tools.page import ROOT, book_pages, read_page

# Each lab as its chapter has it, by name.
SOURCES = {
    match["name"]: match[0]
    for path in book_pages()
    for cell in read_page(path)
    for match in re.finditer(
        r"^:::\{lab\} [^\n]*\n:name: lab-(?P<name>\S+).*?^:::$",
        cell.markdown,
        re.DOTALL | re.MULTILINE,
    )
}


def build_site(root, **pages):
    """Build Markdown pages with the book's own configuration, theme and extension."""
    for folder in "book/_ext", "book/_static":
        shutil.copytree(ROOT / folder, root / folder)
    shutil.copy(ROOT / "_config.yml", root)
    (root / "book/references.bib").touch()
    (root / "index.md").write_text("# No lab\n")
    contents = "format: jb-book\nroot: index\nchapters:\n"
    for name, text in pages.items():
        titled = text if text.startswith("# ") else f"# {name}\n\n{text}"
        (root / f"{name}.md").write_text(f"{titled}\n", encoding="utf-8")
        contents += f"- file: {name}\n"
    (root / "_toc.yml").write_text(contents)
    command = [sys.executable, "-m", "tools.build", root]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")


class Lab:
    """One lab on an open page, used by "mouse", "touch" or "keyboard"."""

    def __init__(self, page, name, by):
        self.page, self.name, self.by = page, name, by
        self.root = page.locator(f"#lab-{name}")
        self.stage = self.root.locator(".lab-stage")

    def press(self, name, role="button"):
        target = self.root.get_by_role(role, name=name, exact=True)
        if self.by == "keyboard":
            target.press("Space")
        elif self.by == "touch":
            target.tap()
        else:
            target.click()

    def choose(self, name):
        self.press(name, "radio")

    def slider(self, name):
        return self.stage.get_by_role("slider", name=name)

    def slide_to_end(self, name, end):
        """Move a slider to its "Home" or its "End"."""
        if self.by == "keyboard":
            self.slider(name).press(end)
        else:
            x, y, box = self.centre(self.slider(name))
            side = 1 if end == "End" else -1
            self.stroke(x, y, side * (box["width"] / 2 - 1), 0)

    def drag(self, target, right, up):
        """By so many pixels; or, by keyboard, one long step each way."""
        if self.by != "keyboard":
            x, y, _ = self.centre(target)
            self.stroke(x, y, right, -up)
            return
        if right:
            target.press("Shift+ArrowRight" if right > 0 else "Shift+ArrowLeft")
        if up:
            target.press("Shift+ArrowUp" if up > 0 else "Shift+ArrowDown")

    def centre(self, target):
        target.evaluate("e => e.scrollIntoView({block: 'center', behavior: 'instant'})")
        box = target.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, box

    def stroke(self, x, y, dx, dy, steps=3):
        if self.by == "mouse":
            self.page.mouse.move(x, y)
            self.page.mouse.down()
            self.page.mouse.move(x + dx, y + dy, steps=steps)
            self.page.mouse.up()
            return
        # Playwright can only tap, so the finger is moved through Chromium's protocol.
        session = self.page.context.new_cdp_session(self.page)
        shares = [k / steps for k in range(steps + 1)]
        path = [[{"x": x + dx * share, "y": y + dy * share}] for share in shares]
        kinds = ["touchStart", *["touchMove"] * steps, "touchEnd"]
        # It rests before it lifts. After a flick, Chromium would swallow the next tap.
        now = time.time()
        times = [*(now - 0.26 + 0.06 * share for share in shares), now]
        for kind, points, at in zip(kinds, [*path, []], times, strict=True):
            event = {"type": kind, "touchPoints": points, "timestamp": at}
            session.send("Input.dispatchTouchEvent", event)
        session.detach()

    @property
    def state(self):
        return self.page.evaluate("name => Lab.running[name]().state", self.name)

    @property
    def rows(self):
        script = "name => JSON.stringify(Lab.running[name]().rows)"
        return json.loads(self.page.evaluate(script, self.name))

    @property
    def readouts(self):
        """At full precision, having checked that the reader sees the same, rounded."""
        found = self.stage.locator(".lab-readouts > div").evaluate_all(
            """all => all.map(({children: [term, number]}) =>
                [term.textContent, number.textContent, number.firstChild.value])"""
        )
        for _, shown, value in found:
            digits = re.sub("[,%°]", "", shown).replace("−", "-")
            places = len(digits.partition(".")[2])
            assert abs(float(digits) - float(value)) <= 0.5001 * 10**-places
        return {label: float(value) for label, _, value in found}
