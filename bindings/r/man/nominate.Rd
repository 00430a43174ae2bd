\name{nominate}
\alias{nominate}
\title{Rank the Vertices of a Graph from a Few Seeds}
\description{
  Ranks the vertices that are not seeds, those most likely in the target first. The list is
  that of the command \command{runexp nominate} for the same graph.
}
\usage{
nominate(graph, seeds, ..., seed = NULL)
}
\arguments{
  \item{graph}{an igraph graph, a \pkg{Matrix} or a matrix, a data frame of edges or a path, or
    a list of those as layers.}
  \item{seeds}{a vector of the target's vertices without names, a vector of labels whose names
    are vertices, a data frame or a path.}
  \item{\dots}{the flags of \command{runexp nominate} with \code{_} for \code{-}, such as
    \code{target}, \code{top}, \code{explain}, \code{attributes}, \code{candidates} and
    \code{checked}.}
  \item{seed}{the random seed. That of \R is not used.}
}
\details{
  The vertices are the names of an igraph graph or the dimnames of a matrix, or else the numbers
  from 1. A matrix that is not symmetric is directed. The weights are the edge attribute or column
  \code{weight}, or the one that \code{weight_column} names. A data frame is undirected; if its
  rows suggest otherwise, it is refused until \code{directed} or \code{undirected} is given.

  The program \command{runexp} is looked for at \code{getOption("vertexnom.runexp")}, and then on
  the \env{PATH}. Its errors have the class \code{vertexnom_error}, and its warnings
  \code{vertexnom_warning}.
}
\value{
  A data frame with the columns \code{rank}, \code{vertex} and \code{score}, and with
  \code{explain = TRUE} also \code{probability} and \code{reason}. It has the attributes
  \code{notes}, \code{warnings} and, if seeds were held out as a test, \code{held_out}. With
  \code{assign = TRUE}, the columns are \code{vertex}, \code{label} and \code{probability}.
}
\seealso{\code{\link{evaluate}}}
\examples{
if (nzchar(Sys.which(getOption("vertexnom.runexp", "runexp")))) {
  edges <- data.frame(
    from = c("ann", "ann", "bob", "cy", "dee", "dee", "eve"),
    to = c("bob", "cy", "cy", "dee", "eve", "flo", "flo")
  )
  nominate(edges, c(ann = "left", flo = "right"), target = "left", scheme = "pagerank")
}
}
