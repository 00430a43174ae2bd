with_binary <- function(path, code) {
  before <- options(vertexnom.runexp = path)
  on.exit(options(before))
  code
}

test_that("a missing binary comes with the way to get it", {
  expect_error(with_binary("absent", nominate(weights, 1)), "go install")
})

test_that("another binary is refused", {
  skip_on_os("windows")
  fake <- function(script) {
    writeLines(c("#!/bin/sh", script), at("fake"))
    Sys.chmod(at("fake"))
    with_binary(at("fake"), nominate(weights, 1))
  }
  expect_error(fake("echo '{\"protocol\": 99}'; exec cat"), "speaks protocol 99")
  expect_error(fake("echo unknown command >&2; exit 2"), "did not start.*unknown command")
})

test_that("a killed server is an error, and leaves no file", {
  need_binary()
  skip_on_os("windows")
  server <- start_server()
  tools::pskill(server$process$get_pid(), tools::SIGKILL)
  expect_error(request(server, "nominate", list(top = "1")), "stopped unexpectedly")
  stop_server(server)
  expect_false(any(file.exists(server$folder, server$stderr)))
})
