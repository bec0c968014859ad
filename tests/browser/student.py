"""A student who works in the served site, by the names that its controls show."""

import json
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.site_reader import PHONE

CHAPTER_2 = "book/estimation/02-projection.html"
CHAPTER_5 = "book/inference/05-one-coefficient.html"
PROGRESS = "book/progress.html"
KEY = "linreg-teach:progress"
PATIENCE = 600_000  # milliseconds: no test is about speed


class Student:
    def __init__(self, browser, site, context=None):
        self.site, self.errors = site, []
        self.context = context or browser.new_context(proxy=site.proxy, viewport=PHONE)
        self.context.on("weberror", lambda error: self.errors.append(error.error))
        self.context.set_default_timeout(60_000)
        expect.set_options(timeout=60_000)
        self.tab = self.context.new_page()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.context.close()
        assert not self.errors

    def open(self, page):
        self.tab.goto(self.site.address + page)
        return self.tab

    def exercise(self, id):
        return self.tab.locator(f"#exercise-{id}")

    def cell(self, code):
        """The first whose code, in the book, holds this text."""
        listing = self.tab.locator(".cell_input pre", has_text=code)
        return self.tab.locator("div.cell").filter(has=listing).first

    def requests(self):
        """The addresses asked for, apart from Chromium's own calls to its makers."""
        asked = [line.split()[1] for line in self.site.requests]
        return [each for each in asked if not re.search(r"google(apis)?\.com", each)]

    def stored(self):
        return json.loads(self.tab.evaluate("key => localStorage.getItem(key)", KEY))

    def saved_by(self, control):
        """The name and text of the file that a button saves."""
        with self.tab.expect_download() as saving:
            control.click()
        file = saving.value
        return file.suggested_filename, Path(file.path()).read_text(encoding="utf-8")

    def fits_the_screen(self):
        return self.tab.evaluate("document.documentElement.scrollWidth <= innerWidth")


def button(parent, name):
    return parent.get_by_role("button", name=name, exact=True)


def unfold(parent, words):
    parent.locator("summary", has_text=words).first.click()


def answer(exercise, text):
    """Type an answer and check it. Gives the verdict."""
    exercise.get_by_label("Your answer").fill(str(text))
    button(exercise, "Check").click()
    return exercise.get_by_role("status")


def finish(parent):
    """Wait for a run to end. Gives its status."""
    parent.locator(".run-bar:not([data-state=busy])").wait_for(timeout=PATIENCE)
    return parent.locator(".run-status")


def run(parent, code=None):
    """Run a cell or a scratch cell, after putting other code in it."""
    if code is not None:
        if button(parent, "Edit").count():
            button(parent, "Edit").click()
        parent.locator("textarea.editor").fill(code)
    button(parent, "Run").click()
    finish(parent)
    return parent.locator(".cell_output")
