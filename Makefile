PREFIX ?= /usr/local
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release
FOGTAB := $(RELEASE)/fogtab
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

.PHONY: all build test check check-bindings check-ns3-module check-sionna check-windows docs web bench bench-python bench-web fuzz tables plots header install

# Builds the real table, and answers a query from it.
all: build
	$(FOGTAB) generate thz -o tables/thz.h5
	$(FOGTAB) query --table tables/thz.h5 --frequency 300GHz --visibility 100m --fog advection

build:
	cargo build --release --locked

# In the profile of `build`, so that nothing is compiled twice. `check` adds overflow checks.
test:
	cargo test --release --locked

# These two install what they need: Debian packages, and Python ones under target/.
check: build
	.ci/check

check-bindings: build
	.ci/python
	.ci/c
	.ci/tutorials
	.ci/firmware
	.ci/arm
	.ci/web
	.ci/install

# These three checks are slow, and download large packages.
check-ns3-module:
	.ci/ns3-module

check-sionna:
	.ci/sionna

check-windows:
	.ci/windows

# The manual as a static site in target/site. It installs its Python packages under target/.
docs:
	docs/site/build

web: build
	bindings/web/build

bench: build
	cargo run --release --locked -p fogtab-bench -- $(GROUP)

bench-python:
	bindings/python/bench/run

bench-web: web
	node bindings/web/tests/bench.js $(or $(CARGO_TARGET_DIR),target)/web

fuzz:
	tests/fuzz/run $(FUZZ_SECONDS)

# Rebuilds the built-in tables.
tables: build
	$(FOGTAB) generate thz -o tables/thz.fogtab
	$(FOGTAB) generate optical -o tables/optical.fogtab
	$(FOGTAB) generate rain -o tables/rain.fogtab

plots: build
	docs/site/plots

header:
	FOGTAB_RENEW_HEADER=1 cargo test --locked -p fogtab-c

ifeq ($(shell uname),Darwin)
SHARED := dylib
VERSIONED := libfogtab.0.dylib
DROP_UNUSED := -Wl,-dead_strip
else
SHARED := so
VERSIONED := libfogtab.so.0
DROP_UNUSED := -Wl,--gc-sections
endif

# The C library and the command.
install: build
	cargo build --release --locked -p fogtab-c
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
	install $(FOGTAB) "$(DESTDIR)$(PREFIX)/bin/"
	install -m 644 bindings/c/include/fogtab.h "$(DESTDIR)$(PREFIX)/include/"
	install -m 644 $(RELEASE)/libfogtab_c.a "$(DESTDIR)$(PREFIX)/lib/libfogtab.a"
	install $(RELEASE)/libfogtab_c.$(SHARED) "$(DESTDIR)$(PREFIX)/lib/$(VERSIONED)"
	ln -sf $(VERSIONED) "$(DESTDIR)$(PREFIX)/lib/libfogtab.$(SHARED)"
	sed 's|@PREFIX@|$(if $(filter /%,$(PREFIX)),,$(CURDIR)/)$(PREFIX)|; s|@VERSION@|$(VERSION)|; s|@DROP_UNUSED@|$(DROP_UNUSED)|' bindings/c/fogtab.pc.in >"$(DESTDIR)$(PREFIX)/lib/pkgconfig/fogtab.pc"
