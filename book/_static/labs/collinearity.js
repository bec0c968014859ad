"use strict";

Lab.labs.collinearity = ({ n, t, f }) => {
  const { dot, norm, plus, times, zip, design, ellipse, normals } = Lab.maths;
  // Two centred columns of variance 1 and correlation exactly 0, to be mixed.
  const noise = normals(17);
  const [, x1, apart] = design([noise(n), noise(n)]).Q.map((q) =>
    times(Math.sqrt(n), q)
  );
  const MOST = 0.98;

  function study(r, seed) {
    const x2 = plus(times(r, x1), apart, Math.sqrt(1 - r * r));
    const y = plus(plus(x1, x2), normals(seed)(n));
    const { weights, fit } = design([x1, x2]);
    const { b, se, s } = fit(y);
    const gram = [x1, x2].map((u) => [dot(u, x1), dot(u, x2)]);
    const outline = ellipse(b.slice(1), gram, 2 * s * s * f);
    return { x2, y, weights, b, se, s, outline };
  }

  function predictors(x2) {
    const plot = new Lab.Plot({
      title: "The simulated predictors",
      alt: "A scatter of the two predictors, which narrows as their correlation grows.",
      x: [-3, 3],
      y: [-3, 3],
      equal: true,
      xlabel: "x₁",
      ylabel: "x₂",
    });
    plot.dots(zip(x1, x2), "blue", 3.5);
    return plot;
  }

  function region(b, se, outline, seed) {
    const plot = new Lab.Plot({
      title: "95% ellipse, and the two t intervals",
      alt:
        "The confidence ellipse for both slopes, with a box of the separate intervals.",
      x: [-2.2, 4.2],
      y: [-2.2, 4.2],
      equal: true,
      xlabel: "Slope of x₁",
      ylabel: "Slope of x₂",
    });
    // Room for the longest ellipses, so that the scale stays put as r moves.
    for (const r of [-MOST, MOST]) plot.hold(study(r, seed).outline);
    plot.straight([0, 0], "grey thin");
    plot.upright(0, "grey thin");
    plot.box(
      ...b.map((each, j) => [each - t * se[j], each + t * se[j]]),
      "orange hollow dashed",
    );
    plot.area(outline, "blue");
    plot.dots([b], "blue");
    plot.symbol("plus", [1, 1], "red");
    return plot;
  }

  return {
    start: { r: 0, seed: 1 },
    still: {
      state: { r: -0.95 },
      caption:
        "With correlation −0.95 the ellipse lies along the rising diagonal. It is narrow across, where the difference of the slopes changes, and long where their sum does. The cross marks the true slopes.",
    },
    controls: [
      { key: "r", label: "Correlation r", range: [-MOST, MOST, 0.01], digits: 2 },
    ],
    buttons: { "Fresh errors": ({ seed }) => ({ seed: seed + 1 }) },
    view({ r, seed }) {
      const { x2, y, weights, b, se, s, outline } = study(r, seed);
      return {
        plots: [predictors(x2), region(b.slice(1), se.slice(1), outline, seed)],
        readouts: [
          ["Variance inflation", 1 / (1 - r * r), 1],
          ["se of each slope", se[1], 2],
          ["se of their sum", s * norm(plus(weights[1], weights[2])), 2],
          ["se of their difference", s * norm(plus(weights[1], weights[2], -1)), 2],
        ],
        rows: () => ({ x1, x2, y, outline }),
      };
    },
  };
};
