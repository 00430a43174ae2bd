# Prints what R's mclust computes for each covariance model, as an oracle for
# this package's tests. The committed output came from mclust 6.0.0:
#
#   Rscript mclust.R > mclust.json
#
# For each model: one M-step from given soft memberships z, the log-likelihood
# of the parameters found, their number, and the log-likelihood that EM reaches
# from the hard memberships nearest to z.
suppressMessages(library(mclust))
set.seed(1)
n <- 90
truth <- rep(1:3, c(40, 30, 20))
x <- matrix(rnorm(3 * n), n)
for (k in 1:3) {
  rows <- truth == k
  x[rows, ] <- x[rows, ] %*% diag(c(2, 1, 0.4) * k) %*% (diag(3) + matrix(runif(9, -0.4, 0.4), 3))
  x[rows, k] <- x[rows, k] + 4
}
x <- round(x, 3)
z <- unmap(truth) * 20 + matrix(runif(3 * n), n)
z <- round(z / rowSums(z), 3)
z[, 3] <- 1 - z[, 1] - z[, 2]

list_of <- function(v) paste0("[", paste(sprintf("%.12g", v), collapse = ","), "]")
tight <- emControl(tol = c(1e-13, 1e-13))

# mclust's VVE M-step stops short of the maximum. Its answer is printed all the
# same, with the maximum that optim finds over all rotations beside it.
best_vve <- function() {
  scatter <- lapply(1:3, function(k) cov.wt(x, z[, k] / sum(z[, k]), method = "ML")$cov)
  covariances <- function(p) {
    a <- matrix(0, 3, 3)
    a[upper.tri(a)] <- p
    u <- solve(diag(3) + a - t(a), diag(3) - a + t(a))
    lapply(scatter, function(s) u %*% diag(diag(t(u) %*% s %*% u)) %*% t(u))
  }
  loss <- function(p) sum(colSums(z) * log(sapply(covariances(p), det)))
  unlist(covariances(optim(c(0, 0, 0), loss, method = "BFGS", control = list(reltol = 1e-15))$par))
}

describe <- function(name) {
  d <- if (nchar(name) == 1) 1 else 3
  data <- x[, 1:d]
  if (startsWith(name, "X")) {
    k <- 1
    fit <- mvn(name, data)
    loglik <- converged <- fit$loglik
  } else {
    k <- 3
    fit <- mstep(data, name, z, control = tight)
    loglik <- estep(data, name, fit$parameters)$loglik
    converged <- me(data, name, unmap(truth), control = tight)$loglik
  }
  v <- fit$parameters$variance
  sigma <- if (d == 1) rep(v$sigmasq, length.out = k) else v$sigma
  sprintf(paste0('{"model":"%s","dim":%d,"components":%d,"parameters":%d,',
                 '"logLikelihood":%.12g,"converged":%.12g,\n "means":%s,\n "covariances":%s}'),
          name, d, k, nMclustParams(name, d, k), loglik, converged,
          list_of(fit$parameters$mean), list_of(sigma))
}
names <- c("E", "V", "X", mclust.options("emModelNames"), "XII", "XXI", "XXX")
cat('{"points":', list_of(x), ',\n"memberships":', list_of(z), ',\n"labels":', list_of(truth - 1),
    ',\n"bestVVE":', list_of(best_vve()), ',\n"fits":[\n', paste(sapply(names, describe), collapse = ",\n"), "\n]}\n", sep = "")
