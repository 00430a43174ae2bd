#!/usr/bin/env bash
# Usage: test-r.sh RUNEXP
# Runs R CMD check, which installs the R package into a fresh library and runs its tests, and then lintr,
# on the examples too.
set -euo pipefail
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
package=$(cd "$(dirname "$0")/../../bindings/r" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
runexp --version # without it, the tests would be skipped

# With no repository, R does not look up the dependencies on the network.
mkdir -p empty/src/contrib
touch empty/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/empty'))" >profile.R
export R_PROFILE_USER=$work/profile.R LC_ALL=C.UTF-8

R CMD build "$package" >/dev/null
R CMD check --no-manual vertexnom_*.tar.gz | grep -v ' OK$'
if grep -E '^Status: .*(ERROR|WARNING)' vertexnom.Rcheck/00check.log; then
	exit 1
fi
grep 'FAIL' vertexnom.Rcheck/tests/testthat.Rout | tail -n 1
R_LIBS=$work/vertexnom.Rcheck Rscript -e 'lints <- lintr::lint_package(commandArgs(TRUE)); print(lints); quit(status = length(lints) > 0)' "$package"
# The examples have the longer lines of the docs.
Rscript -e 'lints <- lintr::lint_dir(commandArgs(TRUE), linters = lintr::linters_with_defaults(lintr::line_length_linter(120)))' \
	-e 'print(lints); quit(status = length(lints) > 0)' "$package/../../examples"
