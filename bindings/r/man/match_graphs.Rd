\name{match_graphs}
\alias{match_graphs}
\title{Find Each Vertex's Counterpart in Another Graph}
\description{
  Matches the vertices of two graphs, or of the two sides of one, as the command
  \command{runexp match} does. The names of the vertices are not used as evidence.
}
\usage{
match_graphs(graph, other = NULL, pairs = NULL, ...)
}
\arguments{
  \item{graph, other}{graphs, as for \code{\link{nominate}}. In place of \code{other}, give
    \code{sides}, a vector of sides whose names are vertices.}
  \item{pairs}{those that are known: a data frame or matrix of two columns, a vector of
    counterparts whose names are vertices, or a path.}
  \item{\dots}{the flags of \command{runexp match} with \code{_} for \code{-}, such as
    \code{top}, \code{attributes} and \code{other_attributes}.}
}
\value{
  A data frame with the columns \code{vertex}, \code{rank}, \code{match} and \code{probability}.
  The last two are \code{NA} where a vertex has no counterpart. It has the attributes
  \code{notes} and \code{warnings}.
}
\seealso{\code{\link{nominate}}}
\examples{
if (nzchar(Sys.which(getOption("vertexnom.runexp", "runexp")))) {
  upper <- upper.tri(diag(40)) & matrix(stats::runif(1600) < 0.3, 40)
  edges <- 1 * (upper | t(upper))
  match_graphs(edges, edges[40:1, 40:1], cbind(1:5, 40:36))
}
}
