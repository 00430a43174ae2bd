# Embeds the graph, fits a Gaussian mixture with mclust, and scores each vertex by its
# posterior in the component that holds most of the target's seeds.
suppressPackageStartupMessages({
  library(Matrix)
  library(mclust)
  library(jsonlite)
})

score <- function(folder) {
  problem <- fromJSON(file.path(folder, "problem.json"))
  set.seed(problem$seed)
  graph <- as.matrix(readMM(file.path(folder, "graph.mtx")))
  seeds <- read.csv(file.path(folder, "seeds.csv"), colClasses = c("integer", "character"))

  spectrum <- eigen(graph + t(graph), symmetric = TRUE)
  top <- order(-abs(spectrum$values))[seq_len(problem$settings$dim)]
  points <- sweep(spectrum$vectors[, top], 2, sqrt(abs(spectrum$values[top])), "*")
  fit <- Mclust(points, G = problem$parameters$blocks, verbose = FALSE)
  target <- which.max(colSums(fit$z[seeds$vertex[seeds$label == "1"], , drop = FALSE]))
  # Log-odds, as posteriors near 1 would tie.
  log(fit$z[, target]) - log(rowSums(fit$z[, -target, drop = FALSE]))
}

input <- file("stdin", "r")
while (length(folder <- readLines(input, n = 1)) > 0) {
  scores <- score(folder)
  write.csv(data.frame(vertex = seq_along(scores), score = scores), file.path(folder, "scores.csv"), row.names = FALSE)
  cat(folder, "\n", sep = "")
  flush(stdout())
}
