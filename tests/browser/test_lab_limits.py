"""Every lab at the ends of its controls, after Back, and under a thumb."""

from pathlib import Path

import pytest

from tests.browser.lab_page import SOURCES, Lab, build_site

SCREENS = {
    "desktop": (1280, 720),
    "tall phone": (390, 844),
    "phone": (390, 664),  # what is left between the browser's own bars
    "phone on its side": (750, 342),
}
# Round a panel, a little outside it, in shares of its width and height.
LOW, HIGH = -0.05, 1.05
TOUR = [
    *[(LOW, LOW), (0.5, LOW), (HIGH, LOW), (HIGH, 0.5)],
    *[(LOW, 0.5), (LOW, HIGH), (0.5, HIGH), (HIGH, HIGH)],
]
every_lab = pytest.mark.parametrize("name", SOURCES)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("lab-limits")
    room_to_scroll = ["Some words."] * 30
    text = "\n\n".join([*room_to_scroll, *SOURCES.values(), *room_to_scroll])
    built = build_site(root, labs=text)
    assert built.returncode == 0, built.stderr
    return root / "_build/html"


@pytest.fixture(scope="module")
def page(browser, site):
    with browser.new_context(has_touch=True, reduced_motion="reduce") as context:
        context.add_init_script(path=Path(__file__).with_name("lab_checks.js"))
        page = context.new_page()
        page.goto((site / "labs.html").as_uri())
        yield page


@pytest.fixture
def visit(page):
    errors = []

    def note(error):
        errors.append(error)

    def visit(name, screen, by="mouse"):
        page.add_style_tag(content="html { scroll-behavior: auto !important }")
        resize(page, screen)
        lab = Lab(page, name, by)
        lab.stage.get_by_text("Start again").dispatch_event("click")
        return lab

    page.on("pageerror", note)
    yield visit
    page.remove_listener("pageerror", note)
    assert errors == []


def settle(page):
    page.evaluate(
        """async () => {
            await document.fonts.ready;
            for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
        }"""
    )


def resize(page, screen):
    width, height = SCREENS[screen]
    page.set_viewport_size({"width": width, "height": height})
    settle(page)


def ask(lab, check, argument=None):
    return lab.root.evaluate(f"(root, x) => labChecks.{check}(root, x)", argument)


def drag_to(lab, handle, across, down):
    x, y, _ = lab.centre(handle)
    panel = handle.locator("..").bounding_box()
    to = panel["x"] + across * panel["width"], panel["y"] + down * panel["height"]
    lab.stroke(x, y, to[0] - x, to[1] - y, steps=1)


# What the text points to is in the picture


@every_lab
def test_the_pictures_are_whole_at_every_extreme_and_after_every_button(visit, name):
    lab = visit(name, "desktop")
    assert ask(lab, "pictures") + ask(lab, "picturesAtExtremes") == []
    resize(lab.page, "phone")
    assert ask(lab, "picturesAtExtremes") == []


@every_lab
def test_the_pictures_are_whole_wherever_a_handle_is_dragged(visit, name):
    lab = visit(name, "desktop")
    handles = lab.stage.locator(".lab-handle").all()
    for setting in ask(lab, "extremes") if handles else []:
        ask(lab, "set", setting)
        for i, handle in enumerate(handles):
            # Neighbours end in opposite corners, the worst for what joins them.
            for place in TOUR[::-1] if i % 2 else TOUR:
                drag_to(lab, handle, *place)
                assert ask(lab, "pictures") == []


def test_the_line_and_its_squares_stay_in_a_picture_whose_axes_do_not_move(visit):
    lab = visit("squares", "desktop")
    scatter = lab.stage.locator("svg[role]").first
    grid = "svg => [...svg.querySelectorAll('.grid')].map(e => e.outerHTML)"
    before = scatter.evaluate(grid)
    for place in TOUR:
        drag_to(lab, lab.slider("Intercept and slope"), *place)
        assert scatter.evaluate(grid) == before
        # Held to the rule for other marks, from which tiles are excused.
        scatter.locator(".tile").evaluate_all(
            "all => all.forEach(e => e.classList.remove('tile'))"
        )
        assert ask(lab, "pictures") == []


def test_the_ellipse_stretches_against_a_fixed_scale(visit):
    lab = visit("collinearity", "desktop", "keyboard")
    truth = lab.stage.locator("path.red")
    places = set()
    for _ in range(3):
        lab.press("Fresh errors")
        lab.slider("Correlation").fill("0")
        place = truth.get_attribute("d")
        lab.slide_to_end("Correlation", "End")
        assert truth.get_attribute("d") == place
        places.add(place)
    assert len(places) > 1, "none of these samples needed wider axes"


# Back


def test_after_back_the_controls_agree_with_the_numbers(visit, page, site):
    labs = [visit(name, "desktop") for name in SOURCES]
    for lab in labs:
        lab.root.locator(".lab-predict input").last.press("Space")
        for slider in lab.stage.locator("[type=range]").all():
            at_end = slider.input_value() == slider.get_attribute("max")
            slider.press("Home" if at_end else "End")
        for choice in lab.stage.locator(".lab-choice").all():
            choice.locator("input:not(:checked)").last.press("Space")
    page.goto((site / "index.html").as_uri())
    page.go_back()
    settle(page)
    found = {lab.name: ask(lab, "disagreements") for lab in labs}
    assert found == {name: [] for name in SOURCES}


# On a phone


@every_lab
def test_each_control_is_seen_with_the_pictures_and_the_numbers(visit, name):
    lab = visit(name, "desktop")
    for screen in SCREENS:
        resize(lab.page, screen)
        assert ask(lab, "apart") == [], screen
        assert ask(lab, "hiddenInFocus") == [], screen
        assert ask(lab, "pictures") == [], screen


def places_to_swipe(lab):
    """Each picture, both sides of each handle, and each slider's knob and track."""
    for panel in lab.stage.locator(".lab-panels > div").all():
        x, y, _ = lab.centre(panel)
        yield x, y
    for handle in lab.stage.locator(".lab-handle").all():
        for side in -30, 30:
            x, y, _ = lab.centre(handle)
            yield x + side, y
    for slider in lab.stage.locator("[type=range]").all():
        knob = slider.evaluate("e => (e.value - e.min) / (e.max - e.min)")
        for share in knob, (knob + 0.5) % 1:
            _, y, box = lab.centre(slider)
            yield box["x"] + 8 + share * (box["width"] - 16), y


@every_lab
def test_a_swipe_scrolls_the_page_and_changes_nothing(visit, name):
    lab = visit(name, "phone", "touch")
    page, start = lab.page, lab.state
    # Not even for a moment: every change of state rewrites the readouts.
    shown = lab.stage.locator(".lab-readouts").element_handle()
    for i, (x, y) in enumerate(places_to_swipe(lab)):
        hit = "([x, y]) => document.elementFromPoint(x, y).matches('.lab-handle')"
        if page.evaluate(hit, [x, y]):
            continue  # a finger on a ring is meant to drag it
        before = page.evaluate("scrollY")
        # No thumb moves quite straight.
        lab.stroke(x, y, 15, 48 if i % 2 else -48, steps=6)
        assert lab.state == start
        assert shown.evaluate("e => e.isConnected")
        page.wait_for_function("before => scrollY !== before", arg=before)
        settle(page)


@every_lab
def test_a_finger_still_taps_and_drags_a_slider(visit, name):
    lab = visit(name, "phone", "touch")
    for slider in lab.stage.locator("[type=range]").all():
        x, y, box = lab.centre(slider)
        lab.page.touchscreen.tap(box["x"] + 2, y)
        assert float(slider.input_value()) == float(slider.get_attribute("min"))
        lab.stroke(x, y, box["width"] / 2 - 1, 5)
        assert float(slider.input_value()) == float(slider.get_attribute("max"))
        assert ask(lab, "disagreements") == []
