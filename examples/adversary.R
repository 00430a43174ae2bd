# Generates a graph of two blocks, which an adversary then changes, after Agterberg et al.
# (2020), "Vertex nomination, consistent estimation, and adversarial modification".
# The adversary picks some vertices to gain edges, and others to lose them.
library(jsonlite)

generate <- function(folder) {
  problem <- fromJSON(file.path(folder, "problem.json"))
  settings <- problem$settings
  set.seed(problem$seed)
  n <- settings$vertices
  coins <- function() matrix(runif(n * n), n)

  block <- sample(rep(1:2, length.out = n))
  lambda <- matrix(c(settings$p, settings$r, settings$r, settings$q), 2)
  adjacent <- coins() < lambda[block, block]

  gains <- runif(n) < settings$attacked
  loses <- !gains & runif(n) < settings$attacked
  between <- function(some, others) outer(some, others, "&") | outer(others, some, "&")
  hit <- coins() < settings$strength
  adjacent[hit & between(gains, !loses)] <- TRUE
  adjacent[hit & between(loses, !gains)] <- FALSE

  edges <- which(adjacent & upper.tri(adjacent), arr.ind = TRUE)
  save <- function(name, ...) write.csv(data.frame(...), file.path(folder, name), row.names = FALSE)
  save("graph.csv", source = edges[, 1], target = edges[, 2])
  save("labels.csv", vertex = seq_len(n), label = block)
}

input <- file("stdin", "r")
while (length(folder <- readLines(input, n = 1)) > 0) {
  generate(folder)
  cat(folder, "\n", sep = "")
  flush(stdout())
}
