"use strict";

// The columns of Z are standardised with divisor n, and y is centred.
Lab.labs.shrinkage = ({ Z, y }) => {
  const { dot, norm, plus, times, linspace, ellipse, remember } = Lab.maths;
  const inner = (u, v) => dot(u, v) / y.length;
  const soft = (value, by) => Math.sign(value) * Math.max(0, Math.abs(value) - by);
  const METHODS = {
    Lasso: {
      symbol: "λ",
      size: ([u, v]) => Math.abs(u) + Math.abs(v),
      solve(r, pull, penalty) {
        const b = [0, 0];
        for (let sweep = 0; sweep < 40; sweep++) {
          for (const j of [0, 1]) b[j] = soft(pull[j] - r * b[1 - j], penalty);
        }
        return b;
      },
    },
    Ridge: {
      symbol: "k",
      size: norm,
      solve: (r, [u, v], k) =>
        times(1 / ((1 + k) ** 2 - r * r), [(1 + k) * u - r * v, (1 + k) * v - r * u]),
    },
  };

  const problem = remember((method, partner) => {
    const { size, solve } = METHODS[method];
    const r = inner(Z.bmi, Z[partner]);
    const pull = [inner(Z.bmi, y), inner(Z[partner], y)];
    const free = solve(r, pull, 0);
    /** Bisect for the penalty that spends this percentage of what least squares does. */
    function spend(share) {
      const budget = (size(free) * share) / 100;
      let [low, high] = [0, 1000];
      for (let step = 0; step < 55; step++) {
        const middle = (low + high) / 2;
        if (size(solve(r, pull, middle)) > budget) low = middle;
        else high = middle;
      }
      return { share, budget, penalty: low, b: solve(r, pull, low) };
    }
    return { r, free, size, path: linspace(1, 100, 100).map(spend) };
  });

  function geometry({ r, free, size }, { b, budget }, partner) {
    const plot = new Lab.Plot({
      title: "The best fit within the budget",
      alt:
        "Ellipses about least squares, the largest just touching the budget's region.",
      x: [-12, 58],
      y: partner === "s3" ? [-50, 26] : [-22, 54],
      equal: true,
      xlabel: "Slope of bmi (points per sd)",
      ylabel: `Slope of ${partner}`,
    });
    const gram = [
      [1, r],
      [r, 1],
    ];
    const gap = plus(b, free, -1);
    const height = dot(
      gap,
      gram.map((row) => dot(row, gap)),
    );
    const circle = ellipse(
      [0, 0],
      [
        [1, 0],
        [0, 1],
      ],
      1,
    );
    plot.straight([0, 0], "grey thin");
    plot.upright(0, "grey thin");
    plot.area(
      circle.map((way) => times(budget / size(way), way)),
      "blue cropped",
    );
    for (const ring of [1, 2, 3]) {
      plot.line(
        ellipse(free, gram, height * (ring / 3) ** 2),
        ring < 3 ? "orange thin cropped" : "orange cropped",
      );
    }
    plot.symbol("plus", free, "grey");
    plot.dots([b], "red", 5);
    return plot;
  }

  function paths({ path }, share, partner) {
    const plot = new Lab.Plot({
      title: "The path so far",
      alt: "The two slopes against the budget, up to its present value.",
      x: [0, 116],
      y: partner === "s3" ? [-24, 46] : [-6, 46],
      xlabel: "Budget (% of least squares)",
      ylabel: "Slope (points per sd)",
    });
    plot.straight([0, 0], "grey thin");
    for (
      const [j, name, style] of [
        [0, "bmi", "green"],
        [1, partner, "purple dashed"],
      ]
    ) {
      const points = path.slice(0, share).map((step) => [step.share, step.b[j]]);
      plot.line([[0, 0], ...points], style);
      plot.dots([points.at(-1)], style, 4);
      plot.label(points.at(-1), name, style, [8, j ? 7 : -7]);
    }
    return plot;
  }

  return {
    start: { share: 12, method: "Lasso", partner: "s4" },
    still: {
      state: { share: 65 },
      caption:
        "The lasso's solution (red) has left the corner of the diamond and is sliding along an edge. The slope of s4 was exactly zero until then, and has climbed in a straight line since.",
    },
    controls: [
      { key: "share", label: "Budget", range: [1, 100, 1], unit: "%" },
      { key: "method", label: "Method", options: Object.keys(METHODS) },
      {
        key: "partner",
        label: "Beside bmi",
        options: Object.keys(Z).filter((name) => name !== "bmi"),
      },
    ],
    view({ share, method, partner }) {
      const solved = problem(method, partner);
      const step = solved.path[share - 1];
      return {
        plots: [geometry(solved, step, partner), paths(solved, share, partner)],
        readouts: [
          ["Slope of bmi", step.b[0], 2],
          [`Slope of ${partner}`, step.b[1], 2],
          ["Budget t", step.budget, 1],
          [`Penalty ${METHODS[method].symbol}`, step.penalty, 2],
        ],
      };
    },
  };
};
