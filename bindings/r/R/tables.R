# Saves seeds, labels, attributes and the like as the files that runexp reads. The layout of each
# file follows its name, as docs/formats.md describes, so that it is not guessed.

# Returns the options with a path in place of each collection of vertices.
save_tables <- function(options, folder, layers) {
  given <- options
  keys <- c("attributes", "names", "seeds", "labels", "sides", "checked", "candidates")
  for (key in intersect(keys, names(given))) {
    value <- given[[key]]
    path <- file.path(folder, key)
    if (is_path(value, layers$vertices)) {
      path <- path.expand(value)
    } else if (key != "attributes" && identical(value, given[["attributes"]])) {
      path <- options[["attributes"]] # in one file, labels among the attributes are detected
    } else if (length(dim(value)) > 1) {
      path <- save_table(value, path, key == "attributes", given[["label_column"]])
    } else if (key == "checked" && length(value) == 0) {
      path <- NULL
    } else {
      path <- save_vector(key, value, path, if (layers$ordered) layers$vertices)
    }
    options[[key]] <- path
  }
  if (!is.null(names(sizes <- given[["target_size"]]))) {
    rows <- list(names(sizes), unlist(sizes))
    options[["target_size"]] <- write_csv(rows, file.path(folder, "target_size"))
  }
  options
}

# Returns the path of the known pairs, or NULL if there are none.
save_pairs <- function(pairs, path) {
  if (NROW(pairs) == 0) {
    return(NULL)
  }
  if (is_path(pairs, NULL)) {
    return(path.expand(pairs))
  }
  if (is.null(dim(pairs)) && !is.null(names(pairs))) {
    pairs <- data.frame(names(pairs), unlist(pairs))
  } else if (all(c("vertex", "match") %in% colnames(pairs))) {
    pairs <- pairs[, c("vertex", "match"), drop = FALSE]
  }
  if (NCOL(pairs) != 2) fail("`pairs` must have two columns, or be a vector named by vertices")
  write_csv(unname(as.list(as.data.frame(pairs))), path)
}

# One string is a path if it is no vertex, and names a file or looks as if it should.
is_path <- function(value, vertices) {
  is.character(value) && length(value) == 1 && is.null(attributes(value)) &&
    !value %in% vertices &&
    (utils::file_test("-f", value) || grepl("\\.(csv|tsv|txt|gmt|gz|xlsx|parquet)(#|$)", value))
}

# This and the functions below return the path with its layout.
save_vector <- function(key, value, path, vertices) {
  if (inherits(value, "igraph.vs")) value <- igraph::as_ids(value)
  if (is.list(value) && key %in% c("seeds", "labels") && are_sets(value)) {
    return(save_sets(value, path))
  }
  if (is.list(value) && all(lengths(value) == 1)) value <- vapply(value, text, "")
  if (!is.atomic(value)) fail("`", key, "` must be a vector, a data frame or a path")
  if (is.null(names(value))) {
    return(save_unnamed(key, value, path, vertices))
  }
  if (key == "candidates") {
    marked <- if (are_marks(value)) names(value)[text(value) %in% c("true", "1")] else unname(value)
    return(save_unnamed(key, marked, path, vertices))
  }
  if (key %in% c("attributes", "names")) {
    table <- data.frame(vertex = names(value), value = unname(value))
    return(save_table(table, path, key == "attributes", NULL))
  }
  # Fractions are scores and no labels. runexp says what it makes of them.
  are_scores <- key == "seeds" && is.numeric(value) && any(value %% 1 > 0, na.rm = TRUE)
  write_csv(list(names(value), value), path, vertex = 1, label = if (!are_scores) 2)
}

are_marks <- function(value) is.logical(value) || all(value %in% 0:1) && anyDuplicated(value) > 0

save_unnamed <- function(key, value, path, vertices) {
  repeats <- 2 * length(unique(value)) <= length(value)
  if (key %in% c("labels", "sides") && repeats) {
    if (length(value) != length(vertices)) {
      fail("`", key, "` needs vertices as its names, or a value for each of an igraph or a matrix")
    }
    return(write_csv(list(vertices, value), path, vertex = 1, label = 2))
  }
  if (key %in% c("attributes", "names")) {
    fail("`", key, "` needs the vertices as its names; or give a data frame")
  }
  if (is.logical(value)) fail("`", key, "` is logical; give the vertices themselves")
  if (repeats && length(value) > 0 && (setequal(value, 0:1) || length(value) == length(vertices))) {
    fail("`", key, "` repeats a few values, as marks or labels do; give the vertices themselves")
  }
  write_csv(list(value), path, vertex = 1, label = "none")
}

are_sets <- function(value) !is.null(names(value)) && any(lengths(value) > 1)

save_sets <- function(sets, path) {
  row <- function(name, members) {
    if (inherits(members, "igraph.vs")) members <- igraph::as_ids(members)
    paste(quoted(c(name, "set", text(members))), collapse = "\t")
  }
  path <- paste0(path, ".gmt")
  write_text(unlist(Map(row, names(sets), sets)), path)
  paste0(path, "#skip=0")
}

save_table <- function(table, path, is_evidence, label_column) {
  if (!is.data.frame(table)) {
    table <- as.matrix(table)
    if (is_evidence && is.null(rownames(table)) && is.null(colnames(table))) {
      write_npy(table, path)
      return(path)
    }
    table <- as.data.frame(table)
  }
  columns <- as.list(table)
  if (is_evidence) {
    others <- !names(columns) %in% label_column
    columns[others] <- lapply(columns[others], mark_categories)
  }
  if (has_row_names(table) && !"vertex" %in% names(table)) {
    columns <- c(list(rownames(table)), columns)
  }
  if (any(lengths(columns) != nrow(table))) {
    fail("a column of `", basename(path), "` is itself a table; give each value a column")
  }
  write_csv(columns, path, names(columns))
}

# Puts brackets around the levels that would be read as numbers.
mark_categories <- function(column) {
  # A column without repeats may hold the vertices.
  if (is.factor(column) && anyDuplicated(column) && any(grepl("^[-+.0-9]", levels(column)))) {
    levels(column) <- paste0("[", levels(column), "]")
  }
  column
}
