library(testthat)
library(vertexnom)

test_check("vertexnom")
