"""Using the site's controls as a reader does. Each function fails if one is broken."""

from playwright.sync_api import expect


def search(tab, words, title):
    """Search from the open page, and follow the first result with this title."""
    tab.locator(".search-button__button:visible").first.click()
    expect(tab.locator("dialog").get_by_role("searchbox")).to_be_focused()
    tab.keyboard.type(words)
    tab.keyboard.press("Enter")
    tab.wait_for_url("**/search.html?q=*")
    # The summary is filled in when the last result has been listed.
    expect(tab.locator(".search-summary")).not_to_be_empty(timeout=60_000)
    results = tab.locator("#search-results li", has_text=title).get_by_role("link")
    assert results.count(), f"a search for {words} does not find {title}"
    results.first.click()
    expect(tab.locator("article h1")).to_contain_text(title, timeout=60_000)


def open_phone_menu(tab):
    """Open the contents with a tap, and return them."""
    menu = tab.locator(".bd-docs-nav")
    expect(menu).not_to_be_in_viewport()
    tab.locator(".primary-toggle:visible").tap()
    expect(menu, "the menu stays shut").to_be_in_viewport()
    return menu


def unfold_solution(tab):
    """The first solution is hidden, opens with a tap and shuts by keyboard."""
    fold = tab.locator(".exercise .solution").first
    title, text = fold.get_by_text("Solution", exact=True), fold.locator("p").first
    expect(text, "the solution shows unasked").to_be_hidden()
    title.tap()
    expect(text, "the solution stays shut").to_be_visible()
    expect(tab.locator(".exercise-hint").first.locator("p").first).to_be_hidden()
    title.press("Enter")
    expect(text, "the solution stays open").to_be_hidden()
