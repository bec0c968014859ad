# Lowess fitted at values delta apart, in the rows' own order.
set.seed(3)
skewed <- round(rlnorm(150), 2)
sets <- list(
  cars = cars,
  skewed = data.frame(x = skewed, y = round(log(skewed) + rt(150, 2), 2))
)
lapply(sets, function(set) {
  x <- set[[1]]; y <- set[[2]]
  list(x = x, y = y, fits = lapply(c(diff(range(x)) / 100, 1, 2, 3.5, 100), function(delta) list(
    delta = delta, fitted = lowess(x, y, 0.4, delta = delta)$y[order(order(x))]
  )))
})
