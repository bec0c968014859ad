"use strict";

Lab.labs.flexibility = () => {
  const { dot, plus, zip, repeat, linspace, design, normals, remember } = Lab.maths;
  const [FEWEST, MOST, SAMPLES] = [2, 15, 20];
  const SIZES = repeat(MOST - FEWEST + 1, (i) => FEWEST + i);
  const PARTS = [
    ["bias", "squared bias", "orange"],
    ["variance", "variance", "green dashed"],
    ["total", "their sum", "blue"],
  ];
  const wave = (x) => 3 * Math.exp(-2 * x) * Math.sin(9 * x);

  /** For n rows: the true means, and a polynomial of each size with its squared bias. */
  const world = remember((n) => {
    const x = linspace(0, 1, n);
    const truth = x.map(wave);
    // Chebyshev's polynomials span what the powers do, and lose no digits.
    const column = (j) => x.map((at) => Math.cos((j + 1) * Math.acos(2 * at - 1)));
    const models = SIZES.map((p) => {
      const { fit } = design(repeat(p - 1, column));
      const { e } = fit(truth);
      return { p, bias: dot(e, e) / n, fitted: (y) => plus(y, fit(y).e, -1) };
    });
    return { x, truth, models };
  });

  function bundle({ x, truth }, sample, fits, average) {
    const heights = [sample, ...fits].flat();
    const plot = new Lab.Plot({
      title: "One sample, and the fits to twenty",
      alt:
        "A simulated sample about a wave, with twenty polynomial fits and their mean.",
      x: [-0.03, 1.03],
      y: [Math.min(-3, ...heights) - 0.2, Math.max(4, ...heights) + 0.2],
      xlabel: "x",
      ylabel: "y",
    });
    for (const fitted of fits) plot.line(zip(x, fitted), "green faint");
    plot.dots(zip(x, sample), "grey", x.length > 100 ? 1.9 : 2.8);
    plot.line(zip(x, average), "orange");
    plot.line(zip(x, truth), "ink thin dashed");
    const corner = [plot.x[1], plot.y[1]];
    plot.label(corner, "true curve (dashed)", "ink", [-4, 12]);
    plot.label(corner, "average fit", "orange", [-4, 26]);
    return plot;
  }

  function tradeOff(errors, chosen, best) {
    const plot = new Lab.Plot({
      title: "The error of the fit, in two parts",
      alt: "Squared bias falls with the number of coefficients, and variance rises.",
      x: [FEWEST - 0.6, MOST + 0.6],
      y: [-0.03, 0.85],
      xlabel: "Coefficients",
      ylabel: "Mean squared error",
    });
    plot.upright(chosen.p, "grey thin");
    for (const [i, [part, words, style]] of PARTS.entries()) {
      plot.line(errors.map((each) => [each.p, each[part]]), style);
      // The key is placed in pixels, so that its rows stay apart in a flat picture.
      const [x, y] = [plot.width - 90, 8 + 14 * i];
      plot.trace("polyline", [[x - 30, y], [x - 6, y]], style);
      plot.add("text", { x, y: y + 4, class: style }, words);
    }
    plot.symbol("triangle", [best.p, best.total], "blue solid");
    plot.label([best.p, best.total], "best", "blue", [0, -17]);
    return plot;
  }

  return {
    start: { seed: 1, p: FEWEST, sigma: 0.4, n: 30 },
    still: {
      state: { p: 6, sigma: 0.8 },
      caption:
        "Simulated data with σ doubled to 0.8. Each coefficient now adds four times as much variance, and the least error comes at six coefficients. The fits (green) scatter about an average (orange) that still misses the true curve a little.",
    },
    controls: [
      { key: "p", label: "Coefficients", range: [FEWEST, MOST, 1] },
      { key: "sigma", label: "Noise σ", range: [0.2, 1, 0.2], digits: 1 },
      { key: "n", label: "Rows", options: [30, 120] },
    ],
    buttons: { "Fresh errors": ({ seed }) => ({ seed: seed + 1 }) },
    view({ seed, p, sigma, n }) {
      const { x, truth, models } = world(n);
      const draw = normals(seed);
      const samples = repeat(SAMPLES, () => plus(truth, draw(n), sigma));
      const { fitted } = models[p - FEWEST];
      const fits = samples.map(fitted);
      // These are exact, so that the best size does not turn on twenty samples' luck.
      const errors = models.map(({ p, bias }) => {
        const variance = (p * sigma ** 2) / n;
        return { p, bias, variance, total: bias + variance };
      });
      const chosen = errors[p - FEWEST];
      const best = errors.reduce((a, b) => (b.total < a.total ? b : a));
      return {
        plots: [
          bundle({ x, truth }, samples[0], fits, fitted(truth)),
          tradeOff(errors, chosen, best),
        ],
        readouts: [
          ["Squared bias", chosen.bias, 3],
          ["Variance", chosen.variance, 3],
          ["Their sum", chosen.total, 3],
          ["Best number", best.p, 0],
        ],
        rows: () => ({ samples, fits }),
      };
    },
  };
};
