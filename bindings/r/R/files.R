# Writes text and numbers as runexp reads them.

# Spells values as a file would have them. A missing value is empty.
text <- function(values) {
  spelt <- as.character(values)
  if (is.logical(values)) {
    spelt <- tolower(spelt)
  } else if (is.double(values) && !is.object(values)) {
    whole <- which(values == round(values))
    spelt[whole] <- sprintf("%.0f", values[whole]) # not 1e+05
  }
  spelt[is.na(values)] <- ""
  # In the C locale, R would spell the bytes of a name in UTF-8 as <c3><a9>.
  if (!l10n_info()[["Latin-1"]] && length(spelt) > 0) {
    Encoding(spelt)[Encoding(spelt) == "unknown" & validUTF8(spelt)] <- "UTF-8"
  }
  enc2utf8(spelt)
}

write_text <- function(lines, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

# In quotes, a name such as NA is not a missing value.
quoted <- function(x) paste0("\"", gsub("\"", "\"\"", text(x)), "\"", recycle0 = TRUE)

# Returns the path with the layout, of which further arguments are parts.
write_csv <- function(columns, path, header = NULL, ...) {
  rows <- do.call(paste, c(unname(lapply(columns, quoted)), sep = ","))
  write_text(c(if (!is.null(header)) paste(quoted(header), collapse = ","), rows), path)
  layout <- c(delimiter = ",", skip = 0, header = if (is.null(header)) "no" else "yes", ...)
  paste0(path, paste0("#", names(layout), "=", layout, collapse = ""))
}

# Writes a vector or a matrix as a NumPy file.
write_npy <- function(values, path) {
  is_whole <- is.integer(values) && !anyNA(values)
  shape <- if (is.matrix(values)) dim(values) else length(values)
  header <- sprintf(
    "{'descr': '%s', 'fortran_order': True, 'shape': (%s), }",
    if (is_whole) "<i4" else "<f8",
    if (is.matrix(values)) paste(shape, collapse = ", ") else paste0(shape, ",")
  )
  header <- charToRaw(sprintf("%-117s\n", header))
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeBin(c(as.raw(0x93), charToRaw("NUMPY"), as.raw(c(1, 0, length(header), 0))), connection)
  writeBin(header, connection)
  writeBin(if (is_whole) as.integer(values) else as.double(values), connection, endian = "little")
}
