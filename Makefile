# Each target installs what it needs first, and says so.

TARGET := $(or $(CARGO_TARGET_DIR),$(CURDIR)/target)
SITE := $(TARGET)/site
BINARY := $(TARGET)/release/soloist
PAGE_CRATES := $(wildcard $(addprefix crates/,core logs api check search figure workbench))
PAGE_SOURCES := index.html Trunk.toml Cargo.toml Cargo.lock $(shell find web examples $(PAGE_CRATES))

# The companion embeds the page from here.
export SOLOIST_PAGE_DIR := $(SITE)

.PHONY: run test lint lint-fuzz dist bench-page page binary
.NOTPARALLEL:

run: binary
	"$(BINARY)" serve $(if $(PORT),--port $(PORT))

test: setup-test page
	cargo test --workspace
	SOLOIST="$(TARGET)/debug/soloist" npm test

lint: setup-lint page lint-fuzz
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	cargo check --workspace
	shellcheck --external-sources scripts/* .ci/run fuzz/run
	scripts/lint-python

lint-fuzz: fuzz/Cargo.lock
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "$(TARGET)" --no-default-features -- -D warnings

# The fuzz targets take the product's versions, to which cargo adds their own dependencies.
fuzz/Cargo.lock: Cargo.lock
	cp $< $@

dist: binary
	scripts/dist "$(BINARY)" "$(SITE)"

bench-page: setup-test page
	npm run bench

binary: page
	cargo build --release --package soloist

# A stamp with a relative name, since make cannot handle spaces in the path of a file.
page: setup-build target/site.stamp
	@test -f "$(SITE)/index.html" || scripts/build-page "$(SITE)"

target/site.stamp: $(PAGE_SOURCES)
	scripts/build-page "$(SITE)"
	@mkdir -p target && touch $@

setup-%:
	@scripts/setup $*
