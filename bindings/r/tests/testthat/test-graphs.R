need_binary()

test_that("a matrix gives the command's list", {
  listed <- quietly(weights, seeds, target = "in", explain = TRUE, target_size = 20, seed = 2)
  expect_list(listed, paste(plain, "--explain --target-size 20 --seed 2"))
  expect_type(listed$vertex, "integer")
  expect_true(61 %in% listed$vertex)
  expect_gt(length(attr(listed, "held_out")$ranks), 0)
  expect_list(quietly(replace(weights, weights == 0, NA), seeds, target = "in"), plain)
  from_files <- quietly(at("graph.txt"), at("seeds.csv"), target = "in")
  expect_list(transform(from_files, vertex = as.integer(vertex)), plain)
})

test_that("dimnames are matched by name", {
  named <- structure(weights, dimnames = list(ids, ids))
  for (x in list(named, named[, 61:1], named[1:35, 5:61], as.data.frame(named))) {
    write.csv(x, at("named-matrix.csv"))
    flags <- "--graph named-matrix.csv --seeds named.csv --target in --directed"
    expect_list(quietly(x, named_seeds, target = "in"), flags)
  }
})

test_that("each kind of Matrix gives the command's list", {
  skip_if_not_installed("Matrix")
  sparse <- Matrix::Matrix(weights, sparse = TRUE)
  for (x in list(sparse, Matrix::forceSymmetric(sparse), methods::as(sparse, "nMatrix"))) {
    Matrix::writeMM(x, at("g.mtx"))
    expect_list(quietly(x, seeds, target = "in"), "--graph g.mtx --seeds seeds.csv --target in")
  }
  expect_list(quietly(Matrix::Matrix(weights, sparse = FALSE), seeds, target = "in"), plain)
})

test_that("igraph gives the command's list, also with attributes and layers", {
  skip_if_not_installed("igraph")
  g <- igraph::graph_from_adjacency_matrix(weights, weighted = TRUE)
  expect_list(quietly(g, seeds, target = "in"), plain)
  g <- igraph::set_vertex_attr(g, "name", value = ids)
  g <- igraph::set_vertex_attr(g, "age", value = 1:61 %/% 7)
  g <- igraph::set_edge_attr(g, "kind", value = rep_len(c("a", "b"), igraph::ecount(g)))
  multi <- igraph::graph_from_adjacency_matrix(weights + t(weights), "undirected")
  multi <- igraph::set_vertex_attr(multi, "name", value = rev(ids))
  igraph::write_graph(g, at("a.graphml"), "graphml")
  igraph::write_graph(multi, at("b.graphml"), "graphml")
  flags <- "--graph a.graphml --seeds named.csv --target in"
  expect_list(
    quietly(g, named_seeds, target = "in", attribute_columns = "age", layer_column = "kind"),
    paste(flags, "--attribute-columns age --layer-column kind")
  )
  for (layers in list(list(a = g, b = multi), list(g, multi), list(a = g, b = at("b.graphml")))) {
    expect_list(quietly(layers, named_seeds, target = "in"), paste(flags, "--graph b.graphml"))
  }
  expect_equal(quietly(g, igraph::V(g)[1:3])$score, quietly(g, ids[1:3])$score)
})

test_that("a data frame gives the command's list", {
  ends <- which(weights > 0, arr.ind = TRUE)
  edges <- data.frame(from = ids[ends[, 1]], to = ids[ends[, 2]], weight = weights[ends])
  edges$weight[3] <- edges$to[5] <- NA
  save_csv(edges, "edges.csv")
  edges[1:2] <- lapply(edges[1:2], factor)
  expect_error(nominate(edges, ids[1]), "`directed` or `undirected`", class = "vertexnom_error")
  expect_list(
    quietly(edges, named_seeds, target = "in", directed = TRUE),
    "--graph edges.csv --seeds named.csv --target in --directed"
  )
  large <- quietly(unname(ends) * 1e5, c(1e5, 2e5), undirected = TRUE)
  expect_setequal(large$vertex, 3:60 * 1e5)
})

test_that("names stay as they were", {
  odd <- c("NA", "\u00e9", "\u6771\u4eac", "a,b", "say \"hi\"", "007", "7", "=1+1", "#go", "vertex")
  edges <- data.frame(from = odd, to = c(odd[-1], odd[1]))
  for (seed in odd) {
    expect_setequal(quietly(edges, seed, scheme = "pagerank")$vertex, setdiff(odd, seed))
  }
})

test_that("a bad graph is refused", {
  expect_error(nominate(matrix(1, 5, 4), 1), "square")
  expect_error(nominate(sum, 1), "igraph graph")
  expect_error(nominate(data.frame(a = 1, b = 2, c = 3), 1), "edge_columns")
  expect_error(nominate(data.frame(a = "x ", b = "y"), "y"), "trimws")
})

test_that("the names that read.csv changes are matched to the rows", {
  for (names in list(paste0("HLA-", 1:61), 1001:1061)) {
    write.csv(structure(weights, dimnames = list(names, names)), at("mangled.csv"))
    writeLines(as.character(names[1:6]), at("mangled.txt"))
    table <- read.csv(at("mangled.csv"), row.names = 1)
    expected <- read.csv(command("--graph mangled.csv --seeds mangled.txt"))
    for (x in list(table, as.matrix(table))) {
      expect_equal(quietly(x, names[1:6])$vertex, as.character(expected$vertex))
    }
  }
})
