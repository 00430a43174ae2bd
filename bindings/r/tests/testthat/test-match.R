need_binary()

set.seed(1)
upper <- upper.tri(diag(60)) & matrix(runif(3600) < 0.2, 60)
original <- 1 * (upper | t(upper))

test_that("a copy is matched, from pairs of each kind", {
  for (pairs in list(cbind(1:5, 60:56), data.frame(1:5, 60:56), setNames(60:56, 1:5))) {
    found <- match_graphs(original, original[60:1, 60:1], pairs)
    expect_identical(found$vertex, 6:60)
    expect_identical(found$match, 55:1)
  }
})

test_that("a vertex without a counterpart has NA", {
  found <- match_graphs(original, original[-60, -60], cbind(1:5, 1:5))
  expect_identical(found$match, c(6:59, NA))
  expect_identical(is.na(found$probability), is.na(found$match))
})

test_that("two sides are matched", {
  both <- kronecker(diag(2), original)
  found <- match_graphs(both, sides = rep(c("left", "right"), each = 60), pairs = cbind(1:5, 61:65))
  expect_identical(found$match, 66:120)
})

test_that("bad pairs are refused", {
  expect_error(match_graphs(original, original, 1:3), "two columns", class = "vertexnom_error")
})
