# Saves graph objects in the format "arrays" of docs/protocol.md.

# Returns the path of the graph or of each layer, and the vertices if all are in memory.
save_layers <- function(graph, folder, options) {
  if (is.null(graph) || is_paths(graph)) {
    return(list(paths = if (!is.null(graph)) path.expand(unname(graph)), ordered = FALSE))
  }
  layers <- if (is.list(graph) && !is.object(graph)) graph else list(graph)
  # A layer is named after its file, without the last extension.
  stems <- substr(gsub("[^[:alnum:] .+-]", "_", names(layers)), 1, 60)[seq_along(layers)]
  files <- ifelse(is.na(stems) | stems == "", "graph", paste0(stems, ".layer"))
  paths <- file.path(folder, seq_along(layers), files)
  vertices <- NULL
  ordered <- length(layers) == 1
  for (i in seq_along(layers)) {
    layer <- layers[[i]]
    dir.create(dirname(paths[i]))
    if (!is_paths(layer)) {
      converted <- convert(layer, options)
      save_graph(converted, paths[i], options)
      vertices <- unique(c(vertices, converted$vertices))
      ordered <- ordered && !is.null(converted$directed) # a table's order means nothing
    } else if (files[i] == "graph" || !utils::file_test("-f", layer)) {
      paths[i] <- path.expand(layer)
    } else {
      file.copy(layer, paths[i])
    }
  }
  if (any(vapply(layers, is_paths, NA))) vertices <- NULL
  list(paths = paths, vertices = vertices, ordered = ordered)
}

is_paths <- function(value) is.character(value) && is.null(dim(value))

convert <- function(graph, options) {
  if (inherits(graph, "igraph")) {
    return(from_igraph(graph))
  }
  if (is.data.frame(graph)) {
    if (.row_names_info(graph) > 0 && setequal(rownames(graph), unmangled_columns(graph))) {
      return(from_matrix(as.matrix(graph)))
    }
    return(from_table(as.data.frame(graph), options))
  }
  if (is_edge_matrix(graph)) {
    table <- as.data.frame(unname(graph))
    names(table) <- c("source", "target", "weight")[seq_along(table)]
    return(from_table(table, options))
  }
  if (is.matrix(graph) || inherits(graph, "Matrix")) {
    return(from_matrix(graph))
  }
  fail(
    "`graph` cannot be of class ", class(graph)[1], "; give an igraph graph, a matrix, ",
    "a data frame of edges, a path, or a list of those as layers"
  )
}

is_edge_matrix <- function(x) {
  is.matrix(x) && is.null(rownames(x)) && ncol(x) %in% 2:3 && (nrow(x) > ncol(x) || is.character(x))
}

has_row_names <- function(table) is.character(attr(table, "row.names"))

# read.csv makes HLA.1 of the column HLA-1, and X1001 of 1001, but leaves the rows' names alone.
unmangled_columns <- function(x) {
  rows <- rownames(x)
  columns <- colnames(x)
  if (is.null(rows) || is.null(columns) || all(columns %in% rows)) {
    return(columns)
  }
  at <- match(columns, make.names(rows, unique = TRUE))
  ifelse(is.na(at), columns, rows[at])
}

unfactor <- function(values) if (is.factor(values)) as.character(values) else values

from_igraph <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  attributes <- igraph::vertex_attr(graph)
  named <- attributes[["name"]]
  list(
    vertices = if (is.null(named)) seq_len(igraph::vcount(graph)) else unfactor(named),
    sources = ends[, 1], targets = ends[, 2], directed = igraph::is_directed(graph),
    edge_attributes = igraph::edge_attr(graph), vertex_attributes = attributes
  )
}

from_matrix <- function(x) {
  rows <- rownames(x)
  columns <- unmangled_columns(x)
  if (is.matrix(x) && !is.numeric(x) && !is.logical(x)) {
    fail("`graph` is a matrix of type ", typeof(x), "; give numbers, or a data frame of edges")
  }
  if (is.null(rows) || is.null(columns)) {
    if (nrow(x) != ncol(x)) {
      fail("`graph` is ", nrow(x), " by ", ncol(x), "; make it square, or name rows and columns")
    }
    rows <- columns <- if (is.null(c(rows, columns))) seq_len(nrow(x)) else c(rows, columns)
  }
  if (anyDuplicated(rows) || anyDuplicated(columns)) {
    fail("`graph` has two rows or two columns of the same name; give each its own")
  }
  if (is.matrix(x)) {
    at <- which(x != 0, arr.ind = TRUE)
    entries <- list(i = at[, 1], j = at[, 2], x = x[at])
  } else { # a symmetric or triangular Matrix stores only some of its entries
    general <- methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix")
    entries <- Matrix::mat2triplet(methods::as(general, "dMatrix"))
    entries <- lapply(entries, `[`, which(entries$x != 0))
  }
  vertices <- union(rows, columns)
  list(
    vertices = vertices, sources = entries$i, targets = match(columns, vertices)[entries$j],
    # A directed graph whose arcs all match their reversals is taken as undirected.
    directed = any(rows %in% columns), edge_attributes = list(weight = entries$x)
  )
}

from_table <- function(table, options) {
  at <- find_ends(names(table), options)
  ends <- lapply(table[at], unfactor)
  if (!all(vapply(ends, function(x) is.numeric(x) && !is.object(x), NA))) {
    ends <- lapply(ends, function(x) replace(text(x), text(x) == "", NA))
  }
  # As in a file, the vertices are in the order of their first mention.
  vertices <- unique(c(rbind(ends[[1]], ends[[2]])))
  vertices <- vertices[!is.na(vertices)]
  list(
    vertices = vertices,
    sources = match(ends[[1]], vertices, 0), targets = match(ends[[2]], vertices, 0),
    source_header = names(table)[at[1]], edge_attributes = as.list(table[-at])
  )
}

find_ends <- function(headers, options) {
  if (!is.null(given <- options[["edge_columns"]])) {
    if (is.character(given) && length(given) == 1) given <- strsplit(given, ",")[[1]]
    at <- match(given, if (is.numeric(given)) seq_along(headers) else headers)
    if (length(at) == 2 && !anyNA(at) && at[1] != at[2]) {
      return(at)
    }
    fail("`edge_columns` must name two of the columns ", toString(headers))
  }
  for (pair in list(c("source", "target"), c("from", "to"), c("pre", "post"))) {
    if (!anyNA(at <- match(pair, tolower(headers)))) {
      return(at)
    }
  }
  at <- which(!tolower(headers) %in% used_attributes(options))
  if (length(at) != 2) {
    fail("give `edge_columns`, the two of ", toString(headers), " that hold the vertices")
  }
  at
}

used_attributes <- function(options) {
  tolower(c("weight", unlist(options[c("weight_column", "layer_column")])))
}

save_graph <- function(graph, path, options) {
  save <- function(values, name) {
    write_npy(values, file.path(dirname(path), name))
    name
  }
  describe <- function(values, key, number) {
    file <- paste0(number, ".npy")
    if (!tolower(key) %in% used_attributes(options)) {
      NULL
    } else if (is.numeric(values) && !is.object(values)) {
      list(file = save(values, file))
    } else {
      levels <- unique(text(values))
      list(file = save(match(text(values), levels) - 1L, file), levels = I(levels))
    }
  }
  edges <- graph$edge_attributes
  description <- list(
    vertexnom_arrays = 1,
    vertices = I(check_names(text(graph$vertices))),
    source = save(as.integer(graph$sources - 1), "source.npy"),
    target = save(as.integer(graph$targets - 1), "target.npy"),
    directed = graph$directed,
    source_header = graph$source_header,
    edge_attributes = if (length(edges) > 0) Map(describe, edges, names(edges), seq_along(edges)),
    vertex_attributes = if (length(graph$vertex_attributes) > 0) {
      lapply(graph$vertex_attributes, function(values) I(text(values)))
    }
  )
  write_text(to_json(description), path)
}

# The seeds are read without padding, so they could never name such a vertex.
check_names <- function(names) {
  if (length(odd <- grep("^\\s|\\s$|[\r\n]", names, value = TRUE)) > 0) {
    fail(
      "the vertex ", encodeString(odd[1], quote = "\""),
      " has padding or a line break; rename the vertices, as with trimws()"
    )
  }
  names
}
