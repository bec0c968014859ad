// On every page: what scrolls says so, Back finds the place, and search opens at a match.
"use strict";

{
  const article = document.querySelector("article");
  const all = (selector) => [...article.querySelectorAll(selector)];

  // The sections that before-paint.js put off, one between each two frames

  const page = document.documentElement.classList;
  const waiting = all(":scope > section > section");
  function layOutAll() {
    page.remove("top-first");
    soon();
  }
  function layOutNext() {
    if (!waiting.length) return layOutAll();
    waiting.shift().classList.add("laid-out");
    requestAnimationFrame(() => setTimeout(layOutNext));
  }
  addEventListener("load", () => setTimeout(layOutNext, 50));
  addEventListener(
    "click",
    ({ target }) => target.closest("a[href*='#']") && layOutAll(),
  );

  // What scrolls sideways

  const BOXES = "div.math, span.math:is(.wide, [tabindex]), pre, .output.text_html, " +
    ".pst-scrollable-table-container, .data-rows";
  const visible = (selector) =>
    all(selector).filter((each) => each.checkVisibility?.() ?? true);
  const hasMore = (box) => box.scrollLeft < box.scrollWidth - box.clientWidth - 1;
  const scrolls = (box) =>
    box.scrollWidth > box.clientWidth ||
    box.scrollHeight > box.clientHeight && !box.matches(".math");

  /** A formula in a line breaks at its operators, but one piece may be too wide. */
  function isTooWide(formula) {
    const room = formula.parentElement.closest("p, li, dd, td, th, div").clientWidth;
    return [...formula.querySelectorAll(".base")].some((piece) =>
      piece.offsetWidth > room
    );
  }

  /** All is measured before any change, so that the page is laid out only once. */
  function findScrollers() {
    if (page.contains("top-first")) return;
    const formulas = visible("span.math").map((each) => [each, isTooWide(each)]);
    for (const [formula, wide] of formulas) formula.classList.toggle("wide", wide);
    const boxes = visible(BOXES).map((box) => [box, scrolls(box), hasMore(box)]);
    for (const [box, stop, more] of boxes) {
      box.classList.toggle("more-to-see", more);
      if (stop) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  }

  let frame, pause;
  function soon() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(findScrollers);
  }
  new ResizeObserver(soon).observe(article);
  new MutationObserver(() => {
    clearTimeout(pause);
    pause = setTimeout(soon, 200);
  }).observe(article, { childList: true, subtree: true });
  document.fonts.addEventListener("loadingdone", soon);
  article.addEventListener("scroll", ({ target }) => {
    if (target.matches(BOXES)) target.classList.toggle("more-to-see", hasMore(target));
  }, true);

  // The folds that were open, for Back and for a reload

  const folds = all("details");
  const KEY = `linreg-teach:folds:${location.pathname}`;
  const returning = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  addEventListener("pagehide", () => {
    try {
      sessionStorage.setItem(KEY, JSON.stringify(folds.map((fold) => fold.open)));
    } catch {
      // Storage is full, and the folds will be shut.
    }
  });
  if (returning) {
    const open = JSON.parse(sessionStorage.getItem(KEY)) ?? [];
    if (open.length === folds.length) folds.forEach((fold, at) => fold.open = open[at]);
  }

  // The theme's drawers stay open after a link within the page.
  addEventListener(
    "click",
    ({ target }) => target.closest("a[href]")?.closest("dialog")?.close(),
  );

  // The words that search found

  /** The text of a block as the reader sees it, and the node that holds each letter. */
  function lettersOf(block) {
    const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
    const letters = [];
    for (let node; (node = walker.nextNode());) {
      if (node.parentElement.closest(".katex-mathml")) continue;
      for (let at = 0; at < node.length; at++) {
        if (node.data[at] !== "\u200b") {
          letters.push({ node, at, letter: node.data[at] });
        }
      }
    }
    return letters;
  }

  function showMatch(phrase) {
    const target =
      document.getElementById(decodeURIComponent(location.hash.slice(1))) ?? article;
    const blocks = target.matches("dt")
      ? [target]
      : target.querySelectorAll("h1, h2, h3, p, pre");
    const ranges = [];
    for (const block of blocks) {
      if (block.closest(".solution, .exercise-hint, .cell_input")) continue;
      const letters = lettersOf(block);
      for (
        const [start, end] of Book.places(
          letters.map((each) => each.letter).join(""),
          phrase,
        )
      ) {
        const range = new Range();
        range.setStart(letters[start].node, letters[start].at);
        range.setEnd(letters[end - 1].node, letters[end - 1].at + 1);
        ranges.push(range);
      }
    }
    if (!ranges.length) return;
    layOutAll();
    CSS.highlights?.set("found", new Highlight(...ranges));
    if (returning) return;
    const first = ranges[0].startContainer.parentElement;
    for (let fold = first; (fold = fold.parentElement?.closest("details"));) {
      fold.open = true;
    }
    const below = ranges[0].getBoundingClientRect().top -
      target.getBoundingClientRect().top;
    // Keep the heading in sight too, if it is near enough.
    if (below < innerHeight * 0.6) target.scrollIntoView({ behavior: "instant" });
    else {scrollBy({
        top: ranges[0].getBoundingClientRect().top - innerHeight / 3,
        behavior: "instant",
      });}
  }

  const phrase = new URLSearchParams(location.search).get("find");
  if (phrase) {
    addEventListener("load", () => requestAnimationFrame(() => showMatch(phrase)));
  }
}
