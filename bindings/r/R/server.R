# Starts "runexp serve", and passes messages to and from it.

protocol <- 1
remedy <- paste(
  "in a clone of vertexnom, run 'go install ./cmd/runexp' or unpack an archive of 'make dist';",
  "then put runexp on the PATH, or set options(vertexnom.runexp = \"/path/to/runexp\")"
)

find_binary <- function() {
  wanted <- path.expand(getOption("vertexnom.runexp", "runexp"))
  found <- unname(Sys.which(wanted))
  if (!nzchar(found)) fail("the program ", wanted, " was not found; ", remedy)
  found
}

start_server <- function() {
  server <- new.env()
  binary <- find_binary()
  # Unlike a pipe, a file cannot fill up and block the server.
  server$stderr <- tempfile("runexp")
  on.exit(if (is.null(server$folder)) stop_server(server))
  server$process <- processx::process$new(
    binary, "serve",
    stdin = "|", stdout = "|", stderr = server$stderr, encoding = "UTF-8",
    windows_hide_window = TRUE
  )
  greeting <- receive(server)
  if (is.null(greeting)) fail(binary, " did not start", post_mortem(server), "; ", remedy)
  if (!isTRUE(greeting$protocol == protocol)) {
    fail(
      binary, " speaks protocol ", greeting$protocol, ", and this package speaks ", protocol,
      "; install both from the same release"
    )
  }
  server$folder <- greeting$folder
  server
}

stop_server <- function(server) {
  on.exit(unlink(c(server$stderr, server$folder), recursive = TRUE))
  if (!is.null(server$process)) {
    on.exit(server$process$kill(), add = TRUE, after = FALSE)
    # An interrupt lets it store what is done. It gives itself 1.5 seconds.
    if (.Platform$OS.type == "unix" && server$process$interrupt()) server$process$wait(3000)
  }
}

# Returns the answer, which may hold an error.
request <- function(server, command, options) {
  line <- to_json(list(command = command, options = options))
  unsent <- charToRaw(paste0(line, "\n"))
  while (length(unsent) > 0) { # a failure shows when no answer comes
    unsent <- tryCatch(server$process$write_input(unsent), error = function(e) NULL)
  }
  width <- 0
  on.exit(if (width > 0) show_progress(paste0(strrep(" ", width), "\r")))
  while (!is.null((answer <- receive(server))$progress)) {
    width <- max(width, nchar(answer$progress))
    show_progress(formatC(answer$progress, width = -width))
  }
  if (is.null(answer)) {
    fail(
      "runexp stopped unexpectedly", post_mortem(server),
      "; if the system ended it for lack of memory, use fewer `workers` or a smaller graph"
    )
  }
  answer
}

show_progress <- function(line) {
  if (interactive()) message("\r", line, appendLF = FALSE)
}

# Returns the next message, or NULL if the output has ended or is no JSON.
receive <- function(server) {
  process <- server$process
  while (length(line <- process$read_output_lines(1)) == 0) {
    if (!process$is_incomplete_output()) {
      return(NULL)
    }
    process$poll_io(200)
  }
  if (startsWith(line, "{") && jsonlite::validate(line)) {
    jsonlite::parse_json(line, simplifyVector = TRUE)
  }
}

post_mortem <- function(server) {
  server$process$wait(3000)
  said <- readLines(server$stderr, n = 20, warn = FALSE)
  code <- paste("exit code", server$process$get_exit_status())
  paste0(" (", paste(c(code, said), collapse = "\n"), ")")
}

to_json <- function(value) {
  enc2utf8(as.character(jsonlite::toJSON(value, auto_unbox = TRUE, null = "null")))
}
