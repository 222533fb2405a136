GOLANGCI_LINT := v2.15.0
MINIO_VERSION := v0.0.0-20260212201848-7aac2a2c5b7c
# Tools that only tests need are built once and kept here.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/laurel-tools
LINTER := $(TOOLS)/golangci-lint-$(GOLANGCI_LINT)
MINIO := $(TOOLS)/minio-$(MINIO_VERSION)
SERVERS := $(TOOLS)/servers-$(firstword $(shell cat tests/servers/*.go tests/servers/go.* 2>/dev/null | cksum))
# Runs a command while FerretDB and MinIO serve on loopback.
WITH_SERVERS := $(SERVERS) $(MINIO)
# SQLite is translated C, which -race slows down many times by checking each pointer conversion. Races are still detected.
RACE := -race -gcflags='modernc.org/...=-d=checkptr=0'
# These suites test what is declared, with compilers and parsers, so -race has nothing to find in them.
DECLARATIONS := laurel/tests/release laurel/tests/typescript
# These tests decode pictures, pass megabytes or ask for every page in turn, which -race would only slow down.
BULKY := HEIC|PrintedNoLarger|HugeRows|HoldsOnlySoMany|TooManyIsCopied|PlantedSecrets|FirstPolicyFolderKeeps|DailyReads
# These suites start first, so that none is left to run alone at the end.
LONGEST := laurel/tests/browser laurel/tests
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
BINARY := bin/laurel
TARGETS := linux/amd64 linux/arm64 darwin/arm64 windows/amd64

.PHONY: build dist quick test test-race test-plain gofmt lint bench bench-short with-servers golden pictures record-release

build:
	CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X laurel/cmd/laurel/app.release=$(VERSION)' -o '$(BINARY)' ./cmd/laurel

# Archives and Debian packages, in dist/. For others: make dist TARGETS=darwin/amd64
dist:
	packaging/dist.sh '$(VERSION)' $(TARGETS)

# The everyday check. It needs only Go, and leaves out the tests that start other programs or run long.
quick: gofmt
	go vet ./...
	go test -short -vet=off ./...

# The two runs go side by side, so that one has the cores while the other waits.
test: lint $(WITH_SERVERS)
	scripts/install-packages.sh
	$(MAKE) --no-print-directory -j 2 test-race test-plain

# By default each test program sleeps for a second before it exits.
test-race: $(WITH_SERVERS)
	GORACE=atexit_sleep_ms=0 $(WITH_SERVERS) go test $(RACE) -vet=off -timeout 30m -skip '$(BULKY)' $(LONGEST) $(filter-out $(LONGEST) $(DECLARATIONS),$(shell go list ./...))

# The whole-program tests again, on MongoDB and MinIO, and all that runs without -race.
test-plain: $(WITH_SERVERS)
	LAUREL_TEST_ON=servers $(WITH_SERVERS) go test -vet=off -timeout 30m ./tests $(DECLARATIONS)
	go test -vet=off -run '$(BULKY)' $(sort $(dir $(shell grep -rlE --include='*_test.go' '^func Test.*($(BULKY))' .)))

gofmt:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }

lint: gofmt $(LINTER)
	go build ./...
	go vet ./...
	go vet -C tests/servers ./...
	$(LINTER) run ./...
	cd tests/servers && $(LINTER) run ./...

bench: $(WITH_SERVERS)
	scripts/install-packages.sh
	$(WITH_SERVERS) go test -p 1 -run '^$$' -bench . -benchtime 1x -timeout 3h ./...

# The headline figures. After the slash come the sizes and formats that it keeps.
bench-short:
	scripts/install-packages.sh
	go test -p 1 -run '^$$' -benchtime 1x -timeout 30m ./tests/load ./adapters/latex \
		-bench '^Benchmark(AgainstPocketBase|ListsAgainstPocketBase|ListsAtTenTimesTheRows|TenthYear|Allocation|Import|Certificates|AgainstColdXeLaTeX)$$/^(5000|xlsx|300)$$'

# make with-servers RUN='go test ./adapters/mongodb'; without RUN, a shell.
with-servers: $(WITH_SERVERS)
	@$(WITH_SERVERS) $(if $(RUN),sh -c "$$RUN",bash)

# Writes the stored samples of the present format version, unless it was released; see docs/storage.md.
golden:
	go test ./tests -count 1 -run '^TestStoredFormats$$' -write-golden

# Takes the pictures of the guide and the docs again, from the demo. It needs Chromium, pdftoppm and pngquant.
pictures:
	go test ./tests/browser -count 1 -run '^TestPictures$$' -take-pictures

# make record-release NAME=2 writes down what the present code promises; see docs/testing.md.
record-release:
	go test ./tests/release -count 1 -run '^TestReleasesAreKept$$' -record '$(or $(NAME),$(error give the release a name, as in NAME=2))'

$(SERVERS):
	go build -C tests/servers -o $@ .

# MinIO is under the AGPL: it is run as a process and never imported.
$(MINIO):
	GOBIN=$(TOOLS) go install github.com/minio/minio@$(MINIO_VERSION)
	mv $(TOOLS)/minio $@

$(LINTER):
	GOBIN=$(TOOLS) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT)
	mv $(TOOLS)/golangci-lint $@
