// Pictures and readouts as text. Nothing here touches the page, so the build can run a
// lab without a browser to make its still figure.
"use strict";

{
  const { mean, plus, times, norm, repeat, clamp, widen } = Lab.maths;
  const WIDTH = 340;
  const MARGINS = { left: 48, right: 12, top: 26, bottom: 42 };
  const MAY_BE_CUT = /\b(tile|faint|cropped)\b/;
  const FLUSH = [0, 0, 0, 0]; // a line may end on the frame
  const SYMBOLS = {
    plus: "m-6 0h12m-6-6v12",
    cross: "m-3.5-3.5l7 7m0-7l-7 7",
    triangle: "m0-7.5l7 12h-14z",
  };

  const safe = (text) =>
    String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const short = (value) => typeof value === "number" ? Number(value.toFixed(1)) : value;

  function tag(name, attributes, inside = "") {
    const pairs = Object.entries(attributes).map(
      ([key, value]) => ` ${key}="${safe(short(value))}"`,
    );
    return `<${name}${pairs.join("")}>${inside}</${name}>`;
  }

  const outline = (name, pixels, style) =>
    tag(name, { points: pixels.map((p) => p.map(short)).join(" "), class: style });

  /** A number as the book prints it, with a true minus sign and no negative zero. */
  function format(value, digits) {
    const [whole, fraction] = Math.abs(value).toFixed(digits).split(".");
    const text = whole.replace(/\B(?=(\d{3})+$)/g, ",") +
      (fraction ? `.${fraction}` : "");
    return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
  }

  /** Round numbers along an axis, with their labels. */
  function ticks([low, high]) {
    const unit = 10 ** Math.floor(Math.log10((high - low) / 6.5));
    const step = unit * [1, 2, 5, 10].find((m) => (high - low) / (m * unit) <= 6.5);
    const first = Math.ceil(low / step - 1e-9);
    const digits = Math.max(0, -Math.floor(Math.log10(step)));
    return repeat(Math.floor(high / step + 1e-9) - first + 1, (i) => {
      const at = (first + i) * step;
      return [at, format(at, digits)];
    });
  }

  /** One panel. Marks take points in the data's units, and classes from labs.css.
   * `x` and `y` are the least that the axes show: they widen to hold the marks, which
   * are therefore kept as functions, and turned into pixels only by `svg`. */
  class Plot {
    /** Height over width of the plots to come. A short screen lowers it. */
    static shape = 270 / WIDTH;

    constructor({ title, alt, x, y, xlabel, ylabel, equal = false, axes = true }) {
      const edge = axes ? MARGINS : { left: 0, right: 0, top: MARGINS.top, bottom: 0 };
      Object.assign(this, { title, alt, x, y, xlabel, ylabel, equal, axes, edge });
      this.fullHeight = Math.round(WIDTH * Plot.shape);
      this.width = WIDTH - edge.left - edge.right;
      this.height = this.fullHeight - edge.top - edge.bottom;
      if (equal) this.zoom((y[1] - y[0]) / this.height, ["x"]);
      this.asked = [this.x, this.y];
      this.needs = [[], []];
      this.marks = [];
      this.handles = [];
    }

    /** Make a pixel worth so many units, about the middle of each axis named. */
    zoom(unit, axes) {
      for (const axis of axes) {
        const half = (unit * (axis === "x" ? this.width : this.height)) / 2;
        this[axis] = [mean(this[axis]) - half, mean(this[axis]) + half];
      }
    }

    /** Keep these points in the picture, with so many pixels clear on each side. */
    hold(points, [left, right, below, above] = [4, 4, 4, 4]) {
      for (const [u, v] of points) {
        if (Number.isFinite(u)) this.needs[0].push([u, left, right]);
        if (Number.isFinite(v)) this.needs[1].push([v, below, above]);
      }
    }

    fit() {
      const { asked, needs, width, height } = this;
      const [x, y] = [width, height].map((size, i) => widen(asked[i], size, needs[i]));
      Object.assign(this, { x, y });
      if (this.equal) {
        this.zoom(Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height), ["x", "y"]);
      }
    }

    pixel([u, v]) {
      const { x, y } = this;
      return [
        ((u - x[0]) / (x[1] - x[0])) * this.width,
        ((y[1] - v) / (y[1] - y[0])) * this.height,
      ];
    }

    /** Where a point is, as shares of the whole panel's width and height. */
    share(point) {
      const [u, v] = this.pixel(point);
      return [(u + this.edge.left) / WIDTH, (v + this.edge.top) / this.fullHeight];
    }

    /** The point at those shares. */
    point([across, down]) {
      const { x, y, edge } = this;
      return [
        x[0] + ((across * WIDTH - edge.left) / this.width) * (x[1] - x[0]),
        y[1] - ((down * this.fullHeight - edge.top) / this.height) * (y[1] - y[0]),
      ];
    }

    /** `add` and `trace` take pixels, so their marks stay put if the axes widen. */
    add(name, attributes, inside) {
      this.marks.push(() => tag(name, attributes, inside));
    }

    trace(name, pixels, style) {
      this.marks.push(() => outline(name, pixels, style));
    }

    /** A mark through some points. `draw` turns their pixels into text. */
    mark(points, style, room, draw) {
      if (!MAY_BE_CUT.test(style)) this.hold(points, room);
      this.marks.push(() => draw(points.map((p) => this.pixel(p))));
    }

    line(points, style) {
      this.mark(points, style, FLUSH, (pixels) => outline("polyline", pixels, style));
    }

    area(points, style) {
      this.mark(points, style, FLUSH, (pixels) => outline("polygon", pixels, style));
    }

    box([x0, x1], [y0, y1], style) {
      this.area(
        [
          [x0, y0],
          [x1, y0],
          [x1, y1],
          [x0, y1],
        ],
        style,
      );
    }

    /** A straight line right across the panel. Some of it is always in sight. */
    straight([intercept, slope], style) {
      const ends = () => this.x.map((at) => [at, intercept + slope * at]);
      const heights = ends().map(([, v]) => v).sort((a, b) => a - b);
      this.across(ends, [mean(this.x), clamp(mean(this.y), heights)], style);
    }

    upright(at, style) {
      this.across(() => this.y.map((end) => [at, end]), [at, mean(this.y)], style);
    }

    /** A line whose `ends` are not known until the axes are. */
    across(ends, held, style) {
      this.mark(
        [held],
        style,
        FLUSH,
        () => outline("polyline", ends().map((p) => this.pixel(p)), `${style} cropped`),
      );
    }

    dots(points, style, r = 3) {
      const dot = ([cx, cy]) => tag("circle", { cx, cy, r, class: style });
      this.mark(points, style, [r, r, r, r], (pixels) => pixels.map(dot).join(""));
    }

    symbol(shape, point, style) {
      const draw = ([at]) =>
        tag("path", { d: `M${at.map(short)}${SYMBOLS[shape]}`, class: style });
      this.mark([point], style, [8, 8, 8, 8], draw);
    }

    arrow(from, to, style) {
      this.mark([from, to], style, [4, 4, 4, 4], ([tail, tip]) => {
        const shaft = plus(tip, tail, -1);
        if (norm(shaft) < 9) return ""; // seen end on
        const [u, v] = times(1 / norm(shaft), shaft);
        const neck = plus(tip, [u, v], -9);
        const head = [tip, plus(neck, [v, -u], 4), plus(neck, [v, -u], -4)];
        return outline("polyline", [tail, neck], style) +
          outline("polygon", head, `${style} solid`);
      });
    }

    /** Text near a point. It is centred, or runs away from the point if shifted sideways. */
    label(point, text, style, [right, down] = [0, 0]) {
      const side = Math.sign(right);
      const anchor = ["end", "middle", "start"][side + 1];
      const half = 3.3 * String(text).length + 5; // a guess: the build has no fonts
      const middle = right + side * half;
      const room = [half - middle, half + middle, 9 + down, 12 - down];
      this.mark([point], style, room, ([at]) => {
        const [x, y] = plus(at, [right, down + 4]);
        return tag("text", { x, y, "text-anchor": anchor, class: style }, safe(text));
      });
    }

    /** Something to drag. `move` turns its new place into a change of state, and `step`
     * is what an arrow key adds along each axis: 0 if it cannot move that way. */
    handle({ name, at, step, text, colour, move }) {
      this.hold([at], FLUSH);
      this.handles.push({ name, at, step, text, colour, move });
    }

    frame() {
      const { width, height } = this;
      const text = (x, y, anchor, words, more = {}) =>
        tag(
          "text",
          { x, y, "text-anchor": anchor, class: "tick", ...more },
          safe(words),
        );
      const across = ticks(this.x).map(([at, words]) => {
        const [x] = this.pixel([at, 0]);
        return (
          tag("path", { d: `M${short(x)} 0V${height}`, class: "grid" }) +
          text(x, height + 16, "middle", words)
        );
      });
      const up = ticks(this.y).map(([at, words]) => {
        const [, y] = this.pixel([0, at]);
        return (
          tag("path", { d: `M0 ${short(y)}H${width}`, class: "grid" }) +
          text(-6, y + 4, "end", words)
        );
      });
      return [
        ...across,
        ...up,
        tag("path", { d: `M0 0V${height}H${width}`, class: "grey thin" }),
        text(width / 2, height + 35, "middle", this.xlabel, { class: "axis" }),
        text(-height / 2, -35, "middle", this.ylabel, {
          class: "axis",
          transform: "rotate(-90)",
        }),
      ].join("");
    }

    svg() {
      this.fit();
      const { width, height, edge } = this;
      const marks = this.marks.map((draw) => draw()).join("");
      const inside = [
        tag("text", { y: -11, class: "heading" }, safe(this.title)),
        this.axes ? this.frame() : "",
        tag("svg", { width, height }, marks), // an inner svg clips
      ].join("");
      const viewBox = `${-edge.left} ${-edge.top} ${WIDTH} ${this.fullHeight}`;
      return tag("svg", { viewBox, role: "img", "aria-label": this.alt }, inside);
    }
  }

  /** Each row is [label, value, digits, unit]. */
  function readouts(rows) {
    const pairs = rows.map(([label, value, digits, unit = ""]) => {
      const number = tag(
        "data",
        { value: String(value) },
        format(value, digits) + unit,
      );
      return tag("div", {}, tag("dt", {}, safe(label)) + tag("dd", {}, number));
    });
    return tag("dl", { class: "lab-readouts" }, pairs.join(""));
  }

  function still(name, data) {
    const lab = Lab.labs[name](data);
    const view = lab.view({ ...lab.start, ...lab.still.state });
    const panels = view.plots.map((plot) => tag("div", {}, plot.svg())).join("");
    return [
      tag("div", { class: "lab-panels" }, panels),
      readouts(view.readouts),
      tag("figcaption", {}, safe(lab.still.caption)),
    ].join("");
  }

  Object.assign(Lab, { labs: {}, Plot, format, readouts, still });
}
