// What tests/browser/site_reader.py asks of an open page. A check returns its faults.
globalThis.checks = (() => {
  const FREE_TEXT = /^(id|href|src|alt|title|aria-label|data-.*)$/;
  const BOXES = "article, section, div, details, ul, ol, dl, table, tbody";
  const KEPT = "article, h1, style, summary, thead";
  const all = (selector) => [...document.querySelectorAll(selector)];
  const quote = (node) => node.textContent.trim().replace(/\s+/g, " ").slice(0, 70);
  // axe does not judge the contrast of punctuation or of one letter.
  const hasWords = (node) => /[\p{L}\p{N}]{2}/u.test(node.textContent);
  const scrolls = (element) =>
    element.scrollWidth > element.clientWidth &&
    getComputedStyle(element).overflowX !== "visible";
  const place = (element) =>
    `<${element.localName}> in #${element.closest("[id]")?.id}: ${quote(element)}`;

  /** Wait for the formulas, fonts and images, with every fold open. */
  async function settle() {
    while (document.querySelector(".top-first")) {
      await new Promise(requestAnimationFrame);
    }
    for (const fold of all("article details")) fold.open = true;
    for (const image of document.images) image.loading = "eager";
    await Promise.allSettled([...document.images].map((image) => image.decode()));
    document.body.getBoundingClientRect(); // a font is fetched only when layout needs it
    await document.fonts.ready;
    for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame); // reading.js measures
  }

  function mathematics() {
    return all(".math").flatMap((formula) => {
      const pieces = [...formula.querySelectorAll(".katex-html .base")];
      if (!pieces.length || !formula.querySelector("math")) {
        return `not drawn: ${place(formula)}`;
      }
      if (!formula.checkVisibility()) return [];
      if (scrolls(formula) !== formula.tabIndex >= 0) {
        return `a Tab stop if and only if it scrolls: ${place(formula)}`;
      }
      // In a table that scrolls, the table's box is the one to stay inside.
      const frame = formula.closest("table, article, nav").getBoundingClientRect();
      const outside = (piece) => {
        const { left, right } = piece.getBoundingClientRect();
        return left < frame.left - 1 || right > frame.right + 1 && !scrolls(formula);
      };
      const box = formula.getBoundingClientRect();
      const clipped = getComputedStyle(formula).overflowY === "hidden" &&
        pieces.some((piece) => piece.getBoundingClientRect().bottom > box.bottom + 1);
      return pieces.some(outside) || clipped ? `cut off: ${place(formula)}` : [];
    });
  }

  function images() {
    return [...document.images].filter((image) => !image.naturalWidth)
      .map((image) => `${image.getAttribute("src")?.slice(0, 100)} shows no picture`);
  }

  /** A wide table or formula may scroll in a box of its own. The page may not. */
  function width() {
    const frames = all("html, body, :has(article), article").filter((frame) =>
      frame.scrollWidth > frame.clientWidth + 1 &&
      (frame.matches("html") || getComputedStyle(frame).overflowX !== "visible")
    );
    return frames.map((frame) => {
      const edge = frame.getBoundingClientRect().left + frame.clientWidth;
      const causes = protruding(frame, edge).slice(0, 5).map(place);
      return [`<${frame.localName}> is ${frame.scrollWidth} px wide`, ...causes].join(
        "; ",
      );
    });
  }

  function protruding(parent, edge) {
    return [...parent.children].flatMap((child) => {
      if (child.getBoundingClientRect().right > edge + 1) return [child];
      const clips = getComputedStyle(child).overflowX !== "visible";
      return clips ? [] : protruding(child, edge);
    });
  }

  /**
   * Take out what only repeats, since axe needs 20 seconds for a whole chapter: the
   * glyphs of formulas, and each block, row or token of code that holds no new kind of
   * element. Returns the kinds that were not known.
   */
  function thin(known) {
    const seen = new Set(known);
    const repeats = new Set();
    function sift(element, parents) {
      const inside = [...kinds(element, parents)];
      if (inside.every((kind) => seen.has(kind)) && !element.matches(KEPT)) {
        repeats.add(element);
      } else if (
        element.matches("pre") || element.matches(BOXES) && !scrolls(element)
      ) {
        seen.add(inside[0]);
        for (const child of element.children) sift(child, path(element, parents));
      } else {
        for (const kind of inside) seen.add(kind);
      }
    }
    for (const part of all("article, nav > ul, nav > div > ul")) sift(part, "");
    for (const term of all("article dt")) {
      const pair = [term, term.nextElementSibling];
      if (!pair.every((each) => repeats.has(each))) {
        for (const each of pair) repeats.delete(each);
      }
    }

    // All is measured before any change, so that the page is laid out only once.
    const wide = all("article pre").filter(scrolls);
    const glyphs = all(".katex-html .base").map((
      each,
    ) => [each, each.getBoundingClientRect()]);
    for (const element of repeats) element.remove();
    for (const [each, { width, height }] of glyphs) {
      each.style.cssText += `width: ${width}px; height: ${height}px`;
      each.replaceChildren();
    }
    for (const math of all(".katex-mathml math")) math.textContent = "x";
    // A token to a line, since axe cannot judge one that is scrolled out of sight.
    for (const code of all("article pre")) {
      const tokens = [...code.children].flatMap((token) => [token, "\n"]);
      const overflow = wide.includes(code) ? "_".repeat(200) : "";
      code.replaceChildren(...tokens, "code", overflow);
    }
    return [...seen].slice(known.length);
  }

  /** An element and each one inside it, described by all but words and addresses. */
  function* kinds(element, parents) {
    const own = path(element, parents);
    const hasText = [...element.childNodes].some((node) => node.data?.trim());
    yield [own, hasText, hasWords(element), scrolls(element)].join();
    if (element.matches(".katex")) return;
    for (const child of element.children) yield* kinds(child, own);
  }

  const steps = new WeakMap();
  function path(element, parents) {
    if (!steps.has(element)) {
      const attributes = [...element.attributes].map(({ name, value }) =>
        FREE_TEXT.test(name) ? name + Boolean(value.trim()) : `${name}=${value}`
      );
      const { color, backgroundColor } = getComputedStyle(element);
      steps.set(
        element,
        `>${element.localName}[${attributes}]${color}${backgroundColor}`,
      );
    }
    const step = steps.get(element);
    const subsection = element.matches("section") && parents.endsWith(step);
    return subsection ? parents : parents + step;
  }

  async function accessibility(options) {
    for (const fade of document.getAnimations()) fade.cancel(); // from theme to theme
    const { violations } = await axe.run(document, {
      resultTypes: ["violations"],
      preload: false, // it would fetch each style sheet again, for no serious rule
      ...options,
    });
    return violations.flatMap(({ id, nodes }) =>
      nodes.filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ html, failureSummary }) =>
          `${id}: ${html.slice(0, 120)} ${failureSummary}`.replace(/\s+/g, " ")
        )
    );
  }

  const links = () => all("a[href]").map((link) => link.href);
  const anchors = () => all("[id]").map((element) => element.id);

  return { settle, mathematics, images, width, thin, accessibility, links, anchors };
})();
