# Measures one step of an ODE solver for garkcheck. Save this file as gark_probe.R, and run
#
#     source("gark_probe.R")
#     step <- function(f, t, y, h) my_solver(f, t, y, h)   # the new y, or list(y, error estimate)
#     gark_probe(step)                                     # Rscript my_test.R | garkcheck -
#
# f(t, y) returns a vector. A solver that wants exact derivatives calls attr(f, "jacobian")(t, y)
# and attr(f, "dfdt")(t, y). For y' = f1 + ... + fN, call gark_probe(step, N); f is then a list of
# N such functions. The length of y changes from call to call. Turn off the control of the step size.

gark_probe <- function(step, partitions = 1) {
  # The start, the step size, the size of y, its offset from 0, and a rate for the last component.
  settings <- list(list(t = 1, h = 0.5, unit = 1, offset = 0, rate = 0),
                   list(t = 0.7, h = 0.3, unit = -0.001, offset = 0.7, rate = 0.3))
  used_jacobian <- FALSE
  say <- function(word, numbers) writeLines(paste(c("probe", word, sprintf("%.17g", numbers)),
                                                  collapse = " "))

  # y[v]' is the product of y[u] over the children u of the vertex v, so one step returns the tree's
  # elementary weight. The last component is the sum of the others: a B-series keeps that. Without a
  # tree, the k-th call of f returns the k-th unit vector, which shows the tableau.
  run <- function(tree, setting, stages = 0) {
    s <- settings[[setting]]
    n <- length(tree$parents) + stages + 1
    children <- seq_along(tree$parents)[-1]
    sizes <- rep(1, length(tree$parents))
    for (v in rev(children)) sizes[tree$parents[v]] <- sizes[tree$parents[v]] + sizes[v]
    scales <- s$unit / 2^sizes
    times <- numeric(0)

    # The right side, or the derivative of its term that has the factor `derived`.
    products <- function(colour, t, y, derived = 0) {
      factors <- ifelse(tree$colours > 0, y[-n] / scales - s$offset, (t - s$t) / s$h)
      if (derived) factors[derived] <- 1 / if (tree$colours[derived]) scales[derived] else s$h
      out <- sizes * scales / s$h * (tree$colours == colour)
      for (v in children) out[tree$parents[v]] <- out[tree$parents[v]] * factors[v]
      out
    }
    slope <- function(colour, t, y) {
      times <<- c(times, t)
      if (stages && length(times) <= n) say("stage", c(setting, colour, (t - s$t) / s$h, y / s$unit))
      if (stages) return(c(s$unit / s$h * (seq_len(stages) == length(times)), 0))
      out <- products(colour, t, y)
      c(out, sum(out) + s$rate * (y[[n]] - sum(y[-n])))
    }
    # The Jacobian, with df/dt as a further column.
    derivatives <- function(colour, t, y) {
      used_jacobian <<- TRUE
      out <- rbind(matrix(0, n - 1, n + 1), c(rep(-s$rate, n - 1), s$rate, 0))
      for (v in children) {
        place <- cbind(c(tree$parents[v], n), if (tree$colours[v]) v else n + 1)
        out[place] <- out[place] + products(colour, t, y, v)[tree$parents[v]]
      }
      out
    }
    f <- lapply(seq_len(partitions), function(colour) {
      structure(function(t, y) slope(colour, t, y),
                jacobian = function(t, y) derivatives(colour, t, y)[, -(n + 1)],
                dfdt = function(t, y) derivatives(colour, t, y)[, n + 1])
    })
    y <- if (stages) c(rep(0, stages), s$unit) else s$offset * c(scales, sum(scales))
    new <- as.numeric(unlist(step(if (partitions > 1) f else f[[1]], s$t, y, s$h)))
    if (length(new) == n) new <- c(new, rep(NaN, n))
    if (length(new) == n + 1) new <- c(new[1:n], rep(Inf, n))
    if (length(new) != 2 * n) stop("the step returned ", length(new), " values for ", n)
    if (stages) {
      say("result", c(setting, new[1:n] / s$unit))
      say("estimate", c(setting, new[-(1:n)] / s$unit))
    }
    c(length(times), length(unique(times)), new[1] / scales[1] - s$offset, new[n + 1] / scales[1],
      (new[n] - sum(new[1:(n - 1)])) / s$unit)
  }

  # Each tree of this size once: a smaller one with a branch that follows all its others. A colour
  # is a partition, or 0 for a leaf of explicit time.
  graft <- function(forest, size) {
    sizes <- sapply(forest, function(tree) length(tree$parents))
    lasts <- sapply(forest, function(tree) if (tree$colours[1]) tree$last else Inf)
    unlist(recursive = FALSE, lapply(seq_along(forest), function(k) {
      lapply(forest[sizes + sizes[k] == size & lasts <= k], function(base) {
        list(parents = c(base$parents, 1, forest[[k]]$parents[-1] + length(base$parents)),
             colours = c(base$colours, forest[[k]]$colours), last = k)
      })
    }))
  }

  # Goes on until a condition fails. Returns the number of stages of an explicit step, or 0.
  measure_trees <- function() {
    forest <- lapply(0:partitions, function(colour) list(parents = 0, colours = colour, last = 0))
    found <- NULL
    fails <- FALSE
    for (size in 1:11) {
      trees <- if (size > 1) graft(forest, size) else forest[-1]
      if (size > 1) forest <- c(forest, trees)
      for (timed in c(FALSE, TRUE)) {
        for (tree in Filter(function(tree) any(tree$colours == 0) == timed, trees)) {
          numbers <- c(run(tree, 1), run(tree, 2))
          say("tree", c(size, tree$parents, tree$colours, numbers))
          found <- rbind(found, numbers)
          fails <- fails || (!timed && !isTRUE(all(abs(numbers[c(3, 8)] - 1) <= 0.001)))
        }
        if (size < 4) next
        calls <- found[, c(1, 6)]
        if (all(calls == calls[1]) && calls[1] <= 100 && !used_jacobian) return(calls[1])
        adapts <- nrow(unique(found[, c(2, 7)])) > 1
        if (fails || adapts || nrow(found) > 5000 || sum(calls) > 1e6) return(0)
      }
    }
    0
  }

  writeLines(paste("gark-probe 1 R", partitions))
  tryCatch({
    stages <- measure_trees()
    if (stages) for (setting in 1:2) run(list(), setting, stages)
  }, error = function(e) writeLines(paste("probe failed", gsub("\\s+", " ", conditionMessage(e)))))
  writeLines("probe end")
}
