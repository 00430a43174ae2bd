# Run `make help` for the targets.

GO            ?= go
GOLANGCI_LINT ?= golangci-lint
APIDIFF       ?= apidiff
PYTHON        ?= python3
export GO APIDIFF

# The last release, against which the exported API is held.
RELEASE := bac2159

RUNEXP      := bin/runexp$(shell $(GO) env GOEXE)
EXPERIMENTS := table3 table4 table5 table5-as-printed table6 figure1 figure4
REPRODUCE   := $(addprefix reproduce-,$(EXPERIMENTS))

.PHONY: build help test lint race generate $(REPRODUCE) reproduce-all reproduce-matching leaderboard reference \
	regress baselines tune bench bench-kernels estimate-neon dist wheel test-python test-r test-slurm test-install test-arm64 apidiff clean

build: ## Build bin/runexp
	$(GO) build -o $(RUNEXP) ./cmd/runexp

help: ## List the targets
	@awk -F ':.*## ' '/^[^\t#]*:.*## / { sub(/\$$\(REPRODUCE\)/, "reproduce-NAME", $$1); printf "  %-16s%s\n", $$1, $$2 }' $(MAKEFILE_LIST)
	@echo
	@echo 'NAME is one of: $(EXPERIMENTS)'
	@echo 'ARGS goes to the command, as in: make reproduce-table4 ARGS="--nmc 10"'

test: ## Run the tests, which need only Go
	$(GO) test ./...

lint: ## Check the formatting, and run go vet and golangci-lint
	@files=$$(gofmt -l .) && test -z "$$files" || { echo "gofmt would change: $$files"; exit 1; }
	$(GO) vet ./...
	$(GOLANGCI_LINT) run ./...

# The packages that start goroutines, themselves or through internal/host/parallel.
CONCURRENT = $(shell $(GO) list -f '{{.ImportPath}} {{.Imports}}' ./... | awk '/host\/parallel|errgroup/ { print $$1 }')

race: ## Test the concurrent packages under the race detector
	CGO_ENABLED=1 $(GO) test -race -short $(CONCURRENT)

generate: ## Regenerate the assembly kernels
	GOARCH=amd64 $(GO) generate ./...

$(REPRODUCE): reproduce-%: build ## Run one experiment of the paper into results/NAME
	$(RUNEXP) run $* $(ARGS)

reproduce-matching: build ## Reproduce Pedigo et al. on matching two graphs; not part of reproduce-all
	$(RUNEXP) run matching $(ARGS)

# One recipe, so that -j cannot make the experiments compete for the cores that they time.
reproduce-all: build ## Run them all in turn, and print the wall time of each
	@tools/scripts/reproduce.sh $(RUNEXP) '$(EXPERIMENTS)' $(ARGS)

leaderboard: build ## Compare the schemes on public graphs, into results/leaderboard
	$(RUNEXP) run leaderboard $(ARGS)

reference: build ## Copy the reports of the paper, or of the runs that ARGS names, to results/reference
	@tools/scripts/reference.sh $(RUNEXP) $(or $(ARGS),$(EXPERIMENTS))

regress: build ## Compare short runs of every config with testdata/baselines
	@tools/scripts/regress.sh $(RUNEXP) check $(ARGS)

baselines: build ## Renew testdata/baselines
	@tools/scripts/regress.sh $(RUNEXP) renew $(ARGS)

tune: ## Fit the weights of auto; GRAPHS names folders of further real graphs
	$(GO) run ./tools/tune -out internal/infer/ensemble/fitted.json $(ARGS) $(GRAPHS)

bench: ## Measure the speed beside the peers and the last release
	$(GO) run ./tools/bench -release $(RELEASE) $(ARGS)

bench-kernels: ## Time each kernel, the paper and auto on every instruction set of this processor
	$(GO) test -p 1 -run '^$$' -bench '^BenchmarkKernels$$' ./graph ./internal/infer/chain ./internal/infer/cavity ./internal/numeric/dense
	$(GO) run ./tools/bench kernels

estimate-neon: ## Predict the cycles of the arm64 kernels and of their Go twins, with llvm-mca
	@tools/scripts/estimate-neon.sh

dist: ## Build the release archives and their checksums in dist/
	@tools/scripts/dist.sh $(PLATFORMS)

wheel: ## Build a Python wheel for each of those platforms in dist/
	@$(PYTHON) bindings/python/packaging/wheels.py $(PLATFORMS)

test-python: ## Install the wheel, and test it and the notebook; ARGS=git installs the last commit
	@tools/scripts/test-python.sh $(PYTHON) $(or $(ARGS),wheel)

test-r: build ## Run R CMD check and lintr on the R package
	@tools/scripts/test-r.sh $(RUNEXP)

test-slurm: build ## Test runexp submit on a private Slurm cluster on this machine
	@tools/scripts/test-slurm.sh $(RUNEXP)

test-install: ## Test both ways of installing, from a clone of the last commit
	@tools/scripts/test-install.sh

test-arm64: ## Run the tests and the regression for arm64 under qemu-user; ARGS=short is quick
	@tools/scripts/test-arm64.sh $(or $(ARGS),full)

apidiff: ## Check that programs written against the last release still compile
	@tools/scripts/apidiff.sh $(RELEASE)

clean: ## Remove bin/ and dist/, but never results
	rm -rf bin dist
