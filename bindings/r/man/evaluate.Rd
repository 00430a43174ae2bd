\name{evaluate}
\alias{evaluate}
\title{Measure the Schemes on a Graph Whose Labels Are Known}
\description{
  Draws seeds from each class again and again, and reports how well each scheme finds the rest
  of the target, as the command \command{runexp evaluate} does.
}
\usage{
evaluate(graph = NULL, labels = NULL, ...)
}
\arguments{
  \item{graph}{as for \code{\link{nominate}}, or \code{NULL} with \code{dataset}.}
  \item{labels}{as the seeds of \code{\link{nominate}}, or a label for each vertex in order. The
    default is an attribute of the vertices, which \code{label_column} can name.}
  \item{\dots}{the flags of \command{runexp evaluate} with \code{_} for \code{-}, of which
    \code{seed_fraction} is required. The report is kept only if \code{out} names a folder.}
}
\value{
  A data frame with the rows of \file{summary.csv}, one for each scheme. It has the attributes
  \code{notes}, \code{warnings} and \code{printed}.
}
\examples{
if (nzchar(Sys.which(getOption("vertexnom.runexp", "runexp")))) {
  class <- rep(c("a", "b"), each = 20)
  graph <- matrix(runif(1600), 40) < ifelse(outer(class, class, "=="), 0.4, 0.1)
  summary <- evaluate(graph, class, target = "a", seed_fraction = 0.2, schemes = "pagerank")
  summary[c("scheme", "map", "se")]
}
}
