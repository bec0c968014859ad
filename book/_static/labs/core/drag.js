// Dragging, by mouse, touch and keyboard.
"use strict";

{
  const { plus, clamp } = Lab.maths;
  const ARROWS = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowDown: [0, -1],
    ArrowUp: [0, 1],
  };

  /** Until a finger has gone clearly sideways, it may mean to scroll the page. */
  function sideways(press, now) {
    const across = Math.abs(now.clientX - press.clientX);
    return across > Math.max(10, Math.abs(now.clientY - press.clientY));
  }

  /** `grab` is given each press. It may return what to do with the distance dragged
   * since then, in shares of the panel's width and height. If the element `scrolls`,
   * a finger drags it only by setting out sideways. */
  function onDrag(element, panel, grab, { scrolls = false } = {}) {
    let held;
    const holds = (event) => held?.press.pointerId === event.pointerId;
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || held) return;
      const follow = grab(event);
      if (!follow) return;
      element.setPointerCapture(event.pointerId);
      held = { press: event, follow, unsure: scrolls && event.pointerType !== "mouse" };
    });
    element.addEventListener("pointermove", (event) => {
      if (!holds(event)) return;
      held.unsure &&= !sideways(held.press, event);
      if (held.unsure) return;
      const { width, height } = panel.getBoundingClientRect();
      const { clientX, clientY } = held.press;
      held.follow([
        (event.clientX - clientX) / width,
        (event.clientY - clientY) / height,
      ]);
    });
    element.addEventListener("pointercancel", (event) => {
      if (holds(event) && !held.unsure) held.follow([0, 0]); // a scroll after all
    });
    element.addEventListener("lostpointercapture", (event) => {
      if (holds(event)) held = undefined;
    });
  }

  /** Call `set` with a slider's new values. A browser moves a slider as soon as a finger
   * lands on it, so that value waits until the finger lifts or goes sideways. */
  Lab.onSlide = (input, set) => {
    let touch;
    function accept() {
      touch.unsure = false;
      if (touch.value !== undefined) set(touch.value);
    }
    const listen = (type, act) => input.addEventListener(type, act, { passive: true });
    listen("pointerdown", (press) => {
      const before = input.valueAsNumber;
      touch = press.pointerType === "touch" ? { press, before, unsure: true } : null;
    });
    listen("input", () => {
      if (!touch?.unsure) return set(input.valueAsNumber);
      touch.value = input.valueAsNumber;
      input.value = touch.before;
    });
    listen(
      "pointermove",
      (now) => touch?.unsure && sideways(touch.press, now) && accept(),
    );
    listen("pointerup", () => touch?.unsure && accept());
    listen("pointercancel", () => {
      if (!touch) return;
      if (!touch.unsure) set(touch.before); // a scroll after all
      touch.unsure = true;
    });
    // The slider goes on hearing of a finger that scrolls, until it lifts.
    for (const type of ["touchend", "touchcancel"]) listen(type, () => touch = null);
  };

  /** A handle lies over the picture and outlives each redrawing, so it keeps the focus.
   * Returns the function that puts it in its place. */
  function mountHandle(panel, change) {
    const knob = panel.appendChild(document.createElement("div"));
    let plot;
    let handle;
    // Within the axes that the lab asked for, or dragging could widen them without end.
    function moveTo(point) {
      const allowed = handle.at.map((now, i) => {
        const [low, high] = plot.asked[i];
        const range = [Math.min(low, now), Math.max(high, now)];
        return handle.step[i] ? clamp(point[i], range) : now;
      });
      change(handle.move(allowed));
    }

    // A browser gives a handle the touches that land near it, and those are to scroll.
    function onKnob({ clientX, clientY }) {
      const { x, y, width } = knob.getBoundingClientRect();
      const radius = width / 2;
      return Math.hypot(clientX - x - radius, clientY - y - radius) <= radius;
    }
    knob.addEventListener("touchstart", (event) => {
      if (onKnob(event.changedTouches[0])) event.preventDefault();
    }, { passive: false });
    onDrag(knob, panel, (press) => {
      if (!onKnob(press)) return;
      const from = plot.share(handle.at);
      return (by) => moveTo(plot.point(plus(from, by)));
    });
    knob.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation(); // the theme turns the page on left and right
      const way = handle.step[0] ? arrow : [0, arrow[0] + arrow[1]];
      const by = way.map((sign, i) => sign * handle.step[i]);
      moveTo(plus(handle.at, by, event.shiftKey ? 10 : 1));
    });

    return (newPlot, newHandle) => {
      [plot, handle] = [newPlot, newHandle];
      const [across, down] = plot.share(handle.at);
      const attributes = {
        class: `lab-handle ${handle.colour}`,
        style: `left: ${100 * across}%; top: ${100 * down}%`,
        tabindex: 0,
        // A slider is the role to which screen readers pass the arrow keys.
        role: "slider",
        "aria-label": handle.name + (handle.step[0] ? " (all four arrow keys)" : ""),
        "aria-orientation": "vertical",
        "aria-valuemin": plot.y[0],
        "aria-valuemax": plot.y[1],
        "aria-valuenow": handle.at[1],
        "aria-valuetext": handle.text,
      };
      for (const pair of Object.entries(attributes)) knob.setAttribute(...pair);
    };
  }

  /** Returns the function that draws a plot in a new panel. */
  Lab.mountPanel = (parent, first, change) => {
    const panel = parent.appendChild(document.createElement("div"));
    const picture = panel.appendChild(document.createElement("div"));
    const placers = first.handles.map(() => mountHandle(panel, change));
    let current;
    if (first.drag) {
      // The picture is replaced as it turns, and a finger must rest on what stays.
      const sheet = panel.appendChild(document.createElement("div"));
      sheet.className = "lab-sheet";
      onDrag(sheet, panel, () => {
        const { drag } = current;
        return (by) => change(drag(by));
      }, { scrolls: true });
    }
    return (plot) => {
      current = plot;
      picture.innerHTML = plot.svg();
      for (const [i, place] of placers.entries()) place(plot, plot.handles[i]);
    };
  };
}
