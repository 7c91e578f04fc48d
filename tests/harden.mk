# make harden: the checks that are too slow for `make test`. docs/testing.md says what each proves.
# make setup-harden installs what they need. They run on Linux, and the sanitizers are GCC's.

STORM ?= 100000
STORM_SEED ?= 1
MINUTES ?= 60
FUZZ_SECONDS ?= 30

# The objects of tests/probes, which the tests of `make test` load too.
PROBES = $(BUILD)/probes
FOR_DARWIN = $(filter Darwin,$(SYSTEM))
PROBE_EXTENSION = $(if $(filter 64,$(FLOATSIZE)),$(DOUBLE_EXTENSION),pd_$(if $(FOR_DARWIN),darwin,linux))
PROBE_FILES = $(addprefix $(PROBES)/,probes.$(PROBE_EXTENSION) tables.$(PROBE_EXTENSION) \
	other/impact~.$(PROBE_EXTENSION) blocktime.$(PROBE_EXTENSION) \
	$(if $(filter Linux,$(SYSTEM)),symbols.$(PROBE_EXTENSION)) \
	$(if $(filter gnu%,$(TRIPLET)),heap.so))

$(PROBES)/probes.$(PROBE_EXTENSION): tests/probes/probes.c
$(PROBES)/other/impact~.$(PROBE_EXTENSION): tests/probes/other_impact.c
$(PROBES)/tables.$(PROBE_EXTENSION): tests/probes/tables.c $(wildcard src/pd/common/*.h)
$(PROBES)/tables.$(PROBE_EXTENSION): PROBE_LIBS = $(CORE) $(CORE_LIBS)
$(PROBES)/tables.$(PROBE_EXTENSION): $(CORE)
$(PROBES)/symbols.$(PROBE_EXTENSION): tests/probes/symbols.c
$(PROBES)/blocktime.$(PROBE_EXTENSION): tests/probes/blocktime.c
$(PROBES)/heap.so: tests/probes/heap.c
$(PROBE_FILES):
	@mkdir -p $(@D)
	@$(CC) -Isrc $(if $(PDINCLUDEDIR),-I"$(PDINCLUDEDIR)",$$($(PKG_CONFIG) --cflags pd)) \
		-DPD_FLOATSIZE=$(FLOATSIZE) $(CFLAGS) -std=gnu11 -fno-fast-math -Wall -Wextra \
		$(WERROR) -fPIC -shared $(if $(FOR_DARWIN),-undefined dynamic_lookup) \
		$(filter %.c,$^) $(PROBE_LIBS) -pthread -lm -ldl -o $@

test-pd bench: $(PROBE_FILES)

HARDEN = harden-address harden-threads harden-storm harden-heap harden-fuzz harden-hour
.PHONY: setup-harden harden $(HARDEN)
setup-harden: setup
	@sh src/make/need.sh clang libclang-rt-dev

harden:
	+@for target in $(HARDEN); do echo "== $$target"; \
		$(MAKE) --no-print-directory $$target || exit; done

# Follow either with goals. Each sanitized build has a folder of its own, and draws false warnings.
sanitized = sh tests/probes/sanitized.sh $(1) "$(BUILD)/$(1)" "$(PD)" $(MAKE) --no-print-directory \
	CC=gcc WERROR=-w CFLAGS="-O2 -g -fno-omit-frame-pointer -fsanitize=$(2) -fno-sanitize-recover=all" \
	LDFLAGS="-fsanitize=$(2)"
UNDER_ASAN = $(call sanitized,asan,address$(comma)undefined$(comma)float-cast-overflow)
UNDER_TSAN = $(call sanitized,tsan,thread)
comma = ,
# Test by test on all cores, since these sit in one file or a few.
choose = PYTEST_ARGS="-k '$(1)' --durations=5 $$($(PYTHON) -c 'import xdist' 2>/dev/null && echo -n$(JOBS))"
FULL_STORM = STRUCK_STORM=$(STORM) STRUCK_STORM_SEED=$(STORM_SEED)

# Opening the large patches is Pd's own work, which the sanitizers make very slow.
ABOUT_PATCHES = panel or on_screen or pictures or listening or spectrogram or shapeeditor or \
	neighbours or test_patches or overview or lessons or recording_patches
harden-address:
	+@$(UNDER_ASAN) test $(call choose,not ($(ABOUT_PATCHES)))

# Criterion cannot run under ThreadSanitizer, so the stand-in for it from tests/cross does.
harden-threads:
	+@$(UNDER_TSAN) test-analysis test-pd UNIT_CFLAGS="-Itests/cross $(ANALYSIS_CFLAGS)" \
		UNIT_LIBS="-Isrc -Itests -Itests/cross tests/cross/runner.c" \
		$(call choose,(impactfit and not test_impactfit.py) or analys or (modesolve and (thread or cancel)) or struck_recordings or struck_solving or sanitizer)

harden-storm:
	+@$(FULL_STORM) $(UNDER_ASAN) test-pd $(call choose,test_weathers_a_storm)

# Only an ordinary build uses the heap that tests/probes/heap.c watches.
harden-heap:
	+@$(FULL_STORM) $(MAKE) --no-print-directory test-pd $(call choose,test_weathers_a_storm)

harden-hour:
	+@STRUCK_MINUTES=$(MINUTES) $(MAKE) --no-print-directory test-pd \
		PYTEST_ARGS="-k test_endurance -s"

# Each tests/fuzz/NAME.c is an entry for libFuzzer, with its words in NAME.dict. `make fuzz-NAME`
# runs one, starting from the folders in SEEDS_NAME and from tests/fuzz/kept-NAME.
FUZZ = $(BUILD)/fuzz
FUZZERS = $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_CFLAGS = -std=gnu11 -O1 -g -fno-sanitize-recover=all
FUZZ_OBJECTS = $(CORE_SOURCES:%.c=$(FUZZ)/%.o)
SEEDS_presets = abstractions/presets tests/fuzz/kept
SEEDS_solids = tests/fuzz/kept-meshes

# Clang counts the end of an empty list, NULL + 0, as an overflow. GCC checks pointers in harden-address.
$(FUZZ)/%.o: %.c
	@mkdir -p $(@D)
	@clang -Isrc $(ANALYSIS_CFLAGS) $(FUZZ_CFLAGS) -fsanitize=fuzzer-no-link,address,undefined \
		-fno-sanitize=pointer-overflow \
		-MMD -MP -c $< -o $@

-include $(FUZZ_OBJECTS:.o=.d) $(FUZZERS:%=$(FUZZ)/tests/fuzz/%.d)

$(FUZZERS:%=$(FUZZ)/%): $(FUZZ)/%: $(FUZZ)/tests/fuzz/%.o $(FUZZ_OBJECTS)
	@clang -fsanitize=fuzzer,address,undefined $^ $(CORE_LIBS) -o $@

.PHONY: $(FUZZERS:%=fuzz-%)
$(FUZZERS:%=fuzz-%): fuzz-%: $(FUZZ)/%
	@mkdir -p "$(FUZZ)/corpus-$*"
	ASAN_OPTIONS=quarantine_size_mb=8 $< -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=10 \
		-verbosity=0 -print_final_stats=1 -dict=tests/fuzz/$*.dict -artifact_prefix="$(FUZZ)/$*-" \
		"$(FUZZ)/corpus-$*" $(SEEDS_$*) $(wildcard tests/fuzz/kept-$*)

# The presets that the fuzzer kept then go through the rest of the reader, in a sanitized Pd.
harden-fuzz: $(FUZZERS:%=fuzz-%)
	+@STRUCK_CORPUS="$(FUZZ)/corpus-presets" $(UNDER_ASAN) test-pd PYTEST_ARGS="-k test_fuzzed"
