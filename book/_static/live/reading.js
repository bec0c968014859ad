// On every page: what scrolls says so, Back finds the place, and search opens at a match.
"use strict";

{
  const article = document.querySelector("article");
  const all = (selector) => [...article.querySelectorAll(selector)];
  const overflows = (box) => box.scrollWidth > box.clientWidth + 1;

  // What scrolls sideways

  const BOXES =
    "div.math, pre, .output.text_html, .pst-scrollable-table-container, .data-rows";
  const showMore = (box) =>
    box.classList?.toggle(
      "more-to-see",
      box.scrollLeft < box.scrollWidth - box.clientWidth - 1,
    );

  /** A formula in a line breaks at its operators, but one piece may be too wide. */
  function isTooWide(formula) {
    const room = formula.parentElement.closest("p, li, dd, td, th, div").clientWidth;
    return [...formula.querySelectorAll(".base")].some((piece) =>
      piece.offsetWidth > room
    );
  }

  /** All is measured before any change, so that the page is laid out only once. */
  function findScrollers() {
    const inline = all("span.math").filter((each) => each.checkVisibility?.() ?? true);
    const wide = inline.map(isTooWide);
    inline.forEach((formula, at) => formula.classList.toggle("wide", wide[at]));
    const boxes = all(`${BOXES}, span.math:is(.wide, [tabindex])`).filter((each) =>
      each.checkVisibility?.() ?? true
    );
    const states = boxes.map((
      box,
    ) => [overflows(box), box.scrollLeft < box.scrollWidth - box.clientWidth - 1]);
    boxes.forEach((box, at) => {
      const [scrolls, more] = states[at];
      box.classList.toggle("more-to-see", more);
      if (scrolls) box.tabIndex = 0;
      else if (box.matches(".math")) box.removeAttribute("tabindex");
    });
  }

  let due;
  function soon() {
    cancelAnimationFrame(due);
    due = requestAnimationFrame(findScrollers);
  }
  // The theme will set these one by one, and lay out the page after each that changes.
  for (
    const box of all("pre, .cell_output > .output, .pst-scrollable-table-container")
  ) box.tabIndex = -1;
  new ResizeObserver(soon).observe(article);
  document.fonts.addEventListener("loadingdone", soon);
  article.addEventListener("scroll", ({ target }) => showMore(target), true);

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
