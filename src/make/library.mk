# The core as a static library, and the externals that link it. `make lib` builds only the first,
# which needs nothing of Pd.
#
#   JOBS=1   how many compilers run at once; one a core by default
#   V=1      shows their commands

# A row of a table names only the members that it needs.
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wno-missing-field-initializers -Wcast-qual -Wvla -Wformat=2 -Wfloat-conversion
# Fast math would break every check for NaN, so it stays off whatever CFLAGS holds.
STRUCK_CFLAGS = -std=c11 -fPIC -fvisibility=hidden -fno-fast-math -fno-math-errno \
	-ffp-contract=fast -pthread -MMD -MP $(WARNINGS) $(WERROR) $(PLATFORM_FLAGS)

# Goals run in turn, and each compiles in a parallel make of its own. That make also finds what
# `setup` has just installed.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
COMPILE = $(MAKE) --no-print-directory $(if $(V),,-s) \
	$(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(JOBS)) COMPILING=yes
ifndef COMPILING
.NOTPARALLEL:
endif

# A make in the folder $(1) of this build, which compiles the externals again but not the core.
CORE_BUILD ?= $(BUILD)
with_same_core = $(MAKE) --no-print-directory BUILD="$(BUILD)/$(1)" CORE_BUILD="$(CORE_BUILD)"

# Rewritten only when they change, so that what was compiled with other settings is made again.
.PHONY: always
quoted = '$(subst ','\'',$(1))'
remember = mkdir -p $(@D); echo $(call quoted,$(1)) | cmp -s - $@ || echo $(call quoted,$(1)) >$@
USER_SETTINGS := $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
SETTINGS = $(CORE_BUILD)/settings
$(SETTINGS): always
	@$(call remember,$(USER_SETTINGS) $(PLATFORM_FLAGS) $(ANALYSIS_LACKS))
$(BUILD)/pd-settings: always
	@$(call remember,$(USER_SETTINGS) $(PLATFORM_FLAGS) $(FLOATSIZE) $(PDINCLUDEDIR) $(PDDIR))

CORE_FOLDERS = base kernels model bands resonator exciters geometry instrument
CORE_SOURCES = $(wildcard $(CORE_FOLDERS:%=src/%/*.c)) $(ANALYSIS_SOURCES)
CORE_OBJECTS = $(CORE_SOURCES:%.c=$(CORE_BUILD)/%.o)
CORE = $(BUILD)/libstruck.a
# What every program that uses it links.
export CORE_LIBS = $(if $(filter Linux,$(SYSTEM)),-ldl) -pthread -lm

$(CORE_BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(CC) -Isrc $(ANALYSIS_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(STRUCK_CFLAGS) -c $< -o $@

$(CORE_OBJECTS): $(SETTINGS)

$(CORE): $(CORE_OBJECTS)
	@mkdir -p $(@D) && rm -f $@
	$(ARCHIVE) $@ $^

-include $(CORE_OBJECTS:.o=.d)

# A path as one word for the shell. A relative one starts at the checkout, not the build folder.
absolute = $(if $(filter ~/%,$(firstword $(1))),"$$HOME"$(call quoted,$(subst ^~,,^$(1))),$(if \
	$(filter /%,$(firstword $(1)))$(findstring :,$(1)),,"$$PWD"/)$(call quoted,$(1)))
paths = $(foreach name,$(1),$(if $($(name)),$(name)=$(call absolute,$($(name)))))

# pd-lib-builder writes beside the makefile that runs it. It runs in the build folder, and reads
# the checkout through links, which also keeps spaces in the checkout's path away from make.
LINKED = $(foreach path,src help abstractions examples docs struck-meta.pd README.md LICENSE, \
	"$$PWD/$(path)") $(call absolute,$(PDLIBBUILDER_DIR))/Makefile.pdlibbuilder
BUILDER = $(MAKE) --no-print-directory -C "$(BUILD)" -f tree/src/make/externals.make \
	CC="$(CC)" CFLAGS="$(CFLAGS) $(STRUCK_CFLAGS)" PKG_CONFIG="$(PKG_CONFIG)" \
	LDFLAGS="$(LDFLAGS) $(PLATFORM_FLAGS) $(PLATFORM_LDFLAGS)" \
	ARCHIVE="$(ARCHIVE)" SYSTEM=$(SYSTEM) FLOATSIZE=$(FLOATSIZE) $(call paths,PDDIR PDINCLUDEDIR) \
	$(if $(filter 64,$(FLOATSIZE)),extension=$(DOUBLE_EXTENSION)) $(if $(V),,>/dev/null)

.PHONY: lib all externals install
lib:
	+@$(COMPILE) $(CORE)
	@echo "The library for C programs is $(CORE), and its header src/struck.h"

externals: $(CORE) $(BUILD)/pd-settings
	@test -f $(call absolute,$(PDLIBBUILDER_DIR))/Makefile.pdlibbuilder || { \
		echo "pd-lib-builder is not in $(PDLIBBUILDER_DIR):" \
			"run 'make setup', or set PDLIBBUILDER_DIR" >&2; exit 1; }
	@mkdir -p "$(BUILD)/tree"
	@for path in $(LINKED); do link="$(BUILD)/tree/$${path##*/}"; \
		[ "$$link" -ef "$$path" ] || { rm -rf "$$link" && ln -s "$$path" "$$link"; } || exit; done
	+@$(BUILDER) all

all:
	@test -d "$(STAGE)" || echo "Building struck"
	+@$(COMPILE) externals
	@rm -rf "$(STAGE)"
	+@$(BUILDER) install PDLIBDIR=stage DESTDIR=
	@echo "The library is staged in $(STAGE)/struck"

# After `make`, this creates nothing in the build folder, so it can run under sudo.
install:
	+@$(COMPILE) externals
	+@$(BUILDER) install $(call paths,PDLIBDIR DESTDIR)
	@echo "The library is installed in $$(cat "$(BUILD)/installed")"
