# The R side of the benchmarks. A task reads its input from the current folder,
# and prints its median seconds and then its answer.

doubles <- function(name) readBin(name, "double", file.size(name) / 8, endian = "little")

measure <- function(work, answer) {
  seconds <- c()
  while (length(seconds) < 3 || sum(seconds) < 2) {
    seconds <- c(seconds, system.time(result <- work())[["elapsed"]])
  }
  cat(sprintf("%.17g", c(median(seconds), answer(result))), "\n")
}

tasks <- list(
  embedding = function() {
    size <- file.size("adjacency")
    a <- matrix(as.double(readBin("adjacency", "raw", size)), sqrt(size))
    measure(function() RSpectra::eigs_sym(a, 3, which = "LM", opts = list(tol = 1e-8)), function(e) {
      falling <- order(-abs(e$values))
      c(e$values[falling], e$vectors[, falling])
    })
  },
  mixture = function() {
    suppressPackageStartupMessages(library(mclust))
    points <- matrix(doubles("points"), ncol = 3)
    measure(function() Mclust(points, G = 2:4, verbose = FALSE), function(fit) c(fit$G, fit$bic))
  },
  drawing = function() {
    sizes <- doubles("sizes")
    lambda <- matrix(doubles("lambda"), length(sizes))
    measure(function() igraph::sample_sbm(sum(sizes), lambda, sizes), igraph::ecount)
  }
)

set.seed(1)
tasks[[commandArgs(trailingOnly = TRUE)]]()
