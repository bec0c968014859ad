// Least squares on plain arrays, and seeded random numbers. A matrix is a list of columns.
"use strict";

globalThis.Lab = {};

{
  const sum = (v) => v.reduce((total, each) => total + each, 0);
  const mean = (v) => sum(v) / v.length;
  const norm = (v) => Math.sqrt(dot(v, v));
  const times = (a, v) => v.map((each) => a * each);
  const zip = (x, y) => x.map((each, i) => [each, y[i]]);
  const repeat = (n, make) => Array(n).fill(0).map((_, i) => make(i));
  const linspace = (from, to, n) =>
    repeat(n, (i) => from + ((to - from) * i) / (n - 1));
  const clamp = (value, [low, high]) => Math.min(high, Math.max(low, value));

  // The simulations spend their time in these two, so they are plain loops.

  /** u + a v */
  function plus(u, v, a = 1) {
    const total = u.slice();
    for (let i = 0; i < u.length; i++) total[i] += a * v[i];
    return total;
  }

  function dot(u, v) {
    let total = 0;
    for (let i = 0; i < u.length; i++) total += u[i] * v[i];
    return total;
  }

  /** Gram-Schmidt on [1, ...predictors]: the columns of Q, and those of R's inverse. */
  function orthonormalise(predictors) {
    const X = [predictors[0].map(() => 1), ...predictors];
    const [Q, inverse] = [[], []];
    for (const [j, column] of X.entries()) {
      let [q, recipe] = [column, X.map((_, l) => Number(l === j))];
      for (let l = 0; l < j; l++) {
        const along = dot(Q[l], q);
        [q, recipe] = [plus(q, Q[l], -along), plus(recipe, inverse[l], -along)];
      }
      Q.push(times(1 / norm(q), q));
      inverse.push(times(1 / norm(q), recipe));
    }
    return { Q, inverse };
  }

  /** Factor a design once, with an intercept, so that many responses can be fitted. */
  function design(predictors) {
    const { Q, inverse } = orthonormalise(predictors);
    const [n, p] = [Q[0].length, Q.length];
    const leverage = repeat(n, (i) => sum(Q.map((q) => q[i] ** 2)));
    // b[j] is the inner product of weights[j] with y.
    const weights = repeat(
      p,
      (j) => repeat(n, (i) => sum(Q.map((q, l) => inverse[l][j] * q[i]))),
    );
    const lengths = weights.map(norm);
    function fit(y) {
      const e = Q.reduce((left, q) => plus(left, q, -dot(q, left)), y);
      const sse = dot(e, e);
      const s = Math.sqrt(sse / (n - p));
      return { b: weights.map((a) => dot(a, y)), e, sse, s, se: times(s, lengths) };
    }
    return { n, p, Q, leverage, weights, fit };
  }

  /** The points c at which (c - centre)' G (c - centre) equals the height. */
  function ellipse(centre, [[a, b], [, d]], height) {
    return linspace(0, 2 * Math.PI, 181).map((angle) => {
      const v = Math.sin(angle) * Math.sqrt(height / (d - (b * b) / a));
      const u = Math.cos(angle) * Math.sqrt(height / a) - (b / a) * v;
      return plus(centre, [u, v]);
    });
  }

  /** Widen an axis, `size` pixels long, until it holds each [value, pixels below, pixels
   * above]. Widening makes a pixel worth more, so it takes a few rounds to settle. */
  function widen([low, high], size, needs) {
    for (let round = 0; round < 20; round++) {
      const [span, pixel] = [high - low, (high - low) / size];
      for (const [value, below, above] of needs) {
        low = Math.min(low, value - below * pixel);
        high = Math.max(high, value + above * pixel);
      }
      if (high - low - span < pixel / 100) break;
    }
    return [low, high];
  }

  /** A source of standard normal vectors: a 32-bit hash of a counter, then Box-Muller. */
  function normals(seed) {
    let counter = Math.imul(seed, 0x2545f491);
    function uniform() {
      counter = (counter + 0x9e3779b9) | 0;
      let z = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
      z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
      return (((z ^ (z >>> 16)) >>> 0) + 0.5) / 2 ** 32;
    }
    const one = () =>
      Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    return (n) => repeat(n, one);
  }

  /** Keep the last answer of a slow function whose arguments seldom change. */
  function remember(slow) {
    let key;
    let answer;
    return (...inputs) => {
      if (key !== String(inputs)) [key, answer] = [String(inputs), slow(...inputs)];
      return answer;
    };
  }

  Lab.maths = {
    sum,
    mean,
    dot,
    norm,
    times,
    plus,
    zip,
    repeat,
    linspace,
    clamp,
    widen,
    design,
    ellipse,
    normals,
    remember,
  };
}
