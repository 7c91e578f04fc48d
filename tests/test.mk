# make test: Criterion for the core, pytest driving real Pd for the objects and patches.
# UNIT_ARGS and PYTEST_ARGS choose tests: UNIT_ARGS="--filter 'bark/*'" PYTEST_ARGS="-k inharm".

UNIT_SOURCES = $(wildcard tests/unit/*.c)
UNIT_OBJECTS = $(UNIT_SOURCES:%.c=$(BUILD)/%.o)
UNIT = $(BUILD)/unit-tests

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(CC) -Isrc -Itests $(CPPFLAGS) $(CFLAGS) -O1 -std=gnu11 -Wall -Wextra -MMD -MP -c $< -o $@

$(UNIT): $(UNIT_OBJECTS) $(CORE)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $$($(PKG_CONFIG) --libs criterion) -lm -o $@

-include $(UNIT_OBJECTS:.o=.d)

.PHONY: test test-unit test-pd
test: test-unit test-pd

test-unit: $(UNIT)
	$(UNIT) $(UNIT_ARGS)

test-pd: all
	PD="$(PD)" STRUCK_STAGE="$(STAGE)" PYTHONDONTWRITEBYTECODE=1 \
		$(PYTHON) -m pytest -q -rs -p no:cacheprovider tests/pd $(PYTEST_ARGS)
