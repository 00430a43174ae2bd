# The functions that users call. Their help pages are in man/.

# Without an argument of its own, seed would be taken as short for seeds.
nominate <- function(graph, seeds, ..., seed = NULL) {
  answer <- ask("nominate", c(list(graph = graph, seeds = seeds, seed = seed), keywords(...)))
  columns <- answer$result$columns
  columns$vertex <- restore(as.character(columns$vertex), answer$vertices)
  if (!is.null(columns$rank)) columns$rank <- as.integer(columns$rank)
  for (name in intersect(c("score", "probability"), names(columns))) {
    columns[[name]] <- as.numeric(columns[[name]])
  }
  held_out <- answer$result$held_out
  if (is.null(columns$target) && is.null(columns$label)) held_out <- held_out[[1]]
  with_messages(as.data.frame(columns), answer, held_out = held_out)
}

match_graphs <- function(graph, other = NULL, pairs = NULL, ...) {
  answer <- ask("match", c(list(graph = graph, other = other, pairs = pairs), keywords(...)))
  columns <- lapply(answer$result$columns, unlist)
  matched <- data.frame(
    vertex = restore(as.character(columns$vertex), answer$vertices),
    rank = as.integer(columns$rank),
    match = restore(as.character(columns$match), answer$other_vertices),
    probability = as.numeric(columns$probability)
  )
  with_messages(matched, answer)
}

evaluate <- function(graph = NULL, labels = NULL, ...) {
  answer <- ask("evaluate", c(list(graph = graph, labels = labels), keywords(...)))
  summary <- data.frame()
  if (!is.null(answer$result$summary)) { # a dry run has none
    summary <- utils::read.csv(
      text = answer$result$summary, check.names = FALSE, na.strings = "", encoding = "UTF-8",
      colClasses = c(scenario = "character", scheme = "character")
    )
    is_flag <- vapply(summary, function(x) is.character(x) && all(x %in% c("true", "false")), NA)
    summary[is_flag] <- lapply(summary[is_flag], as.logical)
  }
  with_messages(summary, answer, printed = answer$result$printed)
}

keywords <- function(...) {
  options <- list(...)
  if (sum(nzchar(unique(names(options)))) < length(options)) {
    fail("give each further argument once and by its name, as in target = \"fraud\"")
  }
  if (!is.null(names(options[["set"]]))) options[["set"]] <- as.list(options[["set"]])
  options
}

with_messages <- function(table, answer, ...) {
  structure(
    table,
    notes = as.character(answer$notes), warnings = as.character(answer$warnings), ...
  )
}

# Saves the objects among the options, and returns the answer of a new server to one request.
ask <- function(command, options) {
  server <- start_server()
  on.exit(stop_server(server))
  layers <- save_layers(options[["graph"]], server$folder, options)
  options[["graph"]] <- layers$paths
  other <- layers
  if (!is.null(options[["other"]])) {
    folder <- file.path(server$folder, "other")
    dir.create(folder)
    other <- save_layers(options[["other"]], folder, options)
    options[["other"]] <- other$paths
    tables <- Filter(Negate(is.null), list(attributes = options[["other_attributes"]]))
    options[["other_attributes"]] <- save_tables(tables, folder, other)[["attributes"]]
  }
  options[["pairs"]] <- save_pairs(options[["pairs"]], file.path(server$folder, "pairs"))
  options <- save_tables(Filter(Negate(is.null), options), server$folder, layers)
  if (is.character(options[["out"]])) options[["out"]] <- path.expand(options[["out"]])
  answer <- request(server, command, lapply(options, as_option))
  for (message in answer$warnings) {
    warning(warningCondition(message, class = "vertexnom_warning"))
  }
  if (!is.null(answer[["error"]])) fail(answer[["error"]])
  c(answer, list(vertices = layers$vertices, other_vertices = other$vertices))
}

as_option <- function(value) {
  if (is.list(value)) {
    return(lapply(value, as_option))
  }
  if (is.atomic(value)) text(value) else fail("an option cannot be of class ", class(value)[1])
}

# Returns numbers where the caller's vertices were numbers.
restore <- function(names, vertices) {
  if (!is.numeric(vertices)) {
    return(names)
  }
  numbers <- suppressWarnings(methods::as(names, typeof(vertices)))
  known <- !is.na(names)
  if (identical(text(numbers[known]), names[known])) numbers else names
}

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "vertexnom_error"))
}
