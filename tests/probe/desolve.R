# Heun's method with Euler's inside, a linearly implicit midpoint rule, Euler's on two terms, and
# two methods of deSolve's rk.
source("gark_probe.R")
gark_probe(function(f, t, y, h) {
  k1 <- f(t, y)
  k2 <- f(t + h, y + h * k1)
  list(y + h / 2 * (k1 + k2), h / 2 * (k2 - k1))
})
gark_probe(function(f, t, y, h) {
  shifted <- diag(length(y)) - h / 2 * attr(f, "jacobian")(t, y)
  y + h * solve(shifted, f(t, y) + h / 2 * attr(f, "dfdt")(t, y))
})
gark_probe(function(f, t, y, h) y + h * f[[1]](t, y) + h * f[[2]](t, y), 2)
for (method in c("rk4", "rk45dp7"))
  gark_probe(function(f, t, y, h) {
    out <- deSolve::rk(y, c(t, t + h), function(t, y, parms) list(f(t, y)), NULL, method = method,
                       hini = h, hmax = h, rtol = 1e3, atol = 1e3)
    out[2, -1]
  })
