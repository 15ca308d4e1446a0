# Each target installs what it needs first, and says so.

TARGET := $(or $(CARGO_TARGET_DIR),$(CURDIR)/target)
SITE := $(TARGET)/site
BINARY := $(TARGET)/release/soloist
PAGE_CRATES := $(wildcard $(addprefix crates/,core logs api check search figure workbench site))
PAGE_SOURCES := index.html Cargo.toml Cargo.lock $(shell find web examples $(PAGE_CRATES))

# The companion embeds the page from here.
export SOLOIST_PAGE_DIR := $(SITE)

# Says what is being done, as cargo is kept quiet. On the way to the binary, steps are numbered.
step = @echo "$(if $(STEPS),[$(1)/$(STEPS)] )$(2)" >&2

.PHONY: run test lint lint-fuzz dist bench-page binary page tools
.NOTPARALLEL:

run: binary
	@"$(BINARY)" serve $(if $(PORT),--port $(PORT))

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

binary: STEPS := 3
binary: page
	$(call step,3,Building the binary (a few minutes the first time))
	@cargo build --quiet --release --package soloist

# A stamp with a relative name, since make cannot handle spaces in the path of a file.
page: tools target/site.stamp
	@test -f "$(SITE)/index.html" || scripts/build-page "$(SITE)"

target/site.stamp: $(PAGE_SOURCES)
	$(call step,2,Building the page (a few minutes the first time))
	@scripts/build-page "$(SITE)"
	@mkdir -p target && touch $@

tools:
	$(call step,1,Looking for the tools)
	@scripts/setup build

setup-%:
	@scripts/setup $*
