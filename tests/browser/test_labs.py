"""The labs in Chromium, opened from file://, against linreg_teach."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect
from scipy import stats

import linreg_teach as lt
from linreg_teach.inference.coefficients import t_multiplier
from tests.browser.lab_page import SOURCES, Lab, build_site

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
every_lab = pytest.mark.parametrize("name", SOURCES)
every_way = pytest.mark.parametrize("by", ["mouse", "touch", "keyboard"])


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("labs")
    links = " ".join(f"{{ref}}`lab-{name}`" for name in SOURCES)
    text = "\n\n".join(SOURCES.values())
    built = build_site(root, labs=text, one=f"{links}\n")
    assert built.returncode == 0, built.stderr
    return root / "_build/html"


@pytest.fixture(scope="module")
def pages(browser, site):
    """A desktop and a phone, and a list of their script errors and outside requests."""
    faults = []

    def watch(request):
        if not request.url.startswith(("file:", "data:")):
            faults.append(request.url)

    opened = browser.new_page(), browser.new_page(**PHONE)
    for page in opened:
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", watch)
        page.goto((site / "labs.html").as_uri())
        page.add_style_tag(content="html { scroll-behavior: auto !important }")
    return *opened, faults


@pytest.fixture
def use(pages):
    desktop, phone, faults = pages

    def start(name, by="keyboard"):
        lab = Lab(phone if by == "touch" else desktop, name, by)
        lab.press("Start again")
        return lab

    yield start
    found = faults.copy()
    faults.clear()
    assert found == []


def assert_reads(lab, expected, **tolerance):
    shown = lab.readouts
    for label, value in expected.items():
        assert shown[label] == pytest.approx(value, **tolerance or {"abs": 1e-7}), label


def near_chance(percent, chance, samples=2000):
    return abs(percent / 100 - chance) < 4 * np.sqrt(chance * (1 - chance) / samples)


def slopes_and_residuals(X, Y):
    """For many responses, a row each; the slope is that of the first predictor."""
    B = np.linalg.lstsq(X, Y.T, rcond=None)[0]
    return B[1], Y - (X @ B).T


# Each lab's numbers, and what its text says of them


@every_way
def test_squares(use, by):
    lab, cars = use("squares", by), lt.load("cars")
    fit = lt.lm("dist ~ speed", cars)
    ends = np.array([[1, 3], [1, 26]])
    before = ends @ lab.state["c"]
    lab.drag(lab.slider("Right end"), 0, 40)
    c = lab.state["c"]
    left, right = ends @ c - before
    assert left == pytest.approx(0)
    assert right > 5
    area = np.sum((cars["dist"] - fit.X @ c) ** 2)
    assert_reads(lab, {"Total area": area, "Least possible": fit.sse})

    lab.drag(lab.slider("Intercept and slope"), -30, 30)
    assert list(np.sign(np.subtract(lab.state["c"], c))) == [-1, 1]

    lab.press("Show the best line")
    b0, b1 = fit.coef
    assert_reads(lab, {"Intercept": b0, "Slope": b1, "Total area": fit.sse})
    assert lab.readouts["Points above"] == (fit.residuals > 0).sum() == 23


@every_way
def test_projection(use, by):
    lab = use("projection", by)
    x, y = np.array([0.0, 1, 2]), np.array([3.0, 1, 5])
    turn = lab.state["turn"]
    if by == "keyboard":
        lab.slider("Turn").press("ArrowRight")
    else:
        lab.drag(lab.stage.locator(".lab-sheet"), 60, 0)
    assert lab.state["turn"] > turn

    lab.slide_to_end("Slope", "End")
    miss = y - 2 - 1.5 * x
    angle = np.degrees(np.arccos(miss @ x / np.sqrt(miss @ miss * (x @ x))))
    assert_reads(
        lab, {"Squared length of miss": miss @ miss, "Its angle with x": angle}
    )

    lab.press("Least squares")
    right_angles = {"Its angle with 1": 90, "Its angle with x": 90}
    assert_reads(lab, {"Squared length of miss": lt.lm(x, y).sse, **right_angles})


def test_the_shortest_miss_is_seen_end_on_from_above(use):
    lab = use("projection")
    miss = lab.stage.locator("svg[role]").first.locator("polyline.red")
    lab.press("From above")
    assert miss.count() == 1
    lab.press("Least squares")
    assert miss.count() == 0


@every_way
def test_coverage(use, by):
    lab = use("coverage", by)
    world = lt.lm("log(y) ~ z2 + z4 + z5", lt.load("battery"))
    lab.press("One more study")
    lab.slide_to_end("Level", "Home")
    X = world.X.to_numpy()[:, 1:]
    lower, upper = np.transpose(
        [lt.confint(lt.lm(X, np.array(y)), level=0.5).iloc[1] for y in lab.rows]
    )
    covers = (lower <= world.coef["z2"]) & (world.coef["z2"] <= upper)
    assert len(covers) == 21
    assert_reads(lab, {"Coverage": 100 * covers.mean(), "Misses": (~covers).sum()})
    assert_reads(lab, {"Mean length": np.mean(upper - lower)})


def test_noise_costs_length_and_leaves_coverage_alone(use):
    lab = use("coverage")
    lab.slide_to_end("Studies", "End")
    world = lt.lm("log(y) ~ z2 + z4 + z5", lt.load("battery"))
    errors = np.array(lab.rows) - world.fitted.to_numpy()
    assert stats.kstest(errors.ravel(), "norm").pvalue > 0.001
    before = lab.readouts
    assert near_chance(before["Coverage"], 0.95)
    lab.slide_to_end("Noise", "End")
    assert_reads(lab, before | {"Mean length": 2 * before["Mean length"]})
    lab.choose("normal")
    assert_reads(lab, {"Multiplier": stats.norm.ppf(0.975)})
    assert near_chance(lab.readouts["Coverage"], 1 - 2 * stats.t.sf(1.96, 16))


@pytest.mark.parametrize(
    ("by", "fault"),
    [("mouse", "Noisy ends"), ("touch", "Lingering"), ("keyboard", "Skewed")],
)
def test_assumptions(use, by, fault):
    lab = use("assumptions", by)
    lab.choose("15")
    lab.choose(fault)
    lab.slide_to_end("Severity", "End")
    x, Y = np.linspace(-1, 1, 15), np.array(lab.rows)
    one = lt.lm(x, Y[0])
    X, h = one.X.to_numpy(), lt.influence(one)["leverage"].to_numpy()
    slopes, E = slopes_and_residuals(X, Y)
    a = np.linalg.pinv(X)[1]
    errors = {
        "Classical": np.sqrt(np.sum(E**2, axis=1) / 13 * (a @ a)),
        "HC3": np.sqrt((E / (1 - h)) ** 2 @ a**2),
    }
    for (method, se), cov in zip(errors.items(), ["classical", "HC3"], strict=True):
        assert_allclose(se[0], lt.t_test(one, "x1", cov=cov).se)
        covers = abs(slopes - 1) <= t_multiplier(0.95, 13) * se
        assert_reads(lab, {f"{method} coverage": 100 * covers.mean()})


def test_each_fault_does_the_harm_that_theory_expects(use):
    lab = use("assumptions")
    lab.choose("240")
    lab.slide_to_end("Severity", "End")
    x, rows = np.linspace(-1, 1, 240), np.arange(240)
    covariances = {
        "Noisy ends": np.diag((0.1 + abs(x)) ** 2),
        "Noisy middle": np.diag((1.1 - abs(x)) ** 2),
        "Skewed": np.eye(240),
        "Lingering": 0.8 ** abs(rows[:, None] - rows),
    }
    for fault, V in covariances.items():
        lab.choose(fault)
        claims = {"Classical": V.trace() / 240 * (x @ x), "HC3": x**2 @ V.diagonal()}
        for method, claimed in claims.items():
            chance = 1 - 2 * stats.norm.sf(1.96 * np.sqrt(claimed / (x @ V @ x)))
            assert near_chance(lab.readouts[f"{method} coverage"], chance), fault


def assert_influence(lab):
    fit = lt.lm(*(np.array(lab.rows[name]) for name in "xy"))
    row = lt.influence(fit).iloc[20]
    expected = {
        "Leverage": row["leverage"],
        "Studentized residual": row["studentized"],
        "Cook's distance": row["cooks_d"],
        "Slope": fit.coef.iloc[1],
    }
    assert_reads(lab, expected)
    return expected


@every_way
def test_influence(use, by):
    lab = use("influence", by)
    start = lab.state["point"]
    lab.drag(lab.slider("Your point"), 50, 50)
    assert np.greater(lab.state["point"], start).all()
    assert_influence(lab)

    lab.press("Outlier")
    assert_reads(lab, {"Leverage": 1 / 21})
    assert 0.4 < lab.readouts["Cook's distance"] < 0.5
    lab.press("Bad leverage")
    alone = assert_influence(lab)
    lab.choose("One of twins")
    twinned = assert_influence(lab)
    assert twinned["Slope"] < alone["Slope"]
    assert twinned["Cook's distance"] < alone["Cook's distance"] / 4


@every_way
@pytest.mark.parametrize(("end", "r"), [("Home", -0.98), ("End", 0.98)])
def test_collinearity(use, by, end, r):
    lab = use("collinearity", by)
    lab.slide_to_end("Correlation", end)
    lab.press("Fresh errors")
    rows = lab.rows
    X = np.column_stack([rows["x1"], rows["x2"]])
    fit = lt.lm(X, np.array(rows["y"]))
    V = fit.vcov.to_numpy()[1:, 1:]
    assert_allclose(np.corrcoef(X.T)[0, 1], r)
    expected = {
        "Variance inflation": lt.vif(fit).iloc[0],
        "se of each slope": fit.se.iloc[2],
        "se of their sum": np.sqrt(V.sum()),
        "se of their difference": np.sqrt(V.trace() - 2 * V[0, 1]),
    }
    assert_reads(lab, expected)
    for point in rows["outline"][::50]:
        test = lt.linear_hypothesis(fit, np.eye(3)[1:], rhs=point)
        assert_allclose(test.p_value, 0.05)


@pytest.mark.parametrize(
    ("by", "partner"), [("mouse", "s4"), ("touch", "s3"), ("keyboard", "s5")]
)
def test_shrinkage(use, by, partner):
    lab, patients = use("shrinkage", by), lt.load("diabetes")
    formula, sd = f"target ~ bmi + {partner}", patients[["bmi", partner]].std(ddof=0)

    def assert_slopes(fit):
        slopes = fit.coef.iloc[1:] * sd
        assert_reads(lab, dict(slopes.add_prefix("Slope of ")), abs=1e-4)
        return slopes

    lab.choose(partner)
    lasso = lt.lasso(formula, patients, penalty=lab.readouts["Penalty λ"])
    assert_reads(lab, {"Budget t": assert_slopes(lasso).abs().sum()}, abs=1e-4)
    assert (lab.readouts[f"Slope of {partner}"] == 0) == (partner != "s5")
    lab.choose("Ridge")
    ridge = lt.ridge(formula, patients, penalty=lab.readouts["Penalty k"])
    assert_reads(lab, {"Budget t": np.linalg.norm(assert_slopes(ridge))})
    lab.slide_to_end("Budget", "End")
    assert_slopes(lt.lm(formula, patients))


@every_way
def test_box_cox(use, by):
    lab, trees = use("box-cox", by), lt.load("trees")
    g = stats.gmean(trees["Volume"])

    def assert_rung(power, terms):
        z = stats.boxcox(trees["Volume"], power) / g ** (power - 1)
        fit = lt.lm(f"z ~ {terms}", trees.assign(z=z))
        assert_reads(lab, {"Scaled SSE": fit.sse, "Log-likelihood": fit.loglik})
        top = lt.box_cox(lt.lm(f"Volume ~ {terms}", trees)).loglik
        assert_reads(lab, {"Below the summit": top - fit.loglik}, abs=1e-3)
        return np.polyfit(fit.fitted, fit.residuals, 2)[0]

    assert assert_rung(1, "Girth + Height") > 0
    lab.slide_to_end("Power", "Home")
    assert assert_rung(-1, "Girth + Height") < 0
    lab.choose("Logged")
    lab.press("Logarithm")
    assert_rung(0, "log(Girth) + log(Height)")


# What all the labs share


@pytest.mark.parametrize("by", ["mouse", "touch"])
def test_a_handle_follows_the_pointer_and_the_page_stays_still(use, by):
    lab = use("influence", by)
    handle = lab.slider("Your point")
    lab.drag(handle, 5, 20)
    x, y, _ = lab.centre(handle)
    lab.drag(handle, 60, 45)
    box = handle.bounding_box()
    assert_allclose([box["x"] + 22, box["y"] + 22], [x + 60, y - 45], atol=1.5)


def test_a_handle_stays_inside_its_panel(use):
    lab = use("influence", "mouse")
    lab.drag(lab.slider("Your point"), 450, 300)
    assert lab.state["point"] == [12, 15]


@every_lab
def test_tab_reaches_every_control_and_each_has_a_name_and_a_focus_ring(use, name):
    lab = use(name)
    # The stop before the stage is a prediction, or a formula in the instructions.
    lab.root.locator(".lab-predict input, .lab-try [tabindex]").last.focus()
    stops = lab.stage.locator("button, [type=range], :checked, .lab-handle").all()
    for stop in [*stops, lab.root.locator("summary")]:
        lab.page.keyboard.press("Tab")
        assert stop.evaluate(
            """e => {
                const ringed = e.type === "radio" ? e.nextSibling : e;
                const named = e.ariaLabel || (e.labels?.[0] ?? e).textContent;
                return e === document.activeElement && Boolean(named)
                    && getComputedStyle(ringed).outlineStyle === "solid";
            }"""
        ), stop.evaluate("e => e.outerHTML")


@every_lab
def test_no_point_leaves_its_panel_at_the_ends_of_the_sliders(use, name):
    strays = use(name).stage.evaluate(
        """stage => {
            const strays = [];
            for (const choice of [null, ...stage.querySelectorAll("[type=radio]")]) {
                if (choice?.name.includes("assumptions")) continue;  // unbounded noise
                choice?.click();
                for (const slider of stage.querySelectorAll("[type=range]")) {
                    for (const end of [slider.min, slider.max, slider.value]) {
                        slider.value = end;
                        slider.dispatchEvent(new Event("input"));
                        if (/NaN|undefined|Infinity/.test(stage.innerHTML)) {
                            strays.push(`${slider.id} ${end}: not a number`);
                        }
                        for (const dot of stage.querySelectorAll("circle")) {
                            const at = (e, key) => Number(e.getAttribute(key));
                            const within = (key, size) => at(dot, key) >= 0
                                && at(dot, key) <= at(dot.parentNode, size);
                            if (!within("cx", "width") || !within("cy", "height")) {
                                strays.push(`${slider.id} ${end}: ${dot.outerHTML}`);
                            }
                        }
                    }
                }
            }
            return strays;
        }"""
    )
    assert strays == []


def test_a_screen_reader_is_told_the_new_numbers(use):
    lab = use("squares")
    lab.press("Show the best line")
    sse = lt.lm("dist ~ speed", lt.load("cars")).sse
    expect(lab.stage.get_by_role("status")).to_contain_text(f"Total area: {sse:,.0f}.")


@every_way
def test_the_answer_is_folded_and_recalls_the_prediction(use, by):
    lab = use(
        {"mouse": "box-cox", "touch": "coverage", "keyboard": "influence"}[by], by
    )
    words = lab.root.locator(".lab-predict label").last.text_content()
    lab.choose(words)
    echo = lab.root.get_by_text(f"You predicted: {words}")
    expect(echo).to_be_hidden()
    lab.root.locator("summary").press("Enter")
    expect(echo).to_be_visible()


def test_nothing_sticks_out_on_a_phone(pages):
    _, phone, _ = pages
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    wide = "all => all.filter(e => e.scrollWidth > e.clientWidth).map(e => e.id)"
    assert phone.locator(".lab").evaluate_all(wide) == []


def assert_stills(page):
    for name in SOURCES:
        lab = Lab(page, name, "mouse")
        assert lab.root.locator(".lab-still svg[role=img]:visible").count() == 2
        assert lab.root.locator("figcaption").is_visible()
        assert not lab.stage.is_visible()


def test_print_shows_the_still_and_the_answer(pages):
    desktop, *_ = pages
    assert desktop.locator(".lab-still:visible").count() == 0
    desktop.emulate_media(media="print")
    try:
        assert_stills(desktop)
        assert desktop.locator(".lab-seen > p:last-child:visible").count() == len(
            SOURCES
        )
    finally:
        desktop.emulate_media(media="screen")


def test_a_reader_without_javascript_gets_the_still(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / "labs.html").as_uri())
        assert_stills(page)


def test_a_page_may_link_to_a_lab_and_loads_none_of_it(site):
    html = (site / "one.html").read_text(encoding="utf-8")
    assert all(f'href="labs.html#lab-{name}"' in html for name in SOURCES)
    assert "_static/labs" not in html
