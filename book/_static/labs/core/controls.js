// Controls, and the loop that joins them to a lab: change the state, draw it again.
"use strict";

{
  function add(parent, name, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(name), properties));
  }

  /** After Back, a browser would refill an input and tell no one, unless asked not to. */
  const addInput = (parent, properties) =>
    add(parent, "input", { autocomplete: "off", ...properties });

  function radio(parent, name, onchange) {
    const label = add(parent, "label");
    return [addInput(label, { type: "radio", name, onchange }), add(label, "span")];
  }

  // A slider and a choice each return the function that makes them show a state.

  function slider(parent, id, { key, label, range, digits = 0, unit = "" }, change) {
    const [min, max, step] = range;
    const row = add(parent, "div", { className: "lab-slider" });
    add(row, "label", { htmlFor: id, textContent: label });
    const shown = add(row, "span");
    shown.setAttribute("aria-hidden", "true");
    const input = addInput(row, { id, type: "range", min, max, step });
    Lab.onSlide(input, (value) => change({ [key]: value }));
    return (state) => {
      input.value = state[key];
      shown.textContent = Lab.format(state[key], digits) + unit;
      input.setAttribute("aria-valuetext", shown.textContent);
    };
  }

  function choice(parent, id, { key, label, options }, change) {
    const group = add(parent, "fieldset", { className: "lab-choice" });
    add(group, "legend", { textContent: label });
    const row = add(group, "div");
    const inputs = options.map((option) => {
      const [input, words] = radio(row, id, () => change({ [key]: option }));
      words.textContent = option;
      return input;
    });
    return (state) => {
      inputs[options.indexOf(state[key])].checked = true;
    };
  }

  /** Turn the list of predictions into choices, and repeat the reader's by the answer. */
  function mountPrediction(root) {
    const list = root.querySelector(".lab-predict ul");
    const group = document.createElement("fieldset");
    add(group, "legend", { className: "lab-unseen", textContent: "Your prediction" });
    const echo = add(group, "p", { className: "lab-echo", hidden: true });
    root.querySelector(".lab-seen > summary").after(echo);
    for (const item of list.children) {
      const [, words] = radio(group, `${root.id}-prediction`, () => {
        echo.replaceChildren("You predicted: ", words.cloneNode(true));
        echo.hidden = false;
      });
      words.append(...item.firstElementChild.childNodes);
    }
    list.replaceWith(group);
  }

  function mount(root) {
    const data = JSON.parse(root.querySelector("script.lab-data").textContent);
    const name = root.id.replace(/^lab-/, "");
    const lab = Lab.labs[name](data);
    let state = lab.start;
    let shape = Lab.Plot.shape;
    let view = lab.view(state);
    let pause;

    const stage = Object.assign(document.createElement("div"), {
      className: "lab-stage",
    });
    const display = add(stage, "div", { className: "lab-display" });
    const panels = add(display, "div", { className: "lab-panels" });
    const numbers = add(display, "div");
    const controls = add(stage, "div", { className: "lab-controls" });
    const buttons = add(stage, "div", { className: "lab-buttons" });
    const status = add(stage, "p", { className: "lab-unseen" });
    status.setAttribute("role", "status");

    const drawers = view.plots.map((plot) => Lab.mountPanel(panels, plot, change));
    const showers = lab.controls.map((control) =>
      (control.range ? slider : choice)(
        controls,
        `${root.id}-${control.key}`,
        control,
        change,
      )
    );
    const actions = { ...lab.buttons, "Start again": () => lab.start };
    for (const [textContent, act] of Object.entries(actions)) {
      add(buttons, "button", {
        type: "button",
        textContent,
        onclick: () => change(act(state)),
      });
    }
    if (view.plots.some((plot) => plot.handles.length)) {
      const textContent =
        "Drag a ring, or reach it with Tab and use the arrow keys. Shift takes longer steps.";
      add(stage, "p", { className: "lab-hint", textContent });
    }

    function draw() {
      Lab.Plot.shape = shape;
      view = lab.view(state);
      for (const [i, drawer] of drawers.entries()) drawer(view.plots[i]);
      for (const show of showers) show(state);
      numbers.innerHTML = Lab.readouts(view.readouts);
    }

    function change(patch) {
      state = { ...state, ...patch };
      draw();
      // Speak once the reader pauses, and not at every step of a drag.
      clearTimeout(pause);
      pause = setTimeout(() => {
        status.textContent = view.readouts
          .map(
            ([label, value, digits, unit = ""]) =>
              `${label}: ${Lab.format(value, digits)}${unit}.`,
          )
          .join(" ");
      }, 400);
    }

    /** The style sheet shapes the panels to suit the screen, and the plots follow. */
    function reshape() {
      const { width, height } = panels.firstChild.getBoundingClientRect();
      if (!width) return; // hidden, as in print
      stage.style.setProperty("--covered", `${display.offsetHeight}px`);
      if (shape === height / width) return;
      shape = height / width;
      draw();
    }

    draw();
    if (root.querySelector(".lab-predict")) mountPrediction(root);
    root.querySelector(".lab-still").before(stage);
    root.classList.add("lab-live"); // last, so that a lab that fails keeps its still
    new ResizeObserver(reshape).observe(display);
    Lab.running[name] = () => ({ state, rows: view.rows?.() });
  }

  /** For each lab on the page, a function that gives its state and simulated rows. */
  Lab.running = {};
  for (const root of document.querySelectorAll(".lab")) mount(root);
}
