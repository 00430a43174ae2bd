# The tests compare the package with the command, on the same graph saved as a file.

binary <- Sys.which(getOption("vertexnom.runexp", "runexp"))
need_binary <- function() testthat::skip_if(!nzchar(binary), "runexp is not on the PATH")

folder <- tempfile()
dir.create(folder)
at <- function(name) file.path(folder, name)
save_csv <- function(table, name) write.csv(table, at(name), row.names = FALSE)

command <- function(flags, subcommand = "nominate") {
  arguments <- c(subcommand, strsplit(flags, " +")[[1]])
  processx::run(binary, arguments, wd = folder, encoding = "UTF-8", stdout = at("printed"))
  at("printed")
}

expect_list <- function(listed, flags) {
  expected <- read.csv(command(flags), encoding = "UTF-8")
  testthat::expect_gt(nrow(expected), 0)
  testthat::expect_equal(as.list(listed)[names(listed)], as.list(expected), tolerance = 1e-14)
}

quietly <- function(...) suppressWarnings(nominate(...), classes = "vertexnom_warning")

# A directed graph with weights, whose target is 1 to 20, and in which 61 is isolated.
set.seed(1)
inside <- 1:61 <= 20
weights <- matrix(rpois(61^2, ifelse(outer(inside, inside, "=="), 0.3, 0.04)), 61)
weights[61, ] <- weights[, 61] <- 0
ids <- paste0("v", 1:61)
seeds <- setNames(rep(c("in", "out"), c(6, 10)), c(1:6, 31:40))
named_seeds <- setNames(seeds, paste0("v", names(seeds)))
save_csv(data.frame(vertex = names(seeds), label = seeds), "seeds.csv")
save_csv(data.frame(vertex = names(named_seeds), label = seeds), "named.csv")
write.table(weights, at("graph.txt"), row.names = FALSE, col.names = FALSE)
plain <- "--graph graph.txt --seeds seeds.csv --target in"
