// What tests/browser/test_lab_limits.py asks of a lab's element. Most return its faults.
globalThis.labChecks = (() => {
  const all = (root, selector) => [...root.querySelectorAll(selector)];
  const nameOf = (root) => root.id.replace(/^lab-/, "");
  const stateOf = (root) => Lab.running[nameOf(root)]().state;
  const called = (e) => e.ariaLabel ?? (e.labels?.[0] ?? e).textContent;
  const quote = (mark) => mark.outerHTML.replace(/(points=".{40})[^"]+/, "$1…");
  const box = (element) => element.getBoundingClientRect();

  /** A second copy of the lab, which says what the page ought to show. */
  function model(root) {
    const data = root.querySelector(".lab-data").textContent;
    return root.model ??= Lab.labs[nameOf(root)](JSON.parse(data));
  }

  function cutMarks(frame) {
    const [width, height] = [frame.width, frame.height].map((a) => a.baseVal.value);
    // Coordinates are written to a tenth of a pixel.
    const inside = ({ x, y }) =>
      x > -0.2 && x < width + 0.2 && y > -0.2 && y < height + 0.2;
    function shown(mark) {
      if (mark.matches(".tile, .faint")) return true;
      if (mark.matches(".cropped")) {
        const along = Lab.maths.linspace(0, mark.getTotalLength(), 200);
        return along.some((at) => inside(mark.getPointAtLength(at)));
      }
      const b = mark.getBBox();
      return inside(b) && inside({ x: b.x + b.width, y: b.y + b.height });
    }
    return [...frame.children].filter((mark) => !shown(mark));
  }

  function cutWords(picture) {
    const edge = box(picture);
    return all(picture, ":scope > text").filter((text) => {
      const { top, bottom, right } = box(text);
      return top < edge.top - 1 || bottom > edge.bottom + 1 || right > edge.right + 1;
    });
  }

  function falseRings(root) {
    if (!root.querySelector(".lab-handle")) return [];
    const panels = all(root, ".lab-stage .lab-panels > div");
    return model(root).view(stateOf(root)).plots.flatMap((plot, i) => {
      plot.svg(); // which settles the axes
      const panel = box(panels[i]);
      return all(panels[i], ".lab-handle").filter((ring, j) => {
        const [across, down] = plot.share(plot.handles[j].at);
        const { x, y, width, height } = box(ring);
        const off = Math.hypot(
          x + width / 2 - panel.x - across * panel.width,
          y + height / 2 - panel.y - down * panel.height,
        );
        return off > 1 || [across, down].some((share) => share < 0 || share > 1);
      });
    });
  }

  function pictures(root) {
    const stage = root.querySelector(".lab-stage");
    return [
      ...stage.innerHTML.match(/NaN|undefined|Infinity/) ?? [],
      ...all(stage, "svg svg").flatMap(cutMarks).map((e) => `cut: ${quote(e)}`),
      ...all(stage, "svg[role]").flatMap(cutWords).map((e) => `cut: ${quote(e)}`),
      ...falseRings(root).map((ring) => `in a false place: ${called(ring)}`),
    ].slice(0, 3).map((fault) => `${fault} at ${JSON.stringify(stateOf(root))}`);
  }

  /** Every combination of the sliders' ends and the choices' options. */
  function extremes(root) {
    return model(root).controls.reduce(
      (settings, { range, options }) =>
        settings.flatMap((setting) =>
          (range?.slice(0, 2) ?? [...options.keys()]).map((to) => [...setting, to])
        ),
      [[]],
    );
  }

  function set(root, setting) {
    for (const [i, { key, range }] of model(root).controls.entries()) {
      const id = `${root.id}-${key}`;
      const input = range
        ? document.getElementById(id)
        : document.getElementsByName(id)[setting[i]];
      if (!range) input.click();
      else if (input.valueAsNumber !== setting[i]) {
        input.value = setting[i];
        input.dispatchEvent(new Event("input"));
      }
    }
  }

  /** The pictures at each extreme, and after each of the lab's own buttons from there. */
  function picturesAtExtremes(root) {
    const buttons = all(root, ".lab-buttons button").slice(0, -1);
    return extremes(root).flatMap((setting) =>
      [null, ...buttons].flatMap((button) => {
        set(root, setting);
        button?.click();
        return pictures(root);
      })
    );
  }

  function disagreements(root) {
    const state = stateOf(root);
    const stale = model(root).controls.filter(({ key, range, options }) => {
      const id = `${root.id}-${key}`;
      return range
        ? Math.abs(document.getElementById(id).value - state[key]) > range[2] / 2
        : !document.getElementsByName(id)[options.indexOf(state[key])].checked;
    }).map(({ label }) => label);
    const numbers = all(root, ".lab-stage data").map(({ value }) => value);
    const due = model(root).view(state).readouts.map(([, value]) => value);
    if (String(numbers) !== String(due)) stale.push("the readouts");
    const predicted = Boolean(root.querySelector(".lab-predict :checked"));
    if (predicted === root.querySelector(".lab-echo").hidden) stale.push("prediction");
    return stale;
  }

  /** On the screen from top to bottom, and under nothing but its own handles. */
  function inSight(element) {
    const { x, width, top, bottom } = box(element);
    return [top + 2, bottom - 2].every((y) =>
      element.contains(document.elementFromPoint(x + width / 2, y))
    );
  }

  /** The controls that no scrolling shows together with both pictures and the numbers. */
  function apart(root) {
    const stage = root.querySelector(".lab-stage");
    const results = all(stage, ".lab-panels > div, .lab-readouts");
    let left = all(stage, "input, button");
    const [top, bottom] = [box(stage).top + scrollY, box(stage).bottom + scrollY];
    for (let y = top - innerHeight; y < bottom; y += 10) {
      scrollTo(0, y);
      if (results.every(inSight)) {
        left = left.filter((e) => !inSight(e.closest(".lab-slider") ?? e));
      }
    }
    return left.map(called);
  }

  /** The controls that stay hidden when they take the focus, going backwards. */
  function hiddenInFocus(root) {
    root.querySelector(".lab-seen").scrollIntoView();
    return all(root, ".lab-stage :is(input, button)").reverse().filter((control) => {
      control.focus();
      return !inSight(control);
    }).map(called);
  }

  return {
    pictures,
    extremes,
    set,
    picturesAtExtremes,
    disagreements,
    apart,
    hiddenInFocus,
  };
})();
