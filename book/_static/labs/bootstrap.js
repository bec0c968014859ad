"use strict";

Lab.labs.bootstrap = ({ speed, dist }) => {
  const { mean, norm, plus, zip, repeat, clamp, design, normals, remember } = Lab.maths;
  const [MOST, SHOWN, BIN] = [2000, 20, 0.125];
  const EVERY = { "All 50": 1, "Every fourth": 4 };

  /** The direction of a pair of normals is uniform, and so picks a row fairly. */
  function picker(seed, n) {
    const draw = normals(seed);
    const pick = () => Math.floor(n * (0.5 + Math.atan2(...draw(2)) / (2 * Math.PI)));
    return () => repeat(n, pick);
  }

  /** The data, their line, and every resample with its own line. */
  const study = remember((seed, cars, method) => {
    const [x, y] = [speed, dist].map((v) => v.filter((_, i) => i % EVERY[cars] === 0));
    const { b, e } = design([x]).fit(y);
    const fitted = plus(y, e, -1);
    const resamples = repeat(MOST, picker(seed, x.length)).map((picks) => {
      const take = (v) => picks.map((i) => v[i]);
      const [u, v] = method === "Cases"
        ? [take(x), take(y)]
        : [x, plus(fitted, take(e))];
      return { picks, x: u, y: v, b: design([u]).fit(v).b };
    });
    return { x, y, b, resamples };
  });

  /** The (B + 1)u-th smallest of B draws, as in the package's percentile interval. */
  function quantile(ordered, u) {
    const at = clamp((ordered.length + 1) * u - 1, [0, ordered.length - 1]);
    const [below, above] = [ordered[Math.floor(at)], ordered[Math.ceil(at)]];
    return below + (at % 1) * (above - below);
  }

  function latest({ x, y, b }, made, method) {
    const plot = new Lab.Plot({
      title: "The latest resample, and its line",
      alt: "The cars, one resample of them, and the lines of the latest resamples.",
      x: [2, 27],
      y: [-45, 155],
      xlabel: "Speed (mph)",
      ylabel: "Stopping distance (ft)",
    });
    const last = made.at(-1);
    for (const each of made.slice(-SHOWN, -1)) plot.straight(each.b, "blue faint");
    plot.straight(b, "ink thin dashed");
    plot.straight(last.b, "red");
    for (const point of zip(x, y)) plot.symbol("cross", point, "grey thin");
    for (const [i, point] of zip(last.x, last.y).entries()) {
      // A residual that is picked twice goes to two cars, and makes two dots.
      const copies = last.picks.filter((pick) => pick === last.picks[i]).length;
      plot.dots([point], "red", 2.6 * Math.sqrt(method === "Cases" ? copies : 1));
    }
    const corner = [plot.x[0], plot.y[1]];
    plot.label(corner, "× the data", "grey", [8, 12]);
    plot.label(corner, "● the resample", "red", [8, 26]);
    return plot;
  }

  function histogram(slopes, estimate, limits) {
    const counts = new Map();
    for (const bin of slopes.map((slope) => Math.floor(slope / BIN))) {
      counts.set(bin, (counts.get(bin) ?? 0) + 1);
    }
    const top = Math.max(8, ...counts.values());
    const plot = new Lab.Plot({
      title: "The draws so far",
      alt: "A histogram of the resamples' slopes, with a bar over the middle 95%.",
      // One scale for every setting, so that widths compare, unless a draw needs more.
      x: [Math.min(1, ...slopes) - 0.2, Math.max(7, ...slopes) + 0.2],
      y: [0, 1.3 * top],
      xlabel: "Slope (ft per mph)",
      ylabel: "Draws",
    });
    for (const [bin, count] of counts) {
      plot.box([bin * BIN, (bin + 1) * BIN], [0, count], "blue faint");
    }
    plot.line([[estimate, 0], [estimate, 1.1 * top]], "ink thin dashed");
    plot.line(limits.map((end) => [end, 1.1 * top]), "green");
    plot.label([mean(limits), 1.1 * top], "middle 95%", "green", [0, -12]);
    plot.dots([[slopes.at(-1), 0.04 * top]], "red", 4);
    return plot;
  }

  const more = (extra) => ({ draws }) => ({ draws: Math.min(MOST, draws + extra) });
  return {
    start: { seed: 1, draws: 2, method: "Cases", cars: "All 50" },
    still: {
      state: { draws: MOST },
      caption:
        "The last of 2,000 resamples of the cars, in which a larger dot is a car picked more often, and the slopes of all 2,000. They pile up around the slope of the data (dashed), and their standard deviation is its standard error.",
    },
    controls: [
      { key: "draws", label: "Draws", range: [2, MOST, 1] },
      { key: "method", label: "Resample", options: ["Cases", "Residuals"] },
      { key: "cars", label: "Cars", options: Object.keys(EVERY) },
    ],
    buttons: {
      "One more": more(1),
      "100 more": more(100),
      "New seed": ({ seed }) => ({ seed: seed + 1 }),
    },
    view({ seed, draws, method, cars }) {
      const data = study(seed, cars, method);
      const made = data.resamples.slice(0, draws);
      const slopes = made.map(({ b }) => b[1]);
      const centre = mean(slopes);
      const se = norm(slopes.map((slope) => slope - centre)) / Math.sqrt(draws - 1);
      const ordered = [...slopes].sort((u, v) => u - v);
      const limits = [0.025, 0.975].map((u) => quantile(ordered, u));
      return {
        plots: [latest(data, made, method), histogram(slopes, data.b[1], limits)],
        readouts: [
          ["Latest slope", slopes.at(-1), 2],
          ["sd of the draws", se, 2],
          ["Middle 95% from", limits[0], 2],
          ["Middle 95% to", limits[1], 2],
        ],
        rows: () => made.map(({ picks }) => picks),
      };
    },
  };
};
