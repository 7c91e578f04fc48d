# make test: Criterion for the core, pytest driving real Pd for the objects and patches.
# UNIT_ARGS and PYTEST_ARGS choose tests: UNIT_ARGS="--filter 'bark/*'" PYTEST_ARGS="-k inharm".
# With EMULATOR=, the unit tests run under that command, and on a stand-in for Criterion.

UNIT_SOURCES = $(wildcard tests/unit/*.c) $(if $(EMULATOR),tests/cross/runner.c)
UNIT_OBJECTS = $(UNIT_SOURCES:%.c=$(BUILD)/%.o)
UNIT = $(BUILD)/unit-tests$(EXE)
UNIT_CFLAGS = $(if $(EMULATOR),-Itests/cross,$$($(PKG_CONFIG) --cflags criterion))
UNIT_LIBS = $(if $(EMULATOR),$(PLATFORM_LDFLAGS),$$($(PKG_CONFIG) --libs criterion))

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(CC) -Isrc -Itests $(UNIT_CFLAGS) $(CPPFLAGS) $(CFLAGS) -O1 -std=gnu11 -Wall -Wextra -Wno-missing-field-initializers \
		$(WERROR) -MMD -MP -c $< -o $@

$(UNIT_OBJECTS): $(BUILD)/unit-settings
$(BUILD)/unit-settings: always
	@$(call remember,$(USER_SETTINGS) $(UNIT_LIBS))

$(UNIT): $(UNIT_OBJECTS) $(CORE)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(UNIT_LIBS) $(CORE_LIBS) -o $@

-include $(UNIT_OBJECTS:.o=.d)

# The argument is the Pd to test in.
pytest_in = PD="$(1)" STRUCK_STAGE="$(STAGE)" PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tests/pd \
	$(PYTHON) -m pytest -q -rsfE -p no:cacheprovider
# The tests share the cores if pytest-xdist is installed, unless some were chosen.
PYTEST_ARGS ?= $(shell $(PYTHON) -c 'import xdist' 2>/dev/null && \
	echo --dist=loadfile -n$(JOBS))

.PHONY: test test-unit test-pd
# A make of its own finds what `setup` has just installed.
test:
	+@$(MAKE) --no-print-directory test-unit test-pd

test-unit:
	+@$(COMPILE) $(UNIT)
	@$(EMULATOR) $(UNIT) $(UNIT_ARGS)

test-pd: all
	@$(call pytest_in,$(PD)) tests/pd $(PYTEST_ARGS)

# make reference: rewrites what docs/messages.md and docs/reference.md take from the tables.
.PHONY: reference
reference:
	+@STRUCK_REWRITE=1 $(MAKE) --no-print-directory test-pd PYTEST_ARGS="-k test_reference"
