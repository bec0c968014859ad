"use strict";

Lab.labs.assumptions = ({ multipliers }) => {
  const { plus, zip, repeat, linspace, design, normals, remember } = Lab.maths;
  const SAMPLES = 2000;
  const SEVERITIES = linspace(0, 100, 6);
  // Each turns standard normal z into errors, and leaves it alone when a is 0.
  const FAULTS = {
    "Noisy ends": (z, x, a) =>
      z.map((e, i) => e * (1 - a + a * (0.1 + Math.abs(x[i])))),
    "Noisy middle": (z, x, a) =>
      z.map((e, i) => e * (1 - a + a * (1.1 - Math.abs(x[i])))),
    Skewed(z, _, a) {
      const sd = Math.sqrt(Math.expm1(a * a));
      return a ? z.map((e) => Math.expm1(a * e - (a * a) / 2) / sd) : z;
    },
    Lingering(z, _, a) {
      const rho = 0.8 * a;
      let last;
      return z.map((e, i) => {
        last = i ? rho * last + Math.sqrt(1 - rho * rho) * e : e;
        return last;
      });
    },
  };
  const shocks = remember((n, seed) => {
    const draw = normals(seed);
    return repeat(SAMPLES, () => draw(n));
  });

  /** Responses about the true line y = x. */
  function responses(n, seed, fault, severity, count = SAMPLES) {
    const x = linspace(-1, 1, n);
    return shocks(n, seed)
      .slice(0, count)
      .map((z) => plus(x, FAULTS[fault](z, x, severity / 100)));
  }

  function coverage(n, seed, fault, severity) {
    const { weights, leverage, fit } = design([linspace(-1, 1, n)]);
    const inflated = weights[1].map((a, i) => a / (1 - leverage[i]));
    const caught = { classical: 0, HC3: 0 };
    for (const y of responses(n, seed, fault, severity)) {
      const { b, e, se } = fit(y);
      let sandwich = 0;
      for (let i = 0; i < n; i++) sandwich += (e[i] * inflated[i]) ** 2;
      const needed = Math.abs(b[1] - 1) / multipliers[n];
      caught.classical += needed <= se[1];
      caught.HC3 += needed <= Math.sqrt(sandwich);
    }
    return {
      classical: (100 * caught.classical) / SAMPLES,
      HC3: (100 * caught.HC3) / SAMPLES,
    };
  }
  // A severity is simulated only when the reader reaches it.
  const coverages = SEVERITIES.map((severity) =>
    remember((n, seed, fault) => coverage(n, seed, fault, severity))
  );

  function sample({ n, seed, fault, severity }) {
    const plot = new Lab.Plot({
      title: "One sample, and the lines of forty",
      alt: "A simulated sample, with a bundle of fitted lines about the true line.",
      x: [-1.08, 1.08],
      y: [-4, 4],
      xlabel: "x",
      ylabel: "y",
    });
    const x = linspace(-1, 1, n);
    const model = design([x]);
    const forty = responses(n, seed, fault, severity, 40);
    for (const y of forty) plot.straight(model.fit(y).b, "orange faint");
    plot.straight([0, 1], "green");
    plot.dots(zip(x, forty[0]), "blue", n > 100 ? 1.9 : 2.8);
    return plot;
  }

  function curves(reached, severity) {
    const plot = new Lab.Plot({
      title: "95% intervals for the slope",
      alt: "Coverage of the classical and HC3 intervals as the fault grows.",
      x: [-4, 104],
      y: [35, 103],
      xlabel: "Severity of the fault (%)",
      ylabel: "Coverage (%)",
    });
    plot.straight([95, 0], "grey thin dashed");
    plot.upright(severity, "grey faint");
    for (
      const [method, colour, height] of [
        ["HC3", "blue", 52],
        ["classical", "red", 42],
      ]
    ) {
      const points = reached.map((each, i) => [SEVERITIES[i], each[method]]);
      plot.line(points, colour);
      plot.line(
        [
          [2, height],
          [12, height],
        ],
        colour,
      );
      plot.label([12, height], method, colour, [6, 0]);
      for (const point of [...points, [7, height]]) {
        if (method === "HC3") plot.dots([point], colour, 3.5);
        else plot.symbol("cross", point, colour);
      }
    }
    return plot;
  }

  return {
    start: { seed: 1, n: 60, fault: "Noisy ends", severity: 0 },
    still: {
      state: { fault: "Lingering", severity: 100 },
      caption:
        "Simulated errors that linger, with correlation 0.8 between neighbours at full severity. The fitted lines (orange) swing widely about the true one (green), and both intervals lose nearly half their coverage.",
    },
    controls: [
      { key: "severity", label: "Severity", range: [0, 100, 20], unit: "%" },
      { key: "n", label: "Rows", options: Object.keys(multipliers).map(Number) },
      { key: "fault", label: "Errors", options: Object.keys(FAULTS) },
    ],
    buttons: { "Fresh errors": ({ seed }) => ({ seed: seed + 1 }) },
    view(state) {
      const { n, seed, fault, severity } = state;
      const reached = coverages.slice(0, SEVERITIES.indexOf(severity) + 1).map((at) =>
        at(n, seed, fault)
      );
      return {
        plots: [sample(state), curves(reached, severity)],
        readouts: [
          ["Classical coverage", reached.at(-1).classical, 1, "%"],
          ["HC3 coverage", reached.at(-1).HC3, 1, "%"],
          ["Samples", SAMPLES, 0],
        ],
        rows: () => responses(n, seed, fault, severity),
      };
    },
  };
};
