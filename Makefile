# Building and testing need only Go and make. `make help` lists the targets.

GO ?= go

# Asked of git here, because Go stamps nothing under -buildvcs=false. A tree
# that is not a clone of its own must not take the commit of one around it.
git = $(if $(wildcard .git),$(shell git $(1) 2>/dev/null))
VERSION ?= $(or $(call git,describe --tags --match 'v[0-9]*'),devel)
COMMIT ?= $(or $(call git,describe --always --abbrev=12 --dirty --exclude '*'),unknown)
STAMP = -X main.version=$(VERSION) -X main.commit=$(COMMIT)

PMATCH = bin/pmatch$(shell $(GO) env GOEXE)
LINT_VERSION = v2.15.0
GOLANGCI_LINT ?= bin/golangci-lint-$(LINT_VERSION)/golangci-lint
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
PPROFFLAGS ?=
BENCHFLAGS ?=

.PHONY: build example test test-cluster lint compat bench projection profile pgo install dist clean help

build: ## build bin/pmatch, a static program
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags '$(STAMP)' -o $(PMATCH) ./cmd/pmatch

example: build ## build, and run the example in testdata/
	$(PMATCH) testdata/example.igraph testdata/example-query.igraph

test: ## run the tests
	$(GO) test ./...

test-cluster: build ## run shards on a private Slurm; needs Debian and root
	bash .ci/cluster $(PMATCH)

lint: $(GOLANGCI_LINT) ## check formatting, types, go vet and golangci-lint, tests included
	@files=$$("$$($(GO) env GOROOT)/bin/gofmt" -s -l .) && test -z "$$files" || \
		{ echo "gofmt -s would change: $$files" >&2; exit 1; }
	$(GO) build ./...
	$(GO) vet ./...
	$(GOLANGCI_LINT) run --allow-parallel-runners

compat: ## check that every released exported name and flag is still there
	bash .ci/compat

bin/golangci-lint-$(LINT_VERSION)/golangci-lint:
	GOBIN='$(CURDIR)/$(@D)' $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

bench: build ## run the benchmark; BENCHFLAGS=-h lists its flags
	$(GO) run ./profiles/bench -pmatch $(PMATCH) $(BENCHFLAGS)

projection: ## project the speed-up on 16 and 64 workers
	$(GO) test ./sched -run '^$$' -bench Projection -benchtime 1x

profile: build ## profile a long search, and open pprof on its hot loop
	sh profiles/record.sh $(PMATCH) bin/profile search
	$(GO) tool pprof -top -nodecount=15 $(PMATCH) bin/profile/search/cpu.pprof
	$(GO) tool pprof $(PPROFFLAGS) $(PMATCH) bin/profile/search/cpu.pprof

pgo: build ## renew cmd/pmatch/default.pgo from a mix of generated workloads
	rm -rf bin/pgo
	sh profiles/record.sh $(PMATCH) bin/pgo search list compress count census load table
	$(GO) tool pprof -proto -output bin/pgo/default.pgo bin/pgo/*/cpu.pprof
	mv bin/pgo/default.pgo cmd/pmatch/default.pgo

install: ## install pmatch into GOBIN, by default ~/go/bin
	CGO_ENABLED=0 $(GO) install -trimpath -ldflags '$(STAMP)' ./cmd/pmatch

dist: ## write an archive for each of PLATFORMS, and their checksums, to dist/
	GO='$(GO)' sh .ci/dist '$(VERSION)' '$(STAMP)' $(PLATFORMS)

clean: ## remove bin/ and dist/
	rm -rf bin dist

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-14s%s\n", $$1, $$2 }' Makefile
