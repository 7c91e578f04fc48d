# make test-analysis: the unit tests of the analysis and its thread, also run by test-unit.
# make accuracy: how exact [impactfit] is, on known modes and on the recordings in RECORDINGS, and
# how close sets come to the notes in INSTRUMENTS and to any in OTHER_NOTES.

RECORDINGS ?= ../shared/recordings
ANALYSIS_TEST_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/analysis/*.c))
ANALYSIS_TESTS = $(BUILD)/analysis-tests$(EXE)

$(ANALYSIS_TEST_OBJECTS): $(SETTINGS)
$(ANALYSIS_TEST_OBJECTS): UNIT_CFLAGS += $(ANALYSIS_CFLAGS)
$(ANALYSIS_TESTS): $(ANALYSIS_TEST_OBJECTS) $(CORE)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(UNIT_LIBS) $(CORE_LIBS) -o $@

-include $(ANALYSIS_TEST_OBJECTS:.o=.d)

.PHONY: test-analysis accuracy
ifeq ($(ANALYSIS_LACKS),)
# An emulated machine has no KISS FFT to load.
test-unit: $(if $(EMULATOR),,test-analysis)
test-analysis:
	+@$(COMPILE) $(ANALYSIS_TESTS)
	@$(ANALYSIS_TESTS) $(UNIT_ARGS)

accuracy: all
	@export PD="$(PD)" STRUCK_STAGE="$(STAGE)" PYTHONPATH=tests/pd PYTHONDONTWRITEBYTECODE=1; \
	$(PYTHON) tests/analysis/accuracy.py "$(RECORDINGS)" "$(INSTRUMENTS)"; status=$$?; \
	$(PYTHON) tests/analysis/accuracy_sets.py "$(INSTRUMENTS)" "$(OTHER_NOTES)" && exit $$status
else
test-analysis accuracy: analysis-left-out
	@exit 1
endif
