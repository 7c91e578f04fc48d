# make packages: the deken packages for every system, in build/packages. Each has both float sizes
# and the analysis's libraries. It needs Debian on x86-64, and `make setup-packages`.
#
#   TARGETS=macos-arm64   only those
#   ZIG=                  the zig to compile with

TARGETS ?= linux-amd64 linux-arm64 linux-armv7 windows-amd64 macos-amd64 macos-arm64
CC.linux-amd64 = zig-cc.sh x86_64-linux-gnu
CC.linux-arm64 = zig-cc.sh aarch64-linux-gnu
CC.linux-armv7 = zig-cc.sh arm-linux-gnueabihf
CC.windows-amd64 = x86_64-w64-mingw32-gcc
CC.macos-amd64 = zig-cc.sh x86_64-apple-darwin
CC.macos-arm64 = zig-cc.sh arm64-apple-darwin

PACKAGES_OUT = $(BUILD)/packages
TARGET_BUILDS = $(BUILD)/targets
LIBRARY_SOURCES ?= $(BUILD)/library-sources
BUNDLED_NAMES = libsndfile flac kissfft
# The shell also sees one that `setup-packages` has just installed.
ZIG ?= $(firstword $(shell ls $(TOOLS)/bin/*zig 2>/dev/null) zig)

# A make for the target $(1). It compiles against the headers of the libraries that are shipped.
SHIPPED_HEADERS = $(call absolute,$(LIBRARY_SOURCES)/kissfft):$(call \
	absolute,$(LIBRARY_SOURCES)/libsndfile/include)
make_for = PATH="$$PWD/src/make:$$PATH" C_INCLUDE_PATH=$(SHIPPED_HEADERS) \
	ZIG_PROGRAM=$(if $(findstring /,$(ZIG)),$(call absolute,$(ZIG)),$(ZIG)) \
	$(MAKE) --no-print-directory COMPILING= BUILD="$(TARGET_BUILDS)/$(1)" \
	CC="$(or $(CC.$(1)),$(error TARGETS: there is no target $(1)))" LDFLAGS="$(LDFLAGS) -s" \
	ARCHS=$(if $(filter %-arm64,$(1)),arm64,x86_64) \
	PDINCLUDEDIR=$(call quoted,$(or $(PDINCLUDEDIR),/usr/include/pd)) \
	LIBRARY_SOURCES="$(LIBRARY_SOURCES)" ANALYSIS_LACKS= \
	ANALYSIS_CFLAGS="-DST_HAS_ANALYSIS=1 -Dkiss_fft_scalar=float"

.PHONY: setup-packages packages $(TARGETS:%=package-%) full-package
setup-packages: setup
	@sh src/make/need.sh dpkg-dev gcc-mingw-w64-x86-64 libgcc-12-dev-arm64-cross \
		libgcc-12-dev-armhf-cross
	@sh src/make/need-tool.sh "$(TOOLS)" $(call quoted,$(ZIG)) zig=0.15

packages: $(TARGETS:%=package-%)

$(LIBRARY_SOURCES)/archives:
	@echo "Fetching Debian's sources of $(BUNDLED_NAMES)"
	@sh src/make/debian-sources.sh "$(LIBRARY_SOURCES)" $(BUNDLED_NAMES) || \
		{ rm -rf "$(LIBRARY_SOURCES)"; exit 1; }

$(TARGETS:%=package-%): package-%: | $(LIBRARY_SOURCES)/archives
	@echo "Building for $*"
	+@$(call make_for,$*) full-package PACKAGE="$(PACKAGES_OUT)"

full-package:
	+@$(COMPILE) $(CORE) $(BUNDLED_FILES)
	+@$(MAKE) --no-print-directory all FLOATSIZE=32 >/dev/null
	+@$(call with_same_core,double) all FLOATSIZE=64 >/dev/null
	@$(WRITE_PACKAGE) --platforms $(foreach size,32 64,$(SYSTEM)-$(CPUS)-$(size)) \
		--add "$(BUILD)/double/stage/struck" "$(BUNDLED)" \
		--library-sources "$(LIBRARY_SOURCES)/archives"
