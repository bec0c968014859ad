"use strict";

Lab.labs.squares = ({ speed, dist }) => {
  const { sum, mean, dot, zip, clamp, design, ellipse } = Lab.maths;
  const best = design([speed]).fit(dist);
  const gram = [
    [speed.length, sum(speed)],
    [sum(speed), dot(speed, speed)],
  ];
  const GRIPS = { "Left end of the line": 3, "Right end of the line": 26 };
  const FEET = [-25, 130];

  /** The line, with any end that has left the scatter plot brought back to its edge. */
  function inSight([c0, c1]) {
    const [left, right] = Object.values(GRIPS);
    const [from, to] = [left, right].map((at) => clamp(c0 + c1 * at, FEET));
    const slope = (to - from) / (right - left);
    return [from - slope * left, slope];
  }

  function scatter([c0, c1], misses) {
    const plot = new Lab.Plot({
      title: "A square on each miss",
      alt: "Stopping distance against speed, with a line and a square on each miss.",
      x: [0, 29],
      y: FEET,
      xlabel: "Speed (mph)",
      ylabel: "Stopping distance (feet)",
    });
    const mphPerFoot = plot.height / (plot.y[1] - plot.y[0]) / (plot.width / plot.x[1]);
    for (const [i, miss] of misses.entries()) {
      // A square lies on the side away from a rising line, if there is room.
      const sides = [-miss, miss].map((feet) => speed[i] + feet * mphPerFoot);
      const far = sides.find((at) => at === clamp(at, plot.x)) ?? sides[0];
      plot.box([speed[i], far], [dist[i], dist[i] - miss], "red tile");
    }
    plot.straight([c0, c1], "green");
    plot.dots(zip(speed, dist), "blue", 2.8);
    plot.symbol("plus", [mean(speed), mean(dist)], "ink");
    for (const [name, at] of Object.entries(GRIPS)) {
      const pivot = sum(Object.values(GRIPS)) - at;
      plot.handle({
        name,
        at: [at, c0 + c1 * at],
        step: [0, 1],
        colour: "green",
        text: `${Lab.format(c0 + c1 * at, 1)} feet at ${at} mph`,
        move([, height]) {
          const slope = (height - c0 - c1 * pivot) / (at - pivot);
          return { c: [height - slope * at, slope] };
        },
      });
    }
    return plot;
  }

  function map(c) {
    const plot = new Lab.Plot({
      title: "Every line is a point on this map",
      alt: "Contours of the total area: nested ellipses over the intercept and slope.",
      x: [-65, 65],
      y: [-1.5, 7.5],
      xlabel: "Intercept c₀ (feet)",
      ylabel: "Slope c₁ (feet per mph)",
    });
    for (const ring of [5, 4, 3, 2, 1]) {
      plot.area(ellipse(best.b, gram, (best.sse * ring ** 2) / 8), "red tile");
    }
    plot.dots([c], "green", 4);
    plot.handle({
      name: "Intercept and slope",
      at: c,
      step: [1, 0.05],
      colour: "green",
      text: `intercept ${Lab.format(c[0], 1)}, slope ${Lab.format(c[1], 2)}`,
      move: (to) => ({ c: inSight(to) }),
    });
    return plot;
  }

  return {
    start: { c: [25, 0.5] },
    still: {
      state: { c: best.b },
      caption:
        "The line of least area passes through the point of means (the cross). On the map, each curve joins lines of equal area, and this line is at the bottom of the bowl.",
    },
    controls: [],
    buttons: { "Show the best line": () => ({ c: best.b }) },
    view({ c }) {
      const misses = dist.map((y, i) => y - c[0] - c[1] * speed[i]);
      return {
        plots: [scatter(c, misses), map(c)],
        readouts: [
          ["Total area", dot(misses, misses), 0],
          ["Least possible", best.sse, 0],
          ["Intercept", c[0], 1],
          ["Slope", c[1], 2],
          ["Points above", misses.filter((miss) => miss > 0).length, 0],
        ],
      };
    },
  };
};

/** The front page has room for the first picture alone. */
Lab.labs.opening = (data) => {
  const whole = Lab.labs.squares(data);
  return {
    ...whole,
    still: {
      ...whole.still,
      caption: "The line whose squares have the least total area.",
    },
    view(state) {
      const { plots, readouts } = whole.view(state);
      if (state.c !== whole.still.state.c) {
        plots[0].title = "Drag the line to shrink its misses";
      }
      return { plots: plots.slice(0, 1), readouts: readouts.slice(0, 2) };
    },
  };
};
