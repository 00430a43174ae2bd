need_binary()

test_that("each form of the seeds gives the same list", {
  table <- data.frame(vertex = as.integer(names(seeds)), label = factor(seeds))
  for (form in list(factor(seeds), as.list(seeds), table, data.frame(label = seeds))) {
    expect_list(quietly(weights, form, target = "in"), plain)
  }
  expect_list(quietly(weights, seeds == "in", target = TRUE), plain)
})

test_that("checked vertices, candidates and settings reach the command", {
  writeLines(c("7,yes", "45,no"), at("checked.csv"))
  writeLines(as.character(5:50), at("candidates.txt"))
  listed <- quietly(
    weights, seeds,
    target = "in", checked = c("7" = TRUE, "45" = FALSE), candidates = 5:50,
    set = c(ignore_weights = TRUE)
  )
  flags <- "--checked checked.csv --candidates candidates.txt --set ignore_weights=true"
  expect_list(listed, paste(plain, flags))
})

test_that("a factor of numbers is categories", {
  table <- data.frame(vertex = 1:61, age = 1:61 %/% 7, town = c("x", "y", "z")[1:61 %% 3 + 1])
  save_csv(table, "attributes.csv")
  table$town <- factor(match(table$town, letters))
  flags <- paste(plain, "--attributes attributes.csv")
  expect_list(quietly(weights, seeds, target = "in", attributes = table), flags)
  save_csv(data.frame(vertex = 1:61, weights[, 1:2] / 2), "attributes.csv")
  expect_list(quietly(weights, seeds, target = "in", attributes = weights[, 1:2] / 2), flags)
})

test_that("messages come back as conditions, in the spelling of the arguments", {
  expect_warning(nominate(weights, c(1:10, 99)), "`names`", class = "vertexnom_warning")
  expect_error(nominate(weights, 1, target.size = 9), "did you mean \"target_size\"")
  expect_error(nominate(weights, 1, "in"), "by its name")
  expect_error(nominate(weights, inside), "logical")
})

test_that("evaluate gives the command's summary", {
  labels <- ifelse(inside, "a", "b")
  save_csv(data.frame(vertex = 1:61, label = labels), "labels.csv")
  flags <- "--target a --seed-fraction 0.3 --nmc 2 --schemes auto,pagerank --out theirs"
  command(paste("--graph graph.txt --labels labels.csv", flags), "evaluate")
  summary <- suppressWarnings(classes = "vertexnom_warning", evaluate(
    weights, labels,
    target = "a", seed_fraction = 0.3, nmc = 2, schemes = c("auto", "pagerank")
  ))
  expected <- read.csv(at("theirs/summary.csv"))
  expect_equal(summary[c("scheme", "map")], expected[c("scheme", "map")])
})

test_that("a warning for every target comes once", {
  said <- capture_warnings(nominate(weights, seeds[5:8], all_targets = TRUE))
  expect_length(said, 1)
  expect_match(said, "2 of 2 targets .* too few seeds")
})

test_that("an attribute from which the seeds came is refused", {
  table <- data.frame(vertex = 1:61, club = ifelse(inside, "a", "b"))
  expect_error(
    nominate(weights, table[11:30, ], target = "a", attributes = table),
    "\"club\".*`attribute_columns`"
  )
})

test_that("objects mean what their shape says", {
  expected <- quietly(weights, 1:6)$score
  expect_equal(quietly(weights, list(a = 1:6, b = 5:30), target = "a")$score, expected)
  expect_equal(quietly(weights, setNames(1:6 / 7, 1:6))$score, expected)
  expect_setequal(quietly(weights, 1:6, candidates = setNames(inside, 1:61))$vertex, 7:20)
  expect_error(nominate(weights, as.integer(inside)), "repeats a few values")
})

test_that("classes are assigned, and sets have sizes", {
  flags <- "--graph graph.txt --seeds seeds.csv --all-targets"
  expect_list(quietly(weights, seeds, all_targets = TRUE, assign = TRUE), paste(flags, "--assign"))
  writeLines(c("in,20", "out,30"), at("sizes.csv"))
  listed <- quietly(
    weights, seeds,
    all_targets = TRUE, overlapping = TRUE, explain = TRUE, target_size = c("in" = 20, out = 30)
  )
  expect_list(listed, paste(flags, "--overlapping --explain --target-size sizes.csv"))
})
