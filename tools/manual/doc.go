// Package manual tests README.md and the pages in docs: it runs their commands, compares the output
// that they show with the real output, and follows their links.
//
//	go test ./tools/manual -v        # also lists the steps that were skipped, and why
//	go test ./tools/manual -update   # rewrites the output that the pages show
//
// The steps of a page run in order in one shell, in a temporary folder that stands in for a clone.
// A fenced block is read as follows, and any other is ignored.
//
//	sh       commands, which must succeed
//	python   a whole program, which needs pandas and NetworkX
//	text     the standard output of the last sh or python block
//	any      the content of a file, if the paragraph above it ends with "as `NAME`:"
//
// A comment such as <!-- test: data long --> on the line above a block changes that.
//
//	stderr   the text block shows standard error
//	fails    the command must fail
//	python   it needs python3
//	latex    it needs pdflatex
//	data     it needs the public data sets, and so runs only if RUNEXP_DATA is set
//	long     it takes minutes, so each of its lines is run with --nmc 1, and not at all with -short
//	dry-run  make only checks that it knows the targets
//	skip     it installs software, which the scripts in tools/scripts test
package manual
