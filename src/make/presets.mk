# make presets INSTRUMENTS=folder: fits the measured instruments of bank 1 again, and rewrites their
# presets. The folder has a subfolder of notes for each, named as the preset is after `real-`.

INSTRUMENTS ?= ../shared/instruments

.PHONY: presets
presets: all
	@$(PYTHON) src/make/presets.py --pd "$(PD)" --stage "$(STAGE)" \
		$(call absolute,$(INSTRUMENTS)) abstractions/presets
	+@$(MAKE) --no-print-directory all
