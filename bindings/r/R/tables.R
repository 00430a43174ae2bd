# Saves seeds, labels, attributes and the like as the files that runexp reads.

# Returns the options with a path in place of each collection of vertices.
save_tables <- function(options, folder, layers) {
  given <- options
  keys <- c("attributes", "names", "seeds", "labels", "checked", "candidates")
  for (key in intersect(keys, names(given))) {
    value <- given[[key]]
    path <- file.path(folder, key)
    if (is_path(value, layers$vertices)) {
      path <- path.expand(value)
    } else if (key != "attributes" && identical(value, given[["attributes"]])) {
      path <- options[["attributes"]] # in one file, labels among the attributes are detected
    } else if (length(dim(value)) > 1) {
      save_table(value, path, key == "attributes", given[["label_column"]])
    } else if (key == "checked" && length(value) == 0) {
      path <- NULL
    } else {
      columns <- save_vector(key, value, path, if (layers$ordered) layers$vertices)
      if (key %in% c("seeds", "labels")) options[names(columns)] <- columns
    }
    options[[key]] <- path
  }
  options
}

# One string is a path if it is no vertex, and names a file or looks as if it should.
is_path <- function(value, vertices) {
  is.character(value) && length(value) == 1 && is.null(attributes(value)) &&
    !value %in% vertices &&
    (utils::file_test("-f", value) || grepl("\\.(csv|tsv|txt|gmt|gz|xlsx|parquet)(#|$)", value))
}

# Returns the options that say whether the vector has labels.
save_vector <- function(key, value, path, vertices) {
  if (inherits(value, "igraph.vs")) value <- igraph::as_ids(value)
  if (is.list(value) && all(lengths(value) == 1)) value <- vapply(value, text, "")
  if (!is.atomic(value)) fail("`", key, "` must be a vector, a data frame or a path")
  named <- names(value)
  if (is.null(named) && key == "labels" && 2 * length(unique(value)) <= length(value)) {
    if (length(value) != length(vertices)) {
      fail("`labels` needs the vertices as its names, or a value for each of an igraph or a matrix")
    }
    named <- vertices
  }
  if (is.logical(value) && (is.null(named) || key == "candidates")) {
    fail("`", key, "` is logical; give the vertices themselves")
  }
  if (key %in% c("attributes", "names") && is.null(named)) {
    fail("`", key, "` needs the vertices as its names; or give a data frame")
  }
  if (is.null(named) || key == "candidates") {
    write_csv(list(value), path)
    return(list(label_column = "none"))
  }
  if (key %in% c("attributes", "names")) {
    table <- data.frame(vertex = named, value = unname(value))
    return(save_table(table, path, key == "attributes", NULL))
  }
  write_csv(list(named, value), path)
  list(id_column = "1", label_column = "2")
}

save_table <- function(table, path, is_evidence, label_column) {
  if (!is.data.frame(table)) {
    table <- as.matrix(table)
    if (is_evidence && is.null(rownames(table)) && is.null(colnames(table))) {
      return(write_npy(table, path))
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
  # Above a plain list, a header of the user's could be taken for a vertex.
  write_csv(columns, path, if (length(columns) == 1 && !is_evidence) "vertex" else names(columns))
}

# Puts brackets around the levels that would be read as numbers.
mark_categories <- function(column) {
  # A column without repeats may hold the vertices.
  if (is.factor(column) && anyDuplicated(column) && any(grepl("^[-+.0-9]", levels(column)))) {
    levels(column) <- paste0("[", levels(column), "]")
  }
  column
}
