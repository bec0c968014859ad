"use strict";

Lab.labs.robust = ({ huber, bisquare }) => {
  const { sum, mean, dot, plus, zip, repeat, clamp, normals, remember } = Lab.maths;
  const [N, MOST] = [24, 10];
  const FRAME = { x: [-2, 26], y: [-8, 26] };
  const [ABOVE, FAR_OUT] = [[8, 23], [24, -2]];

  const residuals = ({ x, y }, [b0, b1]) => y.map((each, i) => each - b0 - b1 * x[i]);
  const sizes = (rows, b) => residuals(rows, b).map(Math.abs);

  function weightedLine({ x, y }, w) {
    const [xbar, ybar] = [x, y].map((v) => dot(w, v) / sum(w));
    const pull = x.map((at, i) => w[i] * (at - xbar));
    const slope = dot(pull, y) / dot(pull, x);
    return [ybar - slope * xbar, slope];
  }

  const leastSquares = (rows) => weightedLine(rows, repeat(N, () => 1));

  /** Some best line passes through two of the points, so try every pair. */
  function leastAbsolute(rows) {
    const { x, y } = rows;
    let best = { total: Infinity };
    for (let i = 0; i < N; i++) {
      for (let j = 0; j < i; j++) {
        const slope = (y[i] - y[j]) / (x[i] - x[j]);
        const b = [y[i] - slope * x[i], slope];
        const total = sum(sizes(rows, b));
        if (total < best.total) best = { total, b };
      }
    }
    return best.b;
  }

  /** As lt.robust does it: from least squares, with a fresh scale at every step. */
  const reweighted = (weigh) => (rows) => {
    let b = leastSquares(rows);
    for (let step = 0; step < 1000; step++) {
      const e = sizes(rows, b);
      const middle = [...e].sort((u, v) => u - v).slice(N / 2 - 1, N / 2 + 1);
      const scale = mean(middle) / 0.6745;
      const last = b;
      b = weightedLine(rows, e.map((each) => weigh(each / scale)));
      if (sum(plus(b, last, -1).map(Math.abs)) < 1e-9) break;
    }
    return b;
  };

  const SIGNS = { cross: " ×", plus: " +" };
  // The colours are those of the chapter's figures.
  const METHODS = [
    { name: "Least squares", style: "blue", fit: leastSquares },
    { name: "LAD", style: "purple", symbol: "cross", fit: leastAbsolute },
    {
      name: "Huber",
      style: "orange dashed",
      fit: reweighted((u) => huber / Math.max(u, huber)),
    },
    {
      name: "Bisquare",
      style: "green thin",
      symbol: "plus",
      fit: reweighted((u) => (1 - Math.min(u / bisquare, 1) ** 2) ** 2),
    },
  ];

  /** Rows about the line y = x, of which the first few are moved to a small heap. */
  function sample(seed, heap, spoiled) {
    const draw = normals(seed);
    // Steps of 7 scatter the first rows along the line. Uneven gaps keep LAD unique.
    const x = draw(N).map((z, i) => (10 * ((7 * i + 3) % N)) / (N - 1) + 0.05 * z);
    const y = plus(x, draw(N), 0.7);
    for (let i = 0; i < spoiled; i++) {
      const spiral = [Math.cos(2.4 * i), Math.sin(2.4 * i)];
      [x[i], y[i]] = plus(heap, spiral, 0.4 * Math.sqrt(i));
    }
    return { x, y };
  }

  /** Each method's line, for every number of spoiled rows. */
  const lines = remember((seed, heap) =>
    repeat(MOST + 1, (spoiled) => {
      const rows = sample(seed, heap, spoiled);
      return METHODS.map(({ fit }) => fit(rows));
    })
  );

  function scatter({ x, y }, fits, { heap, spoiled }) {
    const plot = new Lab.Plot({
      title: "Simulated points, and four lines",
      alt:
        "Points along a line, a movable heap of spoiled ones, and four fitted lines.",
      ...FRAME,
      xlabel: "x",
      ylabel: "y",
    });
    for (const [j, { style }] of METHODS.entries()) plot.straight(fits[j], style);
    plot.dots(zip(x, y).slice(spoiled), "grey", 2.8);
    for (const point of zip(x, y).slice(0, spoiled)) plot.symbol("cross", point, "red");
    // The ring stops short of the frame, to leave room for the heap around it.
    const within = (at, [low, high]) => clamp(at, [low + 1.5, high - 1.5]);
    plot.handle({
      name: "The spoiled points",
      at: heap,
      step: [0.5, 0.5],
      colour: "red",
      text: `x ${Lab.format(heap[0], 1)}, y ${Lab.format(heap[1], 1)}`,
      move: ([u, v]) => ({ heap: [within(u, FRAME.x), within(v, FRAME.y)] }),
    });
    return plot;
  }

  function slopes(all, spoiled) {
    const heights = all.flat().map(([, slope]) => slope);
    const [low, high] = [Math.min(-0.5, ...heights), Math.max(2, ...heights)];
    const room = high - low;
    const plot = new Lab.Plot({
      title: "The slopes, as more are spoiled",
      alt: "Each method's slope against the number of spoiled points. The truth is 1.",
      x: [-0.4, MOST + 0.4],
      y: [low - 0.05 * room, high + 0.45 * room], // the key goes above the curves
      xlabel: `Spoiled points, of ${N}`,
      ylabel: "Slope (the truth is 1)",
    });
    plot.straight([1, 0], "grey thin dashed");
    plot.line([[spoiled, plot.y[0]], [spoiled, high]], "grey thin");
    for (const [j, { name, style, symbol }] of METHODS.entries()) {
      const curve = all.map((fits, count) => [count, fits[j][1]]);
      plot.line(curve, style);
      for (const point of symbol ? curve : []) plot.symbol(symbol, point, style);
      // The key is placed in pixels, so that its rows stay apart in a flat picture.
      const [x, y] = [j < 2 ? 40 : 190, j % 2 ? 22 : 8];
      plot.trace("polyline", [[x - 30, y], [x - 6, y]], style);
      plot.add("text", { x, y: y + 4, class: style }, name + (SIGNS[symbol] ?? ""));
    }
    return plot;
  }

  return {
    start: { seed: 1, spoiled: 0, heap: ABOVE },
    still: {
      state: { spoiled: 4, heap: FAR_OUT },
      caption:
        "Four of 24 simulated points (red crosses) have been moved far out in x. All four lines turn to meet them, and leave the trend of the other twenty.",
    },
    controls: [{ key: "spoiled", label: "Number spoiled", range: [0, MOST, 1] }],
    buttons: {
      "High above": () => ({ heap: ABOVE }),
      "Far out": () => ({ heap: FAR_OUT }),
      "New sample": ({ seed }) => ({ seed: seed + 1 }),
    },
    view(state) {
      const { seed, heap, spoiled } = state;
      const [rows, all] = [sample(seed, heap, spoiled), lines(seed, heap)];
      return {
        plots: [scatter(rows, all[spoiled], state), slopes(all, spoiled)],
        readouts: METHODS.map((
          { name },
          j,
        ) => [`${name} slope`, all[spoiled][j][1], 2]),
        rows: () => rows,
      };
    },
  };
};
