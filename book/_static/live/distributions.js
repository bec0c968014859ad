// Tail areas and quantiles of the normal, t, chi-squared and F distributions.
"use strict";

{
  /** Stirling's series, after Γ(x + 1) = xΓ(x) has made x large enough for it. */
  function logGamma(x) {
    if (x < 20) return logGamma(x + 1) - Math.log(x);
    const series = 1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / x / x) / x / x) / x / x;
    return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series / x;
  }

  /** 1/(b + a₁/(b₁ + a₂/(b₂ + ...))) by Lentz's method, where term(n) is [aₙ, bₙ]. */
  function continuedFraction(b, term) {
    let [value, c, d] = [b, b, 0];
    for (let n = 1; n < 1e5; n++) {
      const [above, below] = term(n);
      c = below + above / c || 1e-300;
      d = 1 / (below + above * d || 1e-300);
      value *= c * d;
      if (Math.abs(c * d - 1) < 1e-15) break;
    }
    return 1 / value;
  }

  // Each of these gives [area below, area above], and finds the small one directly.

  function gammaTails(a, x) {
    if (x <= 0) return [0, 1];
    if (x === Infinity) return [1, 0];
    const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
    if (x > a + 1) {
      const term = (n) => [n * (a - n), x + 2 * n + 1 - a];
      const above = scale * continuedFraction(x + 1 - a, term);
      return [1 - above, above];
    }
    let sum = 0;
    for (let n = 1, term = 1 / a; term > sum * 1e-17; term *= x / (a + n++)) {
      sum += term;
    }
    return [scale * sum, 1 - scale * sum];
  }

  /** Of the beta distribution, at the point where x/(1 - x) is `odds`. */
  function betaTails(a, b, odds) {
    if (odds <= 0) return [0, 1];
    if (odds * (1 - 1e-12) > (a + 1) / (b + 1)) {
      return betaTails(b, a, 1 / odds).reverse();
    }
    const x = odds / (1 + odds);
    const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
    const scale = Math.exp(a * Math.log(x) - b * Math.log1p(odds) - logBeta) / a;
    const below = scale * continuedFraction(1, (n) => {
      const m = Math.floor(n / 2);
      const top = n % 2 ? -(a + m) * (a + b + m) : m * (b - m);
      return [top * x / ((a + n - 1) * (a + n)), 1];
    });
    return [below, 1 - below];
  }

  /** A symmetric distribution, from the tails of its square. */
  const symmetric = (ofSquare) => (x, ...df) => {
    const beyond = ofSquare(x * x, ...df)[1] / 2;
    return x < 0 ? [beyond, 1 - beyond] : [1 - beyond, beyond];
  };

  const chiSquared = (x, df) => gammaTails(df / 2, x / 2);
  const f = (x, above, below) => betaTails(above / 2, below / 2, x * above / below);
  const TAILS = {
    normal: symmetric((x) => chiSquared(x, 1)),
    t: symmetric((x, df) => f(x, 1, df)),
    "chi-squared": chiSquared,
    F: f,
  };

  Book.tails = (name, x, ...df) => TAILS[name](x, ...df);
  Book.isSymmetric = (name) => name === "normal" || name === "t";

  /** By halving an interval that holds the logarithm of the quantile's size. */
  Book.quantile = (name, p, ...df) => {
    if (Book.isSymmetric(name) && p === 0.5) return 0;
    const sign = Book.isSymmetric(name) && p < 0.5 ? -1 : 1;
    let [low, high] = [-700, 350];
    for (let step = 0; step < 64; step++) {
      const middle = (low + high) / 2;
      const [below, above] = TAILS[name](sign * Math.exp(middle), ...df);
      const shortfall = p < 0.5 ? p - below : above - (1 - p);
      if (sign * shortfall > 0) low = middle;
      else high = middle;
    }
    return sign * Math.exp(low);
  };
}
